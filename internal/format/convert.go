package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"marcls/internal/iso2709"
	"marcls/internal/marc"
	"marcls/internal/marc8"
	"marcls/internal/marcjson"
	"marcls/internal/marcxml"
	"marcls/internal/notation"
)

// Targets are the names of the formats that records can be converted to.
var Targets = []string{"mrk", "oclc", "mrc", "xml", "json"}

// Converter writes records in one format. It is not for concurrent use, but a copy of an unused one is.
type Converter struct {
	to       string
	encoding string // "", "utf8" or "marc8"
	check    marc.Record
}

// NewConverter returns a converter to one of Targets. With encoding "", a record keeps its own where it can.
func NewConverter(to, encoding string) (Converter, error) {
	c := Converter{to: to, encoding: encoding}
	if encoding == "marc8" && !c.holdsMARC8() {
		return c, fmt.Errorf("%s is always Unicode: --encoding marc8 goes with mrc or mrk", to)
	}
	return c, nil
}

func (c *Converter) holdsMARC8() bool { return c.to == "mrc" || c.to == "mrk" }

// Frame returns what stands before the first record and after the last.
func (c *Converter) Frame() (header, footer string) {
	if c.to == "xml" {
		return marcxml.Header, marcxml.Footer
	}
	return "", ""
}

// Append appends a record. It reads back what it wrote, and fails, appending nothing, unless that is the same record.
func (c *Converter) Append(dst []byte, rec *marc.Record) ([]byte, error) {
	if fault := rec.Loss(); fault != nil {
		return dst, errors.New(fault.Message)
	}
	charset := marc.UTF8
	if c.encoding == "marc8" || c.encoding == "" && c.holdsMARC8() && rec.Charset == marc.MARC8 {
		charset = marc.MARC8
	}
	want := c.arrange(rec, charset)
	fields, err := encode(rec, want, charset, c.to != "mrc")
	if err != nil {
		return dst, err
	}
	start := len(dst)
	var reader marc.Notation = &notation.Text{}
	switch c.to {
	case "mrk":
		dst = notation.AppendMnemonic(dst, fields, charset, "\r\n")
	case "oclc":
		dst = notation.AppendDisplay(dst, fields, "\n")
	case "mrc":
		dst, err = iso2709.Append(dst, fields)
		reader = iso2709.Binary{}
	case "xml":
		dst, err = marcxml.Append(dst, fields)
		reader = marcxml.XML{}
	case "json":
		dst, err = marcjson.Append(dst, fields)
		reader = marcjson.JSON{}
	}
	if err == nil {
		reader.Parse(strings.TrimPrefix(string(dst[start:]), "  "), &c.check)
		err = c.compare(want)
	}
	if err != nil {
		return dst[:start], err
	}
	return dst, nil
}

// arrange returns the fields with the leader first, and saying what is true of the output.
func (c *Converter) arrange(rec *marc.Record, charset marc.Charset) []marc.Field {
	fields := slices.Clone(rec.Fields)
	at := slices.IndexFunc(fields, func(f marc.Field) bool { return f.Num == 0 })
	if at < 0 {
		return fields
	}
	leader := fields[at]
	if text := []byte(leader.Value); len(text) == 24 {
		text[9] = map[marc.Charset]byte{marc.UTF8: 'a', marc.MARC8: ' '}[charset]
		if c.to == "mrc" { // other programs take the structure of the record from these
			copy(text[10:], "22")
			copy(text[20:], "45")
			if marc.IsDigit(text[22]) {
				text[22] = '0'
			}
		}
		leader.Value = string(text)
	}
	return slices.Insert(slices.Delete(fields, at, at+1), 0, leader)
}

// encode returns the fields with their values as bytes of the character set. MARC-8 that
// stays MARC-8 keeps its very bytes, and so does damaged UTF-8 that stays binary.
func encode(rec *marc.Record, fields []marc.Field, charset marc.Charset, needsText bool) ([]marc.Field, error) {
	encoded := slices.Clone(fields)
	for i := range encoded {
		f := &encoded[i]
		if f.Plain && (charset == marc.UTF8 || rec.Charset == marc.MARC8) || f.Num == 0 && marc.IsASCII(f.Value) {
			continue
		}
		valid := true
		value := func(s *marc.Subfield) string {
			if charset == marc.UTF8 {
				valid = valid && (utf8.ValidString(s.Value) || !needsText && rec.Charset == marc.UTF8 && rec.Notation == iso2709.Binary{})
				return s.Value
			}
			if bytes, ok := ownMARC8(rec, s); ok && (!f.Control || !rec.Notation.IsText()) {
				return bytes
			}
			bytes, err := marc8.Encode(s.Value)
			valid = valid && err == nil
			return bytes
		}
		f.Value, f.Subs = value(&marc.Subfield{Value: f.Value, Data: f.Data}), slices.Clone(f.Subs)
		for j := range f.Subs {
			f.Subs[j].Value = value(&f.Subs[j])
		}
		if !valid {
			return nil, fmt.Errorf("its %s holds bytes that are not characters in %s", f.Name(), rec.Charset)
		}
	}
	return encoded, nil
}

func ownMARC8(rec *marc.Record, s *marc.Subfield) (string, bool) {
	if rec.Charset != marc.MARC8 {
		return "", false
	} else if text, ok := rec.Notation.(*notation.Text); ok {
		return text.MARC8(rec, s)
	}
	return rec.Text(s.Data), true
}

func (c *Converter) compare(want []marc.Field) error {
	for i := range want {
		if i >= len(c.check.Fields) || !want[i].Equal(&c.check.Fields[i], marc.Equivalent) || want[i].Num == 0 && i > 0 {
			return fmt.Errorf("its %s cannot be written as %s so that it reads back the same; marcls check shows what is wrong with it", want[i].Name(), c.to)
		}
	}
	if len(c.check.Fields) != len(want) || len(want) == 0 {
		return fmt.Errorf("its fields cannot be written as %s so that they read back the same", c.to)
	}
	return nil
}
