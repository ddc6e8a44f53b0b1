package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/analysis/internal/sign"
	"marcls/internal/marc"
)

// Text is a row about the value of a subfield. A field gets one finding from it, whose fix mends all its subfields.
type Text struct {
	Tags     string
	Codes    string   // with none, every letter
	Holds    string   // what a faulty value must hold, which spares most values the pattern
	Signs    sign.Set // likewise, and quicker, for subfields whose codes are letters
	NotASCII bool     // only a field with other characters can be faulty
	Ends     string   // a faulty value ends in one of these
	Tail     int      // if set, Faulty looks only at so many bytes at the end
	Faulty   func() *regexp.Regexp
	Sound    func() *regexp.Regexp    // in place of Faulty: what the whole value must be
	Find     func(value string) []int // in place of Faulty, where that would be slow
	Invalid  func(value string) bool
	Unless   func(p *analysis.Pass, f *marc.Field, sub int) bool
	Says     string // after the field's name and the code

	Remedy
	With    string // what takes the place of Faulty, with ${1} for its groups
	Rewrite func(value string) string
	Recode  byte // the subfield's new code
	SplitAs byte // what Faulty's first group holds becomes a new subfield with this code, and With stays before it

	takes, ends [256]bool // by code, and by last byte
}

func (r Text) prepare() sign.Row[*analysis.Pass] {
	for _, code := range cmp.Or(r.Codes, "abcdefghijklmnopqrstuvwxyz") {
		r.takes[code] = true
	}
	for _, last := range r.Ends {
		r.ends[last] = true
	}
	return sign.Row[*analysis.Pass]{Tags: Tags(r.Tags), Codes: sign.CodesOf(r.Codes), Signs: r.Signs, NotASCII: r.NotASCII, Check: r.check}
}

func (r *Text) mayBeIn(s *marc.Subfield) bool {
	return s.Value != "" && r.takes[s.Code] && (r.Ends == "" || r.ends[s.Value[len(s.Value)-1]])
}

// fault returns the place of the fault in a value, or nil.
func (r *Text) fault(p *analysis.Pass, f *marc.Field, i int) (at []int) {
	s := &f.Subs[i]
	if !r.mayBeIn(s) || r.Holds != "" && !strings.Contains(s.Value, r.Holds) {
		return nil
	} else if r.Find != nil {
		if at = r.Find(s.Value); at == nil {
			return nil
		}
	}
	switch {
	case r.Invalid != nil && !r.Invalid(s.Value), r.Unless != nil && r.Unless(p, f, i):
		return nil
	case r.Sound != nil && r.Sound().MatchString(marc.Trim(s.Value)):
		return nil
	case r.Find != nil:
		return at
	case r.Faulty == nil:
		return []int{0, len(s.Value)}
	}
	from := r.tailOf(s.Value)
	at = r.Faulty().FindStringSubmatchIndex(s.Value[from:])
	for j := range at {
		at[j] += from
	}
	return at
}

func (r *Text) tailOf(value string) int {
	if r.Tail == 0 {
		return 0
	}
	return max(len(value)-r.Tail, 0)
}

func (r *Text) check(p *analysis.Pass, f *marc.Field) {
	for i := range f.Subs {
		if !r.mayBeIn(&f.Subs[i]) {
			continue
		} else if at := r.fault(p, f, i); at != nil {
			s := &f.Subs[i]
			r.offer(p.Say(f, p.Part(s, at[0], at[1]), f.Name()+" $"+string(rune(s.Code))+" "+r.Says), r.mended(p, f, i, at)...)
			return
		}
	}
}

// mended is told the first subfield that has a fault, and where.
func (r *Text) mended(p *analysis.Pass, f *marc.Field, first int, found []int) []marc.Change {
	if r.Title == "" {
		return nil
	}
	mended := f.Clone()
	for i := len(f.Subs) - 1; i >= first; i-- {
		s, at := &mended.Subs[i], found
		if i > first {
			at = r.fault(p, f, i)
		}
		switch {
		case at == nil:
			continue
		case r.Recode != 0:
			s.Code = r.Recode
		case r.Rewrite != nil:
			s.Value = r.Rewrite(s.Value)
		case r.SplitAs != 0:
			part := marc.Subfield{Code: r.SplitAs, Value: s.Value[at[2]:at[3]] + s.Value[at[1]:]}
			s.Value = s.Value[:at[0]] + r.With
			mended.Subs = slices.Insert(mended.Subs, i+1, part)
		default:
			from := r.tailOf(s.Value)
			s.Value = s.Value[:from] + r.Faulty().ReplaceAllString(s.Value[from:], r.With)
		}
		if marc.Trim(mended.Subs[i].Value) == "" {
			return nil
		}
	}
	if mended.Identical(f) {
		return nil
	}
	return []marc.Change{marc.Replace(mended)}
}
