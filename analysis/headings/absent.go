package headings

import (
	"slices"

	"marcls/analysis"
	"marcls/internal/authority"
)

var headingAbsent = &analysis.Rule{
	Name:    "heading-absent",
	Level:   analysis.Warning,
	Summary: "A heading is not in authority files that the library has declared complete.",
	Doc: "Most files are partial, and most subdivided subjects have no record, so this is silent unless `authorities-complete` is set. " +
		"Then a heading is reported if not even its start is known. A 240 is not reported.",
	Source: sourceMARC,
	Example: analysis.Example{
		Bad:      `=700  1\$aMarley, Ann,$d1931-2019.`,
		Good:     `=700  1\$aMarlé, Ann,$d1931-2019.`,
		Context:  examplePerson,
		Settings: "authorities-complete = true",
	},
	Record: each(authority.Absent, func(p *analysis.Pass, v *authority.Verdict) {
		if len(p.Complete) > 0 && v.Field.Num != 240 && !p.LacksAuthorities() && isComplete(p, v.Needs()) && p.Authorities.ForField(p.Series(), v.Field) == nil {
			n := slices.Min(v.Starts())
			p.Report(v.Field, v.Span(n), `%s "%s" is not in the authority files, which the settings call complete.`, v.Field.Tag, v.Label(n))
		}
	}),
}

func isComplete(p *analysis.Pass, vocabulary string) bool {
	return p.Authorities.Covers(vocabulary) && (slices.Contains(p.Complete, vocabulary) || slices.Contains(p.Complete, analysis.AllLoaded))
}
