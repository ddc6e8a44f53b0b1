// Package marcspec selects data from records with MARCspec, as in 650$a{^2=\0}.
package marcspec

import (
	"strings"
	"unicode/utf8"

	"marcls/internal/marc"
)

// Spec is a parsed MARCspec.
type Spec struct {
	paths []path // several only for subfields, which share their tag and index
}

// last is the position #.
const last = -1

// interval is an index or a range of characters.
type interval struct{ from, to int }

// within returns the part of n things that the interval means, as from and one past to.
func (r *interval) within(n int) (from, to int) {
	switch {
	case r.from == last: // counted backwards
		return max(n-1-max(r.to, 0), 0), n
	case r.to == last:
		return r.from, n
	}
	return r.from, min(r.to+1, n)
}

type path struct {
	tag                    string // with . for any character; "" in a relative spec
	number                 int    // of the tag, or -1 if it is not three digits
	index, subIndex, chars *interval
	codes                  [2]byte // the first and the last; zeros for no subfield
	indicator              int     // 1 or 2, or 0
	// sameField and sameSub tie a path in a condition to the place that it is a condition of.
	sameField, sameSub bool
	conditions         [][]comparison // one of each list must hold
}

type comparison struct {
	left, right term
	operator    string
}

// term is a path, a literal or, as a left side that is omitted, neither.
type term struct {
	spec    *Spec
	literal *string
}

// Match is a place in a record: a field, or a part of one.
type Match struct {
	Field, Sub int // Sub is -1 for none
	Indicator  int // 1 or 2, or 0
	chars      *interval
}

// Nowhere is the place from which a spec that is not relative is evaluated.
var Nowhere = Match{Field: -1, Sub: -1}

// IsField reports whether the place is a whole field.
func (m Match) IsField() bool { return m.Sub < 0 && m.Indicator == 0 && m.chars == nil }

// IsRange reports whether the place is some characters of a value.
func (m Match) IsRange() bool { return m.chars != nil }

// Whole returns the value that the place is, or is a range of. That of a data field is its subfields, parted by spaces.
func (m Match) Whole(rec *marc.Record) string {
	switch f := &rec.Fields[m.Field]; {
	case m.Indicator > 0:
		return string(f.Ind[m.Indicator-1 : m.Indicator])
	case m.Sub >= 0:
		return f.Subs[m.Sub].Value
	case f.Control:
		return f.Value
	default:
		values := make([]string, len(f.Subs))
		for i := range f.Subs {
			values[i] = f.Subs[i].Value
		}
		return strings.Join(values, " ")
	}
}

// Bounds returns the bytes of Whole that the place covers.
func (m Match) Bounds(whole string) (from, to int) {
	if m.chars == nil {
		return 0, len(whole)
	} else if marc.IsASCII(whole) {
		return m.chars.within(len(whole))
	}
	var starts []int // a letter with its diacritics is one character, composed or not
	for at := 0; at < len(whole); at += marc.ClusterLen(whole[at:]) {
		starts = append(starts, at)
	}
	if from, to = m.chars.within(len(starts)); from >= to {
		return 0, 0
	}
	return starts[from], append(starts, len(whole))[to]
}

// Value returns the data at the place.
func (m Match) Value(rec *marc.Record) string {
	whole := m.Whole(rec)
	if from, to := m.Bounds(whole); from < to {
		return whole[from:to]
	}
	return ""
}

