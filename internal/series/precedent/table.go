package precedent

import (
	"hash/maphash"
	"strings"
)

// table counts, under each key, the uses of each form with each pattern of numbering. It holds no key but as a hash, each text
// once, and few pointers, so that a catalog's worth of series takes little memory. With 64 bits, a million series
// have less than one chance in a million of any collision.
type table struct {
	first map[uint64]int32 // by key, the first of a chain of cells
	cells []cell           // 0 is none
	free  int32            // a chain of cells to use again

	forms, captions texts
}

type cell struct{ form, captions, n, next int32 }

var seed = maphash.MakeSeed()

func hashOf(text string) uint64 { return maphash.String(seed, text) }

// ofIdentity is the key under which all the uses of one heading are counted.
func ofIdentity(identity string) uint64 { return hashOf(identity) + 1 }

// add counts a use under a key. A count may be negative, to take back uses that a base has.
func (t *table) add(key uint64, form, captions int32, n int) {
	if t.first == nil {
		t.first, t.cells = map[uint64]int32{}, make([]cell, 1)
	}
	head, before := t.first[key], int32(0)
	at := head
	for ; at != 0 && (t.cells[at].form != form || t.cells[at].captions != captions); at = t.cells[at].next {
		before = at
	}
	if at == 0 {
		if at = t.free; at == 0 {
			at, t.cells = int32(len(t.cells)), append(t.cells, cell{})
		}
		t.free, t.cells[at], t.first[key] = t.cells[at].next, cell{form, captions, int32(n), head}, at
		t.forms.users[form]++
		t.captions.users[captions]++
		return
	}
	c := &t.cells[at]
	if c.n += int32(n); c.n != 0 {
		return
	} else if before != 0 {
		t.cells[before].next = c.next
	} else if t.first[key] = c.next; c.next == 0 {
		delete(t.first, key)
	}
	c.next, t.free = t.free, at
	t.forms.users[form]--
	t.captions.users[captions]--
}

// each visits the counts under a key.
func (t *table) each(key uint64, visit func(identity, form, captions string, n int)) {
	for at := t.first[key]; at != 0; at = t.cells[at].next {
		c := &t.cells[at]
		identity, form := cutForm(t.forms.all[c.form])
		visit(identity, form, t.captions.all[c.captions], int(c.n))
	}
}

// A form is kept after its identity and this.
const afterIdentity = "\x1c"

func cutForm(kept string) (identity, form string) {
	identity, form, _ = strings.Cut(kept, afterIdentity)
	return identity, form
}

// texts numbers the texts that are in use.
type texts struct {
	all    []string
	users  []int32
	number map[uint64]int32
	free   []int32
}

// of returns the number of two texts joined, and whether that is new.
func (t *texts) of(start, end string) (number int32, isNew bool) {
	key := hashOf(start)*31 + hashOf(end)
	if number, ok := t.number[key]; ok {
		return number, false
	} else if t.number == nil {
		t.number = map[uint64]int32{}
	}
	if n := len(t.free); n > 0 {
		number, t.free = t.free[n-1], t.free[:n-1]
	} else {
		number, t.all, t.users = int32(len(t.all)), append(t.all, ""), append(t.users, 0)
	}
	if t.number[key], t.all[number] = number, end; start != "" {
		t.all[number] = start + afterIdentity + end
	}
	return number, true
}

// release forgets a text that nothing uses any more, and reports whether it did.
func (t *texts) release(number int32, start, end string) bool {
	if t.users[number] > 0 {
		return false
	}
	delete(t.number, hashOf(start)*31+hashOf(end))
	t.all[number], t.free = "", append(t.free, number)
	return true
}
