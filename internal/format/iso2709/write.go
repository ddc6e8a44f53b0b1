package iso2709

import (
	"errors"
	"fmt"
	"strings"

	"marcls/internal/format/marc8"
	"marcls/internal/marc"
)

// builder gathers a record's directory and data.
type builder struct {
	directory, data []byte
	verbatim        bool // terminators may stand in the data, as they did before
	err             error
}

// end closes the field that was appended to the data from start on.
func (b *builder) end(tag string, start int) {
	b.data = append(b.data, fieldEnd)
	length := len(b.data) - start
	if length > MaxFieldSize && b.err == nil {
		b.err = fmt.Errorf("its %s is %d bytes long, and ISO 2709 holds fields of at most 9,999", tag, length)
	}
	if len(tag) != 3 {
		b.err = fmt.Errorf("its tag %q does not have three characters", tag)
	}
	b.directory = appendNumber(appendNumber(append(b.directory, tag...), length, 4), start, 5)
}

// field appends f, with each value as written gives it.
func (b *builder) field(f *marc.Field, written func(source marc.Span, value string) string) {
	start := len(b.data)
	add := func(source marc.Span, value string) {
		value = written(source, value)
		if !b.verbatim && strings.ContainsAny(value, "\x1d\x1e") || !f.Control && strings.IndexByte(value, delimiter) >= 0 {
			b.err = fmt.Errorf("its %s holds a delimiter or terminator character as data", f.Tag)
		}
		b.data = append(b.data, value...)
	}
	if f.Control {
		add(f.Data, f.Value)
	}
	for _, ind := range f.Ind {
		if !f.Control && ind != marc.NoIndicator {
			b.data = append(b.data, ind)
		}
	}
	for _, s := range f.Subs {
		if s.Code != 0 {
			b.data = append(b.data, delimiter)
		}
		if s.Code != 0 && s.Code != marc.NoCode {
			b.data = append(b.data, s.Code)
		}
		add(s.Data, s.Value)
	}
	b.end(f.Tag, start)
}

func (b *builder) appendTo(dst []byte, leader string) ([]byte, error) {
	base := leaderLen + len(b.directory) + 1
	length := base + len(b.data) + 1
	switch {
	case b.err != nil:
		return dst, b.err
	case len(leader) != leaderLen:
		return dst, fmt.Errorf("its leader has %d characters, and ISO 2709 needs 24", len(leader))
	case length > MaxRecordSize:
		return dst, fmt.Errorf("it is %d bytes long, and ISO 2709 holds records of at most 99,999", length)
	}
	dst = appendNumber(append(appendNumber(dst, length, 5), leader[5:12]...), base, 5)
	dst = append(append(append(dst, leader[17:]...), b.directory...), fieldEnd)
	return append(append(dst, b.data...), recordEnd), nil
}

func appendNumber(dst []byte, n, width int) []byte {
	dst = append(dst, "00000"[:width]...)
	for i := len(dst) - 1; i >= len(dst)-width; i, n = i-1, n/10 {
		dst[i] += byte(n % 10)
	}
	return dst
}

// Append appends a record. The leader comes first among the fields, and the values are the bytes to write.
// Only with verbatim may they hold a terminator, which other programs would stop at.
func Append(dst []byte, fields []marc.Field, verbatim bool) ([]byte, error) {
	if len(fields) == 0 || fields[0].Num != 0 {
		return dst, errors.New("it has no leader, which ISO 2709 needs")
	}
	b := builder{verbatim: verbatim}
	for i := 1; i < len(fields); i++ {
		b.field(&fields[i], func(_ marc.Span, value string) string { return value })
	}
	return b.appendTo(dst, fields[0].Value)
}

// Edits implements marc.Notation. The directory changes with any field, so there is one edit, of the whole record.
func (Binary) Edits(rec *marc.Record, changes []marc.Change) ([]marc.Edit, error) {
	b := builder{directory: make([]byte, 0, (len(rec.Fields)+len(changes))*entryLen), data: make([]byte, 0, len(rec.Source))}
	fields := rec.Changed(changes)
	for _, f := range fields[1:] {
		if f == &rec.Fields[f.Index] {
			start := len(b.data)
			b.data = append(b.data, rec.Text(f.Span)...)
			b.end(f.Tag, start)
			continue
		}
		b.field(f, func(source marc.Span, value string) string {
			if rec.Charset == marc.UTF8 && rec.Page == nil {
				return value
			}
			written, err := spelling(rec).Respell(rec.Text(source), value)
			if err != nil {
				b.err = err
			}
			return written
		})
	}
	whole, err := b.appendTo(make([]byte, 0, leaderLen+len(b.directory)+len(b.data)+2), fields[0].Value)
	return []marc.Edit{{Span: marc.Span{End: len(rec.Source)}, Text: string(whole)}}, err
}

func spelling(rec *marc.Record) marc.Spelling {
	if rec.Page == nil {
		return marc.Spelling{Decode: marc8.Decode, Encode: marc8.Encode}
	}
	return marc.Spelling{Decode: rec.Page.Decode, Encode: func(value string) (string, error) {
		if bytes, ok := rec.Page.Encode(value); ok {
			return bytes, nil
		}
		return "", marc.ErrCannotWrite
	}}
}

// Size returns the bytes that a field takes in the data of a record, in that record's encoding.
func Size(f *marc.Field, rec *marc.Record) int {
	size := func(value string) int {
		if (rec.Charset == marc.MARC8 || rec.Page != nil) && !marc.IsASCII(value) {
			if bytes, err := spelling(rec).Encode(value); err == nil {
				return len(bytes)
			}
		}
		return len(value)
	}
	if f.Control {
		return size(f.Value) + 1
	}
	total := 3
	for i := range f.Subs {
		total += 2 + size(f.Subs[i].Value)
	}
	return total
}

// Excess says which limit of ISO 2709 some changes would take a record past, or returns "". One that it is past already does not count.
// size gives RecordSize.
func Excess(rec *marc.Record, changes []marc.Change, size func() int) string {
	growth := 0
	for i := range changes {
		c, before, after := &changes[i], 0, 0
		if c.Op != marc.OpInsert {
			before = entryLen + Size(&rec.Fields[c.At], rec)
		}
		if c.Op != marc.OpDelete {
			after = entryLen + Size(&c.Field, rec)
		}
		if growth += after - before; after-entryLen > MaxFieldSize && before-entryLen <= MaxFieldSize {
			return "the " + c.Field.Tag + " longer than 9,999 bytes"
		}
	}
	if growth > 0 && len(rec.Source) > MaxRecordSize/4 && size() <= MaxRecordSize && size()+growth > MaxRecordSize {
		return "the record longer than 99,999 bytes"
	}
	return ""
}

// RecordSize returns the bytes that a record takes, in its own encoding.
func RecordSize(rec *marc.Record) int {
	total := leaderLen + 2
	for i := range rec.Fields {
		if f := &rec.Fields[i]; f.Num != 0 {
			total += entryLen + Size(f, rec)
		}
	}
	return total
}
