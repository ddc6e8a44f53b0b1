package structure

import (
	"fmt"

	"marcls/analysis"
	"marcls/internal/marc"
)

var subfieldCode = &analysis.Rule{
	Name:    "subfield-code",
	Level:   analysis.Error,
	Summary: "A subfield code is not a lower-case letter or a digit.",
	Doc:     "An upper-case code is either a slip of the shift key, or the first letter of text whose code was forgotten, as in `$Lakes`.",
	Source:  sourceFormats,
	Example: analysis.Example{Bad: `=650  \0$ALakes.`, Good: `=650  \0$aLakes.`},
	Gate:    true,
	When:    analysis.OddShape,
	Field: func(p *analysis.Pass, f *marc.Field) {
		for i := range f.Subs {
			if s := &f.Subs[i]; !marc.IsCode(s.Code) && p.Def(f) != nil && p.Def(f).Sub(s.Code) == nil {
				reportCode(p, f, i)
				return
			}
		}
	},
}

func reportCode(p *analysis.Pass, f *marc.Field, i int) {
	s, mended := &f.Subs[i], f.Clone()
	if s.Code == marc.NoCode || s.Code == ' ' {
		finding := p.Report(f, s.Head(), "%s has a delimiter with no subfield code after it.", f.Name())
		if s.Value == "" {
			finding.Fix(false, "Delete the delimiter", marc.Without(f, i))
		}
		return
	}
	finding := p.Report(f, s.Head(), "%s has $%c. A subfield code is a lower-case letter or a digit.", f.Name(), s.Code)
	if !marc.IsUpper(s.Code) {
		return
	}
	// "$Lakes" has lost its code; in "$ALakes" and "$Vv. 2" the code is just in the wrong case.
	word := s.Value != "" && marc.IsLower(s.Value[0]) && s.Code != 'V'
	if word && i == 0 {
		mended.Subs[i].Code, mended.Subs[i].Value = 'a', string(s.Code)+s.Value
		finding.Fix(false, "Put $a before the text: verify the code", marc.Replace(mended))
		mended = f.Clone()
	}
	if mended.Subs[i].Code |= 0x20; p.Def(f).Sub(mended.Subs[i].Code) != nil {
		finding.Fix(false, fmt.Sprintf("Change it to $%c: verify", mended.Subs[i].Code), marc.Replace(mended))
		finding.Manual = word && i > 0 // it might take the first letter off a word
	}
}
