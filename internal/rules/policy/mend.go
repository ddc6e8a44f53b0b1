package policy

import (
	"fmt"
	"slices"
	"sync"

	"marcls/analysis"
	"marcls/internal/marc"
)

// outcome is the changes that a fix makes in a record, or why it makes none: an obstacle in the record, or a fault of the policy.
type outcome struct {
	changes           []marc.Change
	obstacle, refusal string
}

// site is the breaches of one condition in one field, which is known by its Index.
type site struct {
	*condition
	field int
}

func (b breach) site() site { return site{b.condition, max(b.at.Field, gone)} }

// mending works out the fixes for the breaches of one record. They are mended together, but for those that are accepted or meet an obstacle.
type mending struct {
	*Policy
	pass     *analysis.Pass
	together *outcome
	stuck    map[site]*outcome
}

func (m *mending) isAccepted(s site) bool {
	return s.field >= gone && m.pass.HasAccepted(s.anchor(m.pass.Record, s.field))
}

func (m *mending) alone(found []breach, at site) *outcome {
	return m.mend(m.pass.Record, found, func(s site) bool { return s == at })
}

func (m *mending) all(found []breach) *outcome {
	isWanted := func(s site) bool { return m.stuck[s] == nil && !m.isAccepted(s) }
	o := m.mend(m.pass.Record, found, isWanted)
	if o.obstacle == "" || len(found) == 1 {
		return o
	}
	m.stuck = map[site]*outcome{}
	for _, b := range found {
		if own := m.alone(found, b.site()); own.obstacle != "" {
			m.stuck[b.site()] = own
		}
	}
	return m.mend(m.pass.Record, found, isWanted)
}

func (m *mending) offerFor(finding *analysis.Finding, found []breach, b breach) {
	if m.isAccepted(b.site()) {
		m.offer(finding, m.alone(found, b.site()), "")
		return
	} else if m.together == nil {
		m.together = m.all(found)
	}
	if o := m.stuck[b.site()]; o != nil {
		m.offer(finding, o, "")
	} else if m.offer(finding, m.together, ""); !m.pass.FirstFixOnly && b.at.Field >= 0 && len(m.together.changes) > 1 {
		if o := m.alone(found, b.site()); len(o.changes) > 0 && len(o.changes) < len(m.together.changes) {
			m.offer(finding, o, " (here only)")
		}
	}
}

func (p *Policy) offer(finding *analysis.Finding, o *outcome, note string) {
	switch {
	case o.refusal != "":
		finding.Refusal = fmt.Sprintf("The fix of the policy %s is refused, because %s.", p.Name, o.refusal)
		finding.Message += " " + finding.Refusal
	case o.obstacle != "":
		finding.Message += " There is no fix, because " + o.obstacle + "."
	default:
		finding.Fix(p.Safe, p.title+note, o.changes...)
	}
}

var drafts = sync.Pool{New: func() any { return new(draft) }}

// mend runs the fix for one breach after another, of those that isWanted accepts. Each run must leave fewer breaches, so
// that a record which has been fixed has none, and a second run changes nothing.
func (p *Policy) mend(rec *marc.Record, found []breach, isWanted func(site) bool) *outcome {
	d := drafts.Get().(*draft)
	defer drafts.Put(d)
	d.start(rec)
	for {
		next := slices.IndexFunc(found, func(b breach) bool { return isWanted(site{b.condition, d.indexOf(b.at)}) })
		if next < 0 {
			break
		}
		d.breach, d.field, d.lacking = found[next], d.indexOf(found[next].at), ""
		for _, st := range p.steps {
			if allHold(st.guard, &d.Record) {
				st.act(d, st)
				d.settle()
			}
		}
		before := len(found)
		d.left = p.breaches(d.left[:0], &d.Record)
		switch found = d.left; {
		case d.refusal != "":
			return &outcome{refusal: d.refusal}
		case d.missing == "it" && d.field != gone:
			return &outcome{refusal: "a step copies from or to what an earlier one has deleted"}
		case d.missing != "":
			return d.lackOf(d.missing)
		case len(found) < before:
		case d.lacking != "" && (d.lacking != "it" || d.field == gone):
			return d.lackOf(d.lacking)
		default:
			return &outcome{refusal: "the record would still break that policy (" + found[min(next, len(found)-1)].text + ")"}
		}
	}
	if loss := d.loss(); loss != "" {
		return &outcome{obstacle: loss}
	} else if changes, ok := d.changes(); ok {
		return &outcome{changes: changes}
	}
	return d.lackOf("field to show how a new one is written")
}

// lackOf is the outcome when the record has none of something. "it" is what the broken condition asks for.
func (d *draft) lackOf(what string) *outcome {
	if what == "it" {
		what = d.tests[0].selector.text
	}
	return &outcome{obstacle: "the record has no " + what}
}
