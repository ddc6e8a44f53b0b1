package server

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tliron/glsp"
	lsp "github.com/tliron/glsp/protocol_3_16"

	"marcls/internal/authority"
	"marcls/internal/format/mnemonic"
	"marcls/internal/format/notation"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/spec"
	"marcls/internal/textline"
)

// completer gathers the completions at one place.
type completer struct {
	*view
	notation.Manner
	client     *client
	defs       *spec.Format
	at         int       // the cursor
	lineSpan   marc.Span // its line
	items      []lsp.CompletionItem
	incomplete bool
}

func (s *server) completion(_ *glsp.Context, params *lsp.CompletionParams) (any, error) {
	if d := s.document(params.TextDocument.URI); d != nil {
		d.awaitPrecedents()
	}
	v := s.viewAt(params.TextDocument.URI, params.Position.Line, false)
	if v == nil {
		return nil, nil
	}
	c := completer{view: v, Manner: notation.MannerOf(v.rec), client: &s.client, defs: v.checker.Options().Formats.For(v.rec.Kind),
		at: v.offset(params.Position), items: []lsp.CompletionItem{}}
	c.lineSpan.Start = textline.Start(v.text, c.at)
	end, _ := textline.End(v.text[c.at:])
	c.lineSpan.End = c.at + end
	c.complete()
	return lsp.CompletionList{IsIncomplete: c.incomplete, Items: c.items}, nil
}

func (c *completer) complete() {
	before := c.text[c.lineSpan.Start:c.at]
	typed := strings.TrimPrefix(before, "=")
	if cell := c.rec.CellAt(c.at); cell != nil && (c.at > cell.Label.End || cell.Label == cell.Data) {
		c.cellCodes(cell)
		return
	} else if open := strings.LastIndexByte(before, '{'); open >= 0 && !strings.ContainsAny(before[open:], "} $") {
		c.mnemonics(c.lineSpan.Start + open)
		return
	} else if len(typed) <= 3 && !strings.ContainsAny(typed, " \t") || isWord(before) && c.at == c.lineSpan.End || strings.HasPrefix("new-book", typed) || strings.HasPrefix("new-serial", typed) {
		c.tags(before)
		return
	}
	f := c.rec.FieldAt(c.at)
	if f == nil {
		return
	}
	def := c.defs.Field(f.AsTag())
	indicators := f.TagSpan.End + len(c.Gap)
	if f.IndSpan[0].Len() > 0 && !f.Broken && len(f.Subs) > 0 {
		indicators = f.IndSpan[0].Start
	}
	sub := f.SubAt(c.at - 1)
	switch start := strings.LastIndex(before, c.Delimiter); {
	case def == nil:
	case f.Control:
		c.fixedCodes(f)
	case start >= 0 && len(before)-start == len(c.Delimiter):
		c.subfieldCodes(f, def, c.lineSpan.Start+start)
	case c.at-indicators == 0 || c.at-indicators == 1 && (sub < 0 || len(f.Subs) == 0):
		c.indicatorValues(def, c.at-indicators)
	case sub >= 0 && c.at >= f.Subs[sub].Data.Start:
		c.values(f, &f.Subs[sub])
	}
}

// add offers text in place of a span. The order of adding is the order shown.
func (c *completer) add(span marc.Span, text, label, detail string, kind lsp.CompletionItemKind) *lsp.CompletionItem {
	c.items = append(c.items, lsp.CompletionItem{Label: label, Kind: new(c.client.completionKind(kind)), SortText: new(fmt.Sprintf("%04d", len(c.items))),
		TextEdit: lsp.TextEdit{Range: c.rangeOf(span), NewText: text}})
	item := &c.items[len(c.items)-1]
	if span.End > c.at { // for editors that read only the start of the range
		item.Data = object{"overwrites": c.text[c.at:span.End]}
	}
	if detail != "" {
		item.Detail = &detail
	}
	return item
}

// always makes an item pass the editor's filter, which compares it with the text that it replaces.
func (c *completer) always(item *lsp.CompletionItem, span marc.Span) {
	if span.Start < c.at { // Neovim 0.7 ignores the range of an item that has one, so none is given without need
		item.FilterText = new(c.text[span.Start:c.at])
	}
}

func (c *completer) indicatorValues(def *spec.Field, which int) {
	span := marc.Span{Start: c.at, End: c.at}
	if rest := c.text[c.at:c.lineSpan.End]; rest != "" && rest[0] < 0x80 && !strings.HasPrefix(rest, c.Delimiter) {
		span.End++
	}
	for _, v := range def.Ind[which].Values {
		if text := strings.ReplaceAll(v.Code, " ", c.Blank); !v.Obsolete {
			c.add(span, text, spec.Show(v.Code)+" "+v.Name, def.Ind[which].Name, lsp.CompletionItemKindEnumMember)
			c.incomplete = true // the next key is data, not a word to look for in these names
		}
	}
}

