package marc

import (
	"fmt"
	"slices"
	"strings"

	"marcls/internal/spec"
)

// SetTag changes the tag.
func (f *Field) SetTag(tag string) {
	f.Tag, f.Num = tag, spec.TagNumber(tag)
	if f.Num == 0 {
		f.Num = -1 // a field tagged 000 in an exchange format is not the leader
	} else if f.Num < 0 && tag == LeaderTag {
		f.Num = 0
	}
	f.As = f.Num
}

// AsTag returns the tag, or for an 880 the tag of the field that it stands for.
func (f *Field) AsTag() string {
	if f.As == f.Num {
		return f.Tag
	}
	return string([]byte{'0' + byte(f.As/100), '0' + byte(f.As/10%10), '0' + byte(f.As%10)})
}

// Name names the field in a message: "490", "Leader" or "880 (490)".
func (f *Field) Name() string {
	if f.As != f.Num {
		return f.Tag + " (" + f.AsTag() + ")"
	} else if f.Tag == LeaderTag {
		return "Leader"
	}
	return f.Tag
}

// Find returns the place of the first subfield with a code, or -1.
func (f *Field) Find(code byte) int {
	for i := range f.Subs {
		if f.Subs[i].Code == code {
			return i
		}
	}
	return -1
}

// Get returns the trimmed value of the first subfield with a code, or "".
func (f *Field) Get(code byte) string {
	if i := f.Find(code); i >= 0 {
		return Trim(f.Subs[i].Value)
	}
	return ""
}

// Join returns the trimmed values of the subfields with the given codes, parted by spaces.
func (f *Field) Join(codes string) string {
	joined := ""
	for i := range f.Subs {
		if s := &f.Subs[i]; strings.IndexByte(codes, s.Code) >= 0 {
			if v := Trim(s.Value); joined == "" {
				joined = v
			} else if v != "" {
				joined += " " + v
			}
		}
	}
	return joined
}

// SubAt returns the place of the subfield that holds an offset, or -1.
func (f *Field) SubAt(offset int) int {
	for i := len(f.Subs) - 1; i >= 0; i-- {
		if f.Subs[i].Span.Start <= offset {
			return i
		}
	}
	return -1
}

// Clone returns a copy that a fix can change. It keeps the spans, so that the
// notation can write what is unchanged just as it found it.
func (f *Field) Clone() Field {
	c := *f
	c.Subs = slices.Clone(f.Subs)
	return c
}

// Adopt returns another record's field, to be inserted in this one and written as its own are. It reports false if
// this one has no field of that shape to go by.
func (r *Record) Adopt(f *Field) (Field, bool) {
	at := slices.IndexFunc(r.Fields, func(model Field) bool {
		return model.Control == f.Control && model.Num > 0 && model.Num != 10 && !model.Broken && !r.InCells(&model) && (f.Control || len(model.Subs) > 0)
	})
	if at < 0 {
		return Field{}, false
	}
	c := r.Fields[at].Derive(f.Tag, f.Ind[0], f.Ind[1])
	c.Value = f.Value
	for i := range f.Subs {
		c.Add(f.Subs[i].Code, f.Subs[i].Value)
	}
	return c, true
}

// Derive returns an empty data field that is to be written in the manner of f.
func (f *Field) Derive(tag string, ind1, ind2 byte) Field {
	c := *f
	c.SetTag(tag)
	c.Ind, c.Subs = [2]byte{ind1, ind2}, nil
	return c
}

// Add appends a new subfield.
func (f *Field) Add(code byte, value string) {
	f.Subs = append(f.Subs, Subfield{Code: code, Value: value})
}

// Equal reports whether two fields have the same content, comparing text with same.
// The leader's two lengths are left out: they follow from the rest.
func (f *Field) Equal(g *Field, same func(a, b string) bool) bool {
	if f.Tag != g.Tag || f.Control != g.Control {
		return false
	}
	if a, b := f.Value, g.Value; f.Tag == LeaderTag && len(a) == 24 && len(b) == 24 {
		return a[5:12] == b[5:12] && a[17:] == b[17:]
	}
	if f.Control {
		return same(f.Value, g.Value)
	}
	if f.Ind != g.Ind || len(f.Subs) != len(g.Subs) {
		return false
	}
	for i := range f.Subs {
		if f.Subs[i].Code != g.Subs[i].Code || !same(f.Subs[i].Value, g.Subs[i].Value) {
			return false
		}
	}
	return true
}

// Identical is Equal, letter for letter.
func (f *Field) Identical(g *Field) bool { return f.Equal(g, func(a, b string) bool { return a == b }) }

// Head is the span to show for the subfield itself: its delimiter and code, or its data if those are implicit.
func (s *Subfield) Head() Span {
	if s.Mark.Len() == 0 {
		return s.Data
	}
	return s.Mark
}

// Link is the content of a $6.
type Link struct {
	Tag    int
	Number int    // 0 for an 880 with no partner
	Script string // what follows the number, with its slash
}

// Link reads the field's $6. It reports false if there is none, or it is not of the form TAG-NN.
func (f *Field) Link() (Link, bool) {
	v := f.Get('6')
	if len(v) < 5 || v[3] != '-' {
		return Link{}, false
	}
	link, end := Link{Tag: spec.TagNumber(v[:3])}, 4
	for ; end < len(v) && end < 8 && IsDigit(v[end]); end++ {
		link.Number = link.Number*10 + int(v[end]-'0')
	}
	link.Script = v[end:]
	return link, link.Tag >= 0 && end > 4
}

// Partners returns the fields that f is linked to: its 880s or, for an 880, its regular field.
func (r *Record) Partners(f *Field) []*Field {
	link, ok := f.Link()
	if !ok || link.Number == 0 || link.Tag != 880 && f.Num != 880 {
		return nil
	}
	var partners []*Field
	for i := range r.Fields {
		if g := &r.Fields[i]; g.Num == link.Tag && g.As == f.As && g.Num != f.Num {
			if back, ok := g.Link(); ok && back.Tag == f.Num && back.Number == link.Number {
				partners = append(partners, g)
			}
		}
	}
	return partners
}

// String returns the link as a $6 gives it.
func (l Link) String() string { return fmt.Sprintf("%03d-%02d%s", l.Tag, l.Number, l.Script) }

// IsFixed reports whether the field is made of coded positions: the leader, 006, 007 or 008.
func (f *Field) IsFixed() bool { return f.Num == 0 || f.Num >= 6 && f.Num <= 8 }
