package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"

	"marcls/internal/format/charset"
	"marcls/internal/format/iso2709"
	"marcls/internal/format/marc8"
	"marcls/internal/format/marcjson"
	"marcls/internal/format/marcxml"
	"marcls/internal/format/notation"
	"marcls/internal/marc"
)

// Targets are the names of the formats that records can be converted to.
var Targets = []string{"mrk", "oclc", "connexion", "mrc", "xml", "json"}

// Converter writes records in one format. It is not for concurrent use, but a copy of an unused one is.
type Converter struct {
	to            string
	encoding      string // "", "utf8" or "marc8"
	check         marc.Record
	want, encoded []marc.Field // kept for their memory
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
	for i := range rec.Faults {
		if fault := &rec.Faults[i]; fault.Lossy && (!fault.Exact || c.to != "mrk") {
			return dst, errors.New(fault.Message)
		}
	}
	w := c.plan(rec)
	want := w.arrange(c.want[:0], rec)
	c.want, c.encoded = want, append(c.encoded[:0], want...)
	fields, err := w.encode(rec, c.encoded)
	if err != nil {
		return dst, err
	}
	start := len(dst)
	for plainness := notation.AsShown; ; plainness++ {
		var reader marc.Notation
		if dst, reader, err = w.write(dst[:start], fields, plainness); err == nil {
			reader.Parse(strings.TrimPrefix(unsafe.String(unsafe.SliceData(dst[start:]), len(dst)-start), "  "), &c.check) // nothing of it is kept
			err = c.compare(want)
		}
		if err == nil {
			return dst, nil
		} else if c.to != "connexion" || plainness == notation.NoGrid {
			return dst[:start], err
		}
	}
}

// writing is how one record is to be written.
type writing struct {
	to       string
	encoding *charset.Encoding
	// verbatim means that the leader and any stray bytes stay as they are, for a faulty binary record on its way through mnemonic text.
	verbatim bool
}

func (c *Converter) plan(rec *marc.Record) writing {
	w := writing{to: c.to, encoding: charset.UTF8}
	if c.encoding == "marc8" || c.encoding == "" && c.holdsMARC8() && rec.Charset == marc.MARC8 {
		w.encoding = charset.MARC8
	}
	if _, binary := rec.Notation.(iso2709.Binary); c.encoding == "" && c.holdsMARC8() {
		w.verbatim = rec.Verbatim || binary && c.to == "mrk" && !survivesAsIs(rec, w.encoding)
	}
	if page, ok := rec.Page.(*charset.Encoding); ok && w.verbatim {
		w.encoding = page
	}
	return w
}

// survivesAsIs reports whether a binary record would be written again just as it is, with nothing put right.
func survivesAsIs(rec *marc.Record, encoding *charset.Encoding) bool {
	return rec.Page == nil && marc.IsASCII(rec.Leader) && rec.Leader == (writing{to: "mrc", encoding: encoding}).leader(rec.Leader) &&
		(encoding == charset.MARC8 || !rec.HasStrayBytes()) &&
		strings.Count(rec.Source, "\x1e") <= len(rec.Fields) && strings.Count(rec.Source, "\x1d") <= 1
}

// write appends the fields, and returns what reads them back.
func (w writing) write(dst []byte, fields []marc.Field, plainness notation.Plainness) (_ []byte, reader marc.Notation, err error) {
	reader = &notation.Text{}
	switch w.to {
	case "mrk":
		set, keepIn := marc.UTF8, ""
		if w.encoding == charset.MARC8 {
			set = marc.MARC8
		}
		if w.verbatim {
			keepIn = w.encoding.Name()
		}
		dst = notation.AppendVerbatim(dst, fields, set, keepIn, "\r\n")
	case "oclc":
		dst = notation.AppendDisplay(dst, fields, "\n")
	case "connexion":
		dst = notation.AppendConnexion(dst, fields, plainness, "\n")
	case "mrc":
		dst, err = iso2709.Append(dst, fields, w.verbatim)
		reader = iso2709.Binary{Encoding: w.encoding}
	case "xml":
		dst, err = marcxml.Append(dst, fields)
		reader = marcxml.XML{}
	case "json":
		dst, err = marcjson.Append(dst, fields)
		reader = marcjson.JSON{}
	}
	return dst, reader, err
}

