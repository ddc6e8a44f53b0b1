package server

import (
	"slices"
	"strings"

	lsp "github.com/tliron/glsp/protocol_3_16"

	"marcls/analysis/series"
	"marcls/internal/authority"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/wording"
)

const mostHeadings = 20

// headings completes the $a of an 8XX: first with the headings of the record's own statements, then with all that start as it does.
func (c *completer) headings(f *marc.Field, a *marc.Subfield) {
	c.incomplete = true
	if !c.beginsHeading(f, a, "vx") {
		return
	}
	options, typed := c.checker.Options(), heading.NACO([]marc.Subfield{*a})
	offered := map[string]bool{}
	offer := func(access heading.Access, ground string) {
		identity := access.Identity()
		if access.Tag == f.Tag && strings.HasPrefix(identity[3:], typed) && !offered[identity] && len(offered) < mostHeadings {
			offered[identity] = true
			c.offerHeading(f, a, access, ground)
		}
	}
	var view heading.View
	view.Read(c.rec)
	for i := range view.Statements {
		s := &view.Statements[i]
		for _, found := range options.Authorities.ForStatement(c.rec, s) {
			offer(found.Access(heading.EntryNumber(s.Number()), options.Institution), "per authority "+found.ID)
		}
		for found := range options.Precedents.Propose(c.rec, s) {
			if access := found.Access[len(found.Access)-1]; found.Records > 1 || access.Identity()[3:] != typed { // or it is only this very field
				offer(access, "as in "+wording.Count(found.Records, "record"))
			}
		}
	}
	for _, found := range options.Authorities.Complete(f.Tag, typed, mostHeadings) {
		offer(heading.Access{Heading: found.Heading}, "per authority "+found.ID)
	}
	for _, found := range options.Precedents.Complete(f.Tag, typed, mostHeadings) {
		if found.Records > 1 || found.Identity()[3:] != typed {
			offer(heading.Access{Heading: found.Heading}, "as in "+wording.Count(found.Records, "record"))
		}
	}
}

// beginsHeading reports whether a heading is being begun, not edited: the cursor ends its $a, which only some subfields follow.
func (c *completer) beginsHeading(f *marc.Field, a *marc.Subfield, following string) bool {
	return c.at >= a.Data.End && !slices.ContainsFunc(f.Subs, func(s marc.Subfield) bool {
		return s.Span.Start > a.Span.Start && heading.IsText(s.Code) && strings.IndexByte(following, s.Code) < 0
	})
}

// authorized completes the $a of a name, a title or a subject from the authority records.
func (c *completer) authorized(access *authority.Access, a *marc.Subfield) {
	index, f := c.checker.Options().Authorities, access.Field
	if c.incomplete = !index.IsEmpty(); !c.beginsHeading(f, a, "ejvxyz") {
		return
	}
	punctuated := !c.checker.NewPass().On(c.rec).Punctuation().Omitted
	for _, found := range index.Suggest(access, mostHeadings) {
		changes := access.Rewrite(1, found.Record, punctuated)
		if len(changes) != 1 || changes[0].Field.Tag != f.Tag {
			continue
		}
		ground, changed := "per authority "+found.ID, changes[0].Field
		if found.ByVariant {
			ground = "from a variant, " + ground
		}
		changed.Subs[f.SubAt(a.Span.Start)].Data.End = a.Data.Start
		c.offerField(f, a, changed, found.String(), ground)
	}
}

func (c *completer) offerHeading(f *marc.Field, a *marc.Subfield, access heading.Access, ground string) {
	changed, at := f.Clone(), f.SubAt(a.Span.Start)
	subs := slices.Clone(access.Subs)
	subs[0] = marc.Subfield{Code: 'a', Value: subs[0].Value, Span: a.Span, Mark: a.Mark}
	subs[0].Data = marc.Span{Start: a.Data.Start, End: a.Data.Start}
	if access.Number != "" && f.Find('v') < 0 {
		subs = append(subs, marc.Subfield{Code: 'v', Value: access.Number})
	}
	changed.Ind, changed.Subs = access.Ind, slices.Replace(changed.Subs, at, at+1, subs...)
	series.Punctuate(c.checker.NewPass().On(c.rec), &changed)
	c.offerField(f, a, changed, access.Text(), ground)
}

// offerField has the notation write a changed field, so that it comes in the record's own delimiters and mnemonics.
func (c *completer) offerField(f *marc.Field, a *marc.Subfield, changed marc.Field, label, ground string) {
	at := f.SubAt(a.Span.Start)
	var result marc.Record
	if _, err := c.rec.Apply([]marc.Change{marc.Replace(changed)}, &result); err != nil {
		return
	}
	written := &result.Fields[f.Index]
	span := marc.Span{Start: a.Data.Start, End: max(min(f.Span.End, c.lineSpan.End), c.at)}
	item := c.add(span, result.Source[written.Subs[at].Data.Start:written.Span.End], label, ground, lsp.CompletionItemKindReference)
	c.always(item, span)
	if head := (marc.Span{Start: f.Span.Start, End: a.Data.Start}); changed.Ind != f.Ind {
		item.AdditionalTextEdits = c.textEdits([]marc.Edit{marc.Smallest(c.text, head, result.Source[written.Span.Start:written.Subs[at].Data.Start])})
	}
}
