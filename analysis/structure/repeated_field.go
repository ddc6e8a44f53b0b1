package structure

import (
	"slices"

	"marcls/analysis"
	"marcls/internal/marc"
)

var repeatedField = &analysis.Rule{
	Name:    "repeated-field",
	Level:   analysis.Error,
	Summary: "A field that is not repeatable stands more than once.",
	Doc:     "If the two are the same, deleting one is safe.",
	Source:  sourceFormats,
	Example: analysis.Example{Bad: `=042  \\$apcc` + "\n" + `=042  \\$apcc`, Good: `=042  \\$apcc`},
	Record: func(p *analysis.Pass) {
		var seen [1000]bool
		for i := range p.Fields {
			f := &p.Fields[i]
			if def := p.Def(f); def == nil || def.Repeatable || f.Num == 880 {
				continue
			} else if f.Num >= 0 && !seen[f.Num] {
				seen[f.Num] = true
				continue
			}
			if first := &p.Fields[slices.IndexFunc(p.Fields, func(g marc.Field) bool { return g.Tag == f.Tag })]; first != f {
				finding := p.Report(f, f.TagSpan, "%s is not repeatable, and the record has one already.", f.Name()).See(first, "The first %s", f.Name())
				if f.Equal(first, marc.Equivalent) {
					finding.Fix(true, "Delete the duplicate "+f.Tag, marc.Delete(f))
				}
			}
		}
	},
}
