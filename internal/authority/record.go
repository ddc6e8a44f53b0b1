// Package authority matches headings of every kind, and series statements, to authority records.
package authority

import (
	"cmp"
	"slices"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/spec"
)

// Record is what checking a heading needs of an authority record. Index.Whole gives the rest.
type Record struct {
	Heading
	ID    string // the LCCN, else the 001
	URI   string // what to write in a $0, or ""
	Links []Link

	status     byte   // Leader/05
	fixed      string // the 008, with the fill character for what it does not say
	vocabulary string // as a subject; "" if it names none
	language   string // of cataloging, or ""
	Origin
}

// The positions of an authority record's 008.
const (
	kindOfRecord      = 9
	subjectSystem     = 11
	typeOfSeries      = 12
	useAsName         = 14
	useAsSubject      = 15
	undifferentiation = 32
)

// IsDeleted reports whether Leader/05 says that the heading is no longer in use.
func (r *Record) IsDeleted() bool { return isDeleted(r.status) }

func isDeleted(status byte) bool { return strings.IndexByte("dosx", status) >= 0 }

// IsSplit reports whether the heading has given way to several.
func (r *Record) IsSplit() bool { return r.status == 's' }

// IsUndifferentiated reports whether the record stands for several persons of one name.
func (r *Record) IsUndifferentiated() bool { return r.fixed[undifferentiation] == 'b' }

// IsBareName reports whether the heading is a person's name and no more, which others may well share.
func (r *Record) IsBareName() bool { return r.Kind == Person && len(r.Subs) == 1 }

// Has reports whether a link names the record.
func (r *Record) Has(link Link) bool { return slices.Contains(r.Links, link) }

// IsOtherLCCN reports whether a link names another of LC's records.
func (r *Record) IsOtherLCCN(link Link) bool { return link.LCCN() != "" && !r.Has(link) }

// IsRivalOf reports whether a link is another LCCN of the record's own file, and not one that it has taken over.
func (r *Record) IsRivalOf(link Link) bool {
	if r.lccn() == "" || r.Has(link) || SchemeOf(link.LCCN()) != SchemeOf(r.lccn()) {
		return false
	}
	return r.part != nil && !r.cancels(link.LCCN())
}

// Cancels reports whether an authority record has a link as a cancelled LCCN.
func Cancels(rec *marc.Record, link Link) bool {
	f := rec.First(10)
	return f != nil && slices.ContainsFunc(f.Subs, func(s marc.Subfield) bool { return s.Code == 'z' && LinkOf(s.Value) == link })
}

func (r *Record) lccn() string {
	if len(r.Links) == 0 {
		return ""
	}
	return r.Links[0].LCCN()
}

// MainField returns an authority record's 1XX, or nil.
func MainField(rec *marc.Record) *marc.Field {
	return rec.First(100, 110, 111, 130, 147, 148, 150, 151, 155)
}

// IDOf returns the number by which people know an authority record: its LCCN, else its 001.
func IDOf(rec *marc.Record) string {
	id := rec.ID()
	if lccn := rec.First(10); lccn != nil && lccn.Get('a') != "" {
		id = lccn.Get('a')
	}
	return strings.Join(strings.Fields(heading.Storable(id)), " ")
}

// Describe reads an authority record. It returns nil for one that establishes no heading, such as a reference or a subdivision.
func Describe(rec *marc.Record) *Record {
	main, fixed := MainField(rec), rec.Control(8)
	if len(fixed) != spec.Length008 || !marc.IsPrintable(fixed) {
		fixed = strings.Repeat("|", spec.Length008)
	}
	if rec.Kind != spec.Authority || main == nil || strings.IndexByte("bcdeg", fixed[kindOfRecord]) >= 0 {
		return nil
	}
	r := &Record{Heading: HeadingOf(main), ID: IDOf(rec), status: max(rec.LeaderAt(5), ' '), fixed: fixed}
	if heading.NACO(r.Subs) == "" {
		return nil
	}
	for _, id := range identifiers(rec) {
		if link := LinkOf(id); link != "" && !slices.Contains(r.Links, link) {
			r.URI, r.Links = cmp.Or(r.URI, heading.Storable(id)), append(r.Links, link)
		}
	}
	r.vocabulary, r.language = vocabularyOfRecord(rec, fixed[subjectSystem], r.lccn()), languageOf(rec)
	if r.lccn() != "" {
		r.language = cmp.Or(r.language, "eng")
	}
	return r
}

// keptPositions are those of the 008 that a packed record holds.
var keptPositions = [...]int{typeOfSeries, useAsName, useAsSubject, undifferentiation}

// pack leaves out what follows from the LCCN, which stands before it in the index.
func (r *Record) pack() string {
	var buffer [256]byte
	out := append(buffer[:0], byte(r.Kind), r.Indicator, r.status)
	for _, at := range keptPositions {
		out = append(out, r.fixed[at])
	}
	uri, links := r.URI, r.Links
	if r.lccn() != "" {
		uri, links = "", links[1:]
	}
	for _, text := range [...]string{r.ID, uri, r.vocabulary, r.language} {
		out = append(append(out, text...), separator...)
	}
	for _, link := range links {
		out = append(append(out, link...), ' ')
	}
	return string(appendSubs(append(out, separator...), r.Subs))
}

func unpackRecord(h hit) *Record {
	fixed := []byte(strings.Repeat("|", spec.Length008))
	for i, at := range keptPositions {
		fixed[at] = h.value[3+i]
	}
	parts := strings.SplitN(h.value[3+len(keptPositions):], separator, 6)
	r := &Record{Heading: Heading{Kind(h.value[0]), h.value[1], unpackSubs(parts[5])}, status: h.value[2], fixed: string(fixed),
		ID: parts[0], URI: parts[1], vocabulary: parts[2], language: parts[3], Origin: h.Origin}
	if h.lccn != "" {
		r.URI, r.Links = uriOf(h.lccn), []Link{Link(lccnSource + h.lccn)}
	}
	for link := range strings.FieldsSeq(parts[4]) {
		r.Links = append(r.Links, Link(link))
	}
	return r
}
