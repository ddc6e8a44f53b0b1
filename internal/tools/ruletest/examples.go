package ruletest

import (
	"slices"
	"strings"
	"testing"

	"marcls/analysis"
	"marcls/internal/authority"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/series/precedent"
	"marcls/internal/tools/testkit"
)

// unexampled are the rules that a few lines of mnemonic text cannot show. Other tests cover them.
var unexampled = []string{"damaged-record", "record-length", "encoding-mismatch", "size-limit", "missing-leader", "missing-008",
	"missing-blank-line", "assumed-reading", "uncertain-encoding", "foreign-data"}

func examples(t *testing.T, family []*analysis.Rule) {
	for _, r := range family {
		t.Run(r.Name, func(t *testing.T) {
			if r.Summary == "" || r.Doc == "" || r.Source == "" || (r.Example.Bad == "") != slices.Contains(unexampled, r.Name) {
				t.Fatal("its page is not complete")
			} else if r.Example.Bad == "" {
				return
			}
			precedents, others := new(precedent.Index), testkit.Records(t, r.Example.Context)
			for _, rec := range others {
				precedents.Add(precedent.UsesIn(new(heading.View), rec), 1)
			}
			authorities := authority.Of(others...)
			c := Checker(t, r.Example.Settings).With(authorities, precedents)
			for _, f := range c.NewPass().Check(Parse(Whole(r.Example.Good))) {
				if f.Rule == r || f.Severity >= analysis.Warning {
					t.Errorf("the right example has a finding: %s", f.Message)
				}
			}
			rec := Parse(Whole(r.Example.Bad))
			for rounds := 0; ; rounds++ {
				findings := slices.DeleteFunc(c.NewPass().Check(rec), func(f analysis.Finding) bool { return f.Rule != r })
				if len(findings) == 0 && rounds == 0 {
					t.Fatal("the reported example is not reported")
				} else if len(findings) == 0 || rounds > 5 {
					break
				} else if len(findings[0].Fixes) == 0 {
					return
				}
				next := new(marc.Record)
				if _, err := rec.Apply(findings[0].Fixes[0].Changes, next); err != nil {
					t.Fatal(err)
				}
				rec = next
			}
			got, want := strings.Split(rec.Source, "\n"), strings.Split(Whole(r.Example.Good), "\n")
			if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
				t.Errorf("the fix gave\n%swant\n%s", rec.Source, Whole(r.Example.Good))
			}
		})
	}
}
