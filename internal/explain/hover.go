package explain

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"marcls/analysis"
	"marcls/internal/format/mnemonic"
	"marcls/internal/format/notation"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/spec"
)

// Hover describes what stands at an offset of a record, and returns its span. It reports false if there is nothing to say.
func (p *Page) Hover(rec *marc.Record, offset int, options *analysis.Options) (marc.Span, bool) {
	f := rec.FieldAt(offset)
	if f == nil || f.Tag == "???" {
		return marc.Span{}, false
	}
	if span, ok := p.mnemonic(rec, f, offset); ok {
		return span, true
	}
	p.manner = new(notation.MannerOf(rec))
	h := hover{p, rec, f, options, options.Formats.For(rec.Kind), nil}
	if h.def = h.defs.Field(f.AsTag()); f.Num == 880 && h.def != nil && f.As != 880 && offset < f.TagSpan.End {
		p.para(p.strong("880 Alternate graphic representation"), " of a ", f.AsTag(), ", whose indicators and subfields it takes.")
	}
	holds := func(s marc.Span) bool { return s.Start <= offset && offset < s.End }
	sub, cell := f.SubAt(offset), rec.CellAt(offset)
	switch {
	case cell != nil:
		return h.cell(cell), true
	case h.def == nil && offset < f.TagSpan.End:
		h.undefined()
	case h.def == nil:
		return marc.Span{}, false
	case holds(f.IndSpan[0]) || holds(f.IndSpan[1]):
		which := map[bool]int{true: 1}[holds(f.IndSpan[1])]
		p.Indicator(h.def, which, f.Ind[which])
		h.closing()
		return f.IndSpan[which], true
	case rec.InCells(f) && offset >= f.Data.Start:
		return marc.Span{}, false
	case f.Control && offset >= f.Data.Start && h.defs.Layout(f.Tag, rec.Leader, f.Value) != nil:
		return h.position(offset)
	case sub >= 0 && f.Subs[sub].Code != 0:
		return h.subfield(&f.Subs[sub], offset), true
	default:
		h.field()
	}
	return f.TagSpan, true
}

type hover struct {
	*Page
	rec     *marc.Record
	f       *marc.Field
	options *analysis.Options
	defs    *spec.Format
	def     *spec.Field
}

func (h hover) undefined() {
	if spec.IsLocalTag(h.f.AsTag()) {
		h.para(h.strong(h.f.AsTag()), " is a local field. Define it in .marcls.toml to get help and checks for it.")
	} else {
		h.para(h.strong(h.f.AsTag()), " is not a field of the MARC 21 ", h.rec.Kind.String(), " format.")
	}
}

func (h hover) isSeries() bool {
	return h.rec.Kind == spec.Bibliographic && (heading.IsStatement(h.f.As) || heading.IsEntry(h.f.As))
}

// particulars adds what holds for this field alone.
func (h hover) particulars() {
	if h.isSeries() {
		h.series()
	} else {
		h.heading()
	}
}

func (h hover) field() {
	if layout := h.defs.Layout(h.f.Tag, h.rec.Leader, h.f.Value); layout != nil {
		h.para(h.strong(h.def.Tag+" "+h.def.Name), strings.TrimSuffix(" for "+layout.Material, " for "), repeatability(h.def.Repeatable, h.def.Required))
		h.grid(layout, h.rec.Leader, h.f.Value)
		h.para(h.text(h.def.Guide))
	} else {
		h.fieldHead(h.def)
	}
	h.particulars()
	h.fieldBody(h.defs, h.def, h.f)
}

// closing ends the page of an indicator or a subfield.
func (h hover) closing() {
	h.particulars()
	h.notes(h.defs, h.def)
}

func (h hover) position(offset int) (marc.Span, bool) {
	f := h.f
	layout := h.defs.Layout(f.Tag, h.rec.Leader, f.Value)
	at := marc.MapSpan(h.rec.Text(f.Data), f.Value, min(offset-f.Data.Start, f.Data.Len()), f.Data.Len()).Start
	pos := layout.At(at)
	if pos == nil || !marc.IsASCII(f.Value) {
		h.field()
		return f.Data, true
	}
	value := ""
	if pos.End <= len(f.Value) {
		value = f.Value[pos.Start:pos.End]
	}
	h.Position(h.defs, layout, pos, layout.LabelOf(pos, h.rec.Leader), value)
	return h.rec.Within(f.Data, f.Value, min(pos.Start, len(f.Value)), min(pos.End, len(f.Value))), true
}

// cell describes an element of a grid, or a subfield of a 007.
func (h hover) cell(c *marc.Cell) marc.Span {
	layout := h.defs.Layout(h.f.Tag, h.rec.Leader, h.f.Value)
	if layout != nil && layout.At(c.From) != nil && layout.At(c.From).End <= len(h.f.Value) {
		pos := layout.At(c.From)
		h.Position(h.defs, layout, pos, layout.LabelOf(pos, h.rec.Leader), h.f.Value[pos.Start:pos.End])
	} else if h.def != nil {
		h.field()
	}
	return marc.Span{Start: c.Label.Start, End: max(c.Label.End, c.Shown().End)}
}

// subfield describes a subfield: in full on its code, and briefly on its data, which the pointer often just crosses.
func (h hover) subfield(s *marc.Subfield, offset int) marc.Span {
	h.Subfield(h.def, s.Code)
	h.codes(s)
	if offset < s.Mark.End {
		h.closing()
		return s.Mark
	}
	h.particulars()
	return s.Data
}

// codes spells out a value that comes from a code list.
func (h hover) codes(s *marc.Subfield) {
	value := marc.Trim(s.Value)
	if name := spec.RDAList(h.def.Tag); name != "" && s.Code == 'a' {
		if code := spec.CodeList(name).Named(value); code != nil {
			h.para(h.data(value), " has the code ", h.data(code.Code), " in ", name, ".")
		}
	}
	name := spec.ListFor(h.rec.Kind, h.def.Tag, s.Code)
	if name == "" {
		return
	}
	values := []string{strings.TrimRight(value[strings.LastIndexByte(value, '/')+1:], "-.")}
	for last := values[0]; name == "language" && len(last) > 3 && len(last)%3 == 0; last = last[3:] {
		values = append(values[:len(values)-1], last[:3], last[3:])
	}
	for _, value := range values {
		if code := spec.CodeList(name).Get(value); code != nil {
			h.para(h.data(value), " ", h.strong(code.Name+obsolescence(code.Obsolete, code.Replacement)))
		}
	}
}

// mnemonic describes the mnemonic at an offset, if there is one.
func (p *Page) mnemonic(rec *marc.Record, f *marc.Field, offset int) (marc.Span, bool) {
	from := max(f.Span.Start, offset-12)
	open := strings.LastIndexByte(rec.Source[from:min(offset+1, f.Span.End)], '{')
	if open < 0 {
		return marc.Span{}, false
	}
	m, n := mnemonic.At(rec.Source[from+open : f.Span.End])
	if from+open+n <= offset {
		return marc.Span{}, false
	}
	p.Mnemonic(m)
	return marc.Span{Start: from + open, End: from + open + n}, true
}

// Mnemonic describes a mnemonic.
func (p *Page) Mnemonic(m mnemonic.Mnemonic) {
	text, advice := m.Text(), ""
	r, _ := utf8.DecodeRuneInString(text)
	if marc.IsMark(r) {
		text, advice = "◌"+text, " It goes before its letter."
	}
	p.para(p.strong("{"+m.Name+"}"), " ", p.text(m.Description), ": ", p.data(text), fmt.Sprintf(" (%U).", r), advice)
}
