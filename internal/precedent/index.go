package precedent

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"marcls/internal/heading"
	"marcls/internal/marc"
)

// Index counts uses. Its size follows the number of distinct series, not of records,
// and nothing that it answers depends on the order of adding. It is safe for concurrent use.
type Index struct {
	base atomic.Pointer[Index]

	mu    sync.RWMutex
	byKey map[string][]*tracing
	known map[string]*tracing // by identity, under whatever key
}

// SetBase makes the uses in another index, from other files, count with these.
func (x *Index) SetBase(base *Index) { x.base.Store(base) }

// Base returns what SetBase was given.
func (x *Index) Base() *Index { return x.base.Load() }

type count struct {
	text string
	n    int
}

type counts []count

func (c *counts) add(text string, n int) {
	i := slices.IndexFunc(*c, func(x count) bool { return x.text == text })
	if i < 0 {
		*c = append(*c, count{text, n})
	} else if (*c)[i].n += n; (*c)[i].n == 0 {
		*c = slices.Delete(*c, i, i+1)
	}
}

func commonestFirst(a, b count) int { return cmp.Or(b.n-a.n, strings.Compare(a.text, b.text)) }

// tracing is one way of tracing a statement.
type tracing struct {
	identity string
	n        int
	forms    counts
	captions counts
}

func (t *tracing) add(use *Use, n int) {
	t.n += n
	t.forms.add(use.form, n)
	t.captions.add(use.captions, n)
}

// Add counts uses n times. A negative n takes them back.
func (x *Index) Add(uses []Use, n int) {
	if len(uses) == 0 {
		return
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.byKey == nil {
		x.byKey, x.known = map[string][]*tracing{}, map[string]*tracing{}
	}
	for i := range uses {
		use := &uses[i]
		for _, key := range use.Keys {
			list := x.byKey[key]
			at := slices.IndexFunc(list, func(t *tracing) bool { return t.identity == use.Identity })
			if at < 0 {
				at, list = len(list), append(list, &tracing{identity: use.Identity})
				x.byKey[key] = list
			}
			if list[at].add(use, n); list[at].n == 0 && len(list) == 1 {
				delete(x.byKey, key)
			} else if list[at].n == 0 {
				x.byKey[key] = slices.Delete(list, at, at+1)
			}
		}
		t := x.known[use.Identity]
		if t == nil {
			t = &tracing{identity: use.Identity}
			x.known[use.Identity] = t
		}
		if t.add(use, n); t.n == 0 {
			delete(x.known, use.Identity)
		}
	}
}

// under returns copies of the tracings that are filed under a key here and in the base, the commonest first.
func (x *Index) under(key string) []tracing {
	var merged []tracing
	for ; x != nil; x = x.base.Load() {
		x.mu.RLock()
		for _, t := range x.byKey[key] {
			at := slices.IndexFunc(merged, func(m tracing) bool { return m.identity == t.identity })
			if at < 0 {
				at, merged = len(merged), append(merged, tracing{identity: t.identity})
			}
			merged[at].n += t.n
			for _, c := range t.forms {
				merged[at].forms.add(c.text, c.n)
			}
			for _, c := range t.captions {
				merged[at].captions.add(c.text, c.n)
			}
		}
		x.mu.RUnlock()
	}
	slices.SortFunc(merged, func(a, b tracing) int { return commonestFirst(count{a.identity, a.n}, count{b.identity, b.n}) })
	return merged
}

// Candidate is a way in which other records trace a statement, numbered for this one.
type Candidate struct {
	Access   []heading.Access
	Records  int
	Identity string
}

// Propose returns the ways in which a statement is traced, the best first: by how exactly
// the statements agree, then by the number of records.
func (x *Index) Propose(rec *marc.Record, s *heading.Statement) []Candidate {
	if x == nil || s.Key() == "" {
		return nil
	}
	list := keys(rec, s)
	if !s.IsGeneric() {
		list = append(list, "="+s.Key())
	}
	var found []Candidate
	for _, key := range list {
		for _, t := range x.under(key) {
			if !slices.ContainsFunc(found, func(c Candidate) bool { return c.Identity == t.identity }) {
				found = append(found, t.candidate(s))
			}
		}
	}
	return found
}

func (t *tracing) candidate(s *heading.Statement) Candidate {
	c := Candidate{Records: t.n, Identity: t.identity}
	slices.SortFunc(t.captions, commonestFirst)
	forms := strings.Split(slices.MinFunc(t.forms, commonestFirst).text, between)
	for i, form := range forms {
		access, best := heading.Access{Heading: heading.Unpack(form), Number: heading.EntryNumber(s.Number())}, -1
		if levels := s.Levels(); len(forms) > 1 {
			access.Number = heading.EntryNumber(levels[min(i, len(levels)-1)].Number)
		}
		for _, caption := range t.captions {
			if patterns := strings.Split(caption.text, between); i < len(patterns) {
				if number, fit := follow(patterns[i], s); fit > best {
					access.Number, best = number, fit
				}
			}
		}
		c.Access = append(c.Access, access)
	}
	return c
}

// Majority returns the identity of the tracing that a clear majority gives a key, and how many
// records have it, as one dissenting record sees them: at least three, and four in five of the others.
func (x *Index) Majority(key string) (identity string, records int) {
	var tally counts
	total := 0
	for ; x != nil; x = x.base.Load() {
		x.mu.RLock()
		for _, t := range x.byKey[key] {
			tally.add(t.identity, t.n)
			total += t.n
		}
		x.mu.RUnlock()
	}
	if total == 0 {
		return "", 0
	}
	if top := slices.MinFunc(tally, commonestFirst); top.n >= 3 && 5*top.n >= 4*(total-1) {
		return top.text, top.n
	}
	return "", 0
}

// Known is a heading that some records use.
type Known struct {
	heading.Heading
	Records int
}

// Complete returns up to limit headings with a tag whose normalized text starts with prefix, the commonest first.
func (x *Index) Complete(tag, prefix string, limit int) []Known {
	var found counts
	for ; x != nil; x = x.base.Load() {
		x.mu.RLock()
		for identity, t := range x.known {
			if strings.HasPrefix(identity, tag) && strings.HasPrefix(identity[3:], prefix) && !strings.Contains(identity, between) {
				found = append(found, count{slices.MinFunc(t.forms, commonestFirst).text, t.n})
			}
		}
		x.mu.RUnlock()
	}
	slices.SortFunc(found, commonestFirst)
	var known []Known
	for _, c := range found[:min(limit, len(found))] {
		known = append(known, Known{heading.Unpack(c.text), c.n})
	}
	return known
}

// Dissent returns the majority's tracing of a statement, if the record has another.
func (x *Index) Dissent(v *heading.View, s *heading.Statement) (Candidate, bool) {
	list := keys(v.Record, s)
	if len(list) == 0 {
		return Candidate{}, false
	}
	identity, _ := x.Majority(list[0])
	if identity == "" || identity == s.Entries[0].Entry.Identity() {
		return Candidate{}, false
	}
	if _, counted := UseOf(v, s); counted {
		for _, t := range x.under(list[0]) {
			if t.identity == identity {
				return t.candidate(s), true
			}
		}
	}
	return Candidate{}, false
}
