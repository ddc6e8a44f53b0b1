package policy

import (
	"regexp"
	"slices"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/marc/marcspec"
	"marcls/internal/series/heading"
)

type match = marcspec.Match

// selector is some places of a record: those of its specs that meet its conditions, or the fields that fit a model, or "it".
type selector struct {
	text  string
	specs []*marcspec.Spec
	where []*test
	model *model
}

func (s *selector) isIt() bool { return len(s.specs) == 0 && s.model == nil }

func (s *selector) isRelative() bool { return s.isIt() || s.model == nil && s.specs[0].Tag() == "" }

// each visits the places until visit returns false, and reports whether it got to the end.
func (s *selector) each(rec *marc.Record, at match, visit func(match) bool) bool {
	if s.model != nil {
		for i := range rec.Fields {
			if rec.Fields[i].Num == s.model.field.Num && s.model.fits(rec, i, at) && !visit(match{Field: i, Sub: -1}) {
				return false
			}
		}
		return true
	} else if s.isIt() {
		return at.Field < 0 || !s.meets(rec, at) || visit(at)
	}
	for i, spec := range s.specs {
		if !spec.Each(rec, at, func(m match) bool { return i > 0 && s.takenBefore(rec, at, m, i) || !s.meets(rec, m) || visit(m) }) {
			return false
		}
	}
	return true
}

func (s *selector) selects(rec *marc.Record, at, m match) bool {
	return !s.each(rec, at, func(other match) bool { return other != m })
}

// takenBefore reports whether an earlier spec selects a place too, as 9XX does that of 949.
func (s *selector) takenBefore(rec *marc.Record, at, m match, spec int) bool {
	return slices.ContainsFunc(s.specs[:spec], func(earlier *marcspec.Spec) bool {
		return !earlier.Each(rec, at, func(other match) bool { return other != m })
	})
}

func (s *selector) meets(rec *marc.Record, m match) bool {
	for _, t := range s.where {
		if !t.holds(rec, m) {
			return false
		}
	}
	return true
}

// verb is what a predicate asks.
type verb int

const (
	is verb = iota
	contains
	startsWith
	endsWith
	isLike
	matches
	has
	repeats
)

// predicate is something that is true or false of a place.
type predicate struct {
	verb       verb
	negated    bool
	ignoreCase bool
	values     []template
	patterns   []*regexp.Regexp
	model      *model
	inner      *test
	other      *selector
}

func (p *predicate) holds(rec *marc.Record, m match, own *selector) bool {
	if p == nil {
		return true
	}
	found := false
	switch {
	case p.model != nil:
		found = p.model.fits(rec, m.Field, m)
	case p.verb == has:
		found = p.inner.holds(rec, m)
	case p.verb == repeats:
		found = p.repeats(rec, m, own)
	case p.verb == matches:
		value := valueAt(rec, m)
		if m.IsField() {
			value = m.Shown(rec)
		}
		found = slices.ContainsFunc(p.patterns, func(pattern *regexp.Regexp) bool { return pattern.MatchString(marc.Composed(value)) })
	default:
		value, coded := marc.Composed(valueAt(rec, m)), isCoded(rec, m)
		if p.ignoreCase {
			value = strings.ToLower(value)
		}
		for i := 0; i < len(p.values) && !found; i++ {
			if p.verb == isLike {
				found = p.values[i].like(rec, m, value)
			} else {
				found = p.values[i].some(rec, m, func(want string) bool { return p.compare(value, want, coded) })
			}
		}
	}
	return found != p.negated
}

func (p *predicate) compare(value, want string, coded bool) bool {
	if coded {
		want = blanks.Replace(want)
	}
	if p.ignoreCase {
		want = strings.ToLower(want)
	}
	switch p.verb {
	case contains:
		return strings.Contains(value, want)
	case startsWith:
		return strings.HasPrefix(value, want)
	case endsWith:
		return strings.HasSuffix(value, want)
	}
	return value == want
}

