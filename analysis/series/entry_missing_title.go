package series

import (
	"marcls/analysis"
	"marcls/internal/marc"
)

var entryMissingTitle = &analysis.Rule{
	Name:    "entry-missing-title",
	Level:   analysis.Error,
	Summary: "An 800, 810 or 811 has no $t.",
	Doc:     "These fields name a series by its author and its title. A name alone belongs in a 7XX.",
	Source:  sourceMARC,
	Example: analysis.Example{
		Bad:  `=490  1\$aPapers ;$v1` + "\n" + `=810  2\$aHarbour Institute ;$v1.`,
		Good: `=490  1\$aPapers ;$v1` + "\n" + `=810  2\$aHarbour Institute.$tPapers ;$v1.`,
	},
	Tags: []int{800, 810, 811},
	Field: func(p *analysis.Pass, f *marc.Field) {
		if f.Find('t') < 0 && len(f.Subs) > 0 {
			p.Report(f, f.TagSpan, "%s has a name but no title. Give the title of the series in $t.", f.Name())
		}
	},
}
