package linkage

import (
	"marcls/analysis"
	"marcls/analysis/internal/table"
	"marcls/internal/marc"
)

var linkagePairs = table.Rule(&analysis.Rule{
	Name:    "linkage-pair",
	Level:   analysis.Warning,
	Summary: "One occurrence number serves two pairs of fields, or an 880's indicators are not its partner's.",
	Doc:     "Each pair has a number of its own. Indicators that differ are only noted, since a name may be entered otherwise in another script; a count of nonfiling characters is left.",
	Source:  "MARC 21 Bibliographic, Appendix A: $6",
	Example: analysis.Example{
		Bad:  "=500  \\\\$6880-01$aOzera.\n=520  \\\\$6880-01$aReki.\n=880  \\\\$6500-01$aОзера.\n=880  \\\\$6520-01$aРеки.",
		Good: "=500  \\\\$6880-01$aOzera.\n=520  \\\\$6880-02$aReki.\n=880  \\\\$6500-01$aОзера.\n=880  \\\\$6520-02$aРеки."},
},
	table.Field{Tags: "010-879", Has: "6", When: reusesANumber, Says: "has the occurrence number of an earlier field in its $6. Give this pair another."},
	table.Field{Tags: "010-879", Has: "6", When: differsFromItsPartner, Says: "has other indicators than the field that it is linked to.", Remedy: table.Remedy{Level: analysis.Info}})

func reusesANumber(p *analysis.Pass, f *marc.Field) bool {
	own, ok := f.Link()
	for i := 0; ok && f.Num != 880 && own.Number > 0 && i < f.Index; i++ {
		if g := &p.Fields[i]; g.Num != 880 && p.Has(g, analysis.Linked) {
			if link, linked := g.Link(); linked && link.Tag == 880 && link.Number == own.Number {
				return true
			}
		}
	}
	return false
}

func differsFromItsPartner(p *analysis.Pass, f *marc.Field) bool {
	if f.Num != 880 {
		return false
	}
	partners, def := p.Partners(f), p.Def(f)
	for i := 0; len(partners) == 1 && i < 2; i++ {
		isThesaurus := f.As/100 == 6 && i == 1 // a heading in another script is rightly coded 4
		if partners[0].Ind[i] != f.Ind[i] && def.Nonfiling != i+1 && !isThesaurus {
			return true
		}
	}
	return false
}
