package cli

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"marcls/internal/batch"
	"marcls/internal/format"
	"marcls/internal/format/notation"
	"marcls/internal/marc"
	"marcls/internal/wording"
)

func (a *app) convertCommand() *cobra.Command {
	var s settings
	var to, encoding, path string
	c := &cobra.Command{
		Use:   "convert --to " + strings.Join(format.Targets, "|") + " [flags] FILE|- ...",
		Short: "Write records in another format",
		Long: "Write records in another format. Each is read back and compared before it is written.\n" +
			"One that the format cannot hold, or whose reading is in doubt, is named and left out, and the exit status is 2.",
		Args: needFiles,
		RunE: func(_ *cobra.Command, args []string) error {
			if to == "" {
				return errors.New("convert needs --to, with one of " + strings.Join(format.Targets, ", "))
			}
			return a.convert(&s, a.inputs(args), to, encoding, path, func(*marc.Record) bool { return true })
		},
	}
	c.Flags().StringVar(&to, "to", "", "the format to write: "+strings.Join(format.Targets, ", "))
	c.Flags().StringVar(&encoding, "encoding", "", "utf8 or marc8; without it, a record keeps its own where the format allows")
	c.Flags().StringVarP(&path, "output", "o", "", "write to `FILE`")
	s.addReadingFlags(c)
	return c
}

type convertPart struct {
	bytes    []byte
	written  int
	failures []string
	notes    []note
}

var convertBuffers sync.Pool

// note is something that a conversion leaves out or assumes. Only the first few of each kind in a file are shown.
type note struct{ kind, text string }

const notesOfAKind = 3

// convert writes the records that takes accepts.
func (a *app) convert(s *settings, inputs []*batch.Input, to, encoding, path string, takes func(*marc.Record) bool) error {
	encoding = strings.ToLower(strings.ReplaceAll(encoding, "-", ""))
	converter, err := format.NewConverter(to, encoding)
	if err = cmp.Or(wording.Check("format", to, format.Targets), wording.Check("encoding", cmp.Or(encoding, "utf8"), []string{"utf8", "marc8"}), err); err != nil {
		return err
	}
	if err := s.prepareReading(inputs); err != nil || len(inputs) == 0 {
		return err
	}
	out, err := a.openOutput(path, inputs, s, "give the output another name")
	if err != nil {
		return err
	}
	defer out.discard()
	a.showProgress(path == "")
	header, footer := converter.Frame()
	_, _ = out.WriteString(header) // the writer keeps its first error for commit
	written, failed := 0, 0
	err = a.each(inputs, func(in *batch.Input) error {
		noted := map[string]int{}
		defer func() {
			for _, kind := range slices.Sorted(maps.Keys(noted)) {
				if more := noted[kind] - notesOfAKind; more > 0 {
					a.say("marcls: %s: %s in %s more", displayName(in), kind, wording.Number(more))
				}
			}
		}()
		return pass(a, in, "Converting", false, nil, func() func([]format.Piece) convertPart { return convertWorker(converter, takes) }, func(part convertPart) error {
			for _, n := range part.notes {
				if noted[n.kind]++; noted[n.kind] <= notesOfAKind {
					a.say("marcls: %s: %s", displayName(in), n.text)
				}
			}
			for _, failure := range part.failures {
				a.say("marcls: %s: %s", displayName(in), failure)
			}
			written, failed = written+part.written, failed+len(part.failures)
			_, err := out.Write(part.bytes)
			convertBuffers.Put(&part.bytes)
			return err
		})
	})
	if err != nil {
		return err
	} else if out.file != nil && (a.status == exitFailed || written == 0 && failed > 0) {
		return fmt.Errorf("%s was not written", path)
	}
	_, _ = out.WriteString(footer)
	if err := out.commit(); err != nil {
		return err
	} else if failed > 0 {
		return fmt.Errorf("wrote %s, and left out what is named above (%s)", wording.Count(written, "record"), wording.Number(failed))
	} else if path != "" {
		a.say("Wrote %s to %s.", wording.Count(written, "record"), path)
	}
	return nil
}

func convertWorker(converter format.Converter, takes func(*marc.Record) bool) func([]format.Piece) convertPart {
	rec := new(marc.Record)
	return func(pieces []format.Piece) (part convertPart) {
		if spare, ok := convertBuffers.Get().(*[]byte); ok {
			part.bytes = (*spare)[:0]
		}
		for i := range pieces {
			piece := &pieces[i]
			if !piece.Parse(rec) || !rec.IsDamaged() && !takes(rec) {
				continue
			}
			if rec.Loss() == nil {
				if part.notes = append(part.notes, notesOn(piece, rec)...); !piece.IsRecord {
					continue
				}
			}
			var err error
			if part.bytes, err = converter.Append(part.bytes, rec); err == nil {
				part.written++
			} else if id := rec.ID(); id != "" {
				part.failures = append(part.failures, fmt.Sprintf("%s, 001 %s, is left out: %v", piece.Place(), id, err))
			} else {
				part.failures = append(part.failures, fmt.Sprintf("%s is left out: %v", piece.Place(), err))
			}
		}
		return part
	}
}

func notesOn(piece *format.Piece, rec *marc.Record) (notes []note) {
	const asides = "comments and text outside the fields are not converted"
	if rec.HasFault(marc.StrayText) || rec.Notation.IsText() && notation.HasComments(rec) {
		notes = append(notes, note{asides, piece.Place() + ": " + asides})
	}
	for _, n := range []struct {
		fault marc.FaultKind
		kind  string
	}{{marc.ForeignData, "what is not MARC is left out"}, {marc.Assumption, "something is assumed, as marcls check --format json shows,"}} {
		if at := slices.IndexFunc(rec.Faults, func(f marc.Fault) bool { return f.Kind == n.fault }); at >= 0 {
			notes = append(notes, note{n.kind, piece.Place() + ": " + rec.Faults[at].Message})
		}
	}
	return notes
}
