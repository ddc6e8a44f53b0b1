package policy

import (
	"regexp"
	"slices"
	"strings"

	"marcls/internal/marc"
)

// step is one line of a fix.
type step struct {
	text   string
	guard  []condition // after "if"
	target selector
	value  template // that it writes
	act    func(*draft, *step)
}

var stepWords = []string{"add", "delete", "copy", "retag", "sort", "prefix", "suffix", "replace", "remove", "set", "if"}

func (s *scanner) step() *step {
	st := &step{text: s.rest, target: selector{text: "it"}}
	if s.take("if") {
		at := colonAt(s.rest)
		if at < 0 {
			s.fail(`a colon should follow the condition, as in: if no 336: add =336  \\$atext`)
			return st
		}
		guard := newScanner(s.rest[:at])
		if st.guard = guard.conditions(); guard.err != nil {
			s.fail("%w", guard.err)
			return st
		}
		s.skip(at + 1)
	}
	word := s.oneOf(stepWords[:len(stepWords)-1]...)
	if word == "" {
		s.rest, _, _ = strings.Cut(s.rest, " ")
		s.expect(stepWords...)
		return st
	}
	map[string]func(*step){"add": s.add, "delete": s.delete, "copy": s.copy, "retag": s.retag, "sort": s.sort, "prefix": s.prefix, "suffix": s.suffix,
		"replace": s.replace, "remove": s.remove, "set": s.set}[word](st)
	s.end()
	return st
}

// colonAt finds the first colon outside quotation marks and braces.
func colonAt(line string) int {
	quoted, depth := false, 0
	for i, r := range line {
		switch {
		case r == '"' || r == '“' || r == '”':
			quoted = !quoted
		case !quoted && (r == '{' || r == '}'):
			depth += '|' - int(r)
		case r == ':' && !quoted && depth == 0:
			return i
		}
	}
	return -1
}

// target reads what a step works on, if that is given.
func (s *scanner) target(st *step) {
	if s.seesPath() {
		st.target = s.selector()
	}
}

// targetAfter is target, after a word such as "in".
func (s *scanner) targetAfter(st *step, word string) {
	if s.take(word) {
		st.target = s.selector()
	} else {
		s.end(word)
	}
}

func (s *scanner) code() byte {
	if len(s.rest) < 2 || s.rest[0] != '$' || !marc.IsCode(s.rest[1]) {
		s.fail("expected a subfield, such as $z, %s", s.place())
		return 0
	}
	code := s.rest[1]
	s.skip(2)
	return code
}

func (s *scanner) newTag() (f marc.Field) {
	tag, _, _ := strings.Cut(s.rest, " ")
	if len(tag) != 3 || tag == marc.LeaderTag || tag == "000" || strings.Trim(tag, "0123456789ABCDEFGHIJKLMNOPQRSTUVWYZ") != "" {
		s.fail("expected one tag, such as 949, %s", s.place())
		return f
	}
	s.skip(3)
	f.SetTag(tag)
	f.Control = f.Num > 0 && f.Num < 10
	return f
}

func (s *scanner) add(st *step) {
	switch {
	case s.rest == "" || s.take("it"):
		st.act = func(d *draft, _ *step) {
			if m := d.breach.tests[0].model; m != nil {
				d.addField(m)
			}
		}
	case s.rest[0] == '=':
		m := s.model()
		if s.err == nil && !m.isComplete() {
			s.fail("a field to add needs its indicators and its subfields in full, with no ? for an indicator")
		}
		st.act = func(d *draft, _ *step) { d.addField(m) }
	case s.rest[0] == '$':
		s.addSubfield(st)
	default:
		s.fail(`add takes a field, as in =506  1\$aFor members., or a subfield, as in $y "Link" to 856`)
	}
}

func (m *model) isComplete() bool {
	return m.field.Control || len(m.subs) > 0 && !slices.Contains(m.field.Ind[:], '?')
}

