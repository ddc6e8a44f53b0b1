package authority

import (
	"slices"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

// Stem is the start of a heading of any kind, as far as it is one thing: a name, a name and
// a title, or a subject down to one of its subdivisions. It leaves out relators and numbering.
type Stem struct {
	Subs   []marc.Subfield // without the punctuation that closes the last
	First  int             // the place of its first subfield in the field
	family string
}

// familyOf is the same for two fields in which the same words are the same heading. It is "" for a field that holds none.
func familyOf(f *marc.Field) string {
	hundreds, kind := f.As/100, f.AsTag()[len(f.AsTag())-2:]
	isName := kind == "00" || kind == "10" || kind == "11" || kind == "30"
	switch {
	case f.Control || f.Broken || f.As < 100:
		return ""
	case hundreds == 6 && (isName || f.As >= 647 && f.As <= 662 && f.As != 653):
		if f.Ind[1] != '0' { // another thesaurus than LC's
			return kind + string(f.Ind[1]) + f.Get('2')
		}
		return kind
	case isName && (hundreds == 1 || hundreds == 7 || hundreds == 8):
		return kind + f.Get('2')
	}
	return ""
}

func isRelator(f *marc.Field, code byte) bool {
	return code == 'j' && f.As%100 == 11 || code == 'e' && f.As%100 != 11
}

// IsRelatorTerm reports whether a subfield of a field holds a relator term.
func IsRelatorTerm(f *marc.Field, code byte) bool {
	kind, hundreds := f.As%100, f.As/100
	return (kind == 0 || kind == 10 || kind == 11 || f.As == 720) && (hundreds == 1 || hundreds >= 6 && hundreds <= 8) && isRelator(f, code)
}

// stems returns the stems of a field, the shortest first.
func stems(f *marc.Field) (all []Stem) {
	family := familyOf(f)
	isPart := func(s marc.Subfield) bool {
		isNumbering := f.As/100 != 6 && (s.Code == 'v' || s.Code == 'x' || s.Code == 'y')
		return heading.IsText(s.Code) && s.Code != 'i' && s.Code != 'u' && !isRelator(f, s.Code) && !isNumbering
	}
	first := slices.IndexFunc(f.Subs, isPart)
	for i := first; family != "" && i >= 0 && i < len(f.Subs) && isPart(f.Subs[i]); i++ {
		if i+1 < len(f.Subs) && isPart(f.Subs[i+1]) && !strings.ContainsRune("tvxyz", rune(f.Subs[i+1].Code)) {
			continue
		}
		all = append(all, Stem{bared(f.Subs[first : i+1]), first, family})
	}
	return all
}

// StemAt returns the shortest stem that holds a subfield of a field, or else its longest. It reports false if there is none.
func StemAt(f *marc.Field, sub int) (Stem, bool) {
	all := stems(f)
	for i, stem := range all {
		if sub < stem.First+len(stem.Subs) || i == len(all)-1 {
			return stem, heading.NACO(stem.Subs) != ""
		}
	}
	return Stem{}, false
}

// Renamed returns a field with other subfields in the place of the stem, and reports false if it does not have the stem.
// Its own closing punctuation stays. With punctuated, a mark that the old ending made needless is supplied.
func (stem Stem) Renamed(f *marc.Field, to []marc.Subfield, punctuated bool) (marc.Field, bool) {
	if familyOf(f) != stem.family {
		return marc.Field{}, false
	}
	all := stems(f)
	at := slices.IndexFunc(all, func(own Stem) bool {
		return heading.NACO(own.Subs) == heading.NACO(stem.Subs) && subdivisions(own) == subdivisions(stem)
	})
	if at < 0 {
		return marc.Field{}, false
	}
	own, changed := all[at], f.Clone()
	places := make([]int, len(own.Subs))
	for i := range places {
		places[i] = own.First + i
	}
	splice(&changed, places, to, punctuated && len(stem.family) == 2) // the marks of other thesauri than LC's are not known
	if which := nonfiling(f.As); which >= 0 && marc.IsDigit(f.Ind[which]) {
		if old, n := []rune(own.Subs[0].Value), int(f.Ind[which]-'0'); !strings.HasPrefix(to[0].Value, string(old[:min(n, len(old))])) {
			changed.Ind[which] = '0' // the article that it counted has gone
		}
	}
	return changed, true
}

func subdivisions(stem Stem) (codes string) {
	for _, s := range stem.Subs {
		if strings.ContainsRune("tvxyz", rune(s.Code)) {
			codes += string(s.Code)
		}
	}
	return codes
}
