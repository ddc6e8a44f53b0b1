package notation

import (
	"strings"

	"marcls/internal/marc"
	"marcls/internal/textline"
)

// editor writes changed and new fields in the manner of the record that they are for.
type editor struct {
	*Text
	rec *marc.Record
	style
}

// Edits implements marc.Notation.
func (t *Text) Edits(rec *marc.Record, changes []marc.Change) ([]marc.Edit, error) {
	e := editor{t, rec, survey(rec.Source)}
	edits := make([]marc.Edit, 0, len(changes))
	for i := range changes {
		c := &changes[i]
		switch {
		case c.Op == marc.OpDelete && e.inGrid(&rec.Fields[c.At]), c.Op == marc.OpInsert && rec.InCells(&rec.Fields[c.Field.Index]):
			return nil, marc.ErrCannotWrite
		case c.Op == marc.OpDelete:
			edits = append(edits, e.removal(changes, c.At)...)
			continue
		case c.Op == marc.OpReplace && rec.InCells(&rec.Fields[c.At]):
			edits = append(edits, e.cells(&c.Field, &rec.Fields[c.At])...)
			continue
		}
		text, err := e.field(&c.Field, c.Op == marc.OpInsert)
		if err != nil {
			return nil, err
		} else if c.Op == marc.OpReplace {
			edits = append(edits, marc.Smallest(rec.Source, rec.Fields[c.At].Span, text))
		} else {
			edits = append(edits, e.insertion(c.At, text))
		}
	}
	return edits, nil
}

// insertion puts a line after the nearest field before a place that has a line of its own, or else before the first that has.
func (e *editor) insertion(place int, text string) marc.Edit {
	rec := e.rec
	for i := place - 1; i >= 0; i-- {
		if above := rec.Fields[i].Span; !e.inGrid(&rec.Fields[i]) {
			indent := strings.TrimLeft(rec.Source[textline.Start(rec.Source, above.Start):above.Start], unseen)
			return marc.Edit{Span: marc.Span{Start: above.End, End: above.End}, Text: lineEndNear(rec, above.End) + indent + text}
		}
	}
	for place < len(rec.Fields)-1 && e.inGrid(&rec.Fields[place]) {
		place++
	}
	below := rec.Fields[min(place, len(rec.Fields)-1)].Span
	return marc.Edit{Span: marc.Span{Start: below.Start, End: below.Start}, Text: text + lineEndNear(rec, below.End)}
}

// lineEndNear returns the line end at an offset, else the record's first, else the file's.
func lineEndNear(rec *marc.Record, offset int) string {
	for _, text := range []string{rec.Source[offset:], rec.Source} {
		if end, next := textline.End(text); end < next {
			return text[end:next]
		}
	}
	if t, ok := rec.Notation.(*Text); ok && t.EOL != "" {
		return t.EOL
	}
	return "\n"
}

// removal takes out a field with one line end: its own or, on an unfinished last line, the one after the last line that stays.
func (e *editor) removal(changes []marc.Change, at int) []marc.Edit {
	span, source := e.rec.Fields[at].Span, e.rec.Source
	if _, next := textline.End(source[span.End:]); next > 0 {
		span.End += next
		return []marc.Edit{{Span: span}}
	}
	for marc.Deletes(changes, at-1) {
		at--
	}
	start := e.rec.Fields[at].Span.Start
	return []marc.Edit{{Span: marc.Span{Start: len(strings.TrimRight(source[:start], "\r\n")), End: start}}, {Span: span}}
}

