package format

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
	"unsafe"

	"marcls/internal/heading"
	"marcls/internal/iso2709"
	"marcls/internal/marc"
	"marcls/internal/marc8"
	"marcls/internal/marcjson"
	"marcls/internal/marcxml"
	"marcls/internal/notation"
)

// blockSize must hold the first binary record, for Sniff, and the look ahead of the JSON splitter.
const blockSize = 192 << 10

// Piece is a stretch of a file: a record, or what stands between two. The pieces of a file, joined, are the file.
type Piece struct {
	Text     string
	IsRecord bool
	Number   int   // of the record, from 1; for other pieces, of the record before
	Offset   int64 // in bytes, from 0
	Line     int   // from 1; 0 in a format without lines
	Column   int   // in characters, from 1

	unfinished string
	hasEntry   bool          // of text
	notation   marc.Notation // nil for a piece that holds nothing to parse
	legacy     bool          // it is in Windows-1252
}

// Parse reads the piece into rec. It reports false if there is nothing in it to check.
// Text between records has no fields, but may have faults.
func (p *Piece) Parse(rec *marc.Record) bool {
	switch {
	case p.notation == nil:
		return false
	case p.unfinished != "":
		rec.Reset(p.Text, p.notation)
		rec.Damage("%s", p.unfinished)
	case p.legacy:
		p.notation.Parse(from1252(p.Text), rec)
	default:
		p.notation.Parse(p.Text, rec)
	}
	return true
}

var entryTags = marc.NewTagSet(heading.EntryTags...)

// MayHaveEntry reports false for a record that is known, without parsing it, to have no series added entry.
func (p *Piece) MayHaveEntry() bool {
	switch p.notation.(type) {
	case iso2709.Binary:
		return iso2709.HasTag(p.Text, entryTags)
	case *notation.Text:
		return p.hasEntry
	}
	return p.IsRecord
}

// Encode turns the source of a fixed record back into the piece's encoding. It reports false if that cannot hold it.
func (p *Piece) Encode(source string) (string, bool) {
	if p.legacy {
		return to1252(source)
	}
	return source, true
}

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

// Reader splits a file into pieces, holding little more than one block of it at a time.
type Reader struct {
	Format   Format
	Envelope Envelope
	EOL      string // the first line end of a text file

	// Recycling makes the reader keep its blocks for Spent.
	Recycling bool

	block []byte // that holds data
	spent [][]byte
	free  chan []byte

	in      io.Reader
	data    string // read, and not yet handed out
	readErr error  // io.EOF at the end
	next    Piece  // where the next piece starts
	split   func(data string, atEOF bool) (marc.Cut, error)
	text    notation.Piece // the last piece of text
	content bool           // there was something other than a record that a MARC file with no records would not have

	notation                    marc.Notation
	legacy                      bool // the file has shown itself to be in Windows-1252
	legacyNotation, rawNotation marc.Notation
}

// NewReader recognises the content of in.
func NewReader(in io.Reader) (*Reader, error) {
	content, envelope, err := unwrap(in)
	if err != nil {
		return nil, err
	}
	r := &Reader{Envelope: envelope, in: content, next: Piece{Line: 1, Column: 1}, free: make(chan []byte, 16)}
	r.fill()
	switch r.Format = Sniff(r.data); r.Format {
	case ISO2709:
		r.notation, r.next.Line = iso2709.Binary{}, 0
		r.split = func(data string, atEOF bool) (marc.Cut, error) { return iso2709.Split(data, atEOF), nil }
	case XML:
		r.legacy, err = declaresLegacy(r.data)
		r.legacy = r.legacy && envelope.UTF16 == nil
		r.notation, r.split = marcxml.XML{ASCII: r.legacy}, new(marcxml.Splitter).Split
	case JSON:
		r.notation, r.split = marcjson.JSON{}, new(marcjson.Splitter).Split
	case Text:
		end, next := notation.LineEnd(r.data)
		r.EOL, r.split = strings.Clone(r.data[end:next]), r.splitText
		r.notation, r.rawNotation = &notation.Text{EOL: r.EOL}, &notation.Text{EOL: r.EOL, RawMARC8: true}
		r.legacyNotation = &notation.Text{EOL: r.EOL, Holds: in1252}
		r.legacy = !utf8.ValidString(r.data) && !marc.MostlyUTF8(r.data) && !marc.IsASCII(r.data[:max(0, len(r.data)-3)])
	}
	return r, err
}

// fill reads another block. Pieces share it as a string, so it is not written again unless Recycle is told of it.
func (r *Reader) fill() {
	var buffer []byte
	select {
	case buffer = <-r.free:
	default:
	}
	if need := len(r.data) + max(blockSize/2, len(r.data)/2); len(buffer) < need {
		buffer = make([]byte, max(need, blockSize))
	}
	n := copy(buffer, r.data)
	for n < len(buffer) && r.readErr == nil {
		var more int
		more, r.readErr = r.in.Read(buffer[n:])
		n += more
	}
	if r.block != nil && r.Recycling {
		r.spent = append(r.spent, r.block)
	}
	r.block, r.data = buffer, unsafe.String(&buffer[0], n)
}

