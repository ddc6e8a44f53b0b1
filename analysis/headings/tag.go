package headings

import (
	"marcls/analysis"
	"marcls/internal/authority"
)

var headingTag = &analysis.Rule{
	Name:    "heading-tag",
	Level:   analysis.Warning,
	Summary: "A heading is established under another tag.",
	Doc: "The words are those of an authority record's 1XX, letter for letter, but that is another kind of heading, such as a place in a 650. " +
		"Common words may be both a topic and a name or title, so a 650 of such words is reported only when subject records are loaded too.",
	Source: sourceMARC,
	Example: analysis.Example{
		Bad:     `=650  \0$aMarlé, Ann,$d1931-2019$xTravel.`,
		Good:    `=600  10$aMarlé, Ann,$d1931-2019$xTravel.`,
		Context: examplePerson,
	},
	Record: each(authority.OtherKind, func(p *analysis.Pass, v *authority.Verdict) {
		r := v.Records[0]
		finding := p.Report(v.Field, v.Field.TagSpan, "%s is established as %s (%s in %s).", subject(v), r.Kind, r.Kind.Tag(1), cite(r))
		if tag := v.TagFor(v.Length, r); tag == v.Field.Tag {
			finding.Message += " A jurisdiction takes first indicator 1."
		} else if tag != "" && len(v.Records) == 1 {
			finding.Message += " Tag it " + tag + "."
		}
		offer(p, finding, v.Access, v.Length, v.Records, nil)
	}),
}