// Shown is Value, but gives a whole data field with its indicators and subfield codes, as mnemonic text does.
func (m Match) Shown(rec *marc.Record) string {
	f := &rec.Fields[m.Field]
	if !m.IsField() || f.Control {
		return m.Value(rec)
	}
	text := strings.ReplaceAll(string(f.Ind[:]), " ", `\`)
	for _, s := range f.Subs {
		if s.Code != 0 && s.Code < utf8.RuneSelf {
			text += "$" + string(s.Code)
		}
		text += strings.ReplaceAll(s.Value, "$", "{dollar}")
	}
	return text
}

// Tag returns the spec's tag, with . for any character, or "" if it is relative.
func (s *Spec) Tag() string { return s.paths[0].tag }

// Code returns the subfield that the spec names, or 0 if it names none or several.
func (s *Spec) Code() byte {
	if p := &s.paths[0]; len(s.paths) == 1 && p.codes[0] == p.codes[1] {
		return p.codes[0]
	}
	return 0
}

// Shape says what kind of place a spec selects.
type Shape struct{ Subfield, Indicator, Range, OneField, OneSubfield bool }

// Shape returns the kind of the spec's first path.
func (s *Spec) Shape() Shape {
	p := &s.paths[0]
	one := func(r *interval) bool { return r != nil && r.from == r.to }
	return Shape{p.codes[0] != 0, p.indicator > 0, p.chars != nil, one(p.index), one(p.subIndex)}
}

// Each visits the places that the spec selects, in the order of the record, until visit returns false. It reports whether it got to the end.
// A relative spec selects within the field of from.
func (s *Spec) Each(rec *marc.Record, from Match, visit func(Match) bool) bool {
	p := &s.paths[0]
	if p.sameField {
		return from.Field < 0 || s.inField(rec, from.Field, from, visit)
	}
	first, end := 0, len(rec.Fields)
	if p.index != nil {
		n := 0
		for i := range rec.Fields {
			if p.takes(&rec.Fields[i]) {
				n++
			}
		}
		first, end = p.index.within(n)
	}
	for i, n := 0, 0; i < len(rec.Fields) && n < end; i++ {
		if f := &rec.Fields[i]; f.Num == p.number && p.number >= 0 || p.number < 0 && p.takes(f) {
			if n++; n > first && !s.inField(rec, i, from, visit) {
				return false
			}
		}
	}
	return true
}

// takes leaves the leader to its own name: it is no field.
func (p *path) takes(f *marc.Field) bool {
	if p.number >= 0 || f.Num == 0 || len(f.Tag) != len(p.tag) {
		return f.Num == p.number && p.number >= 0
	}
	for i := range len(p.tag) {
		if p.tag[i] != '.' && p.tag[i] != f.Tag[i] {
			return false
		}
	}
	return true
}

func (s *Spec) inField(rec *marc.Record, field int, from Match, visit func(Match) bool) bool {
	f := &rec.Fields[field]
	if p := &s.paths[0]; p.codes[0] == 0 {
		m := Match{field, -1, p.indicator, p.chars}
		if p.sameSub {
			m.Sub = from.Sub
		}
		return p.indicator > 0 && f.Control || !p.holds(rec, m) || visit(m)
	}
	for sub := range f.Subs {
		for i := range s.paths {
			p := &s.paths[i]
			m := Match{field, sub, 0, p.chars}
			if !p.takesSub(f, sub) || p.sameSub && sub != from.Sub || !p.holds(rec, m) {
				continue
			} else if !visit(m) {
				return false
			} else if p.chars == nil {
				break
			}
		}
	}
	return true
}

func (p *path) takesSub(f *marc.Field, sub int) bool {
	code := f.Subs[sub].Code
	if code < p.codes[0] || code > p.codes[1] || p.subIndex == nil {
		return code >= p.codes[0] && code <= p.codes[1]
	}
	before, n := 0, 0
	for i := range f.Subs {
		if f.Subs[i].Code == code {
			if n++; i < sub {
				before++
			}
		}
	}
	from, to := p.subIndex.within(n)
	return from <= before && before < to
}

// holds reports whether a place has data, and meets the path's conditions.
func (p *path) holds(rec *marc.Record, m Match) bool {
	if m.chars != nil && m.Value(rec) == "" {
		return false
	}
	for _, alternatives := range p.conditions {
		met := false
		for i := 0; i < len(alternatives) && !met; i++ {
			met = alternatives[i].holds(rec, m)
		}
		if !met {
			return false
		}
	}
	return true
}

// some reports whether a value of the term passes a test.
func (t *term) some(rec *marc.Record, at Match, test func(value string, isIndicator bool) bool) bool {
	switch {
	case t.literal != nil:
		return test(*t.literal, false)
	case t.spec == nil:
		return test(marc.Composed(at.Value(rec)), at.Indicator > 0)
	}
	return !t.spec.Each(rec, at, func(m Match) bool { return !test(marc.Composed(m.Value(rec)), m.Indicator > 0) })
}

// holds is false whenever the left side has no data, whatever the operator.
func (c *comparison) holds(rec *marc.Record, at Match) bool {
	anything := func(string, bool) bool { return true }
	if c.left.spec != nil && !c.left.some(rec, at, anything) {
		return false
	} else if c.operator == "?" || c.operator == "!" {
		return c.right.some(rec, at, anything) == (c.operator == "?")
	}
	found := c.left.some(rec, at, func(left string, isIndicator bool) bool {
		return c.right.some(rec, at, func(right string, _ bool) bool {
			if isIndicator && (right == "_" || right == "#") {
				right = " "
			}
			return left == right || strings.HasSuffix(c.operator, "~") && strings.Contains(left, right)
		})
	})
	return found != (c.operator[0] == '!')
}
