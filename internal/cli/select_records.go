package cli

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"marcls/internal/batch"
	"marcls/internal/format"
	"marcls/internal/marc"
	"marcls/internal/report"
	"marcls/internal/wording"
)

// keptPiece is a record to write, or what stands between records.
type keptPiece struct {
	text     string
	isRecord bool
}

func (j *selectJob) recordWorker() func([]format.Piece) *selection {
	rec := new(marc.Record)
	return func(pieces []format.Piece) *selection {
		part := new(selection)
		for i := range pieces {
			piece := &pieces[i]
			if part.parse(piece, rec) {
				part.read++
			}
			if !piece.IsRecord || j.takes(rec) {
				part.pieces = append(part.pieces, keptPiece{piece.Text, piece.IsRecord})
			}
		}
		return part
	}
}

// writeRecords copies records byte for byte. XML keeps the markup around them, and JSON gets new commas between them.
func (j *selectJob) writeRecords(inputs []*batch.Input, out *output) error {
	var joint joiner
	read, written, whole := 0, 0, true
	err := j.each(inputs, func(in *batch.Input) error {
		var w io.WriteCloser
		var sieve sieve
		joined := joint.first != nil
		err := pass(j.app, in, "Selecting", false, func(r *format.Reader) error {
			w, sieve.format = wrap(r, out, j.path), r.Format
			return joint.join(r, w, "select from one file at a time, or give --to")
		}, j.recordWorker, func(part *selection) error {
			j.sayDoubts(in, part)
			read += part.read
			for _, piece := range part.pieces {
				if joined && piece.text == report.BOM {
					continue
				} else if err := joint.write(w, sieve.pass(piece)); err != nil {
					return err
				}
			}
			return nil
		})
		if written, whole = written+sieve.records, whole && err == nil; w != nil {
			err = cmp.Or(err, joint.write(w, sieve.end()), w.Close())
		}
		return err
	})
	if err == nil && !whole && out.file != nil {
		return fmt.Errorf("%s was not written, because it might lack records", j.path)
	} else if err = cmp.Or(err, out.commit()); err == nil {
		j.say("Selected %s of %s.", wording.Number(written), wording.Count(read, "record"))
	}
	return err
}

// sieve decides what is written between the records of one file.
type sieve struct {
	format  format.Format
	records int
	gap     string // white space that is held back until something follows it
	started bool
	inArray bool
}

func (s *sieve) pass(piece keptPiece) string {
	if piece.isRecord {
		s.records++
	}
	switch {
	case s.format == format.JSON:
		return s.passJSON(piece)
	case s.format == format.Text || piece.text == report.BOM:
		return piece.text
	case !piece.isRecord && strings.TrimSpace(piece.text) == "":
		s.gap = strings.Clone(piece.text)
		return ""
	}
	gap := s.gap
	s.gap = ""
	return gap + piece.text
}

// passJSON writes an array if the file is one, and otherwise a record to a line.
func (s *sieve) passJSON(piece keptPiece) string {
	if piece.text == report.BOM {
		return piece.text
	}
	first := !s.started
	if s.started = true; first && !piece.isRecord && strings.HasPrefix(strings.TrimSpace(piece.text), "[") {
		s.inArray = true
		return "["
	} else if !piece.isRecord {
		return ""
	} else if !s.inArray {
		return piece.text + "\n"
	} else if s.records > 1 {
		return ",\n" + piece.text
	}
	return "\n" + piece.text
}

func (s *sieve) end() string {
	if s.inArray {
		return "\n]\n"
	} else if s.records == 0 && s.format == format.ISO2709 {
		return ""
	}
	return s.gap
}
