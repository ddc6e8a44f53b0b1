package headings

import (
	"errors"
	"fmt"

	"marcls/analysis"
	"marcls/analysis/series"
	"marcls/internal/authority"
	"marcls/internal/marc"
)

// Choose returns the fix that writes an authority record, which a person has chosen, into a heading or a 490.
// n is the number of the heading's subfields that it stands for.
func Choose(p *analysis.Pass, f *marc.Field, n int, chosen *marc.Record) (analysis.Fix, error) {
	r, a := authority.Describe(chosen), authority.AccessOf(p.Record, f)
	var fix analysis.Fix
	switch s := authority.SeriesOf(chosen); {
	case r == nil:
		return fix, errors.New("that record establishes no heading")
	case r.IsDeleted() && chosen.First(682) != nil:
		return fix, fmt.Errorf("%s has been deleted. Its note says: %s", cite(r), chosen.First(682).Join("ia0"))
	case r.IsDeleted():
		return fix, fmt.Errorf("%s has been deleted, and names no successor", cite(r))
	case s != nil && (f.Num == 490 || f.Num/100 == 8):
		fix = series.Chosen(p, f, s)
		for i := range fix.Changes {
			if c := &fix.Changes[i]; c.Op == marc.OpReplace && c.Field.Num/100 == 8 && c.Field.Num != 880 {
				authority.Relink(fix.Changes[i:], r, r.IsOtherLCCN)
			}
		}
	case a != nil:
		fix = analysis.Fix{Title: fmt.Sprintf(`Use "%s" (per %s)`, r, cite(r)), Changes: a.Chosen(n, r, !p.Punctuation().Omitted)}
	}
	if len(fix.Changes) == 0 {
		return fix, fmt.Errorf(`this %s cannot take "%s" (%s in %s), so enter it in the field where it belongs`, f.Tag, r, r.Kind.Tag(1), cite(r))
	}
	return fix, nil
}
