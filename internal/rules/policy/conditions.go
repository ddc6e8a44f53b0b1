package policy

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/marc/marcspec"
	"marcls/internal/spec"
)

var predicates = map[string]predicate{
	"is": {verb: is}, "is not": {verb: is, negated: true},
	"contains": {verb: contains}, "does not contain": {verb: contains, negated: true},
	"starts with": {verb: startsWith}, "does not start with": {verb: startsWith, negated: true},
	"ends with": {verb: endsWith}, "does not end with": {verb: endsWith, negated: true},
	"is like": {verb: isLike}, "is not like": {verb: isLike, negated: true},
	"matches": {verb: matches}, "does not match": {verb: matches, negated: true},
	"has": {verb: has}, "repeats": {verb: repeats},
}

var (
	predicateWords = slices.Sorted(maps.Keys(predicates))
	countWords     = []string{"every", "some", "no", "at least", "at most", "exactly"}
)

// conditions reads a line of tests that are parted by "or", or by "and".
func (s *scanner) conditions() (all []condition) {
	line, joint := s.rest, ""
	var tests []*test
	for more := true; more && s.err == nil; {
		t := s.test()
		if s.err == nil && t.sorted == nil && t.isRelative() {
			s.fail("%s needs a tag, as in 856$u", t.selector.text)
		}
		next := s.oneOf("and", "or")
		if more = next != ""; more && next != cmp.Or(joint, next) {
			s.fail(`a line cannot have both "and" and "or"; give each "and" a line of its own`)
		}
		tests, joint = append(tests, t), cmp.Or(next, joint)
	}
	if s.end(slices.Concat(predicateWords, []string{"where", "and", "or", "ignoring case"})...); joint != "and" {
		return []condition{{line, tests}}
	}
	for _, t := range tests {
		all = append(all, condition{t.text, []*test{t}})
	}
	return all
}

func (s *scanner) test() *test {
	start, t := s.rest, &test{least: 1, most: unlimited}
	defer func() { t.text = strings.TrimSpace(start[:max(0, len(start)-len(s.rest))]) }()
	if s.take("fields") {
		s.need("are sorted")
		t.sorted = s.order()
		return t
	}
	count := s.oneOf(countWords...)
	switch t.counted = count != ""; count {
	case "every":
		t.every = true
	case "no":
		t.least, t.most = 0, 0
	case "at least":
		t.least = s.number()
	case "at most":
		t.least, t.most = 0, s.number()
	case "exactly":
		t.least = s.number()
		t.most = t.least
	}
	if !s.seesPath() && !t.counted && s.rest != "" {
		s.rest, _, _ = strings.Cut(s.rest, " ")
		s.expect(append(countWords, "fields are sorted", "leader")...)
	}
	t.selector = s.selector()
	if s.take("that"); !s.take("exists") {
		t.predicate = s.predicate()
	}
	if t.every && t.predicate == nil {
		s.expect(predicateWords...)
	}
	return t
}

func (s *scanner) number() int {
	word, _, _ := strings.Cut(s.rest, " ")
	n, err := strconv.ParseUint(word, 10, 16)
	if at := slices.Index([]string{"one", "two", "three"}, word); at >= 0 {
		n = uint64(at) + 1
	} else if err != nil || len(word) > 2 { // three digits are a tag
		s.fail("expected how many, from 0 to 99, before %s", word)
		return 0
	}
	s.skip(len(word))
	return int(n)
}

// order reads how fields are sorted. The leader stays first, and letters come after digits.
func (s *scanner) order() func(a, b marc.Field) int {
	width := 3
	if s.take("by") && s.need("tag", "first digit") == "first digit" {
		width = 1
	}
	key := func(f *marc.Field) string {
		if f.Num == 0 {
			return ""
		} else if f.Num > 0 && f.Num < 100 { // the control fields come before the rest, however sorted
			return f.Tag
		}
		return f.Tag[:min(width, len(f.Tag))]
	}
	return func(a, b marc.Field) int { return strings.Compare(key(&a), key(&b)) }
}

