package cli

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"marcls/internal/authority"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/tools/testkit"
	"marcls/internal/workspace"
	"marcls/internal/workspace/config"
)

func TestCorpusComesBackByteForByte(t *testing.T) {
	for _, path := range testkit.Corpus(t, "*/*", "*/*/*") {
		// No record here has a required field to lack, so every record is parsed and none is fixed.
		if got := run("", "fix", "--select", "required-field", path).expect(t, 0); got.out != testkit.Read(t, path) || strings.Contains(got.err, " 0 records") {
			t.Errorf("%s: %s", path, got.err)
		}
	}
}

func TestCorpusFlips(t *testing.T) {
	word := regexp.MustCompile(`[\pL\pN]+`)
	isSeries := func(f marc.Field) bool { return heading.IsStatement(f.As) || heading.IsEntry(f.As) }
	for _, path := range testkit.Corpus(t, "bib/*") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text, _ := exec.Command(testkit.Program(t, "yaz-marcdump"), path).Output() // it complains of damaged records, and prints the rest
			fixed := run(string(text), "fix", "--unsafe", "--select", "series", "-").expect(t, 0).out
			before, after := testkit.Records(t, string(text)), testkit.Records(t, fixed)
			if len(before) != len(after) || len(before) == 0 {
				t.Fatalf("%d records became %d", len(before), len(after))
			}
			for i, old := range before {
				now, had440 := after[i], old.First(440) != nil
				if f := now.First(440); f != nil && f.Get('a') != "" && now.First(245) != nil {
					t.Errorf("record %d still has %s", i+1, now.Text(f.Span))
				}
				if !slices.EqualFunc(slices.DeleteFunc(slices.Clone(old.Fields), isSeries), slices.DeleteFunc(slices.Clone(now.Fields), isSeries),
					func(a, b marc.Field) bool { return old.Text(a.Span) == now.Text(b.Span) }) {
					t.Errorf("record %d: an unrelated field changed", i+1)
				}
				for _, f := range old.Fields {
					for _, w := range word.FindAllString(heading.Fold(f.Join("anpvx")), -1) {
						if had440 && f.As == 440 && !strings.Contains(heading.Fold(testkit.Fields(now)), w) {
							t.Errorf("record %d lost %q of %s", i+1, w, old.Text(f.Span))
						}
					}
				}
			}
			all := run(string(text), "fix", "--unsafe", "-").out
			if again := run(all, "fix", "--unsafe", "--diff", "-"); again.out != "" {
				t.Errorf("a second run changed:\n%.600s", again.out)
			}
		})
	}
}

// Each real series authority record is found from its own heading, from its variants, and from a statement of its title.
func TestRealSeriesAuthorities(t *testing.T) {
	paths := testkit.Corpus(t, "authority/*")
	index, load := new(workspace.Indexes).Authorities(t.Context(), &config.Config{Authorities: paths})
	if err := load.Err(); err != nil || index.Len() == 0 {
		t.Fatal(index.Len(), err)
	}
	for _, path := range paths {
		for _, rec := range testkit.Records(t, testkit.Read(t, path)) {
			if s := authority.SeriesOf(rec); s == nil || !s.IsCodedSo() || authority.Describe(rec).IsDeleted() {
				continue
			}
			want := heading.Of(rec.First(100, 110, 111, 130))
			if index.Established(want) == nil {
				t.Errorf("%s is not found", want.Text())
			}
			isWanted := func(s *authority.Series) bool { return s.Identity() == want.Identity() }
			if variant := rec.First(430); variant != nil && !slices.ContainsFunc(index.Variants(heading.Of(variant)), isWanted) {
				t.Errorf("%s is not found from its 430", want.Text())
			}
			f := marc.Field{Num: 490, As: 490, Subs: []marc.Subfield{{Code: 'a', Value: want.Title() + " / " + want.Context()}}}
			if s := heading.ReadStatement(&f); !slices.ContainsFunc(index.ForStatement(new(marc.Record), &s), isWanted) {
				t.Errorf("%s is not found from %q", want.Text(), f.Subs[0].Value)
			}
		}
	}
}
