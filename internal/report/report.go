// Package report writes findings for people and for programs. Workers render their
// records into Parts side by side; the report takes the Parts in the order of the input.
package report

import (
	"fmt"
	"io"
	"sync"
	"unicode/utf8"

	"marcls/analysis"
	"marcls/internal/format"
	"marcls/internal/marc"
	"marcls/internal/rules/habit"
	"marcls/internal/textline"
)

// Formats lists the kinds of report.
var Formats = []string{"text", "json", "csv", "sarif", "html"}

// Checked is a record with its findings.
type Checked struct {
	File     string
	Piece    *format.Piece
	Record   *marc.Record
	Findings []analysis.Finding

	counted, lines int // the line ends before an offset
}

// Part is what a worker has rendered of a group of records.
type Part struct {
	Totals   Totals
	bytes    []byte
	passages []passage
	cards    []card
}

var parts = sync.Pool{New: func() any { return new(Part) }}

// NewPart returns an empty part, with the memory of an old one if there is any.
func NewPart() *Part { return parts.Get().(*Part) }

// Release gives up a part that has been written.
func (p *Part) Release() {
	*p = Part{bytes: p.bytes[:0]}
	parts.Put(p)
}

// Report is one kind of report.
type Report interface {
	// Add renders a record that has findings. It may be called from several goroutines, each with its own Part.
	Add(*Part, *Checked)
	Write(*Part) error
	// EndFile follows the last part of a file, with the elements that recur throughout it.
	EndFile(name string, habits habit.Tally) error
	// Close ends the report.
	Close(*Totals) error
}

// New returns a report of one of Formats. With summary it gives only the counts, which sarif and html cannot. all is the rules that may report.
func New(kind string, summary bool, out io.Writer, version string, all []*analysis.Rule) (Report, error) {
	switch {
	case summary && (kind == "sarif" || kind == "html"):
		return nil, fmt.Errorf("--summary goes with the text, json and csv formats, not with %s", kind)
	case summary:
		return &summaryReport{out, kind}, nil
	case kind == "json":
		return &stream{out: out, render: appendJSON}, nil
	case kind == "csv":
		return &stream{out: out, render: appendCSV, header: csvHeader}, nil
	case kind == "sarif":
		return newSARIF(out, version, all), nil
	case kind == "html":
		return newHTML(out), nil
	}
	return &textReport{out: out}, nil
}

// stream is a report that is one piece of text for each finding.
type stream struct {
	out            io.Writer
	render         func([]byte, *Checked, *analysis.Finding) []byte
	header, footer string
	skip           int // the bytes of separator that the first finding does not need
}

func (s *stream) Add(part *Part, c *Checked) {
	for i := range c.Findings {
		part.bytes = s.render(part.bytes, c, &c.Findings[i])
	}
}

func (s *stream) Write(part *Part) error {
	if len(part.bytes) == 0 {
		return nil
	}
	if _, err := io.WriteString(s.out, s.header); err != nil {
		return err
	}
	_, err := s.out.Write(part.bytes[s.skip:])
	s.header, s.skip = "", 0
	return err
}

func (*stream) EndFile(string, habit.Tally) error { return nil }

func (s *stream) Close(*Totals) error {
	_, err := io.WriteString(s.out, s.header+s.footer)
	return err
}

// field returns the field of a finding, or nil.
func (c *Checked) field(f *analysis.Finding) *marc.Field {
	if f.Field < 0 {
		return nil
	}
	return &c.Record.Fields[f.Field]
}

func (c *Checked) tag(f *analysis.Finding) string {
	if field := c.field(f); field != nil {
		return field.Tag
	}
	return ""
}

// position returns the line and column of an offset in the record, from 1, or zeros for input without lines.
func (c *Checked) position(offset int) (line, column int) {
	if c.Piece.Line == 0 {
		return 0, 0
	}
	before := c.Record.Source[:offset]
	start := textline.Start(before, offset)
	if start < c.counted {
		c.counted, c.lines = 0, 0
	}
	lines := c.lines + textline.Count(before[c.counted:start])
	if start < offset { // or it may be inside a CRLF
		c.counted, c.lines = start, lines
	}
	if column = 1; lines == 0 {
		column = c.Piece.Column
	}
	return c.Piece.Line + lines, column + utf8.RuneCountInString(before[start:])
}

// message returns a finding's message. That of a damaged record says where it starts, since nothing else can.
func (c *Checked) message(f *analysis.Finding) string {
	if c.Record.IsDamaged() && c.Piece.IsRecord {
		return fmt.Sprintf("%s It is record %d, at byte offset %d.", f.Message, c.Piece.Number, c.Piece.Offset)
	}
	return f.Message
}

// number returns the number of the record. Text before the first counts with it.
func (c *Checked) number() int { return max(c.Piece.Number, 1) }
