package series

import (
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/internal/authority"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

// exampleAuthority is the authority record of the examples.
const exampleAuthority = `=LDR  00000nz  a2200000n  4500
=001  example
=008  260101n|\aznaaaaan\\\\\\\\\\|a\ana\\\\\c
=022  \\$a0317-8471
=130  \0$aLake notes (Leeds, England)
=430  \0$aNotes on lakes
=642  \\$ano. 1$5DPCC
=645  \\$at$5DPCC`

var authorityVariant = &analysis.Rule{
	Name:    "authority-variant",
	Level:   analysis.Warning,
	Summary: "An 8XX is a variant of a series heading, or differs from it in punctuation, case or diacritics.",
	Doc:     "The fix gives the heading of the authority record. A match on a 4XX can be chance, so check it. A heading that is simply absent from the authority records is not reported.",
	Source:  sourceDCM,
	Example: analysis.Example{
		Bad:     `=490  1\$aNotes on lakes ;$v2` + "\n" + `=830  \0$aNotes on lakes ;$v2.`,
		Good:    `=490  1\$aNotes on lakes ;$v2` + "\n" + `=830  \0$aLake notes (Leeds, England) ;$vno. 2.`,
		Context: exampleAuthority,
	},
	Hides: []string{"inconsistent-entry", "entry-extra-title", "authority-numbering", "heading-variant", "heading-form", "heading-tag"},
	Tags:  heading.EntryTags, Field: checkAuthorityVariant,
}

func checkAuthorityVariant(p *analysis.Pass, f *marc.Field) {
	if p.Authorities.Len() == 0 {
		return
	}
	e := ownEntry(p, f)
	if e == nil {
		return
	}
	found, relation := p.Authorities.Variants(e.Heading), "is a variant of"
	if series := p.Authorities.Established(e.Heading); series != nil {
		if sameForm(series.Heading, e.Heading) {
			return
		}
		found, relation = []*authority.Series{series}, "is not quite the form of"
	}
	if len(found) == 0 {
		return
	}
	finding := p.Report(f, f.Subs[max(0, f.Find('a'))].Data, `%s %s the heading in authority %s: %s "%s".`, f.Name(), relation, found[0].ID, found[0].Tag, found[0].Text())
	for _, series := range found[:min(len(found), mostProposals)] {
		access := series.Access(e.Number, p.Institution)
		finding.Fix(false, "Change to "+proposal{access: []heading.Access{access}, ground: "per authority " + series.ID}.String(), withHeading(p, e, access)...)
	}
	if finding.Manual = len(found) > 1; f.Find('0') >= 0 && !finding.Manual {
		v := p.Heading(f)
		finding.Vouched = v != nil && len(v.Records) == 1 && v.Records[0].Origin == found[0].Origin && v.LinkTo(v.Records[0]) >= 0
	}
}

// sameForm compares two headings, apart from the punctuation between subfields, which another rule checks.
func sameForm(a, b heading.Heading) bool {
	return a.Tag == b.Tag && slices.EqualFunc(a.Subs, b.Subs, func(x, y marc.Subfield) bool {
		return x.Code == y.Code && marc.Equivalent(strings.TrimRight(x.Value, " .,"), strings.TrimRight(y.Value, " .,"))
	})
}

// established returns an entry and the series that establishes its heading, or nils.
func established(p *analysis.Pass, f *marc.Field) (*heading.Entry, *authority.Series) {
	if p.Authorities.Len() > 0 {
		if e := ownEntry(p, f); e != nil {
			if series := p.Authorities.Established(e.Heading); series != nil {
				return e, series
			}
		}
	}
	return nil, nil
}
