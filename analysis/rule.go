// Package analysis runs rules over MARC records and applies their fixes. The rules
// are in its subpackages, a family in each. They know neither LSP nor any notation.
package analysis

import (
	"fmt"

	"marcls/analysis/internal/sign"
	"marcls/internal/marc"
	"marcls/internal/spec"
)

// Severity is how much a finding matters.
type Severity uint8

// The severities. An error breaks the standard; a warning breaks current practice.
const (
	Off Severity = iota
	Hint
	Info
	Warning
	Error
)

var severityNames = [...]string{"off", "hint", "info", "warning", "error"}

func (s Severity) String() string { return severityNames[s] }

// Rule is one check, with all that its page says.
type Rule struct {
	Name    string
	Family  string
	Level   Severity
	Summary string // one line: what it finds
	Doc     string // why that matters, and what the fix does
	Source  string // the standard or guideline behind it
	Example Example

	// Kinds limits the rule to some formats. With none it runs on all.
	Kinds []spec.Kind
	// Field is called for each field with one of Tags, or with no Tags for every field.
	// An 880 counts as the field that it stands for.
	Tags  []int
	Field func(*Pass, *marc.Field)
	// Rows, if set, are Field in parts, each of which is spared the fields that it could find nothing in.
	Rows []sign.Row[*Pass]
	// When spares a rule with no Tags the fields that have none of these traits. It must not change what the rule finds.
	When Trait
	// Record is called once for each record.
	Record func(*Pass)

	// Gate marks a Field rule whose findings put the whole field in doubt. It runs first,
	// even when it is turned off, and keeps other rules and their fixes from that field.
	Gate bool
	// Hides names the rules whose findings in the same field would only repeat this one's.
	Hides []string
	// Sole marks a rule whose finding makes all others in the record meaningless, and their fixes dangerous.
	// Like a gate, it runs even when it is turned off.
	Sole bool
	// Practice marks a rule of LC and PCC practice, not of MARC 21. It is silent on a record that follows other conventions.
	Practice bool
	// Stepwise marks a rule whose fix is made in a round of its own, after those of all earlier rules.
	Stepwise bool
	// OptIn marks a rule that is off until it is given a level, or selected, by its own name.
	OptIn bool
	// Learns marks a rule whose findings depend on the other records of the file.
	Learns bool
	// Actions returns what an editor offers on a field with one of ActionTags, whatever is found there.
	ActionTags []int
	Actions    func(*Pass, *marc.Field) []Fix
}

// DefaultLevel returns the level that the rule has when nothing is set.
func (r *Rule) DefaultLevel() Severity {
	if r.OptIn {
		return Off
	}
	return r.Level
}

// Example shows a rule at work, in mnemonic text. The tests run it.
type Example struct {
	Bad  string // fields that the rule reports
	Good string // the same, put right; for a rule with a fix, by that fix
	// Context is what else it takes: the other records of the file, or authority records.
	Context string
	// Settings are lines of .marcls.toml that it takes.
	Settings string
}

// Finding is one fault in one place.
type Finding struct {
	Rule     *Rule
	Severity Severity
	Field    int       // its place in the record's fields, or -1
	Span     marc.Span // in the record's source
	Message  string
	Related  []Related
	Fixes    []Fix // the preferred one first
	// Manual means that the fixes are only offered: a batch run leaves them.
	Manual bool
	// Vouched means that the fix may reword a heading that has a $0: it gives the heading of that record, or the library has asked for it.
	Vouched bool
	// Apart, if set, lets a fix that adds or removes fields be made together with others of its rule whose Apart differs.
	Apart string
	// Refusal says why the rule's fix is not offered, if that is a fault of the rule.
	Refusal string
	// Element is set if the fault is only that the format does not define a field or a subfield. A library may mean to use it.
	Element Element
	// About tells the finding from others of its rule in the same field, where their order would not. It is stored when the finding is accepted.
	About string

	order      int  // of its rule
	ordinal    int  // among those of its rule in its field, from 0
	mendsDoubt bool // it is about what puts the reading in doubt
	oversize   bool // its fix would make the record too large for binary MARC
}

// Element is a field, or with a Code a subfield, of one format. It shares no memory with a record.
type Element struct {
	Kind spec.Kind
	Tag  string
	Code byte
}

func (e Element) String() string {
	if e.Code == 0 {
		return e.Tag
	}
	return e.Tag + " $" + string(e.Code)
}

// Related is another place that bears on a finding.
type Related struct {
	Span    marc.Span
	Message string
}

// Fix is a set of changes that is made as one.
type Fix struct {
	Title string
	// Safe means that no cataloger could want another result, and that it erases no evidence.
	Safe    bool
	Changes []marc.Change
}

// Fix adds a fix.
func (f *Finding) Fix(safe bool, title string, changes ...marc.Change) *Finding {
	f.Fixes = append(f.Fixes, Fix{title, safe, changes})
	return f
}

// See points to another field.
func (f *Finding) See(other *marc.Field, format string, args ...any) *Finding {
	f.Related = append(f.Related, Related{other.Span, fmt.Sprintf(format, args...)})
	return f
}

// BatchFix returns the fix that a batch run applies, or nil.
func (f *Finding) BatchFix(unsafe bool) *Fix {
	if len(f.Fixes) == 0 || f.Manual || !f.Fixes[0].Safe && !unsafe {
		return nil
	}
	return &f.Fixes[0]
}

// Family puts rules in a family, for some formats or, with none given, for all.
func Family(name string, kinds []spec.Kind, rules ...*Rule) []*Rule {
	for _, r := range rules {
		if r.Family = name; r.Kinds == nil {
			r.Kinds = kinds
		}
	}
	return rules
}
