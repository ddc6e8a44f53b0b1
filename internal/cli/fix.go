package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"marcls/analysis"
	"marcls/internal/batch"
	"marcls/internal/format"
	"marcls/internal/report"
	"marcls/internal/series/precedent"
	"marcls/internal/wording"
)

// fixJob is one run of fix.
type fixJob struct {
	*app
	settings
	path                  string
	inPlace, diff, unsafe bool

	done    fixPart
	refused map[string]int // the records, by cause
	joiner
}

func (a *app) fixCommand() *cobra.Command {
	j := &fixJob{app: a, refused: map[string]int{}}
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
	times := 0
	for _, n := range j.refused {
		times += n
	}
	if times > 0 {
		return fmt.Errorf("a fix was refused %s, as is said above. The other fixes are made. Mend the policy, or leave it out with --ignore", wording.Count(times, "time"))
	}
	return nil
}

// mostRefusals is the number of causes that are shown.
const mostRefusals = 20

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
		w = wrap(r, out, j.path)
		return j.join(r, w, "fix the files with -w, or join them with marcls convert")
	}
	err = pass(j.app, in, "Fixing", false, start, func() func([]format.Piece) *fixPart { return newFixer(stages, j.unsafe, j.diff).work }, func(part *fixPart) error {
		done.merge(part)
		for _, note := range part.notes {
			j.say("marcls: %s: %s", displayName(in), note)
		}
		for _, r := range part.refused {
			if j.refused[r.cause]++; j.refused[r.cause] == 1 && len(j.refused) <= mostRefusals {
				j.say("marcls: %s: %s: %s", displayName(in), r.place, r.cause)
			}
		}
		for _, d := range part.diffs {
			if err := diffs.Write(d); err != nil {
				return err
			}
		}
		for _, text := range part.texts {
			if joined && text == report.BOM {
				continue
			} else if err := j.write(w, text); err != nil {
				return err
			}
		}
		return nil
	})
	if w != nil {
		err = cmp.Or(err, w.Close())
	}
	return done, cmp.Or(err, indexFault(stages[0]))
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
		index.SetBase(checker.Options().Precedents)
		err := pass(j.app, in, "Learning", true, nil, func() func([]format.Piece) lesson { return newFixer(stages, true, false).learn }, func(l lesson) error {
			index.Add(l.gained, 1)
			index.Add(l.lost, -1)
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
