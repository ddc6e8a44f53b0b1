package analysis

import (
	"cmp"
	"slices"
	"sort"

	"marcls/internal/marc"
)

// settle drops the findings that are hidden or accepted and the fixes that cannot be trusted, and sorts the rest.
func (p *Pass) settle() {
	var broken shared[bool]
	var reworded shared[byte]
	p.hide()
	for i := range p.findings {
		f := &p.findings[i]
		if a := p.checker.rules[f.order]; a.set && f.Severity != Off {
			// Raising a hint asks for its fix too. Any other fix is manual because it may do harm.
			f.Severity, f.Manual = a.level, f.Manual && (f.Severity != Hint || a.level == Hint)
		}
		if !f.Rule.Gate {
			f.Fixes = slices.DeleteFunc(f.Fixes, func(fix Fix) bool { return broken.of(fix.Changes, func() bool { return p.touchesBroken(fix) }) })
		}
		p.nameFields(f.Fixes)
		p.guardLinks(f, &reworded)
	}
	p.findings = slices.DeleteFunc(p.findings, func(f Finding) bool { return f.Severity == Off })
	p.number()
	p.guardFixes()
	p.dropAccepted()
	if len(p.findings) > 1 {
		sort.Stable(byPlace{p.findings, p.Notation.IsText()})
	}
}

type byPlace struct {
	findings []Finding
	isText   bool
}

func (s byPlace) Len() int      { return len(s.findings) }
func (s byPlace) Swap(i, j int) { s.findings[i], s.findings[j] = s.findings[j], s.findings[i] }

func (s byPlace) Less(i, j int) bool {
	a, b := &s.findings[i], &s.findings[j]
	if !s.isText && a.Field != b.Field {
		return a.Field < b.Field
	}
	return cmp.Or(a.Span.Start-b.Span.Start, a.order-b.order) < 0
}

// hide turns off the findings that another in the same field would only repeat.
func (p *Pass) hide() {
	p.lastIn, p.earlier = p.lastIn[:0], p.earlier[:0] // chains of the findings in each field, from 1
	for i := range p.findings {
		f := &p.findings[i]
		if len(f.Rule.Hides) == 0 {
			continue
		} else if len(p.lastIn) == 0 {
			p.lastIn = append(p.lastIn, make([]int, len(p.Fields)+1)...)
			for j := range p.findings {
				last := &p.lastIn[p.findings[j].Field+1]
				p.earlier, *last = append(p.earlier, *last), j+1
			}
		}
		for j := p.lastIn[f.Field+1]; j > 0; j = p.earlier[j-1] {
			if g := &p.findings[j-1]; slices.Contains(f.Rule.Hides, g.Rule.Name) {
				g.Severity = Off
			}
		}
	}
}

func (p *Pass) touchesBroken(fix Fix) bool {
	for i := range fix.Changes {
		if c := &fix.Changes[i]; (c.Op == marc.OpReplace || c.Op == marc.OpDelete) && p.Fields[c.At].Broken {
			return true
		}
	}
	return len(fix.Changes) == 0
}
