package title

import (
	"strings"

	"marcls/analysis"
	"marcls/internal/heading"
	"marcls/internal/marc"
)

var period = &analysis.Rule{
	Name:    "title-period",
	Level:   analysis.Warning,
	Summary: "A 245 does not end in a period.",
	Doc: "A question mark, an exclamation mark or an open date closes it too. Under Leader/18 `i` the period is optional, and is asked for only with `final-period = \"always\"`. " +
		"Punctuation that leads on to nothing, such as a final slash, may mean that text was lost, so that fix is unsafe.",
	Source:  source,
	Example: analysis.Example{Bad: `=245  00$aSample`, Good: `=245  00$aSample.`},
	Tags:    only245,
	Field: func(p *analysis.Pass, f *marc.Field) {
		i := len(f.Subs) - 1
		for i >= 0 && !marc.IsLower(f.Subs[i].Code) {
			i--
		}
		if i < 0 || !p.Punctuation().FinalPeriod || strings.IndexByte("fgk", f.Subs[i].Code) >= 0 { // archival titles take none
			return
		}
		s := &f.Subs[i]
		text := marc.TrimRight(s.Value)
		inner := strings.TrimRight(text, `"'”’»])`)
		// Before ISBD, and in other scripts, any closing mark will do.
		if inner == "" || heading.IsClosed(inner) && !strings.HasSuffix(inner, "--") || inner != text && (!p.Punctuation().Between || f.Num == 880) || f.Num == 880 && strings.HasPrefix(f.Get('a'), ".") {
			return
		}
		bare := strings.TrimRight(strings.TrimSuffix(text, "--"), " /:;=,")
		value := bare + "."
		if heading.IsClosed(bare) && bare != text && !strings.HasSuffix(bare, "]") && !strings.HasSuffix(bare, ")") {
			value = bare
		}
		p.Report(f, p.Ending(s), "%s needs a final period.", f.Name()).Fix(bare == text, "End it with a period", marc.WithValue(f, i, value+strings.TrimLeft(s.Value[len(text):], " ")))
	},
}