// field writes f, taking the layout and the spelling from the field that it was cloned from.
func (e *editor) field(f *marc.Field, isNew bool) (string, error) {
	rec := e.rec
	model := &rec.Fields[f.Index]
	if f.Control {
		data, err := e.controlSpelling(model).Respell(rec.Text(model.Data), f.Value)
		head := rec.Source[model.Span.Start:model.Data.Start]
		if f.Tag != model.Tag {
			head = rec.Source[model.Span.Start:model.TagSpan.Start] + f.Tag + rec.Source[model.TagSpan.End:model.Data.Start]
		}
		return head + data + rec.Source[model.Data.End:model.Span.End], err
	}
	if len(model.Subs) == 0 || len(f.Subs) == 0 {
		return "", marc.ErrCannotWrite
	}
	var b strings.Builder
	b.WriteString(e.head(f, model, isNew))
	look, spelling := e.look(model), e.spelling(model)
	for i, s := range f.Subs {
		before, mark, after := look.before, look.delimiter+string(s.Code), look.after
		if own := model.SubAt(s.Span.Start); s.Mark.Len() > 0 && own >= 0 && model.Subs[own].Mark == s.Mark {
			mark, after = rec.Source[s.Mark.Start:s.Mark.End-1]+string(s.Code), rec.Source[s.Mark.End:s.Data.Start]
			if s.Mark.Len() > 2 && rec.Source[s.Mark.End-1] == '}' { // the code was a mnemonic
				mark = look.delimiter + string(s.Code)
			}
			if own > 0 && (!isNew || e.form != alephForm) {
				before = rec.Source[model.Subs[own-1].Span.End:s.Span.Start]
			}
			if old := model.Subs[own].Code; old == s.Code || old == marc.NoCode {
				mark = rec.Text(s.Mark)
			}
		}
		if i == 0 {
			if before = ""; look.implicit && s.Code == 'a' && (isNew || model.Subs[0].Mark.Len() == 0) {
				mark, after = "", ""
			}
		}
		data, err := spelling.Respell(rec.Text(s.Data), s.Value)
		if err != nil {
			return "", err
		}
		b.WriteString(before + mark + after + data)
	}
	tail := rec.Source[model.Subs[len(model.Subs)-1].Span.End:model.Span.End]
	if isNew {
		tail = strings.TrimLeft(tail, " \t")
	}
	return withoutBlankLines(b.String() + tail), nil
}

// withoutBlankLines drops the lines of a wrapped field that have lost all their text. One would end the record.
func withoutBlankLines(text string) string {
	var kept strings.Builder
	previous := 0
	for l := range eachLine(text) {
		if l.kind != blankLine {
			kept.WriteString(text[previous:l.End])
		}
		previous = l.End
	}
	return kept.String()
}

// head writes all that comes before the first subfield.
func (e *editor) head(f, model *marc.Field, isNew bool) string {
	rec := e.rec
	lead, end := rec.Source[model.Span.Start:model.TagSpan.Start], model.Subs[0].Span.Start
	indicators := [2]string{string(f.Ind[0]), string(f.Ind[1])}
	for i, span := range model.IndSpan {
		if f.Ind[i] == model.Ind[i] && span.Len() > 0 && !isNew {
			indicators[i] = rec.Text(span)
		} else if f.Ind[i] == ' ' {
			indicators[i] = e.blank(model)
		}
	}
	first, second := model.IndSpan[0], model.IndSpan[1]
	placed := first.Len() > 0 && second.Len() > 0
	_, cells := tableCells(rec.Source[model.TagSpan.End:end])
	switch {
	case f.Ind == model.Ind && (!isNew || e.form != mnemonicForm) && (placed || f.Tag == model.Tag):
		return lead + f.Tag + rec.Source[model.TagSpan.End:end]
	case e.form == mnemonicForm && (isNew || !placed):
		return "=" + f.Tag + "  " + indicators[0] + indicators[1]
	case cells > 0 && e.form != mnemonicForm:
		for i := range indicators {
			if f.Ind[i] == ' ' && !placed {
				indicators[i] = ""
			}
		}
		return lead + f.Tag + "\t" + indicators[0] + "\t" + indicators[1] + "\t" + rec.Source[model.TagSpan.End+cells:end]
	case placed:
		return lead + f.Tag + rec.Source[model.TagSpan.End:first.Start] + indicators[0] + rec.Source[first.End:second.Start] + indicators[1] + rec.Source[second.End:end]
	}
	// The model left a blank out. So does the new field, if it reads back rightly.
	both := indicators[0] + indicators[1]
	if lone := strings.Trim(string(f.Ind[:]), " "); len(lone) == 1 && f.Ind[loneIndicator(definitionOf(e.kind, f.Tag, f.Get('6')), lone[0])] == lone[0] {
		both = lone
	}
	gap := " "
	if strings.HasPrefix(rec.Source[model.TagSpan.End:], "\t") {
		gap = "\t"
	}
	return lead + f.Tag + gap + both + " "
}

