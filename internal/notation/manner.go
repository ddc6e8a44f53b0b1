package notation

import "marcls/internal/marc"

// Manner is how a record writes the parts of a field, for an editor's completions.
type Manner struct {
	Mnemonic            bool
	Delimiter           string
	Blank               string
	Before, After       string // the layout around a delimiter and its code
	Lead, Gap, AfterInd string // before the tag, after it, and after the indicators
	Implicit            bool
}

// MannerOf returns the manner of a record. One with no fields yet is in mnemonic text.
func MannerOf(rec *marc.Record) Manner {
	e := editor{&Text{}, rec, survey(rec.Source)}
	model := &marc.Field{}
	l := e.look(model)
	m := Manner{Mnemonic: e.mnemonic, Delimiter: l.delimiter, Blank: e.blank(model), Before: l.before, After: l.after, Implicit: l.implicit}
	switch {
	case e.mnemonic:
		m.Delimiter, m.Lead, m.Gap = "$", "=", "  "
	case !e.packed:
		m.Gap, m.AfterInd = " ", " "
	}
	return m
}

// BlankIn returns how a control field writes its blanks.
func (m Manner) BlankIn(rec *marc.Record, f *marc.Field) string {
	return controlBlank(rec, f, m.Mnemonic)
}

// LineEndOf returns the line end of a record or, if it has none, of its file.
func LineEndOf(rec *marc.Record) string { return lineEndNear(rec, 0) }
