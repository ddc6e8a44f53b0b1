package authority

import (
	"cmp"
	"encoding/json"
	"slices"
	"sort"
	"strings"
	"sync"
	"sync/atomic"

	"marcls/internal/authority/store"
)

// Part is the records of some files, in one table.
type Part struct {
	summary
	// Fetched marks the records that were looked up one by one. They say nothing of what a library's files hold.
	Fetched bool
	// Renew, if set, is called when the table proves to be damaged, and returns a new one.
	Renew func(damaged *store.Table) (*store.Table, error)

	table    atomic.Pointer[store.Table]
	renewing sync.Mutex
	failure  atomic.Pointer[error]
}

// NewPart reads the summary of a table.
func NewPart(table *store.Table) (*Part, error) {
	p := new(Part)
	text, err := table.Summary()
	if err != nil || json.Unmarshal([]byte(text), &p.summary) != nil || p.Version != Version {
		return nil, cmp.Or(err, store.ErrDamaged)
	}
	p.table.Store(table)
	return p, nil
}

// use runs a look-up, on a new table if need be. If that fails too, the part answers nothing from then on.
func (p *Part) use(lookup func(*store.Table) error) {
	table := p.table.Load()
	if p.failure.Load() != nil {
		return
	}
	err := lookup(table)
	if err == nil {
		return
	}
	p.renewing.Lock()
	defer p.renewing.Unlock()
	if p.table.Load() == table && p.Renew != nil && p.failure.Load() == nil {
		if table, err = p.Renew(table); err == nil {
			p.table.Store(table)
		}
	} else if p.table.Load() != table {
		err = nil
	}
	if err == nil {
		err = lookup(p.table.Load())
	}
	if err != nil {
		p.failure.CompareAndSwap(nil, new(err))
	}
}

func (p *Part) fileOf(record uint32) string {
	return p.Files[sort.Search(len(p.Files), func(i int) bool { return p.Files[i].First > record })-1].Path
}

// Index holds the records of any number of authority files. It is safe for concurrent use. A nil Index is empty.
type Index struct {
	parts           []*Part
	order           map[string]int // of the files
	records, series int

	hits     recent[string, []hit]
	readings recent[reading, *Record]
}

// Join returns the index of some parts. files gives the order in which their files count as loaded; any others come last.
func Join(files []string, parts ...*Part) *Index {
	x := &Index{order: map[string]int{}}
	for i, file := range files {
		x.order[file] = i - len(files)
	}
	return x.With(&Index{parts: parts})
}

// With returns an index that has the records of another too.
func (x *Index) With(other *Index) *Index {
	if x == nil || other == nil {
		return cmp.Or(x, other)
	}
	joined := &Index{parts: slices.Concat(x.parts, other.parts), order: x.order}
	for _, p := range joined.parts {
		joined.records, joined.series = joined.records+p.Records, joined.series+p.Series
	}
	return joined
}

// Len returns the number of series.
func (x *Index) Len() int {
	if x == nil {
		return 0
	}
	return x.series
}

// IsEmpty reports whether the index has no record of any kind.
func (x *Index) IsEmpty() bool { return x == nil || x.records == 0 }

// Err returns why the index has stopped answering in full, or nil.
func (x *Index) Err() error {
	for i := 0; x != nil && i < len(x.parts); i++ {
		if err := x.parts[i].failure.Load(); err != nil {
			return *err
		}
	}
	return nil
}

// Covers reports whether the library's files hold headings of a vocabulary.
func (x *Index) Covers(vocabulary string) bool {
	return x != nil && slices.ContainsFunc(x.parts, func(p *Part) bool { return !p.Fetched && p.Coverage[vocabulary] })
}

// Origin is where an index has a record.
type Origin struct {
	part   *Part
	record uint32
}

// Whole returns the record, or nil if the index is damaged.
func (o Origin) Whole() (w *Whole) {
	if o.part == nil {
		return nil
	}
	o.part.use(func(t *store.Table) error {
		packed, err := t.Record(o.record)
		if err == nil {
			w = unpackWhole(packed)
			w.File = o.part.fileOf(o.record)
		}
		return err
	})
	return w
}

// cancels reports whether the record has an LCCN in its 010 $z, or may have because the index is damaged.
func (o Origin) cancels(lccn string) bool {
	hits := o.part.search(nil, indexKey(cancelledList, lccn)+"\x00", mostScanned)
	return o.part.failure.Load() != nil || slices.ContainsFunc(hits, func(h hit) bool { return h.Origin == o })
}

