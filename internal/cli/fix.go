package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"marcls/analysis"
	"marcls/internal/batch"
	"marcls/internal/format"
	"marcls/internal/report"
	"marcls/internal/series/precedent"
	"marcls/internal/textline"
)

// fixJob is one run of fix.
type fixJob struct {
	*app
	settings
	path                  string
	inPlace, diff, unsafe bool

	done   fixPart
	first  *format.Reader // of the first input, when several go to one output
	endsIn int            // the number of line ends that the output so far ends in
}

func (a *app) fixCommand() *cobra.Command {
	j := &fixJob{app: a}
	c := &cobra.Command{
		Use:   "fix [flags] FILE|FOLDER|- ...",
		Short: "Apply the safe fixes",
		Long: "Apply the safe fixes, and write the records in the format and encoding that they came in.\n" +
			"Every byte that no fix changes stays as it is. The records go to standard output unless you give -o or -w.",
		Args: needFiles,
		RunE: func(_ *cobra.Command, args []string) error { return j.run(args) },
	}
	c.Flags().StringVarP(&j.path, "output", "o", "", "write to `FILE`")
	c.Flags().BoolVarP(&j.inPlace, "write", "w", false, "replace each file with its fixed version")
	c.Flags().BoolVar(&j.diff, "diff", false, "show what would change, in place of the records")
	c.Flags().BoolVar(&j.unsafe, "unsafe", false, "also apply the fixes that a cataloger should verify")
	j.addFlags(c)
	return c
}

func (j *fixJob) run(args []string) error {
	if j.inPlace && (j.path != "" || j.diff) {
		return errors.New("-w changes the files themselves, so it goes with neither -o nor --diff")
	}
	inputs := j.inputs(args)
	if j.inPlace && slices.ContainsFunc(inputs, func(in *batch.Input) bool { return in.Path == "" }) {
		return errors.New("-w needs files; to keep what is fixed from standard input, use -o")
	} else if err := j.prepare(j.app, inputs); err != nil || len(inputs) == 0 {
		return err
	}
	j.showProgress(!j.inPlace && j.path == "")
	if j.inPlace {
		_ = j.each(inputs, func(in *batch.Input) error {
			if err := j.replace(in); err != nil {
				j.fail(fmt.Errorf("%w; the file is unchanged", err))
			}
			return nil
		})
	} else if err := j.writeAll(inputs); err != nil {
		return err
	}
	if j.status == exitClean || j.done.totals.Records > 0 {
		j.say("%s", j.done.summary(j.diff, j.unsafe))
	}
	return nil
}

// replace fixes a file in place. One with nothing to fix is not touched.
func (j *fixJob) replace(in *batch.Input) error {
	out, err := j.create(in.Path, false)
	if err != nil {
		return err
	}
	defer out.discard()
	j.first = nil
	done, err := j.fixInput(in, out)
	if err == nil && done.changed > 0 {
		err = out.commit()
	}
	if _, named := errors.AsType[*outputError](err); err != nil && !named {
		return batch.Named(in.Name, err)
	} else if err == nil {
		j.done.merge(done)
	}
	return err
}

func (j *fixJob) writeAll(inputs []*batch.Input) error {
	out, err := j.openOutput(j.path, inputs, &j.settings, "use -w to fix a file in place")
	if err != nil {
		return err
	}
	defer out.discard()
	err = j.each(inputs, func(in *batch.Input) error {
		done, err := j.fixInput(in, out)
		j.done.merge(done)
		return err
	})
	if err == nil && j.status == exitFailed && out.file != nil {
		return fmt.Errorf("%s was not written, because it would lack records", j.path)
	} else if err != nil {
		return err
	}
	return out.commit()
}

// fixInput writes one input's records, or its diff.
func (j *fixJob) fixInput(in *batch.Input, out io.Writer) (*fixPart, error) {
	done := new(fixPart)
	in.Options.Rewriting = true
	stages, err := j.stages(in)
	if err != nil {
		return done, err
	}
	var w io.WriteCloser
	joined, diffs := j.first != nil && !j.diff, report.DiffWriter{Out: out, File: in.Name}
	start := func(r *format.Reader) error {
		if j.diff {
			return nil
		}
		if !isStdout(j.path) { // its name has decided
			r.Envelope.Gzip = false
		}
		w = r.Envelope.Wrap(out)
		return j.join(r, w)
	}
	err = pass(j.app, in, "Fixing", false, start, func() func([]format.Piece) *fixPart { return newFixer(stages, j.unsafe, j.diff).work }, func(part *fixPart) error {
		done.merge(part)
		for _, note := range part.notes {
			j.say("marcls: %s: %s", displayName(in), note)
		}
		for _, d := range part.diffs {
			if err := diffs.Write(d); err != nil {
				return err
			}
		}
		for _, text := range part.texts {
			if joined && text == report.BOM {
				continue
			} else if _, err := io.WriteString(w, text); err != nil {
				return err
			}
			j.endsIn = textline.Count(text[len(strings.TrimRight(text, " \r\n")):])
		}
		return nil
	})
	if w != nil {
		err = cmp.Or(err, w.Close())
	}
	return done, cmp.Or(err, indexFault(stages[0]))
}

// join lets a file follow others in one output, if the result is still one sound file.
func (j *fixJob) join(r *format.Reader, w io.Writer) error {
	if j.first == nil {
		j.first = r
		return nil
	} else if r.Format != j.first.Format || r.Envelope != j.first.Envelope || r.Format == format.XML || r.Format == format.JSON {
		return fmt.Errorf("%s cannot follow the file before it in one output; fix the files with -w, or join them with marcls convert", r.Format)
	} else if r.Format != format.Text {
		return nil
	}
	_, err := io.WriteString(w, strings.Repeat(cmp.Or(j.first.EOL, "\n"), max(0, 2-j.endsIn)))
	return err
}

// mostStages bounds the rounds in which fixes shift majorities. Real files settle in two.
const mostStages = 5

// stages returns the checkers to fix with, one after another. An unsafe fix can add a precedent that makes
// a majority, which calls for another fix. So that a second run changes nothing, each further stage learns
// from what the earlier ones would write, until one makes no difference.
func (j *fixJob) stages(in *batch.Input) ([]*analysis.Checker, error) {
	checker, err := j.checker(j.app, in, j.unsafe)
	stages := []*analysis.Checker{checker}
	if err != nil || checker.Options().Precedents == nil || !checker.Runs(func(r *analysis.Rule) bool { return r.Learns }) {
		return stages, err
	}
	for len(stages) < mostStages {
		index, shifted := new(precedent.Index), false
		index.SetBase(checker.Options().Precedents.Base())
		err := pass(j.app, in, "Learning", true, nil, func() func([]format.Piece) lesson { return newFixer(stages, true, false).learn }, func(l lesson) error {
			index.Add(l.uses, 1)
			shifted = shifted || l.shifted
			return nil
		})
		if err != nil || !shifted { // the reading that writes will meet the error again
			break
		}
		stages = append(stages, checker.With(checker.Options().Authorities, index))
	}
	return stages, nil //nolint:nilerr // see the break
}
