package marc

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// Edit replaces a span of the source.
type Edit struct {
	Span
	Text string
}

// Op is a kind of change.
type Op uint8

// The kinds of change.
const (
	OpReplace Op = iota
	OpInsert
	OpDelete
	OpRepair
)

// Change is one change to a record, in terms that hold for every notation.
type Change struct {
	Op    Op
	At    int // a place in Record.Fields; -1 for a repair outside any field
	Field Field
	Edit  Edit // of a repair
}

// Replace puts f, a changed clone or derivation, in the place of its original.
func Replace(f Field) Change { return Change{Op: OpReplace, At: f.Index, Field: f} }

// Insert puts f before the field at a place, or after the last.
func Insert(at int, f Field) Change { return Change{Op: OpInsert, At: at, Field: f} }

// Delete removes a field.
func Delete(f *Field) Change { return Change{Op: OpDelete, At: f.Index} }

// WithValue changes the value of one subfield.
func WithValue(f *Field, sub int, value string) Change {
	c := f.Clone()
	c.Subs[sub].Value = value
	return Replace(c)
}

// WithCode changes the code of one subfield.
func WithCode(f *Field, sub int, code byte) Change {
	c := f.Clone()
	c.Subs[sub].Code = code
	return Replace(c)
}

// Without removes one subfield.
func Without(f *Field, sub int) Change {
	c := f.Clone()
	c.Subs = slices.Delete(c.Subs, sub, sub+1)
	return Replace(c)
}

// DeleteLinked removes a field and its 880s.
func (r *Record) DeleteLinked(f *Field) []Change {
	changes := []Change{Delete(f)}
	for _, partner := range r.Partners(f) {
		changes = append(changes, Delete(partner))
	}
	return changes
}

// WithLinkedIndicator changes an indicator in a field and in its 880s.
func (r *Record) WithLinkedIndicator(f *Field, which int, value byte) []Change {
	changes := []Change{WithIndicator(f, which, value)}
	for _, partner := range r.Partners(f) {
		changes = append(changes, WithIndicator(partner, which, value))
	}
	return changes
}

// WithIndicator changes indicator 0 or 1.
func WithIndicator(f *Field, which int, value byte) Change {
	c := f.Clone()
	c.Ind[which] = value
	return Replace(c)
}

// WithPositions overwrites part of a control field.
func WithPositions(f *Field, at int, value string) Change {
	c := f.Clone()
	c.Value = f.Value[:at] + value + f.Value[at+len(value):]
	return Replace(c)
}

// Place returns where a new field goes: after the last field of its group of tags,
// else before the first higher tag that no lower tag of the body of the record follows.
func (r *Record) Place(first, last int) int {
	for i := len(r.Fields) - 1; i >= 0; i-- {
		if n := r.Fields[i].Num; first <= n && n <= last {
			return i + 1
		}
	}
	// Some systems put their 9XX fields at the top. A new field does not go up there.
	body := 0
	if title := r.First(245); title != nil && first > 245 {
		body = title.Index
	}
	end := len(r.Fields)
	if end > 1 && r.Fields[end-1].Num == 0 {
		end-- // the leader is the last line
	}
	for i := body; i < end; i++ {
		if r.Fields[i].Num > last {
			return i
		}
	}
	return end
}

// Deletes reports whether one of some changes removes the field at a place.
func Deletes(changes []Change, at int) bool {
	return slices.ContainsFunc(changes, func(c Change) bool { return c.Op == OpDelete && c.At == at })
}

// ErrCannotWrite means that the notation cannot express a change faithfully.
var ErrCannotWrite = errors.New("the change cannot be written in this record's notation")

