package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"marcls/internal/batch"
	"marcls/internal/format"
	"marcls/internal/marc"
	"marcls/internal/marc/marcspec"
	"marcls/internal/report"
	"marcls/internal/rules/policy"
	"marcls/internal/wording"
)

// selectJob is one run of select.
type selectJob struct {
	*app
	settings
	texts, where           []string
	form, path, to         string
	records, invert, count bool

	specs   []*marcspec.Spec
	queries []*policy.Query
}

func (a *app) selectCommand() *cobra.Command {
	j := &selectJob{app: a}
	c := &cobra.Command{
		Use:   "select [flags] SPEC [SPEC ...] FILE|FOLDER|- ...",
		Short: "Print the values, or write the records, that a MARCspec selects",
		Long: "Print each value that a MARCspec selects on a line of its own. Put a spec in single quotes, or the shell takes its $.\n" +
			"A record matches if a spec selects anything in it, and it meets every --where.",
		Example: "  marcls select '020$a' export.mrc\n  marcls select --format csv 001 '245$a' '856$u' export.mrc\n  marcls select --count 008/35-37 export.mrc\n" +
			"  marcls select --records -o serials.mrc 'LDR{/7=\\s}' export.mrc",
		RunE: func(_ *cobra.Command, args []string) error { return j.run(args) },
	}
	flags := c.Flags()
	flags.StringArrayVarP(&j.texts, "spec", "s", nil, "a `SPEC`; with this, every argument is a file (may be repeated)")
	flags.StringArrayVar(&j.where, "where", nil, "only the records that meet a `TEST`, written as in a policy's when (may be repeated)")
	flags.StringVar(&j.form, "format", "text", "text, or csv or json for a row for each record")
	flags.BoolVar(&j.records, "records", false, "write the matching records, untouched")
	flags.BoolVar(&j.invert, "invert", false, "write the records that do not match")
	flags.StringVar(&j.to, "to", "", "with --records, convert them to "+strings.Join(format.Targets, ", "))
	flags.BoolVar(&j.count, "count", false, "tally the values")
	flags.StringVarP(&j.path, "output", "o", "", "write to `FILE`")
	j.addReadingFlags(c)
	return c
}

// specsFrom takes the specs from the front of the arguments: the first, and those after it that are no files.
func (j *selectJob) specsFrom(args []string) (files []string, err error) {
	for given := len(j.texts) > 0; !given && len(args) > 0; args = args[1:] {
		_, missing := os.Stat(args[0])
		_, bad := marcspec.Parse(args[0])
		isFile := missing == nil || args[0] == batch.Stdin || bad != nil && !strings.ContainsAny(args[0], "${^")
		if isFile && (len(j.texts) > 0 || len(j.where) > 0 && j.records) || len(args) == 1 && len(j.texts) > 0 {
			break
		}
		j.texts = append(j.texts, args[0])
	}
	for _, text := range j.texts {
		spec, err := marcspec.Parse(text)
		if err != nil {
			return nil, err
		}
		j.specs = append(j.specs, spec)
	}
	for _, text := range j.where {
		query, err := policy.ParseQuery(text)
		if err != nil {
			return nil, fmt.Errorf("--where %s: %w", text, err)
		}
		j.queries = append(j.queries, query)
	}
	if len(args) == 0 {
		return nil, errors.New("select needs a MARCspec and then a file, a folder, or - for standard input; see marcls select --help")
	}
	return args, nil
}

func (j *selectJob) run(args []string) error {
	if j.records = j.records || j.invert || j.to != ""; j.records && (j.count || j.form != "text") {
		return errors.New("--records and --invert write records, so they go with neither --count nor --format; --to chooses another format for them")
	}
	files, err := j.specsFrom(args)
	if err = cmp.Or(err, wording.Check("format", j.form, []string{"text", "csv", "json"}), wording.Check("format", cmp.Or(j.to, "mrk"), format.Targets)); err != nil {
		return err
	}
	inputs := j.inputs(files)
	if j.to != "" {
		return j.convert(&j.settings, inputs, j.to, "", j.path, j.takes)
	} else if err := j.prepareReading(inputs); err != nil || len(inputs) == 0 {
		return err
	}
	out, err := j.openOutput(j.path, inputs, &j.settings, "give the output another name")
	if err != nil {
		return err
	}
	defer out.discard()
	if j.showProgress(j.path == "" && !j.count); j.records {
		return j.writeRecords(inputs, out)
	}
	return j.writeValues(inputs, out)
}

// takes reports whether a record is one to write. One that cannot be read matches nothing.
func (j *selectJob) takes(rec *marc.Record) bool {
	matches := j.meetsWhere(rec) && (len(j.specs) == 0 || slices.ContainsFunc(j.specs, func(s *marcspec.Spec) bool {
		return !s.Each(rec, marcspec.Nowhere, func(marcspec.Match) bool { return false })
	}))
	return matches != j.invert
}