func (s *scanner) selector() (sel selector) {
	if strings.HasPrefix(s.rest, "=") {
		sel.model = s.model()
		sel.text = sel.model.text
		return sel
	} else if s.take("it") {
		sel.text = "it"
	} else if !s.seesPath() {
		s.fail("expected a tag, as in 856, 856$u, 008/23, 650 ind2 or 9XX, %s", s.place())
	}
	for more := sel.text == ""; more && s.err == nil; {
		spec, text := s.spec()
		sel.specs, sel.text = append(sel.specs, spec), strings.TrimPrefix(sel.text+", "+text, ", ")
		more = s.take(",")
	}
	for more := s.take("where"); more && s.err == nil; {
		sel.where = append(sel.where, s.innerTest("where"))
		ahead := *s
		if more = ahead.take("and"); more {
			if count := ahead.oneOf(countWords...); strings.Contains(count, " ") || count == "exactly" {
				ahead.number()
			}
			more = ahead.seesRelative() && s.take("and")
		}
	}
	return sel
}

func (s *scanner) place() string {
	if s.rest == "" {
		return "at the end of the line"
	}
	return "before " + s.rest
}

func (s *scanner) innerTest(after string) *test {
	t := s.test()
	if s.err == nil && !t.isRelative() {
		s.fail(`after "%s" comes a part of the field, such as $2, ind1 or /23, with no tag`, after)
	}
	return t
}

// predicate returns nil if none comes next.
func (s *scanner) predicate() *predicate {
	p, found := predicates[s.oneOf(predicateWords...)]
	switch {
	case !found:
		return nil
	case p.verb == has:
		p.inner = s.innerTest("has")
		return &p
	case p.verb == repeats:
		p.other = new(s.selector())
		return &p
	case (p.verb == is || p.verb == isLike) && strings.HasPrefix(s.rest, "="):
		p.model = s.model()
		return &p
	}
	texts := s.list()
	p.ignoreCase = s.take("ignoring case")
	for _, text := range texts {
		if p.verb == matches {
			p.patterns = append(p.patterns, s.pattern(text, p.ignoreCase))
			continue
		}
		value := s.template(text)
		for i := range value {
			if p.ignoreCase {
				value[i].text = strings.ToLower(value[i].text)
			}
		}
		p.values = append(p.values, value)
	}
	return &p
}

func (s *scanner) pattern(text string, ignoreCase bool) *regexp.Regexp {
	pattern, err := regexp.Compile(map[bool]string{true: "(?i)"}[ignoreCase] + marc.Composed(text))
	if err != nil {
		s.fail("%s is not a regular expression: %s", text, strings.TrimPrefix(err.Error(), "error parsing regexp: "))
	}
	return pattern
}

// require refuses what could be read in two ways.
func (s *scanner) require(defs *spec.Format) []condition {
	all := s.conditions()
	for _, c := range all {
		for _, t := range c.tests {
			if s.err != nil || t.counted {
				continue
			} else if len(t.specs) > 1 {
				s.fail(`in %s, join the tags with "and" or with "or"`, t.selector.text)
			} else if t.predicate != nil && t.model == nil && mayRepeat(t.specs[0], defs) {
				s.fail(`a record can have more than one %s, so begin with "every" or with "some"`, t.selector.text)
			}
		}
	}
	return all
}

func mayRepeat(s *marcspec.Spec, defs *spec.Format) bool {
	def, shape := defs.Field(s.Tag()), s.Shape()
	fieldRepeats := !shape.OneField && (def == nil || def.Repeatable)
	return fieldRepeats || shape.Subfield && !shape.OneSubfield && (def == nil || def.Sub(s.Code()) == nil || def.Sub(s.Code()).Repeatable)
}

// forbid turns a line into the conditions that a record has none of it.
func (s *scanner) forbid() (all []condition) {
	conditions := s.conditions()
	if len(conditions) > 1 {
		s.fail(`"and" could mean each or both; to forbid each, use commas or "or", and for both, put one in when`)
	}
	for _, t := range conditions[0].tests {
		if t.every || t.most != unlimited || t.sorted != nil {
			s.fail(`say this with require, not with forbid: %s`, t.text)
		}
		t.least, t.most = 0, max(t.least-1, 0)
		all = append(all, condition{t.text, []*test{t}})
	}
	return all
}

// Query is a choice of records: by a MARCspec that selects something, or by a line such as a policy's when.
type Query struct{ conditions []condition }

// ParseQuery reads one.
func ParseQuery(text string) (*Query, error) {
	spec, err := marcspec.Parse(text)
	if err == nil {
		return &Query{[]condition{{text, []*test{{selector: selector{specs: []*marcspec.Spec{spec}}, least: 1, most: unlimited}}}}}, nil
	} else if !strings.Contains(text, " ") {
		return nil, err
	}
	s := newScanner(text)
	return &Query{s.conditions()}, s.err
}

// Takes reports whether a record is one of those chosen.
func (q *Query) Takes(rec *marc.Record) bool { return allHold(q.conditions, rec) }
