package analysis_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"marcls/internal/series/heading"
	"marcls/internal/series/precedent"
	"marcls/internal/tools/ruletest"
)

// numbered puts a word of its own for @, and a number for #.
func numbered(pattern string, i int) string {
	word := "Zo" + strings.Map(func(digit rune) rune { return rune("bdfgklmprt"[digit-'0']) }, fmt.Sprintf("%04d", i)) + "a"
	return strings.NewReplacer("@", word, "#", fmt.Sprint(i+1)).Replace(pattern)
}

// A record with very many fields takes shorter ways, which must come to the same.
func TestACrowdedRecordIsFixedAsEachFieldWouldBe(t *testing.T) {
	const (
		statement = "=490  1\\$a@ papers ;$vno. #\n"
		entry     = "=830  \\0$a@ papers ;$vno. #.\n"
		oneSeries = "=490  1\\$aLake notes ;$vno. #\n=830  \\0$aLake notes ;$vno. #.\n"
	)
	for _, c := range [][2]string{
		{statement, statement + entry},
		{entry, statement + entry},
		{"=440  \\0$a@ papers ;$vno. #\n", statement + entry},
		{statement + entry + entry, statement + entry},
		{statement + "=830  \\0$a@ papers (Leeds, England) ;$vno. #.\n"},
		{oneSeries},
		{"=500  \\\\$a@.\n=500  \\\\$a@.\n", "=500  \\\\$a@.\n"},
	} {
		whole := func(pattern string) string {
			var lines []string
			for i := range 150 {
				lines = slices.AppendSeq(lines, strings.Lines(numbered(pattern, i)))
			}
			slices.SortStableFunc(lines, func(a, b string) int { return strings.Compare(a[:4], b[:4]) })
			return ruletest.Clean + strings.Join(lines, "")
		}
		if c[1] == "" {
			c[1] = c[0]
		}
		fixed := ruletest.Checker(t, "").NewPass().Fix(ruletest.Parse(whole(c[0])), true)
		if got, want := fixed.Record.Source, whole(c[1]); got != want || len(fixed.Left) > 0 {
			t.Errorf("%q: %d findings are left in\n%s", c[0], len(fixed.Left), got)
		}
	}
}

func TestEachOfManySeriesIsItsOwnPrecedent(t *testing.T) {
	const series, statement, entry = 3000, "=490  1\\$aStudies in @\n", "=830  \\0$aStudies in @ (Leeds, England : #)\n"
	index, view := new(precedent.Index), new(heading.View)
	for i := range series {
		index.Add(precedent.UsesIn(view, ruletest.Parse(ruletest.Clean+numbered(statement+entry, i))), 1)
	}
	pass := ruletest.Checker(t, "").With(nil, index).NewPass()
	for i := range series {
		if got := pass.Fix(ruletest.Parse(ruletest.Clean+numbered(statement, i)), true).Record.Source; got != ruletest.Clean+numbered(statement+entry, i) {
			t.Fatalf("series %d became\n%s", i, got)
		}
	}
}