func (j *selectJob) meetsWhere(rec *marc.Record) bool {
	return len(rec.Fields) > 0 && !slices.ContainsFunc(j.queries, func(q *policy.Query) bool { return !q.Takes(rec) })
}

// selection is what some records have given.
type selection struct {
	bytes  []byte
	tally  map[tallied]int
	pieces []keptPiece
	doubts []string
	read   int
}

type tallied struct {
	spec  int
	value string
}

// parse reads a piece, and notes if what is selected from it may be wrong or incomplete.
func (s *selection) parse(piece *format.Piece, rec *marc.Record) bool {
	if !piece.Parse(rec) {
		return false
	} else if doubt := rec.Loss(); doubt != nil {
		s.doubts = append(s.doubts, piece.Place()+" may not be selected rightly. "+doubt.Message)
	}
	return piece.IsRecord
}

func (j *selectJob) sayDoubts(in *batch.Input, part *selection) {
	for _, doubt := range part.doubts {
		j.fail(fmt.Errorf("%s: %s", displayName(in), doubt))
	}
}

func (j *selectJob) writeValues(inputs []*batch.Input, out *output) error {
	if j.form == "csv" && !j.count {
		_, _ = out.Write(report.AppendRow([]byte(report.BOM), append([]string{"file", "record", "id"}, j.texts...)...)) // the writer keeps its first error for commit
	}
	tally := map[tallied]int{}
	err := j.each(inputs, func(in *batch.Input) error {
		return pass(j.app, in, "Selecting", false, nil, func() func([]format.Piece) *selection { return j.valueWorker(in.Name) }, func(part *selection) error {
			j.sayDoubts(in, part)
			for key, n := range part.tally {
				tally[key] += n
			}
			_, err := out.Write(part.bytes)
			return err
		})
	})
	if err != nil {
		return err
	} else if j.count {
		_, _ = out.Write(j.appendTally(nil, tally))
	}
	return out.commit()
}

func (j *selectJob) valueWorker(file string) func([]format.Piece) *selection {
	rec := new(marc.Record)
	return func(pieces []format.Piece) *selection {
		part := &selection{tally: map[tallied]int{}}
		for i := range pieces {
			if !part.parse(&pieces[i], rec) || !j.meetsWhere(rec) {
				continue
			}
			values := make([][]string, len(j.specs))
			for n, spec := range j.specs {
				values[n] = []string{}
				spec.Each(rec, marcspec.Nowhere, func(m marcspec.Match) bool { values[n] = append(values[n], m.Shown(rec)); return true })
			}
			j.add(part, file, pieces[i].Number, rec.ID(), values)
		}
		return part
	}
}

// add takes the values of a record, by spec.
func (j *selectJob) add(part *selection, file string, number int, id string, values [][]string) {
	switch {
	case j.count:
		for n := range values {
			for _, value := range values[n] {
				part.tally[tallied{n, strings.Clone(marc.Composed(value))}]++
			}
		}
	case j.form == "csv":
		row := []string{file, strconv.Itoa(number), id}
		for _, own := range values {
			row = append(row, strings.Join(own, " | "))
		}
		part.bytes = report.AppendRow(part.bytes, row...)
	case j.form == "json":
		bySpec := map[string][]string{}
		for n, text := range j.texts {
			bySpec[text] = values[n]
		}
		part.bytes = appendJSON(part.bytes, map[string]any{"file": file, "record": number, "id": id, "values": bySpec})
	default:
		for _, value := range slices.Concat(values...) {
			part.bytes = append(append(part.bytes, wording.Printable(value)...), '\n')
		}
	}
}

func appendJSON(dst []byte, value any) []byte {
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // it has only texts and numbers
	return append(dst, b.String()...)
}

// appendTally writes the values of each spec, the commonest first.
func (j *selectJob) appendTally(dst []byte, tally map[tallied]int) []byte {
	if j.form == "csv" {
		dst = report.AppendRow(append(dst, report.BOM...), "spec", "count", "value")
	}
	spec := -1
	for _, key := range slices.SortedFunc(maps.Keys(tally), func(a, b tallied) int {
		return cmp.Or(a.spec-b.spec, tally[b]-tally[a], strings.Compare(a.value, b.value))
	}) {
		switch text := j.texts[key.spec]; {
		case j.form == "csv":
			dst = report.AppendRow(dst, text, strconv.Itoa(tally[key]), key.value)
		case j.form == "json":
			dst = appendJSON(dst, map[string]any{"spec": text, "count": tally[key], "value": key.value})
		case key.spec != spec && len(j.texts) > 1:
			dst, spec = append(dst, wording.Printable(text)+"\n"...), key.spec
			fallthrough
		default:
			dst = fmt.Appendf(dst, "%10d  %s\n", tally[key], wording.Printable(key.value))
		}
	}
	return dst
}
