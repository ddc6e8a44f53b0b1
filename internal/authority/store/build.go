package store

import (
	"bytes"
	"context"
	"encoding/binary"
	"sync"

	"github.com/klauspost/compress/zstd"
)

// Four blocks of keys fill a page of bbolt. Records are read seldom, and compress better in larger blocks.
const (
	keyBlock    = 900
	recordBlock = 6 << 10
)

// sink takes the blocks of a table, in order.
type sink interface {
	put(last, block []byte) error
	finish() (*Table, error)
	discard()
}

// Entry is a key of a record, with a value that spares reading the record. A key begins with a letter, and has no zero byte.
type Entry struct{ Key, Value string }

// Builder writes a table.
type Builder struct {
	sink    sink
	keys    sorter
	records uint32

	before, last, entries []byte // of the block in hand
}

// InMemory starts a table that lasts as long as the program.
func InMemory() *Builder { return &Builder{sink: new(memory)} }

// Len returns the number of records, which is that of the next.
func (b *Builder) Len() uint32 { return b.records }

// Add adds a record. No two of its entries have one key.
func (b *Builder) Add(record []byte, entries []Entry) error {
	var buffer [256]byte
	for _, e := range entries {
		if err := b.keys.add(numbered(buffer[:0], e.Key, b.records), e.Value); err != nil {
			return err
		}
	}
	b.records++
	return b.write(numbered(buffer[:0], recordKey, b.records-1), record, recordBlock)
}

func (b *Builder) write(key, value []byte, blockSize int) error {
	if len(b.entries)+len(key)+len(value) > blockSize {
		if err := b.flush(); err != nil {
			return err
		}
	}
	b.entries, b.last = appendCounted(appendCounted(b.entries, key), value), append(b.last[:0], key...)
	return nil
}

var compressor = sync.OnceValue(func() *zstd.Encoder {
	e, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1), zstd.WithEncoderCRC(false), zstd.WithWindowSize(64<<10))
	return e
})

func (b *Builder) flush() error {
	if len(b.entries) == 0 {
		return nil
	}
	block := appendCounted(make([]byte, 4, keyBlock+100), b.before)
	if isCompressed(string(b.last[:1])) {
		block = compressor().EncodeAll(b.entries, block)
	} else {
		block = append(block, b.entries...)
	}
	binary.BigEndian.PutUint32(block, checksum(b.last, block[4:]))
	b.before, b.entries = bytes.Clone(b.last), b.entries[:0]
	return b.sink.put(b.before, block)
}

// Finish sorts the keys and ends the table. summary is told, by their first letter, which keys lead to several records.
// progress, if set, is told the share of the keys that is done.
func (b *Builder) Finish(ctx context.Context, progress func(share float64), summary func(repeats *[256]bool) []byte) (*Table, error) {
	defer b.Discard()
	if err := b.flush(); err != nil {
		return nil, err
	}
	var repeats [256]bool
	done := 0
	err := b.keys.each(func(key, value []byte) error {
		if len(key) == len(b.last) && bytes.HasPrefix(b.last, key[:len(key)-numberSize]) {
			repeats[key[0]] = true
		}
		if done++; done%(1<<16) == 0 && ctx.Err() != nil {
			return ctx.Err()
		} else if done%(1<<16) == 0 && progress != nil {
			progress(float64(done) / float64(b.keys.count))
		}
		return b.write(key, value, keyBlock)
	})
	for _, step := range []func() error{
		func() error { return b.write([]byte(summaryKey), summary(&repeats), 0) },
		func() error { return b.write([]byte(lastKey), nil, 0) },
		b.flush,
	} {
		if err == nil {
			err = step()
		}
	}
	if err != nil {
		return nil, err
	}
	return b.sink.finish()
}

// Discard drops an unfinished table. After Finish it does nothing.
func (b *Builder) Discard() {
	b.keys.discard()
	b.sink.discard()
}
