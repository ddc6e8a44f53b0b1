package syntax

import (
	"strings"

	"marcls/analysis"
	"marcls/internal/marc"
)

var blankSign = &analysis.Rule{
	Name:    "blank-sign",
	Level:   analysis.Warning,
	Summary: "A blank in an indicator or a fixed field is written as a sign that is not a blank in this format.",
	Doc:     "The manuals print a blank as `#`, and some displays as `_`. Mnemonic text needs a backslash or a space, and the exchange formats a space.",
	Source:  sourceMARCMaker,
	Example: analysis.Example{Bad: `=650  #0$aLakes.`, Good: `=650  \0$aLakes.`},
	Hides:   []string{"invalid-indicator", "swapped-indicators", "fixed-code", "fixed-dates", "undefined-position"},
	Record: func(p *analysis.Pass) {
		p.ReportFaults(marc.BlankSign)
		for i := range p.Fields {
			if f := &p.Fields[i]; f.Control || p.Has(f, analysis.OddShape) {
				checkLiteralSigns(p, f)
			}
		}
	},
}

func isSign(b byte) bool { return b == '#' || b == '\\' || b == '_' }

var toBlanks = strings.NewReplacer("#", " ", `\`, " ", "_", " ")

func checkLiteralSigns(p *analysis.Pass, f *marc.Field) {
	const message, title = "%s has the character %c where a blank is meant.", "Change it to a blank"
	if f.Control && f.IsFixed() {
		if strings.IndexByte(f.Value, '#') >= 0 || strings.IndexByte(f.Value, '\\') >= 0 || strings.IndexByte(f.Value, '_') >= 0 {
			at := strings.IndexAny(f.Value, `#\_`)
			p.Report(f, p.Positions(f, at, at+1), message, f.Name(), f.Value[at]).Fix(true, title, marc.WithPositions(f, 0, toBlanks.Replace(f.Value)))
		}
	} else if (isSign(f.Ind[0]) || isSign(f.Ind[1])) && p.Def(f) != nil {
		which, mended := strings.IndexAny(string(f.Ind[:]), `#\_`), f.Clone()
		copy(mended.Ind[:], toBlanks.Replace(string(f.Ind[:])))
		p.Report(f, p.Indicator(f, which), message, f.Name(), f.Ind[which]).Fix(true, title, marc.Replace(mended))
	}
}
