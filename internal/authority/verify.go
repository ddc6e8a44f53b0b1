package authority

import (
	"slices"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

// Standing is what the authority records say of a heading.
type Standing int

// The standings.
const (
	Absent      Standing = iota
	Established          // it is a 1XX
	OtherForm            // it is one after normalization
	Variant              // it is a 4XX
	Deleted              // it is that of a deleted record
	OtherKind            // it is a 1XX under another tag
)

// Verdict is the standing of the longest start of a heading that the records know.
type Verdict struct {
	*Access
	Standing Standing
	Length   int       // the subfields in that start
	Records  []*Record // those that say so, one for each heading
}

// IsWhole reports whether the verdict is about all of the heading.
func (v *Verdict) IsWhole() bool { return v.Length == v.Len() }

// RecordFor returns the record of a verdict or, if the heading is unknown, the one in its $0. It may be nil.
func (x *Index) RecordFor(v *Verdict) *Record {
	if records := v.narrow(v.Records); len(records) > 0 {
		return records[len(records)-1]
	}
	for _, s := range v.Field.Subs {
		if s.Code != '0' {
			continue
		} else if r := x.Linked(LinkOf(s.Value)); r != nil {
			return r
		}
	}
	return nil
}

// mostListed bounds the records that share a variant, of which each must be read.
const mostListed = 40

// Verify looks a heading up.
func (x *Index) Verify(a *Access) Verdict {
	if x.IsEmpty() || a.Vocabulary == "" {
		return Verdict{Access: a}
	}
	longest := len(a.parts)
	if n := slices.IndexFunc(a.parts, func(s marc.Subfield) bool { return isSubdivision(s.Code) }); n > 0 && !x.isSubdivided(Key(a.filed(n))) {
		longest = n
	}
	for _, n := range a.starts {
		if n > longest {
			continue
		} else if v := x.verifyStart(a, n); v.Standing != Absent {
			return v
		}
	}
	return Verdict{Access: a}
}

func (x *Index) verifyStart(a *Access, n int) Verdict {
	hits := x.find(headingList, Key(a.filed(n)), mostScanned)
	var by [OtherKind + 1][]*Record
	for _, h := range hits {
		if h.isVariant {
			continue
		}
		switch r := x.recordOf(h); {
		case r == nil || !a.Takes(r):
		case r.IsDeleted():
			// A record with no LCCN is known for a later version only by its number and its heading.
			for i := range by {
				by[i] = slices.DeleteFunc(by[i], func(old *Record) bool { return old.ID == r.ID && r.ID != "" })
			}
			if a.fits(r.Kind, n) {
				by[Deleted] = append(by[Deleted], r)
			}
		case !a.fits(r.Kind, n):
			if x.isMistagged(a, n, r) {
				by[OtherKind] = append(by[OtherKind], r)
			}
		case a.hasForm(n, r):
			by[Established] = append(by[Established], r)
		default:
			by[OtherForm] = append(by[OtherForm], r)
		}
	}
	if len(by[Established])+len(by[OtherForm]) == 0 {
		x.readVariants(a, n, hits, &by)
	}
	by[Deleted] = slices.DeleteFunc(by[Deleted], outlivesItsRecord)
	order := []Standing{Established, OtherForm, Variant, OtherKind, Deleted}
	if slices.ContainsFunc(by[Deleted], func(r *Record) bool { return Key(r.filed()) == Key(a.filed(n)) }) {
		order = []Standing{Established, OtherForm, OtherKind, Deleted} // its successors may have it as a variant
	}
	for _, standing := range order {
		if records := by[standing]; standing == Established && len(records) > 0 {
			return Verdict{a, standing, n, records}
		} else if len(records) > 0 {
			return Verdict{a, standing, n, a.narrow(distinct(records))}
		}
	}
	return Verdict{Access: a}
}

func (x *Index) readVariants(a *Access, n int, hits []hit, by *[OtherKind + 1][]*Record) {
	for _, h := range hits {
		if !h.isVariant || len(by[Variant]) == mostListed || !strings.ContainsFunc(h.value, func(kind rune) bool { return a.fits(Kind(kind), n) }) {
			continue
		} else if r := x.recordOf(h); r != nil && a.Takes(r) && r.IsDeleted() {
			by[Deleted] = append(by[Deleted], r)
		} else if r != nil && a.Takes(r) {
			by[Variant] = append(by[Variant], r)
		}
	}
}

// distinct keeps the last of the records that have one heading.
func distinct(records []*Record) (kept []*Record) {
	for _, r := range records {
		if i := slices.IndexFunc(kept, func(k *Record) bool { return k.Kind == r.Kind && sameForm(k.Subs, r.Subs, false) }); i >= 0 {
			kept[i] = r
		} else {
			kept = append(kept, r)
		}
	}
	return kept
}

// narrow keeps, of several records, the one that the field's $0 names.
func (a *Access) narrow(records []*Record) []*Record {
	if i := slices.IndexFunc(records, func(r *Record) bool { return a.LinkTo(r) >= 0 }); i >= 0 {
		return records[i : i+1]
	}
	return records
}

// LinkTo returns the place of a $0 that names a record, or -1.
func (a *Access) LinkTo(r *Record) int {
	return slices.IndexFunc(a.Field.Subs, func(s marc.Subfield) bool { return s.Code == '0' && r.Has(LinkOf(s.Value)) })
}

// isMistagged reports whether a heading is surely that of a record of another kind. A title can be any words,
// and a common noun may be both a topic and the name of a band, so there the topics must be at hand to say that it is not one.
func (x *Index) isMistagged(a *Access, n int, r *Record) bool {
	text := r.String()
	switch {
	case a.name != nil || label(a.filed(n)) != label(r.filed()) && !sameForm(a.filed(n), r.filed(), false):
		return false
	case a.kind == Title:
		return titleAt(r.Subs) >= 0
	case a.kind == Genre || r.Kind == Genre:
		return a.kind == Topic || r.Kind == Topic
	case r.Kind == Title && isSeriesType(r.fixed[typeOfSeries]) && !strings.Contains(text, "("):
		return false
	case a.kind != Topic || r.Kind == Place:
		return a.isSubject() || r.isAgentOrWork()
	}
	_, rest, _ := strings.Cut(text, " ")
	isProperName := len(r.Subs) > 1 || rest != strings.ToLower(rest) || len(text) > 2 && text == strings.ToUpper(text)
	return isProperName || x.Covers(a.Vocabulary)
}

// outlivesItsRecord reports whether a record was deleted only because its heading can be built without one.
func outlivesItsRecord(r *Record) bool {
	w := r.Whole()
	if w == nil || w.First(682) == nil {
		return false
	}
	note := w.First(682)
	if named := note.Get('a'); named != "" {
		return note.Find('0') < 0 && Key(FromLabel(named)) == Key(r.Subs)
	}
	text := heading.Fold(note.Join("i"))
	return strings.Contains(text, "free floating") && !strings.Contains(text, "replaced by") && !strings.Contains(text, "covered by")
}

// Successors returns the loaded records that take the place of a deleted one, and its note of explanation.
// more reports whether that names a successor which is not loaded.
func (x *Index) Successors(a *Access, deleted *Record) (found []*Record, note string, more bool) {
	keep := func(records ...*Record) bool {
		records = slices.DeleteFunc(records, func(r *Record) bool { return r == nil || r.IsDeleted() || !a.Takes(r) })
		found = append(found, records...)
		return len(records) > 0
	}
	under := func(list byte, key string, variants bool) (records []*Record) {
		for _, h := range x.find(list, key, mostListed) {
			if h.isVariant == variants {
				records = append(records, x.recordOf(h))
			}
		}
		return records
	}
	if w := deleted.Whole(); w != nil && w.First(682) != nil {
		f := w.First(682)
		for i, s := range f.Subs {
			hasNumber := i+1 < len(f.Subs) && f.Subs[i+1].Code == '0'
			if s.Code == 'a' && !keep(under(headingList, Key(FromLabel(s.Value)), false)...) && !hasNumber {
				more = true
			} else if s.Code == '0' && !keep(x.Linked(LinkOf(s.Value))) {
				more = true
			}
		}
		note = f.Join("ia0")
	}
	keep(under(cancelledList, deleted.lccn(), false)...)
	keep(under(headingList, Key(deleted.filed()), true)...)
	return distinct(found), note, more
}

// IsAbout reports whether a record is for the heading, for a start of it or for one of its subdivisions, in any of their forms.
func (a *Access) IsAbout(r *Record) bool {
	keys := []string{Key(r.filed())}
	if w := r.Whole(); w != nil {
		for i := range w.Fields {
			if f := &w.Fields[i]; f.Num/100 == 4 {
				keys = append(keys, Key(HeadingOf(f).filed()))
			}
		}
	}
	if a.name != nil && slices.Contains(keys, Key(a.parts[:a.own])) || slices.ContainsFunc(a.starts, func(n int) bool { return slices.Contains(keys, Key(a.filed(n))) }) {
		return true
	} else if t := titleAt(r.Subs); a.Field.Num/100 == 1 && t >= 0 { // a 1XX may cite the work that it begins
		return Key(r.Subs[:t]) == Key(a.parts)
	}
	return slices.ContainsFunc(a.parts, func(s marc.Subfield) bool {
		return isSubdivision(s.Code) && (s.Code == 'z' && r.Kind == Place || slices.Contains(keys, Key([]marc.Subfield{s})))
	})
}

// Suggestion is a heading to offer for what has been typed.
type Suggestion struct {
	*Record
	ByVariant bool
}

// Suggest returns up to limit headings that a field could take, whose 1XX or a 4XX begins as its $a does.
func (x *Index) Suggest(a *Access, limit int) (found []Suggestion) {
	read := 0
	for _, h := range x.search(indexKey(headingList, Key(a.filed(1))), mostScanned) {
		if len(found) == limit || h.isVariant && (read == 2*limit || !strings.ContainsRune(h.value, rune(a.kind))) || !h.isVariant && !a.fits(Kind(h.value[0]), 1) {
			continue
		} else if h.isVariant {
			read++
		}
		r := x.recordOf(h)
		if r != nil && !r.IsDeleted() && a.Takes(r) && a.fits(r.Kind, len(r.Subs)) && !slices.ContainsFunc(found, func(s Suggestion) bool { return s.Origin == r.Origin }) {
			found = append(found, Suggestion{r, h.isVariant})
		}
	}
	return found
}