// Apply makes the changes, parses the result into out, and returns the edits that
// it made to the source. It fails unless the result reads back as exactly the fields
// that were asked for, so a fix cannot damage a record through a quirk of its notation.
// Repairs, which have no such expectation, cannot be mixed with other changes.
func (r *Record) Apply(changes []Change, out *Record) ([]Edit, error) {
	repair := changes[0].Op == OpRepair
	var edits []Edit
	if repair {
		for _, c := range changes {
			edits = append(edits, c.Edit)
		}
	} else {
		var err error
		if edits, err = r.Notation.Edits(r, mergeMoves(changes)); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(edits, func(a, b Edit) int { return cmp.Or(a.Start-b.Start, min(a.Len(), 1)-min(b.Len(), 1)) })
	for i := 1; i < len(edits); i++ {
		if edits[i].Start < edits[i-1].End {
			return nil, ErrCannotWrite
		}
	}
	r.Notation.Parse(ApplyEdits(r.Source, edits), out)
	if out.IsDamaged() || !repair && !slices.EqualFunc(r.Changed(changes), out.Fields, func(want *Field, got Field) bool {
		return want.Identical(&got) || want.Equal(&got, Equivalent)
	}) {
		return nil, ErrCannotWrite
	}
	return edits, nil
}

// mergeMoves turns a deletion and an insertion right after it into a replacement,
// and puts insertions last, so that no insertion depends on text that is deleted.
func mergeMoves(changes []Change) []Change {
	merged, inserts := make([]Change, 0, len(changes)), []*Change(nil)
	for i := range changes {
		if changes[i].Op == OpInsert {
			inserts = append(inserts, &changes[i])
		} else {
			merged = append(merged, changes[i])
		}
	}
	for i := range merged {
		if c := &merged[i]; c.Op == OpDelete {
			if j := slices.IndexFunc(inserts, func(d *Change) bool { return d.At == c.At+1 }); j >= 0 {
				c.Op, c.Field = OpReplace, inserts[j].Field
				inserts = slices.Delete(inserts, j, j+1)
			}
		}
	}
	for _, c := range inserts {
		merged = append(merged, *c)
	}
	return merged
}

// Changed returns the fields that the record has after the changes.
func (r *Record) Changed(changes []Change) []*Field {
	fields := make([]*Field, 0, len(r.Fields)+len(changes))
	inOrder := make([]*Change, len(changes))
	for i := range changes {
		inOrder[i] = &changes[i]
	}
	slices.SortStableFunc(inOrder, func(a, b *Change) int { return a.At - b.At })
	for at := 0; at <= len(r.Fields); at++ {
		var own *Field
		if at < len(r.Fields) {
			own = &r.Fields[at]
		}
		for ; len(inOrder) > 0 && inOrder[0].At <= at; inOrder = inOrder[1:] {
			switch c := inOrder[0]; {
			case c.At != at:
			case c.Op == OpInsert:
				fields = append(fields, &c.Field)
			case c.Op == OpReplace:
				own = &c.Field
			case c.Op == OpDelete:
				own = nil
			}
		}
		if own != nil {
			fields = append(fields, own)
		}
	}
	return fields
}

// ApplyEdits returns source with the edits made. They are in order, and do not overlap.
func ApplyEdits(source string, edits []Edit) string {
	if len(edits) == 1 && edits[0].Len() == len(source) {
		return edits[0].Text
	}
	var b strings.Builder
	b.Grow(len(source) + 128)
	at := 0
	for _, e := range edits {
		b.WriteString(source[at:e.Start])
		b.WriteString(e.Text)
		at = e.End
	}
	b.WriteString(source[at:])
	return b.String()
}

// Smallest returns the smallest edit that replaces a span of source with text.
func Smallest(source string, span Span, text string) Edit {
	old := source[span.Start:span.End]
	head, tail := CommonEnds(old, text)
	if head > 0 && old[head-1] == '\r' { // an editor has no position inside a CRLF
		head--
	}
	if tail > 0 && old[len(old)-tail] == '\n' {
		tail--
	}
	return Edit{Span{span.Start + head, span.End - tail}, text[head : len(text)-tail]}
}
