package analysis

import "marcls/internal/marc"

// A rule runs once for each field. What it asks of the whole record is kept here, so that the time does not grow with the square of the fields.

// Once returns what work gives, and calls it only once for each record. The type of the result tells one piece of work from another.
func Once[T any](p *Pass, work func() T) T {
	for _, memo := range p.memos {
		if result, ok := memo.(T); ok {
			return result
		}
	}
	result := work()
	p.memos = append(p.memos, result)
	return result
}

type place struct{ first, last, at int }

// Place returns where a new field of a group of tags goes.
func (p *Pass) Place(first, last int) int {
	for _, known := range p.places {
		if known.first == first && known.last == last {
			return known.at
		}
	}
	p.places = append(p.places, place{first, last, p.Record.Place(first, last)})
	return p.places[len(p.places)-1].at
}

// First returns the first field with one of the tags, or nil.
func (p *Pass) First(tags ...int) *marc.Field {
	if len(p.traits) < len(p.Fields) { // the record is not being checked
		return p.Record.First(tags...)
	}
	first := len(p.Fields)
	for _, tag := range tags {
		if tag < 0 || tag >= len(p.firsts) {
			return p.Record.First(tags...)
		} else if at := p.firsts[tag]; at.record == p.records {
			first = min(first, int(at.field))
		}
	}
	if first == len(p.Fields) {
		return nil
	}
	return &p.Fields[first]
}

// shared remembers a result for the last changes that it was worked out for. The findings of one rule may all have the same.
type shared[T any] struct {
	changes []marc.Change
	result  T
}

func (s *shared[T]) of(changes []marc.Change, work func() T) T {
	const few = 8
	if len(changes) <= few {
		return work()
	} else if !isSame(changes, s.changes) {
		s.changes, s.result = changes, work()
	}
	return s.result
}

func isSame(a, b []marc.Change) bool { return len(a) == len(b) && len(a) > 0 && &a[0] == &b[0] }
