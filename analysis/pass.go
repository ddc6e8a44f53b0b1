package analysis

import (
	"fmt"
	"slices"

	"marcls/analysis/internal/sign"
	"marcls/internal/authority"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/spec"
)

// Pass runs a Checker over one record after another, reusing its memory.
// It is what a rule sees, and serves one goroutine.
type Pass struct {
	*marc.Record
	*Options
	// Format defines the record's fields.
	Format *spec.Format
	// FirstFixOnly tells rules that nobody will see a finding's other fixes, so costly ones need not be made.
	FirstFixOnly bool
	// FixOnly, if set, is the one rule whose fixes Fix applies.
	FixOnly *Rule

	checker         *Checker
	rule            *active
	findings        []Finding
	dropped         Finding
	defs            []*spec.Field
	traits          []Trait
	view            heading.View
	hasView         bool
	verdicts        []authority.Verdict
	hasVerdicts     bool
	practice        practice
	accepted        int
	memos           []any // of Once
	places          []place
	lastIn, earlier []int                                // for hide
	records         uint32                               // that have been checked
	firsts          [1000]struct{ record, field uint32 } // by tag
	spare           [3]marc.Record                       // for the fix loop
}

// NewPass returns a pass over the checker's rules.
func (c *Checker) NewPass() *Pass { return &Pass{checker: c, Options: &c.options} }

// On turns the pass to a record, without checking it.
func (p *Pass) On(rec *marc.Record) *Pass {
	p.Record, p.Format, p.practice, p.accepted = rec, p.Formats.For(rec.Kind), unread, 0
	p.findings, p.defs, p.traits, p.hasView, p.hasVerdicts = p.findings[:0], p.defs[:0], p.traits[:0], false, false
	p.memos, p.places = p.memos[:0], p.places[:0]
	return p
}

// idle is the plan with no rules.
var idle plan

func (p *Pass) begin(rec *marc.Record) *plan {
	p.On(rec)
	plan := p.checker.plans[rec.Kind]()
	for _, p.rule = range plan.sole {
		if p.rule.Record(p); len(p.findings) > 0 {
			for i := range rec.Fields {
				rec.Fields[i].Broken = true
			}
			return &idle
		}
	}
	p.records++
	for i := range rec.Fields {
		f := &rec.Fields[i]
		if f.Num >= 0 && p.firsts[f.Num].record != p.records {
			p.firsts[f.Num].record, p.firsts[f.Num].field = p.records, uint32(i)
		}
		var def *spec.Field
		if f.As > 0 {
			def = p.Format.Numbered(f.As)
		} else {
			def = p.Format.Field(f.Tag)
		}
		var traits Trait
		if def != nil && def.Local {
			def, traits = nil, traitsOf(f, nil)&^OddShape
		} else {
			traits = traitsOf(f, def)
		}
		p.defs, p.traits = append(p.defs, def), append(p.traits, traits)
		for _, p.rule = range plan.gates[traits] {
			if !f.Broken {
				p.rule.Field(p, f)
			}
		}
	}
	return plan
}

// Check returns the findings of a record, in the order of their places. They hold until the next call.
// It marks as Broken the fields that a gate stops at, so a record is checked once.
func (p *Pass) Check(rec *marc.Record) []Finding {
	plan := p.begin(rec)
	for i := range rec.Fields {
		f := &rec.Fields[i]
		if f.Broken {
			continue
		}
		for _, p.rule = range plan.every[p.traits[i]] {
			p.rule.Field(p, f)
		}
		if f.As >= 0 {
			p.runSteps(plan.byTag[f.As], f)
		}
	}
	for _, p.rule = range plan.record {
		p.rule.Record(p)
	}
	p.settle()
	return p.findings
}

func (p *Pass) runSteps(steps []*step, f *marc.Field) {
	codes := sign.Code(0)
	for i := range f.Subs {
		codes |= sign.Code(f.Subs[i].Code)
	}
	signs, isRead := sign.Set(0), false
	for _, s := range steps {
		if s.Codes&codes == 0 || s.NotASCII && f.Plain {
			continue
		} else if s.Signs != 0 && !isRead {
			signs, isRead = sign.In(f), true
		}
		if s.Signs == 0 || s.Signs&signs != 0 {
			p.rule = s.active
			s.Check(p, f)
		}
	}
}

