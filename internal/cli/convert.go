package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"marcls/internal/batch"
	"marcls/internal/format"
	"marcls/internal/marc"
	"marcls/internal/notation"
	"marcls/internal/report"
	"marcls/internal/suggest"
)

func (a *app) convertCommand() *cobra.Command {
	var to, encoding, path string
	c := &cobra.Command{
		Use:   "convert --to " + strings.Join(format.Targets, "|") + " [flags] FILE|- ...",
		Short: "Write records in another format",
		Long: "Write records in another format. Each is read back and compared before it is written.\n" +
			"One that the format cannot hold is named and left out, and the exit status is 2.",
		Args: needFiles,
		RunE: func(_ *cobra.Command, args []string) error { return a.convert(args, to, encoding, path) },
	}
	c.Flags().StringVar(&to, "to", "", "the format to write: "+strings.Join(format.Targets, ", "))
	c.Flags().StringVar(&encoding, "encoding", "", "utf8 or marc8; without it, a record keeps its own where the format allows")
	c.Flags().StringVarP(&path, "output", "o", "", "write to `FILE`")
	return c
}

type convertPart struct {
	bytes           []byte
	written         int
	failures, notes []string
}

func (a *app) convert(args []string, to, encoding, path string) error {
	if to == "" {
		return errors.New("convert needs --to, with one of " + strings.Join(format.Targets, ", "))
	}
	encoding = strings.ToLower(strings.ReplaceAll(encoding, "-", ""))
	converter, err := format.NewConverter(to, encoding)
	if err = cmp.Or(suggest.Check("format", to, format.Targets), suggest.Check("encoding", cmp.Or(encoding, "utf8"), []string{"utf8", "marc8"}), err); err != nil {
		return err
	}
	inputs := a.inputs(args)
	if len(inputs) == 0 {
		return nil
	}
	out, err := a.openOutput(path, inputs, "give the output another name")
	if err != nil {
		return err
	}
	defer out.discard()
	a.showProgress(path == "")
	header, footer := converter.Frame()
	_, _ = out.WriteString(header) // the writer keeps its first error for commit
	written, failed := 0, 0
	err = a.each(inputs, func(in *batch.Input) error {
		return pass(a, in, "Converting", false, nil, func() func([]format.Piece) convertPart { return convertWorker(converter) }, func(part convertPart) error {
			for _, note := range slices.Concat(part.notes, part.failures) {
				a.say("marcls: %s: %s", displayName(in), note)
			}
			written, failed = written+part.written, failed+len(part.failures)
			_, err := out.Write(part.bytes)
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
		return fmt.Errorf("wrote %s, and left out what is named above (%s)", report.Count(written, "record"), report.Number(failed))
	} else if path != "" {
		a.say("Wrote %s to %s.", report.Count(written, "record"), path)
	}
	return nil
}

func convertWorker(converter format.Converter) func([]format.Piece) convertPart {
	rec := new(marc.Record)
	return func(pieces []format.Piece) (part convertPart) {
		for i := range pieces {
			piece := &pieces[i]
			if !piece.Parse(rec) {
				continue
			}
			if rec.Notation.IsText() && rec.Loss() == nil && notation.HasAsides(rec) {
				part.notes = append(part.notes, piece.Place()+": comments and text outside the fields are not converted")
			}
			if !piece.IsRecord && !rec.IsDamaged() {
				continue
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