func (s *scanner) addSubfield(st *step) {
	code := s.code()
	st.value = s.template(s.quoted())
	if s.take("to") {
		st.target = s.selector()
	}
	where, beside := s.oneOf("first", "before", "after"), byte(0)
	if where == "before" || where == "after" {
		beside = s.code()
	}
	s.end("to", "first", "before", "after")
	st.act = eachPlace(func(d *draft, m match) {
		f := &d.Fields[m.Field]
		if f.Control {
			d.refuse("the " + f.Name() + " cannot have subfields")
			return
		}
		text, ok := d.fill(st.value, m, nil)
		if !ok || slices.ContainsFunc(f.Subs, func(s marc.Subfield) bool { return s.Code == code && marc.Equivalent(marc.Trim(s.Value), text) }) {
			return
		}
		at := len(f.Subs)
		if where == "first" {
			at = min(1, f.Find('6')+1)
		} else if where == "before" && f.Find(beside) >= 0 {
			at = f.Find(beside)
		} else if where == "after" && f.Find(beside) >= 0 {
			for f.Subs[at-1].Code != beside {
				at--
			}
		}
		d.insertSub(m.Field, at, marc.Subfield{Code: code, Value: text})
	})
}

// eachPlace makes a step of something to do at each place of its target, the last first, so that the others do not move.
func eachPlace(do func(*draft, match)) func(*draft, *step) {
	return func(d *draft, st *step) {
		places := d.places(&st.target)
		if len(places) == 0 && st.value.copies() {
			d.misses(st.target.text)
		} else if len(places) == 0 {
			d.lacks(st.target.text)
		}
		for _, m := range slices.Backward(places) {
			do(d, m)
		}
	}
}

func (s *scanner) delete(st *step) {
	s.target(st)
	for _, spec := range st.target.specs {
		if s.err == nil && (spec.Shape().Indicator || spec.Shape().Range || spec.Tag() == marc.LeaderTag) {
			s.fail(`only a field or a subfield can be deleted; to make %s blank, use set`, st.target.text)
		}
	}
	s.end("where")
	st.act = func(d *draft, st *step) { d.delete(d.places(&st.target)) }
}

func (s *scanner) copy(st *step) {
	s.target(st)
	s.need("to")
	to := s.newTag()
	st.act = func(d *draft, st *step) {
		var copies []marc.Field
		for _, m := range d.places(&st.target) {
			d.copied(m)
			copies = append(copies, copyOf(&d.Record, m, to))
		}
		if len(copies) == 0 {
			d.misses(st.target.text)
		}
		for _, f := range copies {
			d.insertField(f)
		}
	}
}

// copyOf gives a field under another tag, without its link to an 880. A control field or a subfield becomes the new field's $a.
func copyOf(rec *marc.Record, m match, to marc.Field) marc.Field {
	from := &rec.Fields[m.Field]
	switch to.Ind = [2]byte{' ', ' '}; {
	case to.Control:
		to.Value = valueAt(rec, m)
	case from.Control || !m.IsField():
		to.Add('a', valueAt(rec, m))
	default:
		to.Ind = from.Ind
		for _, s := range from.Subs {
			if s.Code != '6' {
				to.Add(s.Code, s.Value)
			}
		}
	}
	return to
}

func (s *scanner) retag(st *step) {
	s.target(st)
	if s.need("as", "to"); strings.HasPrefix(s.rest, "$") {
		code := s.code()
		st.act = eachPlace(func(d *draft, m match) {
			if m.Sub >= 0 {
				d.own(m.Field).Subs[m.Sub].Code = code
			}
		})
		return
	}
	to := s.newTag()
	st.act = eachPlace(func(d *draft, m match) { d.retag(m.Field, &to) })
}

func (s *scanner) sort(st *step) {
	s.take("fields")
	order := s.order()
	s.end("fields", "by tag", "by first digit")
	st.act = func(d *draft, _ *step) { d.sort(order) }
}

func (s *scanner) prefix(st *step) {
	s.affix(st, strings.HasPrefix, func(value, text string) string { return text + value })
}