// blank returns how the record writes a blank indicator.
func (e *editor) blank(model *marc.Field) string {
	for i := -1; i < len(e.rec.Fields); i++ {
		f := model
		if i >= 0 {
			f = &e.rec.Fields[i]
		}
		for j, span := range f.IndSpan {
			if sign := e.rec.Text(span); f.Ind[j] == ' ' && len(sign) == 1 && (e.form != mnemonicForm || sign == " " || sign == `\`) {
				return sign
			}
		}
	}
	if e.form == mnemonicForm {
		return `\`
	} else if e.form != displayForm || e.strict || e.packed || e.look(model).implicit {
		return " "
	}
	return "#"
}

// look is how subfields are set out.
type look struct {
	delimiter     string
	before, after string // the layout around a delimiter and its code
	implicit      bool   // a first $a goes unmarked
}

func (e *editor) look(model *marc.Field) look {
	l := look{delimiter: e.delimiter}
	if e.form != displayForm {
		return l
	}
	l.before, l.after = " ", " "
	if e.packed || e.sierra {
		l.before, l.after = "", ""
	}
	if l.delimiter == "" {
		l.delimiter = "ǂ"
		if e.Holds != nil {
			l.delimiter = "$"
		}
	}
	// The model comes last, so that it has the last word.
	for i := 0; i <= len(e.rec.Fields); i++ {
		f := model
		if i < len(e.rec.Fields) {
			f = &e.rec.Fields[i]
		}
		if f.Num <= 10 || len(f.Subs) == 0 {
			continue
		}
		if f.Subs[0].Code == 'a' {
			l.implicit = f.Subs[0].Mark.Len() == 0
		}
		if last := &f.Subs[len(f.Subs)-1]; last.Mark.Len() > 0 && last.Value != "" {
			l.after = strings.Repeat(" ", min(1, last.Data.Start-last.Mark.End))
			if l.before = l.after; len(f.Subs) > 1 {
				l.before = strings.Repeat(" ", min(1, last.Span.Start-f.Subs[len(f.Subs)-2].Span.End))
			}
		}
	}
	if e.sierra { // where it has a space, a line was wrapped
		l.before, l.after = "", ""
	} else if l.delimiter == underscore {
		l.before = lineEndNear(e.rec, 0) + e.subfieldIndent()
	}
	return l
}

// subfieldIndent returns what stands before a subfield that has a line of its own.
func (e *editor) subfieldIndent() string {
	for _, f := range e.rec.Fields {
		if len(f.Subs) > 1 {
			start := f.Subs[1].Span.Start
			return e.rec.Source[textline.Start(e.rec.Source, start):start]
		}
	}
	return ""
}

// cells changes a field that is written in cells. A position that has none stays as it was, which Apply then notices.
func (e *editor) cells(f, old *marc.Field) (edits []marc.Edit) {
	source := e.rec.Source
	for _, c := range e.rec.Cells {
		value := f.Value
		if whole := c.To-c.From == len(old.Value); c.Field != old.Index || !whole && len(value) != len(old.Value) {
			continue
		} else if !whole {
			value = value[c.From:c.To]
		}
		if value == old.Value[c.From:c.To] {
			continue
		} else if e.form != flatForm {
			value = cellText(value)
		}
		if c.Data.Len() == 0 {
			if isSecondDate(old, c) && !strings.Contains(source[c.Label.End:c.Data.Start], ",") {
				value = ", " + value
			} else if !isSpace(source[c.Data.Start-1]) {
				value = " " + value
			}
			if rest := source[c.Data.End:]; rest != "" && rest[0] > ' ' && rest[0] != ',' {
				value += " "
			}
		}
		edits = append(edits, marc.Edit{Span: c.Data, Text: value})
	}
	return edits
}
