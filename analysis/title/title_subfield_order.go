package title

import (
	"strings"

	"marcls/analysis"
	"marcls/internal/marc"
)

var subfieldOrder = &analysis.Rule{
	Name:    "title-subfield-order",
	Level:   analysis.Warning,
	Summary: "A 245 does not begin with $a, or has another part of the title after $c.",
	Doc:     "Only `$6` and `$8` come before the title. Once `$c` has begun, the rest of the statement stays in it, without further subfield codes.",
	Source:  source,
	Example: analysis.Example{Bad: `=245  00$aLakes /$cAnn Doe :$ba study.`, Good: `=245  00$aLakes :$ba study /$cAnn Doe.`},
	Hides:   []string{"title-punctuation", "title-period"},
	Tags:    only245,
	Field: func(p *analysis.Pass, f *marc.Field) {
		var last byte
		for i := range f.Subs {
			switch s := &f.Subs[i]; {
			case !marc.IsLower(s.Code):
				continue
			case last == 0 && s.Code != 'a' && s.Code != 'k':
				p.Report(f, s.Head(), "%s begins with $%c. The title, in $a, comes first.", f.Name(), s.Code)
				return
			case last == 'c' && strings.IndexByte("bhnp", s.Code) >= 0:
				p.Report(f, s.Head(), "%s has $%c after $c, which must come last.", f.Name(), s.Code)
				return
			default:
				last = s.Code
			}
		}
	},
}
