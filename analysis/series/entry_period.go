package series

import (
	"fmt"
	"strings"

	"marcls/analysis"
	"marcls/internal/heading"
	"marcls/internal/marc"
)

var entryPeriod = &analysis.Rule{
	Name:    "entry-period",
	Level:   analysis.Warning,
	Summary: "An 8XX does not end in a period or other closing punctuation.",
	Doc: "The period goes at the end of the heading and its numbering, before any `$w`, `$x`, `$y` or numbered subfield. " +
		"Under Leader/18 `i` it is optional, and is asked for only with `final-period = \"always\"`.",
	Source:  sourceCONSER,
	Example: analysis.Example{Bad: `=490  1\$aLake notes ;$vno. 2` + "\n" + `=830  \0$aLake notes ;$vno. 2`, Good: `=490  1\$aLake notes ;$vno. 2` + "\n" + `=830  \0$aLake notes ;$vno. 2.`},
	Tags:    heading.EntryTags,
	Field: func(p *analysis.Pass, f *marc.Field) {
		if i, value, wrong := finalPeriod(f); wrong && p.Punctuation().FinalPeriod {
			where := "at its end"
			if i+1 < len(f.Subs) {
				where = fmt.Sprintf("before $%c", f.Subs[i+1].Code)
			}
			p.Report(f, p.Ending(&f.Subs[i]), "%s needs a final period %s.", f.Name(), where).Fix(true, "Add the final period", marc.WithValue(f, i, value))
		}
	},
}

func finalPeriod(f *marc.Field) (sub int, value string, wrong bool) {
	if sub = endOfText(f, "xy"); sub < 0 || heading.IsClosed(f.Subs[sub].Value) {
		return 0, "", false
	}
	old := f.Subs[sub].Value
	bare := heading.Bare(old)
	// "Title, $x 0317-8471." is closed, if not in the best place.
	if last := endOfText(f, "y"); bare == "" || strings.Contains(bare, "://") || last > sub && strings.HasSuffix(marc.TrimRight(f.Subs[last].Value), ".") {
		return 0, "", false
	}
	if !heading.IsClosed(bare) {
		bare += "."
	}
	return sub, withEnding(old, keepLead(old, bare)), true
}