// Actions returns what is offered on a field of the record last checked, apart from the fixes of its findings.
func (p *Pass) Actions(f *marc.Field) []Fix {
	if p.inDoubt() {
		return nil
	}
	var fixes []Fix
	for _, a := range p.checker.rules {
		if a.Actions != nil && !f.Broken && slices.Contains(a.ActionTags, f.As) && slices.Contains(a.Kinds, p.Kind) {
			fixes = append(fixes, a.Actions(p, f)...)
		}
	}
	for i := range fixes {
		p.guardSize(&fixes[i], new(shared[string]))
	}
	return slices.DeleteFunc(fixes, p.touchesBroken)
}

// Report adds a finding in a field, or with a nil field in the record. The pointer holds until the next call.
func (p *Pass) Report(f *marc.Field, span marc.Span, format string, args ...any) *Finding {
	return p.Say(f, span, fmt.Sprintf(format, args...))
}

// Say is Report for a message that is ready.
func (p *Pass) Say(f *marc.Field, span marc.Span, message string) *Finding {
	if f != nil && f.Broken && !p.rule.Gate || p.rule.Practice && !p.FollowsLC() {
		p.dropped = Finding{}
		return &p.dropped
	}
	finding := p.add(span, message)
	if f != nil {
		finding.Field, f.Broken = f.Index, f.Broken || p.rule.Gate
	}
	return finding
}

func (p *Pass) add(span marc.Span, message string) *Finding {
	p.findings = append(p.findings, Finding{Rule: p.rule.Rule, Severity: p.rule.level, Field: -1, Span: span, Message: message, order: p.rule.order})
	return &p.findings[len(p.findings)-1]
}

// ReportFaults reports the faults of one kind that the parser found.
func (p *Pass) ReportFaults(kind marc.FaultKind) {
	for i := range p.Faults {
		if fault := &p.Faults[i]; fault.Kind == kind {
			finding := p.add(fault.Span, fault.Message)
			if finding.mendsDoubt = fault.Lossy; fault.Slight {
				finding.Severity = Hint
			}
			if finding.Field = fault.Field; fault.Repair.Title != "" {
				finding.Fix(fault.Repair.Safe, fault.Repair.Title, marc.Change{Op: marc.OpRepair, At: fault.Field, Edit: fault.Repair.Edit})
			}
		}
	}
}

// Def returns the definition that a field is checked against: for an 880, that of its linked field.
// It is nil for a field that is undefined or local.
func (p *Pass) Def(f *marc.Field) *spec.Field { return p.defs[f.Index] }

// Has reports whether a field has one of the traits.
func (p *Pass) Has(f *marc.Field, traits Trait) bool { return p.traits[f.Index]&traits != 0 }

// Series returns the record's series statements and entries, paired.
func (p *Pass) Series() *heading.View {
	if !p.hasView {
		p.view.Read(p.Record)
		p.hasView = true
	}
	return &p.view
}

// IsWhole reports whether the record can be faulted for a field that it lacks:
// it has a leader, and no line that might be that field.
func (p *Pass) IsWhole() bool { return p.Leader != "" && p.Loss() == nil }

// Part returns the place of part of a subfield's value.
func (p *Pass) Part(s *marc.Subfield, from, to int) marc.Span {
	return p.Within(s.Data, s.Value, from, to)
}

// Ending returns the place of the last word of a subfield, where its closing punctuation is or should be.
func (p *Pass) Ending(s *marc.Subfield) marc.Span {
	value := marc.TrimRight(s.Value)
	start := len(value)
	for start > 0 && value[start-1] < 0x80 && !marc.IsLetter(value[start-1]) && !marc.IsDigit(value[start-1]) {
		start--
	}
	for start > 0 && value[start-1] != ' ' {
		start--
	}
	return p.Part(s, start, len(value))
}

// Positions returns the place of some characters of a control field.
func (p *Pass) Positions(f *marc.Field, from, to int) marc.Span {
	return p.Record.Positions(f, from, to)
}

// Indicator returns the place of indicator 0 or 1, or of the tag where a blank one is not written.
func (p *Pass) Indicator(f *marc.Field, which int) marc.Span {
	if f.IndSpan[which].Len() == 0 {
		return f.TagSpan
	}
	return f.IndSpan[which]
}
