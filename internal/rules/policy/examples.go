package policy

import (
	"fmt"
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/internal/format/notation"
	"marcls/internal/marc"
	"marcls/internal/spec"
)

// HasExamples reports whether there is anything to verify.
func (p *Policy) HasExamples() bool { return p.Bad != "" || p.Good != "" }

// record reads an example. One with no leader is a book, or the plainest record of the policy's format.
func (p *Policy) record(text string) (*marc.Record, error) {
	var lines []string
	for line := range strings.Lines(strings.TrimSpace(text)) {
		lines = append(lines, strings.TrimLeft(line, " \t"))
	}
	if !strings.Contains(text, "=LDR") {
		lines = slices.Insert(lines, 0, "=LDR  00000n"+map[spec.Kind]string{spec.Bibliographic: "am", spec.Authority: "z ", spec.Holdings: "x "}[p.Kind]+" a2200000 i 4500\n")
	}
	rec := new(marc.Record)
	if new(notation.Text).Parse(strings.Join(lines, "")+"\n", rec); rec.Loss() != nil {
		return nil, fmt.Errorf("cannot be read: %s", rec.Loss().Message)
	}
	return rec, nil
}

// Verify runs the policy's examples, and returns what is wrong. all, which runs every policy, shows those that undo its fix.
func (p *Policy) Verify(all *analysis.Checker) (faults []string) {
	alone := analysis.NewChecker([]*analysis.Rule{p.Rule}, analysis.Options{Levels: map[string]analysis.Severity{p.Name: analysis.Warning}}).NewPass()
	with := func(key, text string, try func(*marc.Record) string) {
		if text == "" {
			return
		} else if rec, err := p.record(text); err != nil {
			faults = append(faults, fmt.Sprintf("%s %v", key, err))
		} else if fault := try(rec); fault != "" {
			faults = append(faults, key+" "+fault)
		}
	}
	with("good", p.Good, func(rec *marc.Record) string {
		if found := alone.Check(rec); len(found) > 0 {
			return "is reported: " + found[0].Message
		}
		return ""
	})
	with("bad", p.Bad, func(rec *marc.Record) string { return p.tryBad(rec, alone) })
	with("bad", p.Bad, func(rec *marc.Record) string {
		if refusals := all.NewPass().Fix(rec, true).Refusals; len(faults) == 0 && len(refusals) > 0 {
			return "shows a clash: " + strings.Join(refusals, " ")
		}
		return ""
	})
	return faults
}

func (p *Policy) tryBad(rec *marc.Record, alone *analysis.Pass) string {
	if !allHold(p.when, rec) {
		return "is not reported, because it does not meet when"
	} else if len(alone.Check(rec)) == 0 {
		return "is not reported"
	} else if len(p.steps) == 0 {
		return ""
	}
	result := alone.Fix(rec, true)
	if len(result.Left) > 0 {
		return "is not mended: " + result.Left[0].Message
	} else if p.Fixed == "" {
		return ""
	}
	want, err := p.record(p.Fixed)
	if err != nil {
		return "is mended, but fixed " + err.Error()
	} else if !slices.EqualFunc(want.Fields, result.Record.Fields, func(a, b marc.Field) bool { return a.Equal(&b, marc.Equivalent) }) {
		return "does not become fixed, but:\n" + strings.TrimSpace(result.Record.Source)
	}
	return ""
}
