package table

import (
	"strings"

	"marcls/analysis"
	"marcls/analysis/internal/sign"
	"marcls/internal/marc"
)

// Field is a row about a field as a whole. It is a fault when all that the row gives is true.
type Field struct {
	Tags       string
	Ind1, Ind2 string // the values, with # for a blank; after "not ", all others
	Has, Lacks string // one of these subfields; all of these
	With       string // the record has one of these tags
	Without    string // it has none of these
	When       func(*analysis.Pass, *marc.Field) bool
	Says       string // after the field's name

	Remedy
	SetInd1, SetInd2 string
	Mend             func(*analysis.Pass, *marc.Field) []marc.Change

	with, without []int
}

func (r Field) prepare() sign.Row[*analysis.Pass] {
	r.with, r.without = Tags(r.With), Tags(r.Without)
	return sign.Row[*analysis.Pass]{Tags: Tags(r.Tags), Codes: sign.CodesOf(r.Has), Check: r.check}
}

func isAmong(value byte, values string) bool {
	if values == "" {
		return true
	} else if value == ' ' {
		value = '#'
	}
	values, negated := strings.CutPrefix(values, "not ")
	return (strings.IndexByte(values, value) >= 0) != negated
}

// HasAny reports whether a field has a subfield with one of the codes.
func HasAny(f *marc.Field, codes string) bool {
	for i := range f.Subs {
		if strings.IndexByte(codes, f.Subs[i].Code) >= 0 {
			return true
		}
	}
	return false
}

func (r *Field) check(p *analysis.Pass, f *marc.Field) {
	if !isAmong(f.Ind[0], r.Ind1) || !isAmong(f.Ind[1], r.Ind2) || r.Has != "" && !HasAny(f, r.Has) {
		return
	} else if r.Lacks != "" && HasAny(f, r.Lacks) || r.When != nil && !r.When(p, f) {
		return
	} else if r.With+r.Without != "" && (f.Num == 880 || !p.IsWhole()) {
		return
	} else if r.With != "" && p.First(r.with...) == nil || r.Without != "" && p.First(r.without...) != nil {
		return
	}
	span := f.TagSpan
	var changes []marc.Change
	for which, value := range [2]string{r.SetInd1, r.SetInd2} {
		if value != "" {
			span, changes = p.Indicator(f, which), []marc.Change{marc.WithIndicator(f, which, strings.ReplaceAll(value, "#", " ")[0])}
		}
	}
	if r.Mend != nil {
		changes = r.Mend(p, f)
	}
	if span.Len() == 0 {
		span = f.Span
	}
	r.offer(p.Say(f, span, f.Name()+" "+r.Says), changes...)
}
