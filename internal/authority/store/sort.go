package store

import (
	"bufio"
	"bytes"
	"cmp"
	"container/heap"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"slices"
)

// sorter sorts more entries than memory holds, in runs that it merges. bbolt is quick to fill only in order.
type sorter struct {
	path    string // of the file for the runs; with none, all stays in memory
	runSize int
	count   int

	data  []byte
	slots []slot
	file  *os.File
	ends  []int64 // of the runs in the file
}

// slot is an entry in data. Most comparisons need only the start of its key.
type slot struct {
	start uint64
	at    int
}

func (s *sorter) add(key []byte, value string) error {
	var start [8]byte
	copy(start[:], key)
	s.slots = append(s.slots, slot{binary.BigEndian.Uint64(start[:]), len(s.data)})
	if s.data, s.count = appendCounted(appendCounted(s.data, key), value), s.count+1; s.path != "" && len(s.data) >= s.runSize {
		return s.spill()
	}
	return nil
}

// inOrder visits the entries that are in memory.
func (s *sorter) inOrder(visit func(key, value []byte) error) error {
	slices.SortFunc(s.slots, func(a, b slot) int {
		if a.start != b.start {
			return cmp.Compare(a.start, b.start)
		}
		x, _ := cut(s.data[a.at:])
		y, _ := cut(s.data[b.at:])
		return bytes.Compare(x, y)
	})
	for _, slot := range s.slots {
		key, rest := cut(s.data[slot.at:])
		value, _ := cut(rest)
		if err := visit(key, value); err != nil {
			return err
		}
	}
	return nil
}

func (s *sorter) spill() (err error) {
	if s.file == nil {
		if s.file, err = os.OpenFile(s.path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o600); err != nil {
			return err
		}
		s.ends = []int64{0}
	}
	out := bufio.NewWriterSize(s.file, 256<<10)
	err = s.inOrder(func(key, value []byte) error {
		_, err := out.Write(appendCounted(appendCounted(out.AvailableBuffer(), key), value))
		return err
	})
	s.ends = append(s.ends, s.ends[len(s.ends)-1]+int64(len(s.data)))
	s.data, s.slots = s.data[:0], s.slots[:0]
	return cmp.Or(err, out.Flush())
}

// each visits all the entries, in order.
func (s *sorter) each(visit func(key, value []byte) error) error {
	if s.file == nil {
		return s.inOrder(visit)
	} else if err := s.spill(); err != nil {
		return err
	}
	s.data, s.slots = nil, nil
	var open runs
	for i, end := range s.ends[1:] {
		r := &run{in: bufio.NewReaderSize(io.NewSectionReader(s.file, s.ends[i], end-s.ends[i]), 128<<10)}
		if err := r.next(); err == nil {
			heap.Push(&open, r)
		} else if !errors.Is(err, io.EOF) {
			return err
		}
	}
	for len(open) > 0 {
		if err := visit(open[0].entry[0], open[0].entry[1]); err != nil {
			return err
		} else if err = open[0].next(); errors.Is(err, io.EOF) {
			heap.Pop(&open)
		} else if heap.Fix(&open, 0); err != nil {
			return err
		}
	}
	return nil
}

func (s *sorter) discard() {
	if s.data, s.slots = nil, nil; s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.path)
		s.file = nil
	}
}

// run reads sorted entries back.
type run struct {
	in    *bufio.Reader
	entry [2][]byte // the key and the value
}

func (r *run) next() error {
	for i := range r.entry {
		n, err := binary.ReadUvarint(r.in)
		if err != nil {
			return err
		}
		r.entry[i] = slices.Grow(r.entry[i][:0], int(n))[:n]
		if _, err := io.ReadFull(r.in, r.entry[i]); err != nil {
			return err
		}
	}
	return nil
}

// runs is a heap, by the next key of each.
type runs []*run

func (h runs) Len() int           { return len(h) }
func (h runs) Less(i, j int) bool { return bytes.Compare(h[i].entry[0], h[j].entry[0]) < 0 }
func (h runs) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *runs) Push(r any)        { *h = append(*h, r.(*run)) }

func (h *runs) Pop() (r any) {
	r, *h = (*h)[len(*h)-1], (*h)[:len(*h)-1]
	return r
}