// repeats reports whether another place has the same words. Of two that would repeat each other, only the later does.
func (p *predicate) repeats(rec *marc.Record, m match, own *selector) bool {
	words := ""
	return !p.other.each(rec, m, func(other match) bool {
		if words == "" && other != m {
			words = wordsAt(rec, m)
		}
		if other == m || words == "" || wordsAt(rec, other) != words {
			return true
		}
		isLater := other.Field > m.Field || other.Field == m.Field && other.Sub > m.Sub
		return isLater && p.other.selects(rec, m, m) && (own.isIt() || own.selects(rec, m, other))
	})
}

// wordsAt leaves out case, punctuation and, in a field, the subfields that are not for readers.
func wordsAt(rec *marc.Record, m match) string {
	if f := &rec.Fields[m.Field]; m.IsField() && !f.Control {
		return heading.Fold(f.Join("abcdefghijklmnopqrstuvxyz"))
	}
	return heading.Fold(m.Value(rec))
}

// unlimited is the most of a test that sets none.
const unlimited = -1

// test counts the places of a selector that pass a predicate.
type test struct {
	text string
	selector
	predicate   *predicate
	every       bool
	counted     bool // a word says how many
	least, most int
	sorted      func(a, b marc.Field) int // the test is that the fields are in this order
}

// passing visits the places that pass or, with every, those that do not.
func (t *test) passing(rec *marc.Record, at match, visit func(match) bool) {
	t.each(rec, at, func(m match) bool { return t.predicate.holds(rec, m, &t.selector) == t.every || visit(m) })
}

func (t *test) holds(rec *marc.Record, at match) bool {
	if t.sorted != nil {
		return t.firstMisplaced(rec) < 0
	}
	n, enough := 0, max(t.least, t.most+1, 1)
	t.passing(rec, at, func(match) bool { n++; return n < enough })
	if t.every {
		return n == 0
	}
	return n >= t.least && (t.most == unlimited || n <= t.most)
}

func (t *test) firstMisplaced(rec *marc.Record) int {
	for i := 1; i < len(rec.Fields); i++ {
		if a, b := &rec.Fields[i-1], &rec.Fields[i]; (a.Num > b.Num || a.Num < 0) && b.Num != 0 && t.sorted(*a, *b) > 0 {
			return i
		}
	}
	return -1
}

// condition holds if one of its tests does.
type condition struct {
	text  string
	tests []*test
}

func (c *condition) holds(rec *marc.Record) bool {
	for _, t := range c.tests {
		if t.holds(rec, marcspec.Nowhere) {
			return true
		}
	}
	return false
}

func allHold(conditions []condition, rec *marc.Record) bool {
	for i := range conditions {
		if !conditions[i].holds(rec) {
			return false
		}
	}
	return true
}

// breach is a way in which a record fails a condition: at a place or, for something that is missing, nowhere.
type breach struct {
	*condition
	at match
}

// breaches appends those of a condition that a policy requires.
func (c *condition) breaches(all []breach, rec *marc.Record) []breach {
	t, n, before := c.tests[0], 0, len(all)
	showsItsPlaces := len(c.tests) == 1 && t.sorted == nil && (t.every || t.most != unlimited && t.least == 0)
	if !showsItsPlaces && c.holds(rec) {
		return all
	}
	switch {
	case len(c.tests) > 1:
	case t.sorted != nil:
		all = append(all, breach{c, match{Field: t.firstMisplaced(rec), Sub: -1}})
	case t.every || t.most != unlimited:
		t.passing(rec, marcspec.Nowhere, func(m match) bool {
			if n++; t.every || n > t.most {
				all = append(all, breach{c, m})
			}
			return true
		})
	case !t.counted && t.predicate != nil: // the record has only one such place
		t.each(rec, marcspec.Nowhere, func(m match) bool { all = append(all, breach{c, m}); return false })
	}
	if len(all) == before && !showsItsPlaces {
		return append(all, breach{c, marcspec.Nowhere})
	}
	return all
}
