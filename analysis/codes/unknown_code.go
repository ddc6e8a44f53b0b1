package codes

import (
	"strings"

	"marcls/analysis"
	"marcls/internal/marc"
	"marcls/internal/spec"
)

var unknownCode = &analysis.Rule{
	Name:    "unknown-code",
	Level:   analysis.Error,
	Summary: "A language, country, geographic area or relator code is not in its MARC list.",
	Doc:     "It covers 040 `$b`, 041, 043, 044, 242 `$y`, 377, 775 and the `$4` of names and subjects. A wrong case, stray punctuation or wrong padding is mended safely.",
	Source:  sourceLists,
	Example: analysis.Example{Bad: `=043  \\$ae-uk`, Good: `=043  \\$ae-uk---`},
	Tags:    codedTags,
	Field: func(p *analysis.Pass, f *marc.Field) {
		eachCode(p, f, func(i int, name, value string) {
			list, s := spec.CodeList(name), &f.Subs[i]
			if list.Get(spec.Unpadded(name, value)) != nil && (name != "area" || len(value) == 7) || f.As == 41 && isStacked(value) {
				return
			}
			cleaned := strings.Trim(strings.ToLower(value), " .,;-_")
			if code := list.Get(cleaned); code != nil {
				right := spec.Written(name, code.Code)
				p.Report(f, s.Data, `%s $%c "%s" should be entered as %s.`, f.Name(), s.Code, value, right).Fix(true, "Change it to "+right, marc.WithValue(f, i, right))
				return
			}
			finding := p.Report(f, s.Data, `%s $%c "%s" is not a MARC %s code.`, f.Name(), s.Code, value, listNames[name])
			if code := list.Named(cleaned); code != nil {
				finding.Fix(false, "Change it to "+spec.Written(name, code.Code)+" ("+code.Name+"): verify", marc.WithValue(f, i, spec.Written(name, code.Code)))
			}
		})
	},
}
