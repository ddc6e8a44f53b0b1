package marc

import (
	"errors"
	"slices"
	"strings"
)

// Markup makes changes in notations such as MARCXML and JSON, where a field is an
// element among others. A changed or new field is written by filling in the text of
// the field that it was cloned from, so prefixes, quoting and indentation carry over.
type Markup struct {
	Spelling
	// Separator stands between two elements, before any indentation.
	Separator string
}

// Edits is Notation.Edits, but its edits are of whole fields. Trimmed makes them small.
func (m Markup) Edits(rec *Record, changes []Change) ([]Edit, error) {
	var edits []Edit
	for _, c := range changes {
		if c.Op == OpDelete {
			if c.At == 0 || rec.Fields[c.At-1].Span.End > rec.Fields[c.At].Span.Start {
				return nil, ErrCannotWrite
			}
			edits = append(edits, Edit{Span: m.removal(rec, changes, c.At)})
			continue
		}
		text, err := m.field(rec, &c.Field)
		if err != nil || c.At == 0 && c.Op == OpInsert {
			return nil, ErrCannotWrite
		}
		if c.Op == OpReplace {
			edits = append(edits, Edit{rec.Fields[c.At].Span, text})
		} else if next := c.At; m.opensList(rec, next) && (next == 1 || !c.Field.Control) {
			start := rec.Fields[next].Span.Start // the data fields may have a list of their own
			edits = append(edits, Edit{Span{start, start}, text + m.Separator + m.indent(rec, rec.Fields[next].Span)})
		} else {
			end := rec.Fields[c.At-1].Span.End
			edits = append(edits, Edit{Span{end, end}, m.Separator + m.indent(rec, c.Field.Span) + text})
		}
	}
	return edits, nil
}

// opensList reports whether a field is the first of a list whose elements have separators.
func (m Markup) opensList(rec *Record, at int) bool {
	return m.Separator != "" && at < len(rec.Fields) && !strings.HasPrefix(m.gapBefore(rec, rec.Fields[at].Span), m.Separator)
}

// removal returns a field's span with the gap before it or, if no field stays before it in its list, the gap after it.
func (m Markup) removal(rec *Record, changes []Change, at int) Span {
	span, first := rec.Fields[at].Span, at
	for m.Separator != "" && !m.opensList(rec, first) && Deletes(changes, first-1) {
		first--
	}
	if !m.opensList(rec, first) {
		span.Start -= len(m.gapBefore(rec, span))
	} else if at+1 < len(rec.Fields) && !m.opensList(rec, at+1) {
		span.End = rec.Fields[at+1].Span.Start
	}
	return span
}

// Trimmed makes each edit as small as it can be.
func Trimmed(source string, edits []Edit) []Edit {
	for i, e := range edits {
		edits[i] = Smallest(source, e.Span, e.Text)
	}
	return edits
}

// indent returns the white space before an element.
func (m Markup) indent(rec *Record, element Span) string {
	before := rec.Source[:element.Start]
	return before[len(strings.TrimRight(before, " \t\r\n")):]
}

func (m Markup) gapBefore(rec *Record, element Span) string {
	indent := m.indent(rec, element)
	if strings.HasSuffix(rec.Source[:element.Start-len(indent)], m.Separator) {
		return m.Separator + indent
	}
	return indent
}

