package series

import (
	"marcls/analysis"
	"marcls/internal/authority"
	"marcls/internal/marc"
)

// Chosen returns the fix that makes a 490 or an 8XX stand for a series which a person has chosen. The 642 gives the
// form of the numbering, and the 645 says whether there is to be an 8XX at all. It has no changes if the field is neither.
func Chosen(p *analysis.Pass, f *marc.Field, series *authority.Series) analysis.Fix {
	s, e := ownStatement(p, f), ownEntry(p, f)
	if s != nil && len(s.Entries) > 0 {
		e = s.Entries[len(s.Entries)-1].Entry
	}
	ground := " (per authority " + series.ID + ")"
	switch untraced := series.Untraced(p.Institution); {
	case e != nil && untraced:
		return withoutEntry(p, e, ground)
	case e != nil:
		access := series.Access(numberFor(e), p.Institution)
		changes := withHeading(p, e, access)
		if len(changes) > 0 && s != nil && !s.Traced() {
			changes = append(changes, p.WithLinkedIndicator(f, 0, '1')...)
		}
		return analysis.Fix{Title: "Change to " + access.String() + ground, Changes: changes}
	case s == nil:
		return analysis.Fix{}
	case untraced:
		return analysis.Fix{Title: "Give the series in a 490 0# alone" + ground, Changes: p.WithLinkedIndicator(f, 0, '0')}
	}
	derived := s.Derive(p.Language(), p.KeepsArticle())
	if len(derived) == 0 {
		return analysis.Fix{}
	}
	return trace(p, s, proposal{access: authorized(p, s, series, derived), ground: "per authority " + series.ID})
}
