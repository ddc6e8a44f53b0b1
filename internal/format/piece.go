package format

import (
	"fmt"
	"strings"

	"marcls/internal/format/charset"
	"marcls/internal/format/iso2709"
	"marcls/internal/format/notation"
	"marcls/internal/marc"
)

// Piece is a stretch of a file: a record, or what stands between two. The pieces of a file, joined, are the file.
type Piece struct {
	Text     string
	IsRecord bool
	Number   int   // of the record, from 1; for other pieces, of the record before
	Offset   int64 // in bytes, from 0
	Line     int   // from 1; 0 in a format without lines
	Column   int   // in characters, from 1

	damage, stray string            // as in marc.Cut
	tags          marc.Decades      // of text
	notation      marc.Notation     // nil for a piece that holds nothing to parse
	page          *charset.Encoding // the code page that Text must be decoded from first, if any
	guess         *charset.Verdict  // if its encoding is in doubt
}

// Parse reads the piece into rec. It reports false if there is nothing in it to check.
// Text between records has no fields, but may have faults.
func (p *Piece) Parse(rec *marc.Record) bool {
	source := p.Text
	if p.notation == nil {
		return false
	} else if p.page != nil {
		source = p.page.Decode(source)
	}
	switch {
	case p.damage != "":
		rec.Reset(source, p.notation)
		rec.Damage("%s", p.damage)
	case p.stray != "":
		rec.Reset(source, p.notation)
		rec.Fault(marc.StrayText, nil, marc.Span{End: len(strings.TrimRight(source, " \t\r\n"))}, "%s", p.stray)
	default:
		if p.notation.Parse(source, rec); p.guess != nil && !rec.IsDamaged() {
			p.reportGuess(rec)
		}
	}
	return true
}

func (p *Piece) reportGuess(rec *marc.Record) {
	word := p.guess.Word
	if p.page != nil {
		word = p.page.Decode(word)
	}
	at := max(strings.Index(rec.Source, word), 0)
	kind := marc.GuessedEncoding
	if p.guess.Slight {
		kind = marc.Assumption
	}
	rec.Fault(kind, rec.FieldAt(at), marc.Span{Start: at, End: min(at+len(word), len(rec.Source))}, "%s", p.guess.Doubt).Lossy = !p.guess.Slight
}

// MayHave reports false for a record that is known, without parsing it, to have none of some tags.
func (p *Piece) MayHave(filter *marc.TagFilter) bool {
	switch p.notation.(type) {
	case iso2709.Binary:
		return iso2709.HasTag(p.Text, filter.Tags)
	case *notation.Text:
		return filter.MayBeIn(p.tags)
	}
	return p.IsRecord && filter.MayBeQuotedIn(p.Text)
}

// Encode turns the source of a fixed record back into the piece's encoding.
func (p *Piece) Encode(source string) (string, error) {
	if p.page == nil {
		return source, nil
	} else if same, _ := p.page.Encode(p.page.Decode(p.Text)); same != p.Text {
		return "", fmt.Errorf("writing it in %s again would change other characters", p.page)
	} else if bytes, ok := p.page.Encode(source); ok {
		return bytes, nil
	}
	return "", fmt.Errorf("%s cannot hold its fixes", p.page)
}

// Page returns the code page that the piece's Text is in, or nil.
func (p *Piece) Page() *charset.Encoding { return p.page }

// Place names the piece in a message.
func (p *Piece) Place() string {
	where := fmt.Sprintf("line %d", p.Line)
	if p.Line == 0 {
		where = fmt.Sprintf("byte %d", p.Offset)
	}
	if p.IsRecord {
		return fmt.Sprintf("record %d (%s)", p.Number, where)
	}
	return where
}
