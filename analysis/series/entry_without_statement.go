package series

import (
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

var entryWithoutStatement = &analysis.Rule{
	Name:    "entry-without-statement",
	Level:   analysis.Info,
	Summary: "An 8XX has no 490 or note that names its series.",
	Doc: "An added entry is normally justified by a 490, a 533 or 534 $f, or a note. The fix, Add 490 1#, builds a statement from the entry, " +
		"so check it against the item. CONSER allows an 8XX by itself: in serials and integrating resources this is a hint, and under the conser profile it is off.",
	Source:   sourceCONSER,
	Practice: true,
	Example: analysis.Example{
		Bad:  `=830  \0$aCrime reports (Leeds, England) ;$vno. 5.`,
		Good: `=490  1\$aCrime reports ;$vno. 5` + "\n" + `=830  \0$aCrime reports (Leeds, England) ;$vno. 5.`,
	},
	Tags: heading.EntryTags, Field: checkEntryWithoutStatement,
	ActionTags: heading.EntryTags, Actions: func(p *analysis.Pass, f *marc.Field) []analysis.Fix {
		if e := p.Series().EntryOf(f); e != nil && e.Key() != "" && len(e.Statements) == 0 && e.Field.Num != 880 {
			return []analysis.Fix{addStatement(p, e)}
		}
		return nil
	},
}

func checkEntryWithoutStatement(p *analysis.Pass, f *marc.Field) {
	e := ownEntry(p, f)
	if e == nil || len(e.Statements) > 0 || f.Num == 880 || p.Loss() != nil || isJustified(p, e) {
		return
	}
	finding := p.Report(f, f.TagSpan, "%s traces a series that no 490 or note names. Add a 490 1# if the item gives the series.", f.Tag)
	finding.Fixes, finding.Apart = []analysis.Fix{addStatement(p, e)}, e.Key()
	if p.IsContinuing() {
		finding.Severity = analysis.Hint
	}
}

// isJustified gives the benefit of the doubt, since most headings cannot be derived from their statements.
func isJustified(p *analysis.Pass, e *heading.Entry) bool {
	view := p.Series()
	for i := range view.Statements {
		// Among very many, a statement that another entry has claimed is taken to be that one's alone.
		if s := &view.Statements[i]; s.Traced() && len(s.Entries) < len(s.Levels()) || (len(s.Entries) == 0 || len(view.Entries) <= 4*mostStatements) && s.Resembles(e) {
			return true
		}
	}
	for i, fields := 0, view.Context().Fields; i < len(fields); i++ {
		switch f := &fields[i]; {
		case f.Num == 533 || f.Num == 534:
			if f.Find('f') >= 0 {
				return true
			}
		case f.Num >= 500 && f.Num <= 590 && f.Num != 520 && f.Num != 505:
			if text := f.Join("at"); text != "" && (names(text, e) || noteSeries(f) != "") {
				return true
			}
		}
	}
	return false
}

// names reports whether a note has an entry's title, or at least all of its telling words.
func names(note string, e *heading.Entry) bool {
	words := heading.Telling(e.Title())
	return strings.Contains(heading.Key("- "+note), e.Key()) || len(words) > 0 && heading.Shared(words, heading.Telling(note)) == len(words)
}

func addStatement(p *analysis.Pass, e *heading.Entry) analysis.Fix {
	source := e.Field
	title := slices.Clone(source.Subs[max(0, source.Find('t')):])
	if e.Tag == "830" {
		title = slices.Clone(source.Subs)
	}
	for i := range title {
		if s := &title[i]; strings.IndexByte("atnp", s.Code) >= 0 {
			bare, _, closing := heading.CutQualifier(s.Value)
			s.Value = bare + closing
		}
	}
	f := statementFrom(p, source, title, "3")
	return analysis.Fix{Title: "Add 490 1# from this " + e.Tag + ": verify it against the item", Changes: []marc.Change{marc.Insert(p.Place(400, 490), f)}}
}
