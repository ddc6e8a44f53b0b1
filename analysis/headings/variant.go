package headings

import (
	"marcls/analysis"
	"marcls/internal/authority"
)

var headingVariant = &analysis.Rule{
	Name:    "heading-variant",
	Level:   analysis.Warning,
	Summary: "A heading is a see reference (4XX) in an authority record.",
	Doc: "The fix gives the authorized form, and keeps relators, numbering, subdivisions and the field's closing punctuation. A subdivided subject, or a name with a title, " +
		"is matched by its longest start that the records know. A variant of several headings lists them, and a batch run leaves it unless its `$0` says which is meant. " +
		"It also leaves a subject that has a place or period, if the authorized form brings another.",
	Source: sourceMARC,
	Example: analysis.Example{
		Bad:     `=700  1\$aMarlé, Ann,$d1931-$eeditor.`,
		Good:    `=700  1\$aMarlé, Ann,$d1931-2019,$eeditor.`,
		Context: examplePerson,
	},
	Record: each(authority.Variant, func(p *analysis.Pass, v *authority.Verdict) {
		relation := "is a variant of"
		if len(v.Records) > 1 {
			relation = "is a variant of several headings:"
		}
		offer(p, p.Report(v.Field, v.Span(v.Length), "%s %s %s.", subject(v), relation, list(v.Records)), v.Access, v.Length, v.Records, nil)
	}),
}

var headingForm = &analysis.Rule{
	Name:    "heading-form",
	Level:   analysis.Warning,
	Summary: "A heading differs from the authorized form in case, diacritics, punctuation or subfield codes.",
	Doc: "It matches only after NACO normalization, so a catalog may file it apart. The punctuation between subfields and at the end does not count, " +
		"nor does `$x` for `$v`, since a work may be about a form.",
	Source: "NACO Authority File Comparison Rules",
	Example: analysis.Example{
		Bad:     `=600  10$aMarle, Ann,$d1931-2019$vInterviews.`,
		Good:    `=600  10$aMarlé, Ann,$d1931-2019$vInterviews.`,
		Context: examplePerson,
	},
	Record: each(authority.OtherForm, func(p *analysis.Pass, v *authority.Verdict) {
		finding := p.Report(v.Field, v.Span(v.Length), "%s is not quite the form of %s.", subject(v), list(v.Records))
		if r := v.Records[0]; len(v.Records) == 1 && r.String() == v.Label(v.Length) {
			finding.Message += " Its subfields are " + codes(r) + "."
		}
		offer(p, finding, v.Access, v.Length, v.Records, nil)
	}),
}

func codes(r *authority.Record) (text string) {
	for _, s := range r.Subs {
		text += " $" + string(s.Code)
	}
	return text[1:]
}
