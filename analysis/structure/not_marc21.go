package structure

import (
	"marcls/analysis"
	"marcls/internal/spec"
)

var notMARC21 = &analysis.Rule{
	Name:    "not-marc21",
	Level:   analysis.Error,
	Summary: "A record is in UNIMARC, or a format derived from it.",
	Doc:     "It has its title in a 200, and no 245. The same tags mean other things there (its 410 and 440 are links), so nothing else in the record is checked or fixed.",
	Source:  "UNIMARC Bibliographic, fields 100, 101, 200 and 801",
	Kinds:   []spec.Kind{spec.Bibliographic},
	Example: analysis.Example{
		Bad:  "=LDR  00000nam  2200000   450 \n=101  0\\$aeng\n=200  1\\$aSample",
		Good: `=245  00$aSample.`,
	},
	Sole: true,
	Record: func(p *analysis.Pass) {
		if p.First(245) != nil {
			return
		}
		if title := p.First(200); title != nil && p.First(101, 801) != nil && p.Format.Field("200") == nil {
			p.Report(title, title.TagSpan, "This record has a 200 and no 245. It seems to be in UNIMARC, and is not checked.")
		}
	},
}
