package store

import (
	"bytes"
	"slices"
)

// memory holds the blocks of a small table.
type memory struct{ lasts, blocks [][]byte }

func (m *memory) put(last, block []byte) error {
	m.lasts, m.blocks = append(m.lasts, last), append(m.blocks, block)
	return nil
}

func (m *memory) finish() (*Table, error) { return &Table{m}, nil }

func (m *memory) discard() {}

func (m *memory) visit(key []byte, use func(last, block []byte) error) error {
	i, _ := slices.BinarySearchFunc(m.lasts, key, bytes.Compare)
	return use(m.lasts[i], m.blocks[i])
}
