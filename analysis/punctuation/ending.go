package punctuation

import (
	"unicode"
	"unicode/utf8"

	"marcls/analysis"
	"marcls/analysis/internal/table"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

func withPeriod(_ *analysis.Pass, f *marc.Field) []marc.Change {
	last := table.LastText(f)
	return []marc.Change{marc.WithValue(f, last, heading.WithText(f.Subs[last].Value, marc.Trim(f.Subs[last].Value)+"."))}
}

// endsInAWord reports whether a field's text ends in a letter or a digit.
func endsInAWord(f *marc.Field) bool {
	last := table.LastText(f)
	if last < 0 || f.Num == 880 {
		return false
	}
	r, _ := utf8.DecodeLastRuneInString(marc.TrimRight(f.Subs[last].Value))
	return unicode.IsLetter(r) || unicode.IsNumber(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

var addPeriod = table.Remedy{Title: "Add a final period", Verify: "that the text is whole"}

var finalPeriod = table.Rule(&analysis.Rule{
	Name:    "final-period",
	Level:   analysis.Info,
	Summary: "A heading, an edition or an imprint has no closing punctuation.",
	Doc: "It is asked under Leader/18 `a`, and under `i` with the setting `final-period`. Of subjects, only LC's take one. An imprint without a date is left open. " +
		"A 300 takes a period when a series statement follows, which is only a hint.",
	Source:   source,
	Practice: true,
	Example:  analysis.Example{Bad: `=650  \0$aLakes`, Good: `=650  \0$aLakes.`},
}, table.Field{Tags: names + " 250 260 264 630 650 651 730", Says: "has no closing punctuation.", Remedy: addPeriod, Mend: withPeriod,
	When: func(p *analysis.Pass, f *marc.Field) bool {
		isUndated := (f.As == 260 || f.As == 264) && f.Find('c') < 0
		return endsInAWord(f) && p.Punctuation().Between && p.Punctuation().FinalPeriod && takesFinalPeriod(f) && !isUndated
	}},
	table.Field{Tags: "300", With: "490", Says: "has no final period, though a series statement follows.", Mend: withPeriod,
		Remedy: table.Remedy{Title: addPeriod.Title, Verify: addPeriod.Verify, Level: analysis.Hint},
		When:   func(p *analysis.Pass, f *marc.Field) bool { return endsInAWord(f) && p.Punctuation().Between }})

func isNotLast(_ *analysis.Pass, f *marc.Field, i int) bool { return i != table.LastText(f) }

var unwantedPeriod = table.Rule(&analysis.Rule{
	Name:     "unwanted-period",
	Level:    analysis.Info,
	Summary:  "A 240, 246 or 247 ends in a period that is only punctuation.",
	Doc:      "These fields take no final period. One that may end an abbreviation is not reported.",
	Source:   source,
	Practice: true,
	Example:  analysis.Example{Bad: `=246  30$aStudy of lakes.`, Good: `=246  30$aStudy of lakes`},
}, table.Text{Tags: "240 246 247", Ends: ".", Invalid: func(v string) bool { return heading.FinalPeriod(v) >= heading.LikelyPunctuation }, Tail: 1, Faulty: table.Lazy(`\.$`), Unless: isNotLast,
	Says: "ends in a period, which this field does not take.", Remedy: table.Remedy{Title: "Remove the final period", Verify: "that it ends no abbreviation"}})
