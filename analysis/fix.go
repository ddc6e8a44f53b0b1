package analysis

import (
	"slices"
	"strings"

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
		made := apply(result.Record, p.withinLimits(compatible(fixable)), next)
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

// compatible picks the findings whose fixes can be made in one round: no two in one field, repairs
// of the notation by themselves, and only one that adds or removes fields, since it bears on the others.
func compatible(fixable []*Finding) []*Finding {
	var chosen []*Finding
	var taken []int
	isRepair := func(f *Finding) bool { return f.Fixes[0].Changes[0].Op == marc.OpRepair }
	moved := false
	for _, f := range fixable {
		if f.Rule.Stepwise { // what it does may rest on any field, and so on every fix before it
			if len(chosen) == 0 {
				chosen = append(chosen, f)
			}
			break
		}
		moves, clashes := false, isRepair(f) != isRepair(fixable[0])
		for _, c := range f.Fixes[0].Changes {
			moves = moves || c.Op == marc.OpInsert || c.Op == marc.OpDelete
			clashes = clashes || c.Op != marc.OpInsert && slices.Contains(taken, c.At)
		}
		if !clashes && !(moves && moved) {
			chosen, moved = append(chosen, f), moved || moves
		}
		// A fix that must wait still holds its fields, so that a later rule does not get there first.
		for _, c := range f.Fixes[0].Changes {
			if c.Op != marc.OpInsert {
				taken = append(taken, c.At)
			}
		}
	}
	return chosen
}

// withinLimits keeps just the first of some fixes if together they would make the record too large.
func (p *Pass) withinLimits(chosen []*Finding) []*Finding {
	if len(chosen) > 1 && p.nearsLimit() && p.guardSize(&Fix{Changes: changesOf(chosen)}) != "" {
		return chosen[:1]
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
