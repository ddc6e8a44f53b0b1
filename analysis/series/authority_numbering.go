package series

import (
	"fmt"

	"marcls/analysis"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

var authorityNumbering = &analysis.Rule{
	Name:    "authority-numbering",
	Level:   analysis.Warning,
	Summary: "The $v of an 8XX is not in the form of the authority record's 642, or is missing in a numbered series.",
	Doc:     "The volumes of a series file in order only if they all have the same caption. A serial or an integrating resource may rightly have no `$v`.",
	Source:  sourceDCM,
	Example: analysis.Example{
		Bad:     `=490  1\$aLake notes ;$v43` + "\n" + `=830  \0$aLake notes (Leeds, England) ;$v43.`,
		Good:    `=490  1\$aLake notes ;$v43` + "\n" + `=830  \0$aLake notes (Leeds, England) ;$vno. 43.`,
		Context: exampleAuthority,
	},
	Tags: heading.EntryTags, Field: checkAuthorityNumbering,
}

func checkAuthorityNumbering(p *analysis.Pass, f *marc.Field) {
	e, series := established(p, f)
	if series == nil {
		return
	}
	number := series.Access(numberFor(e), p.Institution).Number
	var finding *analysis.Finding
	switch example, _ := series.Decision("642", p.Institution); {
	case e.NumberSub < 0 && series.Numbered == 'a' && !p.IsContinuing():
		finding = p.Report(f, f.TagSpan, "%s has no $v, but authority %s says that the series is numbered.", f.Name(), series.ID)
	case e.Number != "" && !marc.Equivalent(number, e.Number):
		finding = p.Report(f, f.Subs[e.NumberSub].Data, `%s $v is "%s", but authority %s numbers the series like "%s".`, f.Name(), e.Number, series.ID, example)
	default:
		return
	}
	if number != "" {
		finding.Fix(false, fmt.Sprintf(`Give $v as "%s" (per authority %s)`, number, series.ID), withNumber(p, e, number))
	}
}

// numberFor returns an entry's numbering or, if it has none, that of its statement.
func numberFor(e *heading.Entry) string {
	if e.Number == "" && len(e.Statements) > 0 && len(e.Statements[0].Statement.Levels()) == 1 {
		return heading.EntryNumber(e.Statements[0].Statement.Number())
	}
	return e.Number
}
