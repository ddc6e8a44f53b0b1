package analysis

import (
	"marcls/internal/authority"
	"marcls/internal/marc"
)

// Headings returns what the authority records say of each heading in the record. With none loaded, it is empty.
func (p *Pass) Headings() []authority.Verdict {
	if !p.hasVerdicts {
		p.verdicts, p.hasVerdicts = p.verdicts[:0], true
		for i := 0; i < len(p.Fields) && !p.Authorities.IsEmpty(); i++ {
			if a := authority.AccessOf(p.Record, &p.Fields[i]); a != nil {
				p.verdicts = append(p.verdicts, p.Authorities.Verify(a))
			}
		}
	}
	return p.verdicts
}

// Heading is like Headings, for one field. It returns nil if that has no heading.
func (p *Pass) Heading(f *marc.Field) *authority.Verdict {
	for i := range p.Headings() {
		if p.verdicts[i].Field == f {
			return &p.verdicts[i]
		}
	}
	return nil
}

// LacksAuthorities reports whether some of the records that the settings name are not at hand.
func (o *Options) LacksAuthorities() bool { return o.Unloaded || o.Authorities.Err() != nil }