func (s *scanner) suffix(st *step) {
	s.affix(st, strings.HasSuffix, func(value, text string) string { return value + text })
}

func (s *scanner) affix(st *step, has func(value, text string) bool, join func(value, text string) string) {
	s.target(st)
	s.need("with")
	st.value = s.template(s.quoted())
	st.act = eachValue(func(d *draft, m match, value string) string {
		if text, ok := d.fill(st.value, m, nil); ok && !has(value, text) {
			return join(value, text)
		}
		return value
	})
}

// eachValue makes a step that changes text. In a whole data field it changes each subfield but $6.
func eachValue(change func(d *draft, m match, value string) string) func(*draft, *step) {
	return eachPlace(func(d *draft, m match) {
		f := &d.Fields[m.Field]
		if !m.IsField() || f.Control {
			d.change(m, func(value string) string { return change(d, m, value) })
			return
		}
		for m.Sub = range f.Subs {
			if f.Subs[m.Sub].Code != '6' {
				d.change(m, func(value string) string { return change(d, m, value) })
			}
		}
	})
}

func (s *scanner) replace(st *step) {
	isPattern := s.take("pattern")
	old := s.quoted()
	s.need("with")
	with := s.withGroups(s.quoted())
	s.targetAfter(st, "in")
	if st.value = with; !isPattern {
		s.noGroups(with)
		s.replaceText(st, []string{old}, with, "", "")
		return
	}
	pattern := s.pattern(old, false)
	if s.err == nil && slices.ContainsFunc(with, func(p piece) bool { return p.group > pattern.NumSubexp() }) {
		s.fail("the pattern has only %d parts in parentheses", pattern.NumSubexp())
	}
	st.act = replacing(pattern, with)
}

func (s *scanner) remove(st *step) {
	end := s.oneOf("prefix", "suffix")
	if !s.seesQuote() && s.seesPath() {
		s.fail(`remove takes text, as in remove "x" from 500$a; for a field or a subfield, use delete`)
	}
	texts := s.list()
	s.targetAfter(st, "from")
	s.replaceText(st, texts, template{{}}, map[string]string{"prefix": "^"}[end], map[string]string{"suffix": "$"}[end])
}

func (s *scanner) replaceText(st *step, texts []string, with template, before, after string) {
	for i, text := range texts {
		old := s.template(text)
		if len(old) > 1 || old[0].text == "" {
			s.fail("the text to find cannot be empty, or a value of the record")
		}
		texts[i] = regexp.QuoteMeta(old[0].text)
	}
	slices.SortStableFunc(texts, func(a, b string) int { return len(b) - len(a) })
	st.act = replacing(s.pattern(before+"(?:"+strings.Join(texts, "|")+")"+map[string]string{"^": "+"}[before]+after, false), with)
}

func replacing(pattern *regexp.Regexp, with template) func(*draft, *step) {
	return eachValue(func(d *draft, m match, value string) string {
		result, done := "", 0
		for _, at := range pattern.FindAllStringSubmatchIndex(value, -1) {
			text, ok := d.fill(with, m, func(group int) string { return value[max(at[2*group], 0):max(at[2*group+1], 0)] })
			if !ok {
				return value
			}
			result, done = result+value[done:at[0]]+text, at[1]
		}
		return result + value[done:]
	})
}

func (s *scanner) set(st *step) {
	s.target(st)
	s.need("to")
	st.value = s.template(s.quoted())
	st.act = eachPlace(func(d *draft, m match) {
		if m.IsField() && !d.Fields[m.Field].Control {
			d.refuse("set takes a subfield, an indicator or a position, and not the whole " + d.Fields[m.Field].Tag)
		} else if text, ok := d.fill(st.value, m, nil); ok {
			if isCoded(&d.Record, m) && len(st.value) == 1 {
				text = blanks.Replace(text)
			}
			d.change(m, func(string) string { return text })
		}
	})
}
