// Package store keeps numbered records, and sorted keys that lead to them, in memory or in a bbolt file. A table is
// written once, in order, as a chain of blocks. bbolt checks only its first pages, so each block carries a checksum and the last
// key of the block before it: damage can fail a look-up, but cannot give it a wrong answer.
package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"strings"
	"sync"

	"github.com/klauspost/compress/zstd"
)

// The caller's keys begin with a letter, and so lie between the records and the summary.
const (
	recordKey  = "\x01"
	summaryKey = "\xfe"
	lastKey    = "\xff"
)

// numberSize is what follows a key to tell its entries apart: a zero, and the record's number.
const numberSize = 5

// ErrDamaged means that a table is not as it was written.
var ErrDamaged = errors.New("the index is damaged")

// blocks is where a table lies.
type blocks interface {
	// visit calls use with the first block whose last key is not below key. The bytes hold only during the call.
	visit(key []byte, use func(last, block []byte) error) error
}

// Table is a finished table. It is safe for concurrent use.
type Table struct{ blocks blocks }

// Hit is an entry that was found.
type Hit struct {
	Record uint32
	Value  string
}

// Find returns up to limit entries with a key, in the order of their records.
func (t *Table) Find(key string, limit int) ([]Hit, error) { return t.Scan(key+"\x00", limit) }

// Scan returns up to limit entries whose keys begin with prefix, in order.
func (t *Table) Scan(prefix string, limit int) (hits []Hit, err error) {
	err = t.each([]byte(prefix), func(key, value []byte) bool {
		hits = append(hits, Hit{binary.BigEndian.Uint32(key[len(key)-4:]), string(value)})
		return len(hits) < limit
	})
	return hits, err
}

// Record returns the record with a number.
func (t *Table) Record(number uint32) (string, error) { return t.one(numbered(nil, recordKey, number)) }

// Summary returns what the table was finished with.
func (t *Table) Summary() (string, error) { return t.one([]byte(summaryKey)) }

func (t *Table) one(key []byte) (value string, err error) {
	found := false
	if err = t.each(key, func(_, v []byte) bool { value, found = string(v), true; return false }); err == nil && !found {
		err = ErrDamaged
	}
	return value, err
}

func (t *Table) each(prefix []byte, visit func(key, value []byte) bool) error {
	for from := prefix; from != nil; {
		err := t.blocks.visit(from, func(last, block []byte) error {
			entries, err := entriesOf(from, last, block)
			for len(entries) > 0 {
				var key, value []byte
				key, entries = cut(entries)
				if value, entries = cut(entries); bytes.Compare(key, prefix) < 0 {
					continue
				} else if !bytes.HasPrefix(key, prefix) || !visit(key, value) {
					from = nil
					return nil
				}
			}
			from = append(bytes.Clone(last), 0)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

var (
	castagnoli   = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })
	decompressor = sync.OnceValue(func() *zstd.Decoder {
		d, _ := zstd.NewReader(nil) // only an option can fail
		return d
	})
)

func checksum(last, rest []byte) uint32 {
	return crc32.Update(crc32.Checksum(last, castagnoli()), castagnoli(), rest)
}

// entriesOf checks that a block is whole, and is the one that would hold a key. A block is its checksum, the last key before it, and its entries.
func entriesOf(key, last, block []byte) ([]byte, error) {
	if len(block) < 5 || binary.BigEndian.Uint32(block) != checksum(last, block[4:]) {
		return nil, ErrDamaged
	}
	before, entries := cut(block[4:])
	if bytes.Compare(before, key) >= 0 || bytes.Compare(key, last) > 0 {
		return nil, ErrDamaged
	} else if isCompressed(string(last[:1])) {
		return decompressor().DecodeAll(entries, nil)
	}
	return entries, nil
}

func isCompressed(key string) bool { return strings.HasPrefix(key, recordKey) }

func numbered(dst []byte, key string, number uint32) []byte {
	return binary.BigEndian.AppendUint32(append(append(dst, key...), 0), number)
}

// cut takes a counted string from the front of data.
func cut(data []byte) (first, rest []byte) {
	n, size := binary.Uvarint(data)
	return data[size : size+int(n)], data[size+int(n):]
}

func appendCounted[T string | []byte](dst []byte, s T) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(s))), s...)
}
