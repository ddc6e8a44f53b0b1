package codes

import (
	"slices"

	"marcls/analysis"
	"marcls/internal/marc"
	"marcls/internal/spec"
)

var stackedCodes = &analysis.Rule{
	Name:    "stacked-codes",
	Level:   analysis.Warning,
	Summary: "An 041 has several language codes run together in one subfield.",
	Doc:     "That was the practice until 2001. Each code now has a subfield of its own, which is how catalogs index them.",
	Source:  "MARC 21 Bibliographic, field 041",
	Example: analysis.Example{Bad: `=041  0\$aengfre`, Good: `=041  0\$aeng$afre`},
	Tags:    []int{41},
	Field: func(p *analysis.Pass, f *marc.Field) {
		reported := false
		eachCode(p, f, func(i int, _, value string) {
			if reported || !isStacked(value) {
				return
			}
			reported = true
			mended := f.Clone()
			for j := i; j < len(mended.Subs); j++ {
				if s := mended.Subs[j]; marc.IsLower(s.Code) && isStacked(marc.Trim(s.Value)) {
					mended.Subs[j].Value = marc.Trim(s.Value)[:3]
					mended.Subs = slices.Insert(mended.Subs, j+1, marc.Subfield{Code: s.Code, Value: marc.Trim(s.Value)[3:]})
				}
			}
			p.Report(f, f.Subs[i].Data, "041 $%c has several codes run together. Give each a subfield of its own.", f.Subs[i].Code).
				Fix(true, "Give each code its own subfield", marc.Replace(mended))
		})
	},
}

func isStacked(value string) bool {
	for at := 0; at+3 <= len(value); at += 3 {
		if spec.CodeList("language").Get(value[at:at+3]) == nil {
			return false
		}
	}
	return len(value) > 3 && len(value)%3 == 0
}
