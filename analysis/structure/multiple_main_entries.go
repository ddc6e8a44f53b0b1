package structure

import (
	"marcls/analysis"
	"marcls/internal/marc"
	"marcls/internal/spec"
)

var mainEntries = &analysis.Rule{
	Name:    "multiple-main-entries",
	Level:   analysis.Error,
	Summary: "A record has more than one 1XX.",
	Doc:     "A bibliographic record has one main entry, and an authority record one heading. Other names and titles go in 7XX, or in an authority record in 4XX and 5XX.",
	Source:  sourceFormats,
	Kinds:   []spec.Kind{spec.Bibliographic, spec.Authority},
	Example: analysis.Example{
		Bad:  `=100  1\$aDoe, Ann.` + "\n" + `=110  2\$aHarbour Institute.` + "\n" + `=245  10$aSample.`,
		Good: `=100  1\$aDoe, Ann.` + "\n" + `=245  10$aSample.` + "\n" + `=710  2\$aHarbour Institute.`,
	},
	Hides: []string{"repeated-field"},
	Record: func(p *analysis.Pass) {
		var first *marc.Field
		for i := range p.Fields {
			f := &p.Fields[i]
			if !isMainEntry(p, f) {
				continue
			} else if first == nil {
				first = f
				continue
			}
			finding := p.Report(f, f.TagSpan, "A record has only one 1XX, and this one has a %s already.", first.Tag).See(first, "The first 1XX")
			if f.Equal(first, marc.Equivalent) {
				finding.Fix(true, "Delete the duplicate "+f.Tag, marc.Delete(f))
			} else if p.Kind == spec.Bibliographic && f.Find('6') < 0 {
				added := f.Clone()
				added.SetTag("7" + f.Tag[1:])
				added.Ind[1] = ' '
				finding.Fix(false, "Make it a "+added.Tag+": verify which is the main entry", marc.Delete(f), marc.Insert(p.Place(700, added.Num), added))
			}
		}
	},
}

func isMainEntry(p *analysis.Pass, f *marc.Field) bool {
	return f.Num >= 100 && f.Num < 200 && p.Def(f) != nil && p.Def(f).Source == ""
}
