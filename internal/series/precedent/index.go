package precedent

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

// Index counts uses. Its size follows the number of distinct series, not of records,
// and nothing that it answers depends on the order of adding. It is safe for concurrent use.
type Index struct {
	base atomic.Pointer[Index]

	mu    sync.RWMutex
	table table
	words *wordIndex // made when it is first needed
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

// Add counts uses n times. A negative n takes them back, from this index or from its base.
func (x *Index) Add(uses []Use, n int) {
	if len(uses) == 0 {
		return
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	t := &x.table
	for i := range uses {
		use := &uses[i]
		form, isNew := t.forms.of(use.Identity, use.form)
		captions, _ := t.captions.of("", use.captions)
		if isNew {
			x.words.add(form, t.forms.all[form])
		}
		for _, key := range use.Keys {
			t.add(hashOf(key), form, captions, n)
		}
		t.add(ofIdentity(use.Identity), form, captions, n)
		if kept := t.forms.all[form]; t.forms.release(form, use.Identity, use.form) {
			x.words.remove(form, kept)
		}
		t.captions.release(captions, "", use.captions)
	}
}

// Len returns the number of different tracings, leaving out the base.
func (x *Index) Len() int {
	x.mu.RLock()
	defer x.mu.RUnlock()
	return len(x.table.forms.number)
}

// each visits the counts under a key, here and in the base.
func (x *Index) each(key uint64, visit func(identity, form, captions string, n int)) {
	for ; x != nil; x = x.base.Load() {
		x.mu.RLock()
		x.table.each(key, visit)
		x.mu.RUnlock()
	}
}

// under returns the tracings that are filed under a key, the commonest first.
func (x *Index) under(key uint64) (list []tracing) {
	places := map[string]int{}
	x.each(key, func(identity, form, captions string, n int) {
		at, isKnown := places[identity]
		if !isKnown {
			at, places[identity], list = len(list), len(list), append(list, tracing{identity: identity})
		}
		list[at].n += n
		list[at].forms.add(form, n)
		list[at].captions.add(captions, n)
	})
	return sorted(slices.DeleteFunc(list, func(t tracing) bool { return t.n <= 0 || len(t.forms) == 0 }))
}

func sorted(list []tracing) []tracing {
	slices.SortFunc(list, func(a, b tracing) int { return commonestFirst(count{a.identity, a.n}, count{b.identity, b.n}) })
	return list
}

// Candidate is a way in which other records trace a statement, numbered for this one.
type Candidate struct {
	Access  []heading.Access
	Records int
}

// Propose returns the ways in which a statement is traced, the best first: by how exactly
// the statements agree, then by the number of records.
func (x *Index) Propose(rec *marc.Record, s *heading.Statement) iter.Seq[Candidate] {
	return func(yield func(Candidate) bool) {
		if x == nil || s.Key() == "" {
			return
		}
		var seen []string
		offer := func(tracings []tracing) bool {
			for _, t := range tracings {
				if !slices.Contains(seen, t.identity) {
					if c := t.candidate(s); s.MayBeBy(rec, c.Access[0].Heading) {
						if seen = append(seen, t.identity); !yield(c) {
							return false
						}
					}
				}
			}
			return true
		}
		list := keys(rec, s)
		if !s.IsGeneric() && !s.NeedsAuthor() {
			list = append(list, "="+s.Key())
		}
		for _, key := range list {
			if !offer(x.under(hashOf(key))) {
				return
			}
		}
		if seen == nil && !s.NeedsAuthor() {
			offer(x.similar(rec, s))
		}
	}
}

func (t *tracing) candidate(s *heading.Statement) Candidate {
	c := Candidate{Records: t.n}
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

// Majority returns the identity of the tracing that a clear majority gives a key, or "". That is
// as one dissenting record sees it: at least three records, and four in five of the others.
func (x *Index) Majority(key string) string {
	// Four in five is more than half, so one vote by cancelling finds the only tracing that could have it.
	var leader string
	lead, total, hasNegative := 0, 0, false
	x.each(hashOf(key), func(identity, _, _ string, n int) {
		if total, hasNegative = total+n, hasNegative || n < 0; identity == leader {
			lead += n
		} else if lead -= n; lead < 0 {
			leader, lead = identity, -lead
		}
	})
	if hasNegative && total > 0 {
		leader = append(x.under(hashOf(key)), tracing{})[0].identity
	}
	votes := 0
	x.each(hashOf(key), func(identity, _, _ string, n int) {
		if identity == leader {
			votes += n
		}
	})
	if votes < 3 || 5*votes < 4*(total-1) {
		return ""
	}
	return leader
}

// Dissent returns the majority's tracing of a statement, if the record has another.
func (x *Index) Dissent(v *heading.View, s *heading.Statement) (Candidate, bool) {
	list := keys(v.Context(), s)
	if len(list) == 0 {
		return Candidate{}, false
	}
	identity := x.Majority(list[0])
	if identity == "" || identity == s.Entries[0].Entry.Identity() {
		return Candidate{}, false
	}
	if _, counted := UseOf(v, s); counted {
		for _, t := range x.under(hashOf(list[0])) {
			if t.identity == identity {
				c := t.candidate(s)
				return c, s.MayBeBy(v.Record, c.Access[0].Heading)
			}
		}
	}
	return Candidate{}, false
}
