package authority

import (
	"slices"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/spec"
)

// AccessTags are the bibliographic fields that hold a heading.
var AccessTags = []int{100, 110, 111, 130, 240, 600, 610, 611, 630, 647, 648, 650, 651, 655, 700, 710, 711, 730, 751, 800, 810, 811, 830}

var isAccessTag = marc.NewTagSet(AccessTags...)

// Access is the heading in a field of a bibliographic record, without relators, numbering and identifiers. That of a 240 begins with the 1XX.
type Access struct {
	Field      *marc.Field
	Vocabulary string

	rec    *marc.Record
	name   *marc.Field // the 1XX of a 240
	kind   Kind
	parts  []marc.Subfield
	at     []int // the place of each part in its field
	own    int   // the first part that is in Field
	starts []int // the numbers of parts that may be established, the greatest first
}

// AccessOf returns the heading in a field, or nil if there is none.
func AccessOf(rec *marc.Record, f *marc.Field) *Access {
	if rec.Kind != spec.Bibliographic || f.Num < 0 || !isAccessTag[f.Num] || f.Broken {
		return nil
	}
	a := &Access{Field: f, Vocabulary: vocabularyOfField(f), rec: rec, kind: Kind(f.Num % 100)}
	if f.Num == 240 {
		if a.name = rec.First(100, 110, 111); a.name == nil || a.name.Broken || a.name.Find('t') >= 0 {
			return nil
		}
		a.kind = Kind(a.name.Num % 100)
		a.gather(a.name)
		a.own = len(a.parts)
	}
	if a.gather(f); len(a.parts) == a.own || a.parts[a.own].Code != 'a' || a.parts[0].Code != 'a' {
		return nil
	} else if f.Num == 240 {
		a.parts[a.own].Code = 't'
	}
	for n := len(a.parts); n > a.own; n-- {
		if n == len(a.parts) || a.mayEndBefore(n) {
			a.starts = append(a.starts, n)
		}
	}
	return a
}

func (a *Access) gather(f *marc.Field) {
	a.parts, a.at = slices.Grow(a.parts, len(f.Subs)), slices.Grow(a.at, len(f.Subs))
	for i := range f.Subs {
		s := &f.Subs[i]
		isAside := s.Code == 'i' || s.Code == 'u' || s.Code == 'h' || isRelator(f, s.Code) || f.Num/100 != 6 && isSubdivision(s.Code)
		if heading.IsText(s.Code) && !isAside && marc.Trim(s.Value) != "" {
			a.parts, a.at = append(a.parts, marc.Subfield{Code: s.Code, Value: s.Value}), append(a.at, i)
		}
	}
}

// mayEndBefore reports whether a part is one that catalogers add to an established heading: a title, a subdivision, or what tells an expression.
func (a *Access) mayEndBefore(i int) bool {
	code := a.parts[i].Code
	inTitle := a.kind == Title || titleAt(a.parts[:i]) >= 0
	return code == 't' || isSubdivision(code) || inTitle && strings.IndexByte("fklos", code) >= 0
}

// Len returns the number of subfields in the heading.
func (a *Access) Len() int { return len(a.parts) }

// Starts returns the lengths at which the heading may be established, the whole first.
func (a *Access) Starts() []int { return a.starts }

// Label returns the first n subfields as a catalog shows them.
func (a *Access) Label(n int) string {
	subs := slices.Clone(a.parts[:n])
	subs[n-1].Value = heading.BareHeading(subs[n-1].Value)
	return label(subs)
}

// Span returns the place in the field of the first n subfields.
func (a *Access) Span(n int) marc.Span {
	return marc.Span{Start: a.Field.Subs[a.at[a.own]].Data.Start, End: a.Field.Subs[a.at[n-1]].Data.End}
}

// Matching returns the length of the start that a record's heading would take the place of: the one with as many subdivisions, and with a title if it has one.
func (a *Access) Matching(r *Record) int {
	shape := func(subs []marc.Subfield) (n int) {
		for _, s := range subs {
			if s.Code == 't' || isSubdivision(s.Code) {
				n++
			}
		}
		return n
	}
	for _, n := range slices.Backward(a.starts) {
		if shape(a.parts[:n]) >= shape(r.Subs) {
			return n
		}
	}
	return len(a.parts)
}

func (a *Access) isSubject() bool { return a.Field.Num/100 == 6 }

// nonfiling returns which indicator of a field counts nonfiling characters, or -1.
func nonfiling(tag int) int {
	switch tag {
	case 130, 630, 730:
		return 0
	case 240, 830:
		return 1
	}
	return -1
}

// filed returns the first n parts, as they are compared.
func (a *Access) filed(n int) []marc.Subfield {
	if which := nonfiling(a.Field.Num); which >= 0 {
		return withoutArticle(a.parts[:n], a.own, a.Field.Ind[which])
	}
	return a.parts[:n]
}

// fits reports whether the first n parts may be a heading of some kind, under the tag that they have.
func (a *Access) fits(kind Kind, n int) bool {
	switch {
	case a.kind == Body && kind == Place: // a jurisdiction is established in a 151. As a subject by itself, it is a 651.
		return n == 1 && a.Field.Ind[0] == '1' && (!a.isSubject() || a.hasTitleAfter(n))
	case a.kind == Genre && kind == Topic: // LCSH has its forms among its topics
		return a.Vocabulary == lcsh || a.Vocabulary == children
	}
	return a.kind == kind
}

func (a *Access) hasTitleAfter(n int) bool {
	return n < len(a.parts) && !isSubdivision(a.parts[n].Code)
}

// Takes reports whether a record is of the vocabulary that the field names.
func (a *Access) Takes(r *Record) bool {
	return r.serves(a.Vocabulary, languageOf(a.rec), a.isSubject())
}

// hasForm reports whether the first n parts are written as a record has them. A 240 does not answer for its 1XX.
func (a *Access) hasForm(n int, r *Record) bool {
	own, established := a.filed(n), r.filed()
	if t := titleAt(established); a.name != nil && t >= 0 {
		own, established = own[a.own:], established[t:]
	}
	text := r.String()
	isKeyedInCapitals := r.lccn() == "" && len(text) > 4 && text == strings.ToUpper(text) // as some local files are
	return sameForm(own, established, a.omitsPunctuation()) || isKeyedInCapitals && strings.EqualFold(strings.TrimRight(label(own), " .,"), strings.TrimRight(label(established), " .,"))
}

func (a *Access) omitsPunctuation() bool {
	form := a.rec.LeaderAt(spec.CatalogingForm)
	return form == 'c' || form == 'n'
}

// Schemes returns those of id.loc.gov in which to look for the heading.
func (a *Access) Schemes() []string {
	subjects := SubjectScheme
	if a.Vocabulary == children {
		subjects = ChildrenScheme
	}
	switch {
	case !a.isSubject():
		return []string{NameScheme}
	case a.kind.isName() || a.kind == Title || a.kind == Place:
		return []string{NameScheme, subjects}
	case a.kind == Genre && !a.fits(Topic, 1):
		return []string{GenreScheme}
	}
	return []string{subjects}
}

// Needs returns the vocabulary that files must hold, to hold the heading.
func (a *Access) Needs() string {
	if isLC := a.Vocabulary == lcsh || a.Vocabulary == children; isLC && (a.kind.isName() || a.kind == Title) {
		return Names
	}
	return a.Vocabulary
}
