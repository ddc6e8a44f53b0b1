package structure

import (
	"cmp"
	"fmt"
	"strings"

	"marcls/analysis"
	"marcls/internal/article"
	"marcls/internal/heading"
	"marcls/internal/marc"
	"marcls/internal/spec"
)

var ordinals = [2]string{"first", "second"}

var swappedIndicators = &analysis.Rule{
	Name:    "swapped-indicators",
	Level:   analysis.Error,
	Summary: "The two indicators are in each other's places.",
	Doc:     "They are wrong as they stand, and right the other way round. The fix is safe when the field defines only one of them.",
	Source:  sourceFormats,
	Example: analysis.Example{Bad: `=651  0\$aLeeds (England)`, Good: `=651  \0$aLeeds (England)`},
	Hides:   []string{"invalid-indicator", "obsolete-indicator", "nonfiling-indicator", "nonfiling-count", "title-added-entry"},
	When:    analysis.OddShape,
	Field: func(p *analysis.Pass, f *marc.Field) {
		def := dataDef(p, f)
		if def == nil || def.Ind[0].Allows(f.Ind[0]) && def.Ind[1].Allows(f.Ind[1]) || !areSwapped(p, f, def) {
			return
		}
		mended := f.Clone()
		mended.Ind = [2]byte{f.Ind[1], f.Ind[0]}
		p.Report(f, marc.Span{Start: p.Indicator(f, 0).Start, End: max(p.Indicator(f, 0).End, p.Indicator(f, 1).End)},
			"%s indicators are %s, and seem to be swapped: %s is valid.", f.Name(), spec.Show(string(f.Ind[:])), spec.Show(string(mended.Ind[:]))).
			Fix(def.Ind[0].Current() == " " || def.Ind[1].Current() == " ", "Swap the indicators", marc.Replace(mended))
	},
}

func areSwapped(p *analysis.Pass, f *marc.Field, def *spec.Field) bool {
	if len(def.Ind[0].Values) == 0 || len(def.Ind[1].Values) == 0 { // anything would fit there
		return false
	}
	// Values that once were valid are just old.
	if !def.Ind[0].Allows(f.Ind[1]) || !def.Ind[1].Allows(f.Ind[0]) || def.Ind[0].Value(f.Ind[0]) != nil && def.Ind[1].Value(f.Ind[1]) != nil {
		return false
	}
	if def.Nonfiling == 0 {
		return true
	}
	_, miscounted := article.Judge(f.Get('a'), f.Ind[2-def.Nonfiling], p.Language())
	return !miscounted
}

var invalidIndicator = &analysis.Rule{
	Name:    "invalid-indicator",
	Level:   analysis.Error,
	Summary: "An indicator has a value that the field does not define.",
	Doc:     "The message lists the values that it does define. MARC 21 leaves the value 9 to libraries: as the thesaurus of a subject it is not reported, and in an undefined indicator it is only information.",
	Source:  sourceFormats,
	Example: analysis.Example{Bad: `=500  1\$aIncludes index.`, Good: `=500  \\$aIncludes index.`},
	When:    analysis.OddShape,
	Field:   checkInvalidIndicator,
}

func checkInvalidIndicator(p *analysis.Pass, f *marc.Field) {
	def := dataDef(p, f)
	for i := 0; def != nil && i < 2; i++ {
		in, value := &def.Ind[i], f.Ind[i]
		if in.Value(value) != nil || len(in.Values) == 0 || value == '9' && i == 1 && f.As/100 == 6 && in.Allows('7') {
			continue
		}
		finding := p.Report(f, p.Indicator(f, i), "%s %s indicator is %s. It must be %s.", f.Name(), ordinals[i], spec.Describe(value), spec.Choices(in.Current()))
		if def.Source != "library" {
			soften(p, finding)
		}
		if value == '9' && in.Current() == " " {
			finding.Severity, finding.Manual = min(finding.Severity, analysis.Info), true
			finding.Message = fmt.Sprintf("%s %s indicator is 9, which is a local value. In MARC 21 it is blank.", f.Name(), ordinals[i])
		}
		offerIndicator(p, finding, f, def, i)
	}
}

func offerIndicator(p *analysis.Pass, finding *analysis.Finding, f *marc.Field, def *spec.Field, i int) {
	if right := rightIndicator(p, f, def, i); right != 0 {
		finding.Fix(false, fmt.Sprintf("Set the %s indicator to %s: verify", ordinals[i], spec.Describe(right)), marc.WithIndicator(f, i, right))
	}
}

// rightIndicator works out an indicator from the rest of the record, or gives 0.
func rightIndicator(p *analysis.Pass, f *marc.Field, def *spec.Field, i int) byte {
	current := def.Ind[i].Current()
	switch {
	case len(current) == 1:
		return current[0]
	case def.Nonfiling == i+1:
		return article.Indicator(f.Get('a'), p.Language())
	case p.Kind != spec.Bibliographic:
	case f.As == 245 && p.IsWhole() && p.First(100, 110, 111, 130) == nil:
		return '0'
	case f.As == 245 && p.IsWhole(), f.As%100 == 0 && i == 0 && strings.Contains(heading.Bare(f.Get('a')), ", ") && def.Ind[0].Allows('3'):
		return '1'
	case f.As == 490 && len(p.Series().Entries) == 0:
		return '0'
	case f.As/100 == 6 && i == 1 && f.Find('2') >= 0 && def.Ind[1].Allows('7'):
		return '7'
	}
	return 0
}

var obsoleteIndicator = &analysis.Rule{
	Name:    "obsolete-indicator",
	Level:   analysis.Warning,
	Summary: "An indicator has a value that is obsolete.",
	Doc:     "Older records have many, such as `260 0#` and `700 10`. Where the indicator is now blank, or MARC 21 names the new value, the fix is safe.",
	Source:  sourceFormats,
	Example: analysis.Example{Bad: `=700  10$aDoe, Ann.`, Good: `=700  1\$aDoe, Ann.`},
	When:    analysis.OddShape,
	Field: func(p *analysis.Pass, f *marc.Field) {
		def := dataDef(p, f)
		for i := 0; def != nil && i < 2; i++ {
			value := def.Ind[i].Value(f.Ind[i])
			if value == nil || !value.Obsolete {
				continue
			}
			right := value.Replacement
			if right == "" && def.Ind[i].Allows(' ') {
				right = " "
			}
			finding := p.Report(f, p.Indicator(f, i), "%s %s indicator %s is obsolete. Use %s.", f.Name(), ordinals[i], spec.Describe(f.Ind[i]), spec.Choices(cmp.Or(right, def.Ind[i].Current())))
			if right != "" {
				finding.Fix(true, fmt.Sprintf("Set the %s indicator to %s", ordinals[i], spec.Describe(right[0])), marc.WithIndicator(f, i, right[0]))
			} else {
				offerIndicator(p, finding, f, def, i)
			}
		}
	},
}
