// Package isbd says which mark belongs before each subfield.
package isbd

import (
	"slices"
	"strings"
	"sync"

	"marcls/analysis/internal/table"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

// Join is where two subfields meet.
type Join struct {
	Tag        int
	Code, Next byte
	Text       string // of the first, trimmed at its end
	InTitle    bool   // the second is in the title of a heading
}

// Subseries is the period that starts a subseries, as against that which ends an abbreviation.
const Subseries = ". "

type row struct {
	tags          string
	after, before string   // subfield codes; with no after, any
	marks         []string // the usual one first; with none, nothing is due
	also          func(j Join, had string) bool
}

func marks(all ...string) []string { return all }

func stops(j Join, _ string) bool { return heading.Stops(j.Text) }

func isOpen(j Join, _ string) bool { return heading.EndsIn(j.Text, "-", "–", "->", "- >") }

func stopsOrIsOpen(j Join, had string) bool { return stops(j, had) || isOpen(j, had) }

func outsideTitle(j Join, _ string) bool { return !j.InTitle }

func oneOf(all ...string) func(Join, string) bool {
	return func(_ Join, had string) bool { return slices.Contains(all, had) }
}

func either(a, b func(Join, string) bool) func(Join, string) bool {
	return func(j Join, had string) bool { return a(j, had) || b(j, had) }
}

// endsAWork allows a period before the title of another work.
func endsAWork(j Join, had string) bool { return had == "." && !heading.EndsIn(j.Text, "...", "…") }

const (
	series   = "400 410 411 440 490 800 810 811 830"
	entries  = "400 410 411 440 800 810 811 830"
	persons  = "100 600 700"
	bodies   = "110 610 710"
	meetings = "111 611 711"
)

// rows are tried in order, and the first that fits counts.
var rows = []row{
	{"245", "", "c", marks(" /"), nil},
	{"245", "", "b", marks(" :"), either(oneOf(" =", " ;"), endsAWork)},
	{"245", "n", "p", marks(","), nil},
	{"245", "n", "n", marks("."), either(stops, oneOf(",", " ="))},
	{"245", "", "np", marks("."), either(stops, oneOf(" ="))},

	{series, "v", "v", marks(" ;"), oneOf(" =", ",", ";", ":", " :", ".")},
	{series, "", "v", marks(" ;"), oneOf(" =")},
	{"440 490", "vxyz", "x", nil, nil},
	{"440 490", "", "x", marks(","), nil},
	{"490", "a", "a", marks(" =", Subseries), stops},
	{"490", "", "a", marks(Subseries, " ="), stops},
	{entries, "n", "p", marks(","), outsideTitle},
	{entries, "nmr", "n", nil, nil},
	{entries, "", "t", marks("."), either(stops, func(j Join, _ string) bool { return strings.HasSuffix(j.Text, "-") })},
	{entries, "", "np", marks("."), either(stops, outsideTitle)},

	{"250", "a", "b", marks(" /"), oneOf(" =", ",")},
	{"260 264", "ab", "a", marks(" ;"), oneOf(" =", " :")},
	{"260 264", "ab", "b", marks(" :"), oneOf(" =")},
	{"260 264", "ab", "c", marks(","), nil},
	{"300", "af", "b", marks(" :"), nil},
	{"300", "abf", "c", marks(" ;"), nil},
	{"300", "abc", "e", marks(" +"), func(j Join, _ string) bool { return strings.HasSuffix(j.Text, "+") }},

	{persons + " 800", "abcq", "d", marks(","), nil},
	{persons + " " + bodies, "abcdqgne", "e", marks(","), isOpen},
	{meetings, "acdenqj", "j", marks(","), isOpen},
	{bodies + " 810", "ab", "b", marks("."), stops},
	{persons + " " + bodies + " " + meetings, "abcdq", "t", marks("."), stopsOrIsOpen},
}

var byTag = sync.OnceValue(func() *[1000][]*row {
	all := new([1000][]*row)
	for i := range rows {
		for _, tag := range table.Tags(rows[i].tags) {
			all[tag] = append(all[tag], &rows[i])
		}
	}
	return all
})

func find(j Join) *row {
	for _, r := range byTag()[max(j.Tag, 0)] {
		if strings.IndexByte(r.before, j.Next) >= 0 && (r.after == "" || strings.IndexByte(r.after, j.Code) >= 0) {
			return r
		}
	}
	return nil
}

// Usual returns the marks that stand at a join, the usual one first, or nil.
func Usual(j Join) []string {
	if r := find(j); r != nil {
		return r.marks
	}
	return nil
}

// Due is Usual, but returns nil if the subfield ends well already.
func Due(j Join) []string {
	r := find(j)
	if r == nil || j.Text == "" {
		return nil
	} else if had := heading.Mark(j.Text); slices.Contains(r.marks, had) || r.also != nil && r.also(j, had) {
		return nil
	}
	return r.marks
}

// Joins calls visit for each join of a field's subfields that are for readers, with the places of the two.
func Joins(f *marc.Field, visit func(j Join, sub, next int)) {
	previous, inTitle := -1, f.As%100 == 30 || f.As == 440
	for i := range f.Subs {
		code := f.Subs[i].Code
		if !marc.IsLower(code) {
			continue
		}
		if inTitle = inTitle || code == 't'; previous >= 0 && marc.Trim(f.Subs[i].Value) != "" {
			visit(Join{f.As, f.Subs[previous].Code, code, marc.TrimRight(f.Subs[previous].Value), inTitle}, previous, i)
		}
		previous = i
	}
}

// Name words a mark.
func Name(mark string) string {
	switch mark {
	case ",":
		return "a comma"
	case ".":
		return "a period"
	}
	return `"` + mark + `"`
}