func (c *completer) subfieldCodes(f *marc.Field, def *spec.Field, start int) {
	span, after := marc.Span{Start: start, End: c.at}, c.After
	if rest := c.text[c.at:c.lineSpan.End]; rest != "" && marc.IsCode(rest[0]) && !strings.HasPrefix(c.text[start:], "$$") {
		if sub := f.SubAt(start); sub >= 0 && def.Sub(rest[0]) != nil { // the cursor is on a code: offer to change it
			span.End, after = span.End+1, ""
		}
	}
	for _, sub := range def.Subs {
		taken := slices.ContainsFunc(f.Subs, func(s marc.Subfield) bool { return s.Code == sub.Code && (s.Span.Start != start || s.Mark.Len() == 0) })
		if mark := c.Delimiter + string(sub.Code); !sub.Obsolete && (sub.Repeatable || !taken) {
			c.add(span, mark+after, mark+" "+sub.Name, "", lsp.CompletionItemKindField).FilterText = &mark
			c.incomplete = true // what is typed after the code is data, which must close the list
		}
	}
}

func (c *completer) fixedCodes(f *marc.Field) {
	layout := c.defs.Layout(f.Tag, c.rec.Leader, f.Value)
	start := max(f.Data.Start, f.TagSpan.End+len(c.Gap))
	if layout == nil || c.at < start || f.Data.Len() != len(f.Value) || c.rec.InCells(f) {
		return
	}
	pos := layout.At(c.at - start)
	if pos == nil || pos.Free {
		return
	}
	width := pos.Width()
	from := c.at - (c.at-start-pos.Start)%width
	blank := c.BlankIn(c.rec, f)
	c.codes(f, pos, marc.Span{Start: from, End: min(from+width, max(f.Data.End, c.at))}, func(code string) string {
		return strings.ReplaceAll(code, " ", blank)
	})
}

// cellCodes completes a value in a grid, or in a subfielded 007.
func (c *completer) cellCodes(cell *marc.Cell) {
	f := &c.rec.Fields[cell.Field]
	layout := c.defs.Layout(f.Tag, c.rec.Leader, f.Value)
	if layout == nil || layout.At(cell.From) == nil || layout.At(cell.From).Free {
		return
	}
	pos, span := layout.At(cell.From), cell.Data
	if span.Len() == 0 || !span.Touches(c.at) || pos.Width() < cell.To-cell.From { // it takes several codes
		span = marc.Span{Start: c.at, End: c.at}
	}
	c.codes(f, pos, span, func(code string) string {
		if cell.Label == cell.Data { // a column, whose blank must be written
			return cmp.Or(strings.TrimRight(code, " "), code)
		}
		return strings.TrimRight(code, " ")
	})
}

// codes offers those of a position in place of a span.
func (c *completer) codes(f *marc.Field, pos *spec.Position, span marc.Span, write func(code string) string) {
	for _, code := range currentCodes(pos) {
		label := spec.Show(cmp.Or(strings.TrimRight(code[0], " "), code[0])) + " " + code[1]
		c.always(c.add(span, write(code[0]), label, f.Name()+"/"+pos.Label()+" "+pos.Name, lsp.CompletionItemKindEnumMember), span)
	}
}

func (c *completer) mnemonics(start int) {
	span := marc.Span{Start: start, End: c.at}
	if strings.HasPrefix(c.text[c.at:], "}") {
		span.End++
	}
	for _, m := range mnemonic.All() {
		c.add(span, "{"+m.Name+"}", "{"+m.Name+"}", m.Description, lsp.CompletionItemKindConstant)
	}
}

// values completes the data of a subfield: a code, an RDA term or a heading.
func (c *completer) values(f *marc.Field, s *marc.Subfield) {
	span := marc.Span{Start: s.Data.Start, End: max(s.Data.End, c.at)}
	if span.Start < c.lineSpan.Start || span.End > c.lineSpan.End {
		return
	}
	if c.rec.Kind == spec.Bibliographic && heading.IsEntry(f.Num) && s.Code == 'a' {
		c.headings(f, s)
		return
	} else if a := authority.AccessOf(c.rec, f); a != nil && s.Code == 'a' && f.Num != 240 {
		c.authorized(a, s)
		return
	}
	list, terms := spec.ListFor(c.rec.Kind, f.AsTag(), s.Code), s.Code == 'a' && spec.RDAList(f.AsTag()) != ""
	if authority.IsRelatorTerm(f, s.Code) {
		c.relators(s)
		return
	} else if terms {
		list = spec.RDAList(f.AsTag())
	} else if list == "" {
		return
	}
	for _, code := range spec.CodeList(list).Codes {
		text, label := spec.Written(list, code.Code), code.Code+" "+code.Name
		if terms {
			text, label = code.Name, code.Name
		}
		if !code.Obsolete {
			c.add(span, text, label, "", lsp.CompletionItemKindEnumMember)
		}
	}
}

// relators completes a relator term, and leaves the punctuation after it.
func (c *completer) relators(s *marc.Subfield) {
	span := marc.Span{Start: s.Data.Start, End: max(s.Data.Start+len(strings.TrimRight(c.rec.Text(s.Data), " .,")), c.at)}
	for _, code := range spec.CodeList("relator").Codes {
		if term := strings.ToLower(code.Name); !code.Obsolete {
			c.add(span, term, term, "", lsp.CompletionItemKindEnumMember)
		}
	}
}
