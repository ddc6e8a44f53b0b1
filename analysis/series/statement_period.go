package series

import (
	"strings"

	"marcls/analysis"
	"marcls/internal/heading"
	"marcls/internal/marc"
)

var statementPeriod = &analysis.Rule{
	Name:    "statement-period",
	Level:   analysis.Warning,
	Summary: "A 490 ends in a period that is only punctuation.",
	Doc:     "A 490 takes no final period. One that ends an abbreviation, an initial or an ellipsis belongs to the data and stays, as does any in doubt.",
	Source:  sourceCONSER,
	Example: analysis.Example{Bad: `=490  0\$aLake notes ;$vno. 2.`, Good: `=490  0\$aLake notes ;$vno. 2`},
	Tags:    only490,
	Field: func(p *analysis.Pass, f *marc.Field) {
		if i, value, wrong := strayPeriod(f); wrong && p.Punctuation().Some {
			end := len(marc.TrimRight(f.Subs[i].Value))
			p.Report(f, p.Part(&f.Subs[i], end-1, end), "%s takes no final period.", f.Name()).Fix(true, "Remove the final period", marc.WithValue(f, i, value))
		}
	},
}

func strayPeriod(f *marc.Field) (sub int, value string, wrong bool) {
	if sub = endOfText(f, ""); sub < 0 {
		return 0, "", false
	}
	old := f.Subs[sub].Value
	text := marc.TrimRight(old)
	if !heading.PeriodIsPunctuation(text) && (f.Subs[sub].Code != 'x' || !strings.HasSuffix(text, "X.")) {
		return 0, "", false
	}
	return sub, withEnding(old, marc.TrimRight(text[:len(text)-1])), true
}
