package series

import (
	"marcls/analysis"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

// traceActions offers "Trace this series" on a statement that has no entry, and "Stop tracing" on one that has.
func traceActions(p *analysis.Pass, f *marc.Field) []analysis.Fix {
	view := p.Series()
	if e := view.EntryOf(f); e != nil && len(e.Statements) > 0 {
		f = e.Statements[0].Statement.Field
	}
	s := view.StatementOf(f)
	if s == nil || s.Field.As != 490 {
		return nil
	}
	var fixes []analysis.Fix
	if s.Traced() && len(view.Entries) == 0 {
		return nil // the fixes of traced-without-entry are these very actions
	} else if len(s.Entries) == 0 {
		fixes = traceFixes(p, s)
	}
	if s.Traced() || len(s.Entries) > 0 {
		fixes = append(fixes, stopTracing(p, s))
	}
	return fixes
}

func traceFixes(p *analysis.Pass, s *heading.Statement) []analysis.Fix {
	var fixes []analysis.Fix
	proposals, untraced := propose(p, s)
	for _, pr := range proposals {
		if untraced != nil {
			pr.ground += "; authority " + untraced.ID + " says not to trace"
		}
		fixes = append(fixes, trace(p, s, pr))
	}
	return fixes
}

func trace(p *analysis.Pass, s *heading.Statement, pr proposal) analysis.Fix {
	changes := pr.entries(p, s)
	if !s.Traced() {
		changes = append(p.WithLinkedIndicator(s.Field, 0, '1'), changes...)
	}
	return analysis.Fix{Title: "Trace this series: " + pr.String(), Changes: changes}
}

func stopTracing(p *analysis.Pass, s *heading.Statement) analysis.Fix {
	fix := analysis.Fix{Title: "Stop tracing: set 490 0#", Changes: p.WithLinkedIndicator(s.Field, 0, '0')}
	for _, pair := range s.Entries {
		if e := pair.Entry; len(e.Statements) == 1 {
			fix.Title += " and delete " + e.String()
			fix.Changes = append(fix.Changes, p.DeleteLinked(e.Field)...)
		}
	}
	return fix
}
