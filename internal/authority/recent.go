package authority

import (
	"hash/maphash"
	"sync/atomic"
)

// recent remembers some thousands of answers, since a catalog repeats its headings. A key has one place,
// and takes it from whichever had it. It is safe for concurrent use.
type recent[K comparable, V any] [1 << 14]atomic.Pointer[answer[K, V]]

type answer[K comparable, V any] struct {
	key   K
	value V
}

var recentSeed = maphash.MakeSeed()

// get returns the answer for a key, from find if need be. That reports whether its answer is small enough to keep.
func (r *recent[K, V]) get(key K, find func() (value V, keep bool)) V {
	place := &r[maphash.Comparable(recentSeed, key)%uint64(len(r))]
	if known := place.Load(); known != nil && known.key == key {
		return known.value
	}
	value, keep := find()
	if keep {
		place.Store(&answer[K, V]{key, value})
	}
	return value
}
