package series

import (
	"marcls/analysis"
	"marcls/internal/authority"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

var authorityTracing = &analysis.Rule{
	Name:    "authority-tracing",
	Level:   analysis.Warning,
	Summary: "A series is traced though its authority record says not to, or the reverse.",
	Doc: "An 8XX for a series whose 645 is `n`, or for a series-like phrase, is a warning. A 490 0# for a series whose 645 is `t` is only information, " +
		"since tracing is optional, and is not reported under the lc profile. The 645 that counts is the one with the library's own code (the `institution` setting) in `$5`, else DPCC's, else DLC's.",
	Source: sourceDCM,
	Example: analysis.Example{
		Bad:     `=490  0\$aNotes on lakes ;$v2`,
		Good:    `=490  1\$aNotes on lakes ;$v2` + "\n" + `=830  \0$aLake notes (Leeds, England) ;$vno. 2.`,
		Context: exampleAuthority,
	},
	Hides: []string{"authority-numbering", "authority-variant", "entry-without-statement", "heading-form", "missing-identifier"},
	Tags:  statementAndEntryTags,
	Field: func(p *analysis.Pass, f *marc.Field) {
		if f.As == 490 {
			checkUntracedByChoice(p, f)
		} else if e, series := established(p, f); series != nil && series.Untraced(p.Institution) {
			reportTraced(p, e, series)
		}
	},
}

func reportTraced(p *analysis.Pass, e *heading.Entry, series *authority.Series) {
	reason := "is for a series-like phrase, which is not traced"
	if _, whose := series.Decision("645", p.Institution); !series.IsPhrase() {
		reason = "says not to trace it (645 n, " + whose + ")"
	}
	finding := p.Report(e.Field, e.Field.TagSpan, "%s traces this series, but authority %s %s.", e.Field.Name(), series.ID, reason)
	finding.Fixes = append(finding.Fixes, withoutEntry(p, e, " (per authority "+series.ID+")"))
}

func withoutEntry(p *analysis.Pass, e *heading.Entry, ground string) analysis.Fix {
	changes := p.DeleteLinked(e.Field)
	if len(e.Statements) == 0 { // the series must not vanish from the record
		statement := addStatement(p, e).Changes[0]
		statement.Field.Ind[0] = '0'
		return analysis.Fix{Title: "Change the " + e.Tag + " to a 490 0#" + ground, Changes: append(changes, statement)}
	}
	for _, pair := range e.Statements {
		if s := pair.Statement; s.Traced() && len(s.Entries) == 1 {
			changes = append(changes, p.WithLinkedIndicator(s.Field, 0, '0')...)
		}
	}
	return analysis.Fix{Title: "Stop tracing: delete the " + e.Tag + ground, Changes: changes}
}

func checkUntracedByChoice(p *analysis.Pass, f *marc.Field) {
	if f.Ind[0] != '0' || p.Profile == "lc" || p.Authorities.Len() == 0 {
		return
	}
	s := ownStatement(p, f)
	if s == nil || len(s.Entries) > 0 {
		return
	}
	found := p.Authorities.ForStatement(p.Record, s)
	if len(found) == 0 || found[0].IsPhrase() || p.Series().Has(found[0].Heading) {
		return
	}
	if decision, whose := found[0].Decision("645", p.Institution); decision == "t" {
		finding := p.Report(f, p.Indicator(f, 0), "%s is not traced, but authority %s says to trace this series (645 t, %s).", f.Name(), found[0].ID, whose)
		finding.Severity, finding.Fixes = analysis.Info, traceFixes(p, s)
	}
}
