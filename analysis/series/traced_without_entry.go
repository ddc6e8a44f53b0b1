package series

import (
	"slices"

	"marcls/analysis"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

var tracedWithoutEntry = &analysis.Rule{
	Name:    "traced-without-entry",
	Level:   analysis.Error,
	Summary: "A 490 says that its series is traced, but the record has no 8XX.",
	Doc: "A 490 is not an access point, so readers cannot find the series. The fix adds the heading that an authority record gives, " +
		"else the one that other records use for the same statement, else one derived from the 490; its title says which. A batch run leaves a generic title, such as Report, if the record names no body for it. " +
		"The other way out, first under the lc profile, is to set 490 0#. OCLC's local 896-899 count as entries.",
	Source: sourceMARC,
	Example: analysis.Example{
		Bad:  `=490  1\$aThe lake census ;$v24 [i.e. 25]`,
		Good: `=490  1\$aThe lake census ;$v24 [i.e. 25]` + "\n" + `=830  \0$aLake census ;$v25.`,
	},
	Tags: only490, Field: checkTracedWithoutEntry,
	ActionTags: statementAndEntryTags, Actions: traceActions,
}

func checkTracedWithoutEntry(p *analysis.Pass, f *marc.Field) {
	repeatsA490 := f.Num == 880 && p.First(490) != nil
	if f.Ind[0] != '1' || hasAnyEntry(p) || p.Loss() != nil || repeatsA490 {
		return
	}
	s := ownStatement(p, f)
	if s == nil {
		return
	}
	finding := p.Report(f, p.Indicator(f, 0), "%s first indicator is 1 (traced), but the record has no 800, 810, 811 or 830.", f.Name())
	proposals, untraced := propose(p, s)
	stop := stopTracing(p, s)
	if untraced != nil {
		stop.Title += " (per authority " + untraced.ID + ")"
	}
	for i, pr := range proposals {
		if i > 0 && len(p.Series().Statements) > mostStatements {
			break
		}
		changes, others, incomplete := withOtherStatements(p, s, pr, i == 0 && untraced == nil && s.Traced() && len(p.Series().Statements) > mostStatements)
		finding.Manual = finding.Manual || i == 0 && incomplete && untraced == nil && p.Profile != "lc"
		finding.Fix(false, "Add "+pr.String()+others, changes...)
	}
	if untraced != nil || p.Profile == "lc" {
		finding.Fixes = slices.Insert(finding.Fixes, 0, stop)
	} else {
		finding.Fixes = append(finding.Fixes, stop)
	}
}

// mostStatements is the number in a record past which each gets only its best proposal, and all share one fix.
const mostStatements = 16

// allTraced is what tracing every statement of a record in its best way comes to.
type allTraced struct {
	changes    []marc.Change
	note       string
	incomplete bool
}

func withOtherStatements(p *analysis.Pass, s *heading.Statement, chosen proposal, shared bool) ([]marc.Change, string, bool) {
	work := func() allTraced { return traceAll(p, s, chosen) }
	var all allTraced
	if shared {
		all = analysis.Once(p, work)
	} else {
		all = work()
	}
	return all.changes, all.note, all.incomplete
}

// traceAll traces s, and every other 490 1# in its best way: once the record has one 8XX, they would pass unseen.
func traceAll(p *analysis.Pass, s *heading.Statement, chosen proposal) allTraced {
	var changes []marc.Change
	made, view, note, incomplete := map[string]bool{}, p.Series(), "", false
	for i := range view.Statements {
		other, pr := &view.Statements[i], chosen
		if other != s {
			if !other.Traced() || other.Field.Broken {
				continue
			}
			proposals, untraced := propose(p, other)
			if note = ", and see to each other 490 1# too"; untraced != nil {
				changes = append(changes, p.WithLinkedIndicator(other.Field, 0, '0')...)
				continue
			} else if len(proposals) == 0 {
				continue
			}
			pr = proposals[0]
		}
		incomplete = incomplete || pr.incomplete
		for _, a := range pr.access {
			if text := a.String() + other.Coverage; !made[text] {
				made[text], changes = true, append(changes, addEntry(p, entryFor(p, other.Field, a, other.Coverage)))
			}
		}
	}
	return allTraced{changes, note, incomplete}
}

// hasAnyEntry counts OCLC's local series added entries too.
func hasAnyEntry(p *analysis.Pass) bool {
	return len(p.Series().Entries) > 0 || p.First(896, 897, 898, 899) != nil
}
