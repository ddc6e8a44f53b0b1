package analysis

import (
	"slices"
	"strings"

	"marcls/internal/format/iso2709"
	"marcls/internal/marc"
)

// inDoubt reports whether the record may not have been read as it was meant.
func (p *Pass) inDoubt() bool { return p.Loss() != nil || p.HasStrayBytes() }

// guardFixes holds back the fixes that the state of the record makes untrustworthy, whatever their rules think.
func (p *Pass) guardFixes() {
	hasFixes := false
	for i := range p.findings {
		hasFixes = hasFixes || len(p.findings[i].Fixes) > 0
	}
	if !hasFixes {
		return
	} else if p.inDoubt() {
		p.guardDoubt()
		return
	}
	var sizes shared[string]
	for i := range p.findings {
		f := &p.findings[i]
		if len(p.Cells) > 0 { // a grid has no cell for some positions
			f.Fixes = slices.DeleteFunc(f.Fixes, func(fix Fix) bool {
				_, err := p.Apply(fix.Changes, new(marc.Record))
				return err != nil
			})
		}
		if len(f.Fixes) > 0 && (f.Rule.Family == "series" || f.Rule.Family == "headings") && p.LacksAuthorities() { // the heading may be established as it is
			f.Message += " The authority or learn-from records are not loaded, so verify this."
			f.Manual = true
			for j := range f.Fixes {
				f.Fixes[j].Safe = false
			}
		}
		for j := range f.Fixes {
			if excess := p.guardSize(&f.Fixes[j], &sizes); excess != "" && j == 0 {
				f.Message += " Its fix would make " + excess + ", which is more than binary MARC holds."
				f.Manual, f.oversize = true, true
			}
			f.Fixes[j].Safe = f.Fixes[j].Safe && !f.oversize
		}
	}
}

// guardDoubt leaves only the repairs of the doubt itself. A batch run makes those only if together they end it.
func (p *Pass) guardDoubt() {
	doubts, repairs, safe := 0, 0, true
	for i := range p.Faults {
		if p.Faults[i].Lossy {
			doubts++
		}
	}
	for i := range p.findings {
		if f := &p.findings[i]; !f.mendsDoubt {
			f.Fixes = nil
		} else if len(f.Fixes) > 0 {
			repairs, safe = repairs+1, safe && f.Fixes[0].Safe
		}
	}
	for i := range p.findings {
		if f := &p.findings[i]; len(f.Fixes) > 0 {
			f.Fixes[0].Safe, f.Manual = safe, repairs < doubts || p.HasStrayBytes()
		}
	}
}

// nearsLimit reports whether a record is large enough for fixes to take it, or a field of it, past what binary MARC holds.
func (p *Pass) nearsLimit() bool {
	type nearness bool
	return len(p.Source) > iso2709.MaxRecordSize/4 || len(p.Source) > iso2709.MaxFieldSize/4 && bool(Once(p, func() nearness {
		return nearness(slices.ContainsFunc(p.Fields, func(f marc.Field) bool { return f.Span.Len() > iso2709.MaxFieldSize/4 }))
	}))
}

// size returns the bytes of the record as binary MARC.
func (p *Pass) size() int {
	type bytes int
	return int(Once(p, func() bytes { return bytes(iso2709.RecordSize(p.Record)) }))
}

// guardSize marks a fix that would pass a limit of binary MARC, and says which.
func (p *Pass) guardSize(fix *Fix, sizes *shared[string]) (excess string) {
	if len(fix.Changes) == 0 || fix.Changes[0].Op == marc.OpRepair || !p.nearsLimit() {
		return ""
	}
	if excess = sizes.of(fix.Changes, func() string { return iso2709.Excess(p.Record, fix.Changes, p.size) }); excess != "" {
		fix.Safe, fix.Title = false, strings.TrimSuffix(fix.Title, ".")+" (this makes "+excess+")"
	}
	return excess
}

// Oversize reports whether the finding's fix is held back because it would make the record too large for binary MARC.
func (f *Finding) Oversize() bool { return f.oversize }
