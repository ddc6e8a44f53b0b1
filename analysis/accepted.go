package analysis

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/spec"
)

// Acceptance names a finding that a cataloger has looked at and wants left as it is. Nothing in it depends on
// the record's notation, encoding or place in its file. It is stored, so how each part is worded must not change.
type Acceptance struct {
	Record string // the 001 or, without one, the words of the title
	Rule   string
	Field  string // the content, so that the acceptance lapses when that changes
	Which  string // what tells it from other findings of the rule in the field, or ""
}

// Accepted is a set of acceptances. For each it also holds its record alone, and its record and field.
type Accepted map[Acceptance]bool

// Add puts an acceptance in the set, and reports whether it is new.
func (set Accepted) Add(a Acceptance) bool {
	isNew := !set[a]
	set[a], set[Acceptance{Record: a.Record}], set[Acceptance{Record: a.Record, Field: a.Field}] = true, true, true
	return isNew
}

// Acceptance returns what would accept a finding of the record last checked.
func (p *Pass) Acceptance(f *Finding) Acceptance {
	a := Acceptance{Record: p.recordName(), Rule: f.Rule.Name, Which: f.About}
	switch {
	case f.Field >= 0:
		a.Field = fieldText(&p.Fields[f.Field])
	case f.Span.Len() > 0 && !p.IsDamaged():
		a.Field = shortened(p.Text(f.Span))
	default:
		a.Field = shortened(p.Source)
	}
	if f.Element.Code != 0 {
		a.Which = "$" + string(f.Element.Code)
	} else if a.Which == "" && f.ordinal > 0 {
		a.Which = strconv.Itoa(f.ordinal + 1)
	}
	return a
}

func (p *Pass) recordName() string {
	if id := p.ID(); id != "" {
		return shortened(id)
	}
	return shortened("title: " + heading.Fold(p.Title()))
}

// fieldText writes a field without what a conversion may change: the lengths and the encoding in the leader, and spaces around a value.
func fieldText(f *marc.Field) string {
	value := f.Value
	if f.Num == 0 && len(value) == spec.LeaderLength {
		statusToControl, counts, levelToEnd := value[5:9], spec.IndicatorAndCodeCounts.In(value), value[17:]
		value = "....." + statusToControl + "." + counts + "....." + levelToEnd
	}
	if f.Control {
		return shortened(f.Tag + " " + strings.ReplaceAll(strings.TrimRight(value, " "), " ", "#"))
	}
	text := f.Tag + " " + strings.ReplaceAll(string(f.Ind[:]), " ", "#")
	for _, s := range f.Subs {
		text += " $" + string(s.Code) + " " + strings.ReplaceAll(strings.Trim(s.Value, " "), "$", "{dollar}")
	}
	return shortened(text)
}

// shortened returns text as a person can read it in a file. If that loses anything, a checksum of the whole follows.
func shortened(text string) string {
	const longest = 160
	text = marc.Composed(text)
	shown := []rune(strings.Map(func(r rune) rune {
		if r < ' ' || r == 0x7f {
			return ' '
		}
		return r
	}, text))
	if len(shown) <= longest && string(shown) == text {
		return text
	}
	return fmt.Sprintf("%s... [%.8x]", string(shown[:min(len(shown), longest)]), sha256.Sum256([]byte(text)))
}

// number counts each rule's findings in a field, in the order in which the rule made them.
func (p *Pass) number() {
	for i := 1; i < len(p.findings); i++ {
		if f, before := &p.findings[i], &p.findings[i-1]; f.Rule == before.Rule && f.Field == before.Field && f.Field >= 0 {
			f.ordinal = before.ordinal + 1
		}
	}
}

// dropAccepted takes out the accepted findings. It keeps a batch run from their fields, since any change would make them lapse.
func (p *Pass) dropAccepted() {
	if len(p.findings) == 0 || len(p.Accepted) == 0 {
		return
	}
	name := p.recordName()
	if !p.Accepted[Acceptance{Record: name}] {
		return
	}
	found := len(p.findings)
	p.findings = slices.DeleteFunc(p.findings, func(f Finding) bool { return p.Accepted[p.Acceptance(&f)] })
	p.accepted = found - len(p.findings)
	changesAccepted := func(c marc.Change) bool {
		return c.Op != marc.OpInsert && c.At >= 0 && p.HasAccepted(&p.Fields[c.At])
	}
	for i := range p.findings {
		if f := &p.findings[i]; f.BatchFix(true) != nil && slices.ContainsFunc(f.Fixes[0].Changes, changesAccepted) {
			f.Manual, f.Message = true, f.Message+" A batch fix leaves this, since the field has an accepted finding."
		}
	}
}

// AcceptedCount returns the number of findings that the last check left out because they are accepted.
func (p *Pass) AcceptedCount() int { return p.accepted }

// HasAccepted reports whether a field has an accepted finding, which a change would make lapse.
func (p *Pass) HasAccepted(f *marc.Field) bool {
	if len(p.Accepted) == 0 {
		return false
	}
	name := p.recordName()
	return p.Accepted[Acceptance{Record: name}] && p.Accepted[Acceptance{Record: name, Field: fieldText(f)}]
}
