package series

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/spec"
	"marcls/internal/spec/article"
)

var obsolete440 = &analysis.Rule{
	Name:    "obsolete-440",
	Level:   analysis.Warning,
	Summary: "A 440, which has been obsolete since 2008.",
	Doc: "The flip puts a 490 1# in its place and adds an 830, unless an 8XX already traces the series with that numbering. " +
		"A counted article stays in the 490 and leaves the 830, unless the heading has an identifier, and a linked 880 is converted alike. " +
		"The flip is unsafe when the nonfiling count is doubtful, or the 440 has a subfield that is not defined for it. " +
		"Under the conser profile the flip to an 830 alone comes first. Under lc, and under copy for a 440 that needs no other edit, " +
		"this is a hint and a batch run leaves it.",
	Source: "MARC 21 Bibliographic, field 440; PCC Guidelines for Field 440 (2008)",
	Example: analysis.Example{
		Bad:  `=440  \4$aThe harbour papers ;$v3`,
		Good: `=490  1\$aThe harbour papers ;$v3` + "\n" + `=830  \0$aHarbour papers ;$v3.`,
	},
	Tags: []int{440}, Field: check440,
	ActionTags: []int{440}, Actions: func(p *analysis.Pass, f *marc.Field) []analysis.Fix {
		// An 880 has no finding of its own, nor has a 440 when the rule is off.
		if s := p.Series().StatementOf(f); s != nil && !s.Field.Broken {
			return flips(p, s)
		}
		return nil
	},
}

func check440(p *analysis.Pass, f *marc.Field) {
	s := p.Series().StatementOf(f)
	if s == nil || s.Field != f {
		return
	}
	finding := p.Report(f, f.TagSpan, "%s is obsolete. Flip it to a 490 for the statement and an 830 for the added entry.", f.Name())
	if finding.Fixes = flips(p, s); f.Find('6') < 0 { // or it needs a number that is free
		finding.Apart = s.Key() + " " + strings.Join(heading.Numbers(s.Number(), true), " ")
	}
	if p.Profile == "lc" || p.Profile == "copy" && !needsEdit(p, f) {
		finding.Severity, finding.Manual = analysis.Hint, true
	}
}

// needsEdit reports whether a 440 has a fault apart from being one.
func needsEdit(p *analysis.Pass, f *marc.Field) bool {
	_, _, period := strayPeriod(f)
	title := f.Get('a')
	_, badISSN := issnProblem(f, f.Find('x'))
	badCount := !marc.IsDigit(f.Ind[1]) || f.Ind[1] == '0' && article.Indicator(title, p.Language()) != '0'
	badPunctuation := p.Punctuation().Between && len(slips(f)) > 0 || p.Punctuation().Some && period >= heading.LikelyPunctuation
	return flipDoubt(p, f) != "" || badISSN != "" || badCount || badPunctuation
}

// flipDoubt says what a cataloger should verify about the flip of f, or gives "" if it is safe.
func flipDoubt(p *analysis.Pass, f *marc.Field) string {
	def := spec.Standard(spec.Bibliographic).Field("440")
	titles := 0
	for _, s := range f.Subs {
		if def.Sub(s.Code) == nil || def.Sub(s.Code).Obsolete {
			return fmt.Sprintf("$%c, which a 440 does not have", s.Code)
		} else if s.Code == 'a' {
			titles++
		}
	}
	title := f.Get('a')
	_, miscounted := p.Miscount(title, f.Ind[1])
	a, found := article.Find(title)
	switch {
	case titles != 1 || title == "":
		return "the title"
	case miscounted:
		return "the nonfiling count"
	case !marc.IsDigit(f.Ind[1]) && article.Indicator(title, p.Language()) != '0':
		return "the initial article"
	case found && a.Covers(int(f.Ind[1]-'0')) && a.MayBeName(p.Language()) && !keepsArticle(p, f):
		return "that the first word is not part of a name"
	case !marc.IsDigit(f.Ind[1]) && marc.IsDigit(f.Ind[0]) && f.Ind[0] != '0':
		return "the first indicator, which may be the nonfiling count"
	}
	return ""
}

// flips returns the ways to flip a 440, the preferred one first.
func flips(p *analysis.Pass, s *heading.Statement) []analysis.Fix {
	f := s.Field
	if len(s.Parts) == 0 {
		return nil
	}
	doubt := flipDoubt(p, f)
	for _, partner := range p.Partners(f) {
		doubt = cmp.Or(doubt, flipDoubt(p, partner))
	}
	mechanical := func(source *marc.Field) (marc.Field, marc.Field) { return flipped(p, source) }
	both := analysis.Fix{Title: "Flip 440 to 490 1# + 830", Safe: doubt == ""}
	// It loses the transcription, which only CONSER's practice does without.
	alone := analysis.Fix{Title: "Flip 440 to 830 only", Safe: doubt == "" && p.Profile == "conser"}
	traced := tracedAs(p, s)
	if traced != nil && hasOnly(f, "anpvx68w0") {
		both.Title, alone.Title = "Flip 440 to 490 1# (the "+traced.Tag+" is there already)", "Flip 440 to 830 only (delete it: the "+traced.Tag+" is there already)"
		both.Changes = append(convert(p, f, mechanical, true, false), carryIdentifiers(p, f, traced, "w0")...)
		alone.Changes = append(convert(p, f, mechanical, false, false), carryIdentifiers(p, f, traced, "xw0")...)
		alone.Safe = alone.Safe && len(p.Partners(f)) == 0
	} else {
		if both.Changes = convert(p, f, mechanical, true, true); !p.FirstFixOnly || p.Profile == "conser" {
			alone.Changes = convert(p, f, mechanical, false, true)
		}
	}
	if doubt != "" {
		both.Title, alone.Title = both.Title+": verify "+doubt, alone.Title+": verify "+doubt
	}
	fixes := []analysis.Fix{both, alone}
	if p.Profile == "conser" && (alone.Safe || !both.Safe) {
		fixes = []analysis.Fix{alone, both}
	}
	if traced != nil || f.Num == 880 || p.FirstFixOnly {
		return fixes
	}
	return append(fixes, flipAlternatives(p, s, mechanical)...)
}