// Spent returns the blocks that no piece still to come lies in. It needs Recycling.
func (r *Reader) Spent() (blocks [][]byte) {
	blocks, r.spent = r.spent, nil
	return blocks
}

// Recycle lets the reader overwrite spent blocks, once nothing uses their pieces or any string
// taken from them. Fresh memory costs more in page faults than reading into it does.
// It may be called from any goroutine.
func (r *Reader) Recycle(blocks [][]byte) {
	for _, block := range blocks {
		select {
		case r.free <- block:
		default:
		}
	}
}

var (
	errLongLine   = errors.New("a line is longer than 1 MB, which is the limit")
	errLongRecord = errors.New("a record is larger than 16 MB, which is the limit")
)

func (r *Reader) splitText(data string, atEOF bool) (marc.Cut, error) {
	p := notation.Split(data, atEOF)
	if r.text = p; p.MaxLength > marc.MaxLine {
		return marc.Cut{}, errLongLine
	}
	return marc.Cut{Len: p.Len, IsRecord: p.IsRecord}, nil
}

// Next returns the next piece, or io.EOF. Any other error names its place, and ends the reading.
func (r *Reader) Next() (Piece, error) {
	if r.next.Offset == 0 && strings.HasPrefix(r.data, bom) {
		p := r.next
		p.Text, r.data, r.next.Offset = bom, r.data[len(bom):], int64(len(bom))
		return p, nil
	}
	for {
		atEOF := errors.Is(r.readErr, io.EOF)
		var cut marc.Cut
		var err error
		if r.data != "" || atEOF && (r.Format == XML || r.Format == JSON) && r.split != nil {
			cut, err = r.split(r.data, atEOF)
		}
		switch {
		case err != nil:
		case cut.Len > marc.MaxRecord || cut.Len == 0 && len(r.data) > marc.MaxRecord:
			err = errLongRecord
		case cut.Len > 0 || cut.Unfinished != "":
			return r.take(cut), nil
		case atEOF:
			return Piece{}, io.EOF
		case errors.Is(r.readErr, io.ErrUnexpectedEOF):
			err = errors.New("the gzip data is cut short")
		case r.readErr != nil:
			err = r.readErr
		default:
			r.fill()
			continue
		}
		place := r.next
		place.IsRecord, place.Number = true, place.Number+1
		return Piece{}, fmt.Errorf("%s: %w", place.Place(), err)
	}
}

func (r *Reader) take(cut marc.Cut) Piece {
	if cut.IsRecord {
		r.next.Number++
	}
	p := r.next
	p.Text, p.IsRecord, p.unfinished = r.data[:cut.Len], cut.IsRecord, cut.Unfinished
	r.data, r.next.Offset = r.data[cut.Len:], p.Offset+int64(cut.Len)
	if cut.Unfinished != "" {
		r.split = nil
	}
	r.content = r.content || r.next.Number == 0 && isContent(r.Format, p.Text)
	if cut.IsRecord || cut.Unfinished != "" || r.Format == Text {
		p.notation, p.legacy = r.notation, r.legacy
	}
	switch r.Format {
	case Text:
		r.next.Line, p.hasEntry = r.next.Line+r.text.Lines, r.text.HasEntry
		r.chooseEncoding(&p)
	case XML, JSON:
		if lines := notation.CountLines(p.Text); lines > 0 {
			r.next.Line, r.next.Column = r.next.Line+lines, 1
		}
		r.next.Column += utf8.RuneCountInString(p.Text[notation.LineStart(p.Text, len(p.Text)):])
	}
	return p
}

// chooseEncoding decides each text record by itself, since files get joined. One in ASCII goes with its file.
func (r *Reader) chooseEncoding(p *Piece) {
	switch {
	case marc.IsASCII(p.Text):
	case utf8.ValidString(p.Text) || marc.MostlyUTF8(p.Text):
		p.legacy = false
	case isRawMARC8(p.Text):
		p.notation, p.legacy = r.rawNotation, false
	default:
		p.legacy, r.legacy = true, true
	}
	if p.legacy {
		p.notation = r.legacyNotation
	}
}

// isRawMARC8 recognises a MARC-8 record that was printed without being converted.
func isRawMARC8(text string) bool {
	rec := marc.Record{Only: new(marc.TagSet)}
	new(notation.Text).Parse(text, &rec)
	return rec.LeaderAt(9) == ' ' && marc8.Plausible(text)
}

// IsForeign reports, once all is read, whether the file held something, but no record.
func (r *Reader) IsForeign() bool { return r.next.Number == 0 && r.content }

// isContent tells other material from an empty file, an empty collection or comments.
func isContent(format Format, text string) bool {
	if format == XML {
		return strings.Count(text, "<") > 3 || !strings.Contains(text, "collection")
	}
	for line := range strings.Lines(text) {
		if line = strings.Trim(line, " \t\r\n[]"); line != "" && line[0] != '#' {
			return true
		}
	}
	return false
}
