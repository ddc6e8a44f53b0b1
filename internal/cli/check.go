package cli

import (
	"cmp"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"marcls/analysis"
	"marcls/internal/batch"
	"marcls/internal/format"
	"marcls/internal/marc"
	"marcls/internal/report"
	"marcls/internal/wording"
	"marcls/internal/workspace/config"
)

func (a *app) checkCommand() *cobra.Command {
	var s settings
	var kind, path string
	var summary, accept bool
	c := &cobra.Command{
		Use:   "check [flags] FILE|FOLDER|- ...",
		Short: "Report what is wrong with records",
		Long:  "Report what is wrong with records.\n\nThe exit status is 0 with no error or warning, 1 with any, and 2 if the job could not be done.",
		Args:  needFiles,
		RunE: func(_ *cobra.Command, args []string) error {
			if accept && (path != "" || summary) {
				return errors.New("--accept writes no report, so it goes with neither -o nor --summary")
			} else if accept {
				return a.accept(&s, args)
			}
			return a.check(&s, args, kind, summary, path)
		},
	}
	c.Flags().StringVar(&kind, "format", "text", "the kind of report: "+strings.Join(report.Formats, ", "))
	c.Flags().BoolVar(&summary, "summary", false, "give only the counts by rule")
	c.Flags().StringVarP(&path, "output", "o", "", "write the report to `FILE`")
	c.Flags().BoolVar(&accept, "accept", false, "accept every present finding for good, in "+config.AcceptedName)
	s.addFlags(c)
	return c
}

func (a *app) check(s *settings, args []string, kind string, summary bool, path string) error {
	inputs := a.inputs(args)
	if err := cmp.Or(wording.Check("format", kind, report.Formats), s.prepare(a, inputs)); err != nil || len(inputs) == 0 {
		return err
	}
	out, err := a.openOutput(path, inputs, s, "give the report another name")
	if err != nil {
		return err
	}
	defer out.discard()
	r, err := report.New(kind, summary, out, Version, s.rules())
	if err != nil {
		return err
	}
	a.showProgress(path == "" && !summary)
	var totals report.Totals
	habitual := 0
	err = a.each(inputs, func(in *batch.Input) error {
		checker, err := s.checker(a, in, true)
		if err != nil {
			return err
		}
		var own report.Totals
		err = pass(a, in, "Checking", false, nil, func() func([]format.Piece) *report.Part {
			return checkWorker(checker, r, in.Name, kind == "json" && !summary)
		}, func(part *report.Part) error {
			defer part.Release()
			own.Merge(&part.Totals)
			return r.Write(part)
		})
		totals.Merge(&own)
		habits := own.Elements.Habits(own.Records)
		for _, count := range habits {
			habitual += count.Findings
		}
		return cmp.Or(err, r.EndFile(in.Name, habits), out.Flush(), indexFault(checker))
	})
	if err != nil {
		return err
	} else if err := r.Close(&totals); err != nil {
		return err
	} else if err := out.commit(); err != nil {
		return err
	}
	if totals.Sum(analysis.Warning, analysis.Error).Count > 0 {
		a.status = max(a.status, exitFaults)
	}
	if kind == "text" || path != "" {
		a.say("%s", closingLine(&totals, kind == "text" && !summary))
		if habitual > 0 {
			a.say("%s are about local fields or subfields that recur. If they are your library's own, marcls init declares them.", wording.Count(habitual, "finding"))
		}
	}
	return nil
}

// checkWorker returns a function that checks records and, unless r is nil, renders their findings.
func checkWorker(checker *analysis.Checker, r report.Report, file string, allFixes bool) func([]format.Piece) *report.Part {
	p, rec := checker.NewPass(), new(marc.Record)
	p.FirstFixOnly = !allFixes
	return func(pieces []format.Piece) *report.Part {
		part := report.NewPart()
		for i := range pieces {
			if piece := &pieces[i]; piece.Parse(rec) {
				findings := p.Check(rec)
				part.Totals.Accepted += p.AcceptedCount()
				if part.Totals.Add(piece.IsRecord, findings); len(findings) > 0 && r != nil {
					r.Add(part, &report.Checked{File: file, Piece: piece, Record: rec, Findings: findings})
				}
			}
		}
		return part
	}
}

func closingLine(t *report.Totals, hintsHidden bool) string {
	line := "Checked " + wording.Count(t.Records, "record") + ": " + t.Faults() + "."
	if safe := t.Sum(analysis.Hint, analysis.Error).Safe; safe > 0 {
		line += " marcls fix would mend " + wording.Number(safe) + " safely."
	}
	if hints := t.Sum(analysis.Hint, analysis.Hint).Count; hints > 0 && hintsHidden {
		line += " " + wording.Count(hints, "hint") + " not shown."
	}
	if t.Accepted > 0 {
		line += " " + wording.Count(t.Accepted, "accepted finding") + " left out."
	}
	return line
}