func hasOnly(f *marc.Field, codes string) bool {
	return !slices.ContainsFunc(f.Subs, func(s marc.Subfield) bool { return strings.IndexByte(codes, s.Code) < 0 })
}

// flipAlternatives offers the flip with each heading, other than the mechanical one, that authority or precedent gives.
func flipAlternatives(p *analysis.Pass, s *heading.Statement, mechanical conversion) []analysis.Fix {
	_, entry := mechanical(s.Field)
	plain := heading.ReadEntry(&entry).String()
	proposals, untraced := propose(p, s)
	var fixes []analysis.Fix
	if !hasOnly(s.Field, "anpvx68") {
		return nil // its identifiers belong to the heading that it has
	}
	for _, pr := range proposals {
		if !strings.HasPrefix(pr.ground, "derived") && (len(pr.access) > 1 || pr.access[0].String() != plain) {
			fixes = append(fixes, analysis.Fix{Title: "Flip 440 to 490 1# + " + pr.String(), Changes: append(convert(p, s.Field, mechanical, true, false), pr.entries(p, s)...)})
		}
	}
	if untraced != nil {
		changes := convert(p, s.Field, mechanical, true, false)
		for i := range changes {
			changes[i].Field.Ind[0] = '0'
		}
		fixes = append(fixes, analysis.Fix{Title: "Change 440 to 490 0# (not traced, per authority " + untraced.ID + ")", Changes: changes})
	}
	return fixes
}

// tracedAs returns the entry that already traces a statement's series with its numbering, or nil.
func tracedAs(p *analysis.Pass, s *heading.Statement) *heading.Entry {
	view := p.Series()
	for i := range view.Entries {
		if e := &view.Entries[i]; s.Traces(e) {
			return e
		}
	}
	return nil
}

// carryIdentifiers adds to an entry those of f's subfields with the codes that it lacks.
func carryIdentifiers(p *analysis.Pass, f *marc.Field, e *heading.Entry, codes string) []marc.Change {
	entry := e.Field.Clone()
	for _, s := range f.Subs {
		value := heading.Bare(s.Value)
		if strings.IndexByte(codes, s.Code) >= 0 && !slices.ContainsFunc(entry.Subs, func(o marc.Subfield) bool { return o.Code == s.Code && heading.Bare(o.Value) == value }) {
			if s.Code != 'x' { // a URI may end in a slash
				value = s.Value
			}
			entry.Add(s.Code, value)
		}
	}
	if len(entry.Subs) == len(e.Field.Subs) {
		return nil
	}
	tidy(p, &entry, false)
	return []marc.Change{marc.Replace(entry)}
}

// flipped makes the 490 and the 830 of a 440.
func flipped(p *analysis.Pass, source *marc.Field) (statement, entry marc.Field) {
	entry = derive(source, "830", ' ', '0')
	entry.Subs = slices.Clone(source.Subs)
	dropParentheses(&entry)
	if p.Punctuation().Between {
		mendSlips(&entry)
	}
	statement = statementFrom(p, source, entry.Subs, "683")
	if i := entry.Find('a'); i >= 0 {
		entry.Ind[1] = fileTitle(p, &entry.Subs[i], source.Ind[1], keepsArticle(p, source))
	}
	tidy(p, &entry, false)
	return statement, entry
}

// keepsArticle reports whether the heading made from a field keeps its article. One with an identifier stays as its record has it.
func keepsArticle(p *analysis.Pass, f *marc.Field) bool { return p.KeepsArticle() || p.LinkOf(f) != 0 }

// fileTitle drops the article from an 830's $a, unless it is to keep it, and returns the indicator.
// It never cuts by the count: only a word that is known to be an article goes.
func fileTitle(p *analysis.Pass, s *marc.Subfield, indicator byte, keep bool) byte {
	title := marc.TrimLeft(s.Value)
	a, found := article.Find(title)
	counted := found && marc.IsDigit(indicator) && a.Covers(int(indicator-'0'))
	_, miscounted := p.Miscount(title, indicator)
	switch {
	case !counted && marc.IsDigit(indicator) && !miscounted: // an article that the table lacks
		return indicator
	case !counted && (!found || indicator == '0' || !a.SureIn(p.Language())):
		return '0'
	case keep && counted:
		return indicator
	case keep:
		return article.Indicator(title, p.Language())
	}
	s.Value = keepLead(s.Value, a.Drop(title))
	return '0'
}
