package authority

import (
	"context"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"marcls/internal/authority/store"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

// Version is that of an index's file. Raise it with any change to the keys, their normalization or the packing.
const Version = 1

// The lists of an index, by the letter that their keys begin with.
const (
	headingList       = 'H' // a 1XX, with the packed record; or a 4XX, with its kind alone
	lccnList          = 'L'
	linkList          = 'I' // the other identifiers
	cancelledList     = 'Z' // an 010 $z
	seriesList        = 'S' // the 1XX of a series. These four have the packed series.
	seriesVariantList = 'V'
	seriesTitleList   = 'T' // the title of either, without name or qualifier
	issnList          = 'N'
)

const separator = "\x1e"

// Item is an authority record in the form that an index keeps. It shares no memory with the record.
type Item struct {
	data     []byte
	entries  []store.Entry
	coverage string // "" if it has no heading in use
	isSeries bool
}

// Read takes what an index needs from a record, the number-th of its file. line is where it starts, if that file is plain text.
// It reports false for a record that establishes nothing.
func Read(rec *marc.Record, number, line int) (item Item, ok bool) {
	r, lccn := Describe(rec), ""
	if r != nil {
		lccn = r.lccn()
	}
	// Every value begins with what tells an older version of the record from a newer.
	version := lccn + separator + heading.Storable(marc.Trim(rec.Control(5))) + separator
	if item.addSeries(rec, version); r != nil {
		item.addHeadings(rec, r, version)
	}
	if len(item.entries) > 0 {
		item.data = packWhole(rec, number, line)
	}
	return item, len(item.entries) > 0
}

func (item *Item) add(list byte, key, value string) {
	entry := store.Entry{Key: indexKey(list, key), Value: value}
	if at := slices.IndexFunc(item.entries, func(e store.Entry) bool { return e.Key == entry.Key }); at < 0 && key != "" {
		item.entries = append(item.entries, entry)
	} else if at >= 0 && isVariant(value) && isVariant(item.entries[at].Value) {
		item.entries[at].Value += value[1:] // the same words under another tag
	}
}

// variantMark begins the value of a 4XX, which goes on with a byte for each of its kinds.
const variantMark = "4"

func isVariant(value string) bool { return strings.HasPrefix(value, variantMark) }

func (item *Item) addHeadings(rec *marc.Record, r *Record, version string) {
	if item.add(headingList, Key(r.filed()), version+r.pack()); !r.IsDeleted() {
		item.coverage = r.coverage()
	}
	for _, link := range r.Links {
		list, key := link.key()
		item.add(list, key, version)
	}
	for i := range rec.Fields {
		switch f := &rec.Fields[i]; {
		case f.Num/100 == 4:
			h := HeadingOf(f)
			item.add(headingList, Key(h.filed()), variantMark+string(rune(h.Kind)))
		case f.Num == 10:
			for _, s := range f.Subs {
				if s.Code == 'z' {
					item.add(cancelledList, LinkOf(s.Value).LCCN(), version)
				}
			}
		}
	}
}

func (l Link) key() (list byte, key string) {
	if lccn := l.LCCN(); lccn != "" {
		return lccnList, lccn
	}
	return linkList, string(l)
}

func appendSubs(out []byte, subs []marc.Subfield) []byte {
	for i := range subs {
		if subs[i].Code > ' ' {
			out = append(append(out, 0x1f, subs[i].Code), heading.Storable(subs[i].Value)...)
		}
	}
	return out
}

func unpackSubs(packed string) []marc.Subfield {
	subs := make([]marc.Subfield, 0, strings.Count(packed, "\x1f"))
	for part := range strings.SplitSeq(packed, "\x1f") {
		if part != "" {
			subs = append(subs, marc.Subfield{Code: part[0], Value: part[1:]})
		}
	}
	return subs
}

// Whole is an authority record as its file had it, but for any control characters.
type Whole struct {
	marc.Record
	File         string
	Number, Line int // as Read was told
}

func packWhole(rec *marc.Record, number, line int) []byte {
	out := strconv.AppendInt(make([]byte, 0, min(len(rec.Source), 1024)), int64(number), 10)
	out = strconv.AppendInt(append(out, ' '), int64(line), 10)
	for i := range rec.Fields {
		if f := &rec.Fields[i]; len(f.Tag) != 3 || !marc.IsPrintable(f.Tag) {
			continue
		} else if out = append(append(out, separator...), f.Tag...); f.Control {
			out = append(append(out, 'c'), heading.Storable(f.Value)...)
		} else {
			out = appendSubs(append(out, 'd', max(f.Ind[0], ' '), max(f.Ind[1], ' ')), f.Subs)
		}
	}
	return out
}

func unpackWhole(packed string) *Whole {
	w, lines := new(Whole), strings.Split(packed, separator)
	number, line, _ := strings.Cut(lines[0], " ")
	w.Number, _ = strconv.Atoi(number)
	w.Line, _ = strconv.Atoi(line)
	for _, text := range lines[1:] {
		f := w.AddField(text[:3])
		if f.Control = text[3] == 'c'; f.Control {
			f.Value = text[4:]
		} else {
			f.Ind, f.Subs = [2]byte{text[4], text[5]}, unpackSubs(text[6:])
		}
	}
	w.Finish()
	return w
}

// summary is what a table says of itself.
type summary struct {
	Version          int
	Files            []fileStart
	Records, Series  int
	PassedOver       int
	Coverage         map[string]bool
	RepeatsItsNumber bool // two of its records have one LCCN
}

type fileStart struct {
	Path  string
	First uint32
}

// Builder makes one part of an index.
type Builder struct {
	table   *store.Builder
	summary summary
}

// NewBuilder starts a part in a table.
func NewBuilder(table *store.Builder) *Builder {
	return &Builder{table, summary{Version: Version, Coverage: map[string]bool{}}}
}

// Add adds a record of a file.
func (b *Builder) Add(file string, item Item) error {
	s := &b.summary
	if len(s.Files) == 0 || s.Files[len(s.Files)-1].Path != file {
		s.Files = append(s.Files, fileStart{file, b.table.Len()})
	}
	if s.Records++; item.isSeries {
		s.Series++
	}
	if item.coverage != "" {
		s.Coverage[item.coverage] = true
	}
	return b.table.Add(item.data, item.entries)
}

// PassOver counts records that could not be trusted.
func (b *Builder) PassOver(n int) { b.summary.PassedOver += n }

// Finish ends the part. progress may be nil.
func (b *Builder) Finish(ctx context.Context, progress func(share float64)) (*store.Table, error) {
	return b.table.Finish(ctx, progress, func(repeats *[256]bool) []byte {
		b.summary.RepeatsItsNumber = repeats[lccnList]
		data, _ := json.Marshal(b.summary) // it has nothing that JSON lacks
		return data
	})
}

// Of returns an index of a few records, in memory.
func Of(records ...*marc.Record) *Index {
	b := NewBuilder(store.InMemory())
	for i, rec := range records {
		if item, ok := Read(rec, i+1, 0); ok {
			_ = b.Add("", item) // in memory, nothing fails
		}
	}
	table, _ := b.Finish(context.Background(), nil)
	part, _ := NewPart(table)
	return Join(nil, part)
}
