// Package notation reads and writes records as text with one field to a line:
// MarcEdit's mnemonic text, and the many OCLC-style displays. Each record is
// recognised by itself, so one file may hold both.
package notation

import (
	"slices"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/mnemonic"
)

// Text is the marc.Notation of both text forms. Its fields say what the surrounding file is like.
type Text struct {
	// EOL ends a new line in a record that has no line end of its own. The default is LF.
	EOL string
	// RawMARC8 means that bytes above ASCII are MARC-8.
	RawMARC8 bool
	// Holds reports whether the file's encoding has a character. If it is nil, it has all.
	Holds func(r rune) bool
}

// IsText implements marc.Notation.
func (t *Text) IsText() bool { return true }

// Parse implements marc.Notation.
func (t *Text) Parse(source string, rec *marc.Record) {
	rec.Reset(source, t)
	st := survey(source)
	if st.mnemonic {
		parseMnemonic(rec)
	} else {
		parseDisplay(rec, &st)
	}
	t.decode(rec, st.mnemonic)
}

// mode says how a record's values are to be decoded.
func (t *Text) mode(leader string) mnemonic.Mode {
	if t.RawMARC8 {
		return mnemonic.RawMARC8
	} else if len(leader) > 9 && leader[9] == ' ' {
		return mnemonic.MARC8
	}
	return mnemonic.Unicode
}

// decode turns the values, which the parsers leave as written, into Unicode.
// It comes last because the leader, which names the encoding, may be the last line.
func (t *Text) decode(rec *marc.Record, isMnemonic bool) {
	leader := ""
	for i := range rec.Fields {
		if f := &rec.Fields[i]; f.Num == 0 {
			leader = decodeControl(f, f.Value, mnemonic.Unicode, isMnemonic)
			break
		}
	}
	mode, unicode := t.mode(leader), false
	for i := range rec.Fields {
		f := &rec.Fields[i]
		raw := rec.Text(f.Span)
		f.Plain = marc.InRange(raw, ' ', '{') && (mode == mnemonic.Unicode || !strings.Contains(raw, "&#")) && (isMnemonic && !f.Control || f.IsPlain())
		if f.Control {
			unicode = unicode || !f.Plain && !marc.IsASCII(f.Value)
			f.Value = decodeControl(f, f.Value, mode, isMnemonic)
		} else if !f.Plain {
			for j := range f.Subs {
				s := &f.Subs[j]
				unicode = unicode || !marc.IsASCII(s.Value)
				s.Value = mnemonic.Decode(unwrap(s.Value, isMnemonic), mode)
			}
		}
	}
	if mode == mnemonic.RawMARC8 || mode == mnemonic.MARC8 && !unicode {
		rec.Charset = marc.MARC8
	}
	rec.Finish()
}

func decodeControl(f *marc.Field, raw string, mode mnemonic.Mode, isMnemonic bool) string {
	raw = strings.ReplaceAll(unwrap(raw, isMnemonic), `\`, " ")
	if f.IsFixed() {
		raw = strings.ReplaceAll(strings.ReplaceAll(raw, "#", " "), "_", " ")
	}
	return mnemonic.Decode(raw, mode)
}

// unwrap joins the lines of a value. Mnemonic text breaks anywhere and keeps its
// spaces; a display breaks between words.
func unwrap(raw string, isMnemonic bool) string {
	end, next := LineEnd(raw)
	if end == len(raw) {
		return raw
	}
	var b strings.Builder
	for ; end < len(raw); end, next = LineEnd(raw) {
		if isMnemonic {
			b.WriteString(raw[:end])
			raw = raw[next:]
		} else {
			b.WriteString(strings.TrimRight(raw[:end], " \t") + " ")
			raw = strings.TrimLeft(raw[next:], " \t")
		}
	}
	return b.String() + raw
}

// MARC8 returns the MARC-8 bytes that a subfield of a text record spells, if it spells nothing else.
func (t *Text) MARC8(rec *marc.Record, s *marc.Subfield) (string, bool) {
	raw := rec.Text(s.Data)
	if end, _ := LineEnd(raw); end < len(raw) {
		return "", false
	}
	return mnemonic.ToMARC8(raw, t.mode(rec.Leader))
}

// strayText reports lines that belong to no field, once for each run of them.
func strayText(rec *marc.Record, span marc.Span) {
	if n := len(rec.Faults); n > 0 && rec.Faults[n-1].Kind == marc.StrayText {
		if last := &rec.Faults[n-1]; len(rec.Fields) == 0 || rec.Fields[len(rec.Fields)-1].Span.End < last.Span.Start {
			last.Span.End = span.End
			return
		}
	}
	rec.Fault(marc.StrayText, nil, span, "This text is not part of any field. Delete it, or start each line with # to keep it as a comment.").
		Lossy = len(rec.Fields) > 0
}

// HasAsides reports whether a text record has comments, or text outside its fields.
func HasAsides(rec *marc.Record) bool {
	for l := range eachLine(rec.Source) {
		if l.kind == commentLine {
			return true
		}
	}
	return slices.ContainsFunc(rec.Faults, func(f marc.Fault) bool { return f.Kind == marc.StrayText })
}
