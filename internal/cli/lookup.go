package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"marcls/analysis/headings"
	"marcls/internal/authority"
	"marcls/internal/authority/loc"
	"marcls/internal/explain"
	"marcls/internal/format/notation"
	"marcls/internal/marc"
	"marcls/internal/wording"
	"marcls/internal/workspace"
)

// lookupJob is one run of lookup.
type lookupJob struct {
	*app
	settings
	kind, form string
	pick       int

	client *loc.Client
	rec    marc.Record // of the one field, if a field was given
}

var lookupTypes = []string{"names", "series", "subjects", "genres", "children"}

func (a *app) lookupCommand() *cobra.Command {
	j := &lookupJob{app: a}
	c := &cobra.Command{
		Use:   "lookup [flags] HEADING|FIELD|LCCN",
		Short: "Look a heading up at the Library of Congress (online)",
		Long: "Look a heading up at id.loc.gov, and list the matches. Only the heading is sent.\n" +
			"The record of the match that you pick, or of the only exact one, is fetched. For 28 days, check and fix then use it, offline too.\n" +
			"Given a whole field and --pick, it prints the field as that record has it.\n\n" +
			"The exit status is 0 with a match, 1 with none, and 2 if the heading could not be checked.",
		Example: "  marcls lookup \"Woolf, Virginia\"\n  marcls lookup --type subjects Lakes\n  marcls lookup --pick 1 '490 0# $a Penguin classics ; $v 12'",
		RunE:    func(_ *cobra.Command, args []string) error { return j.run(strings.TrimSpace(strings.Join(args, " "))) },
	}
	c.Flags().StringVar(&j.kind, "type", "", "where to look: "+strings.Join(lookupTypes, ", ")+"; without it, names and then subjects")
	c.Flags().IntVar(&j.pick, "pick", 0, "fetch match `N` of the list")
	c.Flags().StringVar(&j.form, "format", "text", "the kind of list: text, json")
	j.addConfigFlag(c)
	return c
}

func (j *lookupJob) run(text string) error {
	queries, err := j.queries(text)
	if err = cmp.Or(err, wording.Check("format", j.form, []string{"text", "json"})); err != nil {
		return err
	} else if j.client, err = workspace.Lookup(Version); err != nil {
		return err
	}
	j.client.Waiting = func(wait time.Duration) {
		j.say("LC allows 10 requests a minute. Waiting %.0f s; Ctrl+C cancels.", wait.Seconds())
	}
	if lccn := authority.LinkOf(text).LCCN(); lccn != "" {
		return j.show(lccn, 0)
	}
	answer, err := j.client.Search(j.ctx, queries)
	switch {
	case err != nil:
		return err
	case len(answer.Matches) == 0:
		j.status = exitFaults
		j.say(`Not found: id.loc.gov has no heading like "%s". That does not make it wrong: many headings have no record.`, queries[0].Text)
		return nil
	case j.pick < 0 || j.pick > len(answer.Matches):
		return fmt.Errorf("--pick %d: the list has %s", j.pick, wording.Count(len(answer.Matches), "heading"))
	case j.pick > 0:
		return j.show(answer.Matches[j.pick-1].ID, answer.Length)
	}
	return j.list(answer)
}

func (j *lookupJob) queries(text string) ([]loc.Query, error) {
	if text == "" {
		return nil, errors.New(`lookup needs a heading, as in: marcls lookup "Woolf, Virginia"`)
	}
	if new(notation.Text).Parse(text+"\n", &j.rec); len(j.rec.Fields) > 0 && (text[0] == '=' || strings.ContainsAny(text, "$ǂ‡")) && j.rec.Fields[0].Num > 0 {
		if queries := loc.ForField(&j.rec, &j.rec.Fields[0]); len(queries) > 0 && len(j.rec.Fields) == 1 {
			return queries, nil
		}
		return nil, errors.New("give one field with a heading in its $a: a 1XX, 490, 6XX, 7XX or 8XX")
	}
	j.rec.Fields = nil
	schemes := []string{authority.NameScheme, authority.SubjectScheme}
	if at := slices.Index(lookupTypes, j.kind); at >= 0 {
		schemes = []string{authority.NameScheme, authority.NameScheme, authority.SubjectScheme, authority.GenreScheme, authority.ChildrenScheme}[at : at+1]
	} else if j.kind != "" {
		return nil, wording.Unknown("type", j.kind, lookupTypes)
	}
	queries := loc.ForText(text, schemes...)
	for i := range queries {
		queries[i].Titles = j.kind == "series"
	}
	return queries, nil
}

func (j *lookupJob) list(answer loc.Answer) error {
	var b strings.Builder
	for i, m := range answer.Matches {
		if j.form == "json" {
			b.Write(appendJSON(nil, m))
		} else {
			b.WriteString(wording.Printable(fmt.Sprintf("%3d  %-3s  %s  (%s)", i+1, m.Tag, m.Heading, m.Remark())) + "\n")
		}
	}
	if err := j.print(b.String()); err != nil {
		return err
	} else if answer.Total > len(answer.Matches) {
		j.say("There are more, about %s in all. Give more of the heading to narrow them.", wording.Number(answer.Total))
	}
	exact := slices.DeleteFunc(answer.Matches, func(m loc.Match) bool { return !m.Exact })
	if len(exact) != 1 {
		j.say("To fetch one, run this again with --pick and its number.")
	} else if _, err := j.client.Fetch(j.ctx, exact[0].ID); err != nil {
		return err
	} else {
		j.say("Fetched %s, which check and fix now use. --pick shows it.", exact[0].ID)
	}
	return nil
}

// show fetches a record, and prints it or, if a field was given, what that becomes.
func (j *lookupJob) show(lccn string, length int) error {
	chosen, err := j.client.Fetch(j.ctx, lccn)
	if err != nil {
		return err
	}
	var page explain.Page
	page.Authority(chosen, nil)
	text := page.String()
	if len(j.rec.Fields) > 0 {
		c, err := j.config("")
		if err != nil {
			return err
		}
		fix, err := headings.Choose(c.checker.NewPass().On(&j.rec), &j.rec.Fields[0], length, chosen)
		var written marc.Record
		if err != nil {
			return err
		} else if _, err := j.rec.Apply(fix.Changes, &written); err != nil {
			return err
		}
		text = printableLines(written.Source)
	}
	if r := authority.Describe(chosen); j.form == "json" {
		return j.print(string(appendJSON(nil, map[string]any{"id": lccn, "heading": r.String(), "tag": r.Kind.Tag(1), "deleted": r.IsDeleted(), "text": text})))
	}
	return j.print(text + "\n")
}

func printableLines(text string) string {
	lines := strings.Split(strings.TrimRight(text, "\n"), "\n")
	for i := range lines {
		lines[i] = wording.Printable(lines[i])
	}
	return strings.Join(lines, "\n")
}

// print writes to standard output.
func (a *app) print(text string) error {
	_, err := io.WriteString(a.stdout, text)
	return writeError("standard output", err)
}
