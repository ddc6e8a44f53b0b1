package cli

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/internal/format"
	"marcls/internal/marc"
	"marcls/internal/report"
	"marcls/internal/series/heading"
	"marcls/internal/series/precedent"
	"marcls/internal/wording"
)

// fixer fixes records on one core.
type fixer struct {
	passes       []*analysis.Pass
	inputs       []marc.Record // what each pass starts from
	unsafe, diff bool
	view         heading.View
}

func newFixer(stages []*analysis.Checker, unsafe, diff bool) *fixer {
	f := &fixer{inputs: make([]marc.Record, len(stages)), unsafe: unsafe, diff: diff}
	for _, checker := range stages {
		f.passes = append(f.passes, checker.NewPass())
	}
	return f
}

// fix runs the record in the first input through every stage.
func (f *fixer) fix() (result analysis.Fixed) {
	for i, p := range f.passes {
		if i > 0 && result.Record.Loss() != nil { // parsing it again would forget a doubt about its encoding
			break
		} else if i > 0 {
			result.Record.Notation.Parse(result.Record.Source, &f.inputs[i])
		}
		applied := result.Applied
		result = p.Fix(&f.inputs[i], f.unsafe)
		result.Applied = append(applied, result.Applied...)
	}
	return result
}

// fixPart is the outcome of fixing some records.
type fixPart struct {
	texts   []string
	diffs   []report.Diff
	notes   []string
	refused []refusal
	changed int
	applied map[*analysis.Rule]int
	totals  report.Totals // of what is left
}

// refusal is why a fix was not made in a record.
type refusal struct{ cause, place string }

func (f *fixer) work(pieces []format.Piece) *fixPart {
	part := &fixPart{applied: map[*analysis.Rule]int{}, texts: make([]string, 0, len(pieces))}
	for i := range pieces {
		piece, rec := &pieces[i], &f.inputs[0]
		text := piece.Text
		if piece.Parse(rec) {
			result := f.fix()
			if part.totals.Add(piece.IsRecord, result.Left); len(result.Applied) > 0 {
				text = part.take(piece, rec, result, f.diff)
			} else if doubt := rec.Loss(); doubt != nil {
				part.notes = append(part.notes, piece.Place()+" is passed through untouched. "+doubt.Message)
			}
			for _, cause := range result.Refusals {
				part.refused = append(part.refused, refusal{cause, piece.Place()})
			}
			for j := range result.Left {
				if left := &result.Left[j]; left.Oversize() {
					part.notes = append(part.notes, piece.Place()+" keeps a fault. "+left.Message)
				}
			}
		}
		if !f.diff {
			part.texts = append(part.texts, text)
		}
	}
	return part
}

// take counts a record's fixes, and returns its new text.
func (part *fixPart) take(piece *format.Piece, original *marc.Record, result analysis.Fixed, diff bool) string {
	text, err := piece.Encode(result.Record.Source)
	if err != nil {
		part.notes = append(part.notes, fmt.Sprintf("%s is left as it was, because %v. Save the file as UTF-8.", piece.Place(), err))
		return piece.Text
	}
	part.changed++
	for _, rule := range result.Applied {
		part.applied[rule]++
	}
	if diff {
		part.diffs = append(part.diffs, report.NewDiff(piece, original, result.Record))
	}
	return text
}

// lesson is how fixing some records changes their precedents, and whether the last stage has a part in that.
type lesson struct {
	gained, lost []precedent.Use
	shifted      bool
}

func (f *fixer) learn(pieces []format.Piece) (l lesson) {
	rec := heading.SeriesOnly()
	usesIn := func(source *marc.Record) []precedent.Use {
		source.Notation.Parse(source.Source, rec)
		return precedent.UsesIn(&f.view, rec)
	}
	for i := range pieces {
		if !pieces[i].IsRecord || !pieces[i].Parse(&f.inputs[0]) || f.inputs[0].HasFault(marc.GuessedEncoding) {
			continue
		}
		result := f.fix()
		if len(result.Applied) == 0 {
			continue
		}
		before, uses := usesIn(&f.inputs[0]), usesIn(result.Record)
		if last := &f.inputs[len(f.inputs)-1]; result.Record != last && result.Record.Loss() == nil && !slices.EqualFunc(uses, usesIn(last), precedent.Use.Equal) {
			l.shifted = true
		}
		if !slices.EqualFunc(before, uses, precedent.Use.Equal) {
			l.gained, l.lost = append(l.gained, uses...), append(l.lost, before...)
		}
	}
	return l
}

func (part *fixPart) merge(other *fixPart) {
	if part.applied == nil {
		part.applied = map[*analysis.Rule]int{}
	}
	for rule, n := range other.applied {
		part.applied[rule] += n
	}
	part.changed += other.changed
	part.totals.Merge(&other.totals)
}

// summary says what changed, by rule, and what is left.
func (part *fixPart) summary(wouldOnly, unsafe bool) string {
	var lines string
	total := 0
	for _, rule := range slices.SortedFunc(maps.Keys(part.applied), func(a, b *analysis.Rule) int {
		return cmp.Or(part.applied[b]-part.applied[a], strings.Compare(a.Name, b.Name))
	}) {
		total += part.applied[rule]
		lines += fmt.Sprintf("%10s  %s\n", wording.Number(part.applied[rule]), rule.Name)
	}
	verb, records := "Made", wording.Count(part.totals.Records, "record")
	if wouldOnly {
		verb = "Would make"
	}
	text := fmt.Sprintf("%s %s in %s of %s:\n%s", verb, wording.Count(total, "fix"), wording.Number(part.changed), records, lines)
	if total == 0 {
		text = "Changed nothing in " + records + ".\n"
	}
	text += "Left: " + part.totals.Faults() + "."
	if more := part.totals.Sum(analysis.Warning, analysis.Error).Unsafe; more > 0 && !unsafe {
		text += " --unsafe has a fix for " + wording.Number(more) + " of them."
	}
	return text
}