// hit is an entry of the index. That of a variant has only its kinds, as its value.
type hit struct {
	Origin
	isVariant     bool
	lccn, changed string // the record's 010 and 005
	value         string
}

// mostScanned bounds the entries that one look-up of headings reads.
const mostScanned = 2000

// find returns the entries with a key. Others may have the same slice.
func (x *Index) find(list byte, key string, limit int) []hit {
	if key == "" || x == nil {
		return nil
	}
	prefix := indexKey(list, key) + "\x00"
	return x.hits.get(prefix, func() ([]hit, bool) {
		hits := x.search(prefix, limit)
		return hits, len(hits) < mostListed // and so below any limit
	})
}

// isSubdivided reports whether any heading may go on from a key with a subdivision. Few do, which spares most subjects a look-up for each.
func (x *Index) isSubdivided(key string) bool {
	prefix := indexKey(headingList, key+subdivisionMark)
	return len(key) >= longestKey || len(x.hits.get(prefix, func() ([]hit, bool) { return x.search(prefix, 1), true })) > 0
}

// search returns the entries that begin with a prefix, in the order of loading.
func (x *Index) search(prefix string, limit int) (hits []hit) {
	for i := 0; x != nil && i < len(x.parts); i++ {
		hits = x.parts[i].search(hits, prefix, limit)
	}
	if len(hits) > 1 && hits[0].part != hits[len(hits)-1].part {
		slices.SortStableFunc(hits, func(a, b hit) int { return x.rank(a) - x.rank(b) })
	}
	return hits
}

func (p *Part) search(hits []hit, prefix string, limit int) []hit {
	var found []store.Hit
	p.use(func(t *store.Table) (err error) {
		if found, err = t.Scan(prefix, limit); err != nil {
			found = nil
		}
		return err
	})
	for _, entry := range found {
		h := hit{Origin: Origin{p, entry.Record}}
		if h.value, h.isVariant = strings.CutPrefix(entry.Value, variantMark); !h.isVariant {
			h.lccn, h.value, _ = strings.Cut(h.value, separator)
			h.changed, h.value, _ = strings.Cut(h.value, separator)
		}
		hits = append(hits, h)
	}
	return hits
}

func (x *Index) rank(h hit) int { return x.order[h.part.fileOf(h.record)] }

// current drops the hits whose records have a newer version: one with the same LCCN and a later 005, or else loaded later.
func (x *Index) current(hits []hit) []hit {
	return slices.DeleteFunc(slices.Clone(hits), x.isSuperseded)
}

func (x *Index) isSuperseded(h hit) bool {
	for i := 0; h.lccn != "" && i < len(x.parts); i++ {
		if p := x.parts[i]; p != h.part || p.RepeatsItsNumber {
			for _, other := range p.search(nil, indexKey(lccnList, h.lccn)+"\x00", mostScanned) {
				byDate := 0
				if h.changed != "" && other.changed != "" {
					byDate = strings.Compare(other.changed, h.changed)
				}
				if cmp.Or(byDate, x.rank(other)-x.rank(h), cmp.Compare(other.record, h.record)) > 0 {
					return true
				}
			}
		}
	}
	return false
}

// recordOf returns the record that a hit leads to, or nil if it has been superseded. A variant that a newer version has dropped still leads there.
func (x *Index) recordOf(h hit) *Record {
	return x.readings.get(reading{h.Origin, h.isVariant}, func() (*Record, bool) { return x.read(h), true })
}

// reading is all that recordOf's answer depends on.
type reading struct {
	Origin
	byVariant bool
}

func (x *Index) read(h hit) *Record {
	var r *Record
	if !h.isVariant && h.value != "" {
		r = unpackRecord(h)
	} else if w := h.Whole(); w != nil {
		if r = Describe(&w.Record); r != nil {
			r.Origin, h.lccn, h.changed = h.Origin, r.lccn(), strings.TrimSpace(w.Control(5))
		}
	}
	if r == nil || !x.isSuperseded(h) {
		return r
	} else if h.isVariant {
		return x.Linked(r.Links[0])
	}
	return nil
}

// Linked returns the record that a $0 names, or nil. An identifier that records of different headings share names none.
func (x *Index) Linked(link Link) (r *Record) {
	list, key := link.key()
	for _, h := range x.find(list, key, mostListed) {
		if next := x.recordOf(h); next != nil && r != nil && Key(next.Subs) != Key(r.Subs) {
			return nil
		} else if next != nil {
			r = next
		}
	}
	return r
}