// arrange appends the fields, with the leader first.
func (w writing) arrange(fields []marc.Field, rec *marc.Record) []marc.Field {
	leader := rec.First(0)
	if leader == nil {
		return append(fields, rec.Fields...)
	}
	fields = append(append(append(fields, *leader), rec.Fields[:leader.Index]...), rec.Fields[leader.Index+1:]...)
	fields[0].Value = w.leader(leader.Value)
	return fields
}

// leader returns one that says what is true of the output.
func (w writing) leader(old string) string {
	text := []byte(old)
	if len(text) != 24 || w.verbatim {
		return old
	}
	if text[9] = 'a'; w.encoding == charset.MARC8 {
		text[9] = ' '
	}
	if w.to == "mrc" { // other programs take the structure of the record from these
		copy(text[10:], "22")
		copy(text[20:], "45")
		if marc.IsDigit(text[22]) {
			text[22] = '0'
		}
	}
	return string(text)
}

// encode changes the values of some fields to the bytes to write. MARC-8 that
// stays MARC-8 keeps its very bytes, and so does damaged UTF-8 that stays binary.
func (w writing) encode(rec *marc.Record, encoded []marc.Field) ([]marc.Field, error) {
	_, binary := rec.Notation.(iso2709.Binary)
	keepsStrays := w.verbatim || w.to == "mrc" && binary && (rec.Charset == marc.MARC8) == (w.encoding == charset.MARC8)
	for i := range encoded {
		f := &encoded[i]
		if f.Plain && (w.encoding != charset.MARC8 || rec.Charset == marc.MARC8) || f.Num == 0 && (marc.IsASCII(f.Value) || keepsStrays) {
			continue
		}
		var failure error
		value := func(text string, data marc.Span) string {
			bytes, ok := text, utf8.ValidString(text) || keepsStrays
			if w.encoding == charset.MARC8 {
				bytes, ok = inMARC8(rec, f, text, data)
			} else if w.encoding.IsPage() && w.to == "mrc" {
				bytes, ok = w.encoding.Encode(text)
			}
			if !ok && utf8.ValidString(text) {
				failure = fmt.Errorf("its %s has a character that %s lacks; give --encoding utf8", f.Name(), w.encoding)
			} else if !ok {
				failure = fmt.Errorf("its %s holds bytes that are not characters in %s", f.Name(), rec.Charset)
			}
			return bytes
		}
		f.Value, f.Subs = value(f.Value, f.Data), slices.Clone(f.Subs)
		for j := range f.Subs {
			f.Subs[j].Value = value(f.Subs[j].Value, f.Subs[j].Data)
		}
		if failure != nil {
			return nil, failure
		}
	}
	return encoded, nil
}

// inMARC8 returns a value of a field in MARC-8: as the record spells it, if it does.
func inMARC8(rec *marc.Record, f *marc.Field, value string, data marc.Span) (string, bool) {
	if text, isText := rec.Notation.(*notation.Text); rec.Charset == marc.MARC8 && f.Num != 0 {
		if !isText {
			return rec.Text(data), true
		} else if bytes, ok := text.MARC8(rec, f, data); ok {
			return bytes, true
		}
	}
	bytes, err := marc8.Encode(value)
	return bytes, err == nil
}

func (c *Converter) compare(want []marc.Field) error {
	for i := range want {
		if i >= len(c.check.Fields) || !want[i].Equal(&c.check.Fields[i], marc.Equivalent) || want[i].Num == 0 && i > 0 {
			return fmt.Errorf("its %s cannot be written as %s so that it reads back the same; marcls check shows what is wrong with it", want[i].Name(), c.to)
		}
	}
	if len(c.check.Fields) != len(want) || len(want) == 0 || c.check.Loss() != nil && !c.check.Loss().Exact {
		return fmt.Errorf("its fields cannot be written as %s so that they read back the same", c.to)
	}
	return nil
}
