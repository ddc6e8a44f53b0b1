package analysis

import (
	"slices"
	"strings"

	"marcls/internal/format/iso2709"
	"marcls/internal/marc"
)

// Fixed is the outcome of the fix loop on one record.
type Fixed struct {
	// Record is the record as it now stands: the original, if nothing was applied.
	Record *marc.Record
	// Applied holds the rule of each fix that was made.
	Applied []*Rule
	// Left holds the findings that remain.
	Left []Finding
	// Refusals says which fixes were not made because they fail their own rule, or undo each other.
	Refusals []string
}

// Fix applies the safe fixes, and with unsafe the others too, until none is left.
// The result holds until the next call on the pass.
func (p *Pass) Fix(rec *marc.Record, unsafe bool) Fixed {
	var barred []*Rule
	var refusals []string
	p.FirstFixOnly = true
	for start := rec; ; start = &p.spare[2] {
		result, rivals := p.fixRounds(start, unsafe, barred)
		if rivals == nil {
			if len(result.Applied) == 0 {
				result.Record = rec
			}
			for i := range result.Left {
				if f := &result.Left[i]; f.Refusal != "" && !slices.Contains(refusals, f.Refusal) && (p.FixOnly == nil || f.Rule == p.FixOnly) {
					refusals = append(refusals, f.Refusal)
				}
			}
			result.Refusals = refusals
			return result
		}
		barred, refusals = append(barred, rivals...), append(refusals, rivalry(rivals))
		rec.Notation.Parse(rec.Source, &p.spare[2])
	}
}

func rivalry(rivals []*Rule) string {
	names := make([]string, len(rivals))
	for i, r := range rivals {
		names[i] = r.Name
	}
	if slices.Sort(names); len(names) == 1 {
		return "The fix of " + names[0] + " is refused, because it never ends."
	}
	return "The fixes of " + strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1] + " are refused, because they undo each other."
}

// fixRounds fixes until no fix is left, apart from those of barred rules. If it goes round in a circle, it returns the rules that take part.
func (p *Pass) fixRounds(rec *marc.Record, unsafe bool, barred []*Rule) (result Fixed, rivals []*Rule) {
	result.Record = rec
	var sources []string // before each round
	var applied []int    // the number of fixes before each round
	// Every fix removes its own finding, and a field has few faults. Fixes that make a record grow for ever meet this bound.
	for round, limit := 0, 16+8*len(rec.Fields)+4*p.checker.stepwise; ; round++ {
		since := slices.Index(sources, result.Record.Source)
		if round == limit {
			if since = limit - 8; !slices.ContainsFunc(result.Applied[applied[since]:], func(r *Rule) bool { return r.Stepwise }) {
				result.Left = p.Check(result.Record)
				return result, nil
			}
		}
		if since >= 0 {
			for _, r := range result.Applied[applied[since]:] {
				if !slices.Contains(rivals, r) {
					rivals = append(rivals, r)
				}
			}
			return result, rivals
		}
		result.Left = p.Check(result.Record)
		var fixable []*Finding
		for i := range result.Left {
			if f := &result.Left[i]; slices.Contains(barred, f.Rule) {
				f.Manual = true
			} else if f.BatchFix(unsafe) != nil && (p.FixOnly == nil || f.Rule == p.FixOnly) {
				fixable = append(fixable, f)
			}
		}
		if len(fixable) == 0 {
			return result, nil
		}
		slices.SortStableFunc(fixable, func(a, b *Finding) int { return a.order - b.order })
		next := &p.spare[round%2]
		made := apply(result.Record, p.withinLimits(compatible(fixable, len(result.Record.Fields), round >= patientRounds)), next)
		for i := 0; made == nil && i < len(fixable); i++ { // the notation refused one of them: try each alone
			made = apply(result.Record, fixable[i:i+1], next)
		}
		if made == nil {
			for _, f := range fixable {
				if f.Manual = true; f.Rule.Stepwise {
					f.Refusal = "The fix of " + f.Rule.Name + " is refused, because it cannot be written in the record's notation so that it reads back the same."
				}
			}
			return result, nil
		}
		sources, applied = append(sources, result.Record.Source), append(applied, len(result.Applied))
		for _, f := range made {
			result.Applied = append(result.Applied, f.Rule)
		}
		result.Record = next
	}
}

// patientRounds is the number in which fields are added or removed one fix at a time. A record that needs more has very many.
const patientRounds = 8

// compatible picks the findings whose fixes can be made in one round: no two in one field, repairs of the notation by themselves, and
// only one that adds or removes fields, since it bears on the others. In a hurry it takes all those of that one's rule that stand apart.
func compatible(fixable []*Finding, fields int, hurry bool) []*Finding {
	var chosen []*Finding
	var mover *Finding
	taken, apart := make([]bool, fields+1), map[string]bool{}
	isRepair := func(f *Finding) bool { return f.Fixes[0].Changes[0].Op == marc.OpRepair }
	for i, f := range fixable {
		changes := f.Fixes[0].Changes
		if f.Rule.Stepwise { // what it does may rest on any field, and so on every fix before it
			if len(chosen) == 0 {
				chosen = append(chosen, f)
			}
			break
		} else if i > 0 && isSame(changes, fixable[i-1].Fixes[0].Changes) {
			continue
		}
		moves, clashes := false, isRepair(f) != isRepair(fixable[0])
		for j := range changes {
			c := &changes[j]
			moves = moves || c.Op == marc.OpInsert || c.Op == marc.OpDelete
			clashes = clashes || c.Op != marc.OpInsert && taken[c.At+1]
		}
		mayJoin := mover == nil || hurry && f.Rule == mover.Rule && f.Apart != "" && mover.Apart != "" && !apart[f.Apart]
		if !clashes && (!moves || mayJoin) {
			if chosen = append(chosen, f); moves {
				mover, apart[f.Apart] = f, true
			}
		}
		// A fix that must wait still holds its fields, so that a later rule does not get there first.
		for j := range changes {
			if c := &changes[j]; c.Op != marc.OpInsert {
				taken[c.At+1] = true
			}
		}
	}
	return chosen
}

// withinLimits keeps just the first of some fixes, as many as will not make the record too large.
func (p *Pass) withinLimits(chosen []*Finding) []*Finding {
	for len(chosen) > 1 && chosen[0].Fixes[0].Changes[0].Op != marc.OpRepair && p.nearsLimit() && iso2709.Excess(p.Record, changesOf(chosen), p.size) != "" {
		chosen = chosen[:len(chosen)/2]
	}
	return chosen
}

func changesOf(findings []*Finding) (changes []marc.Change) {
	for _, f := range findings {
		changes = append(changes, f.Fixes[0].Changes...)
	}
	return changes
}

// apply makes the first fix of each finding, and returns the findings, or nil if that fails or changes nothing.
func apply(rec *marc.Record, findings []*Finding, out *marc.Record) []*Finding {
	if _, err := rec.Apply(changesOf(findings), out); err != nil || out.Source == rec.Source {
		return nil
	}
	return findings
}