func (m Markup) field(rec *Record, f *Field) (string, error) {
	model := &rec.Fields[f.Index]
	var parts []Edit
	var err error
	fill := func(span Span, value string) {
		text, e := m.Respell(rec.Text(span), value)
		if e != nil {
			err = e
		}
		parts = append(parts, Edit{span, text})
	}
	if f.Tag != model.Tag {
		fill(model.TagSpan, f.Tag)
	}
	if f.Control {
		fill(model.Data, f.Value)
		return filled(rec, model.Span, parts), err
	}
	for i, span := range model.IndSpan {
		if f.Ind[i] != model.Ind[i] {
			fill(span, string(f.Ind[i]))
		}
	}
	if len(model.Subs)+len(f.Subs) == 0 {
		return filled(rec, model.Span, parts), err
	} else if len(model.Subs) == 0 {
		return "", ErrCannotWrite
	}
	own, elements := parts, ""
	first, last := model.Subs[0].Span, model.Subs[len(model.Subs)-1].Span
	for i, s := range f.Subs {
		gap := m.Separator + m.indent(rec, last)
		if s.Span.Len() == 0 {
			s.Span, s.Mark, s.Data = model.Subs[0].Span, model.Subs[0].Mark, model.Subs[0].Data
		} else if at := slices.IndexFunc(model.Subs, func(old Subfield) bool { return old.Span == s.Span }); at > 0 {
			gap = rec.Source[model.Subs[at-1].Span.End:s.Span.Start] // with any comment in it
		}
		parts = nil
		fill(s.Mark, string(s.Code))
		fill(s.Data, s.Value)
		if i > 0 {
			elements += gap
		}
		elements += filled(rec, s.Span, parts)
	}
	own = append(own, Edit{Span{first.Start, last.End}, elements})
	return filled(rec, model.Span, own), err
}

// filled returns the text of an element with the given parts replaced. A part that
// the element lacks is left out, which Apply then notices.
func filled(rec *Record, element Span, parts []Edit) string {
	parts = slices.DeleteFunc(parts, func(e Edit) bool { return e.Start < element.Start })
	slices.SortFunc(parts, func(a, b Edit) int { return a.Start - b.Start })
	for i := range parts {
		parts[i].Start -= element.Start
		parts[i].End -= element.Start
	}
	return ApplyEdits(rec.Text(element), parts)
}

// CheckShape makes f a control or a data field, as its markup says, and reports a tag that does not fit.
func (r *Record) CheckShape(f *Field, control bool, where Span) {
	if f.TagSpan.Len() > 0 {
		where = f.TagSpan
	}
	switch {
	case len(f.Tag) != 3 || !InRange(f.Tag, '0', 'z'+1):
		r.Carry(f, where, "%q is not a tag.", f.Tag)
	case f.Num >= 0 && f.Control && !control:
		r.Fault(BrokenField, f, where, "%s is a control field, and cannot have indicators or subfields.", f.Tag)
	case f.Num >= 0 && !f.Control && control:
		r.Fault(BrokenField, f, where, "%s needs indicators and subfields, but is written as a control field.", f.Tag)
	}
	f.Control = control
}

// SetIndicator sets an indicator from markup, where it may be absent, which is blank, or too long.
func (r *Record) SetIndicator(f *Field, which int, value string, span Span) {
	f.IndSpan[which] = span
	if len(value) == 1 && value[0] != NoIndicator {
		f.Ind[which] = value[0]
	} else if value != "" {
		r.Fault(BrokenField, f, span, "%s has %q for an indicator, which must be one ASCII character.", f.Tag, value).Lossy = true
	}
}

// AddCodedSub is AddSub for markup, where the code may be absent or too long.
func (r *Record) AddCodedSub(f *Field, code string, mark Span) *Subfield {
	s := r.AddSub(f)
	s.Code, s.Mark = NoCode, mark
	if len(code) == 1 && IsPrintable(code) {
		s.Code = code[0]
	} else if code != "" {
		r.Fault(BrokenField, f, mark, "%s has %q for a subfield code, which must be one ASCII character.", f.Tag, code).Lossy = true
	}
	return s
}

// IsPlain works out Plain from the values.
func (f *Field) IsPlain() bool {
	return IsPlain(f.Value) && !slices.ContainsFunc(f.Subs, func(s Subfield) bool { return !IsPlain(s.Value) })
}

// IsPlain reports whether a value leaves its field Plain.
func IsPlain(value string) bool { return InRange(value, ' ', '{') && strings.IndexByte(value, '$') < 0 }

// CodeText returns a subfield's code for markup to write.
func (s *Subfield) CodeText() (string, error) {
	switch s.Code {
	case 0:
		return "", errors.New("it has text that is in no subfield")
	case NoCode:
		return "", nil
	}
	return string(s.Code), nil
}
