package series

import (
	"strings"

	"marcls/analysis"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

var duplicateEntry = &analysis.Rule{
	Name:    "duplicate-entry",
	Level:   analysis.Warning,
	Summary: "The same 8XX stands twice.",
	Doc:     "The fix deletes the one that says nothing more than the other. Two entries with different `$3`, `$5` or numbering are not the same.",
	Source:  sourceLCRI,
	Example: analysis.Example{
		Bad:  `=490  1\$aMoor books` + "\n" + `=830  \0$aMoor books.` + "\n" + `=830  \0$aMoor books.`,
		Good: `=490  1\$aMoor books` + "\n" + `=830  \0$aMoor books.`,
	},
	Hides: []string{"entry-period", "series-punctuation", "entry-without-statement"},
	Tags:  heading.EntryTags,
	Field: func(p *analysis.Pass, f *marc.Field) {
		if len(p.Series().Entries) < 2 || f.Num == 880 {
			return
		}
		for _, other := range analysis.Once(p, func() entriesByWords { return groupEntries(p) })[wordsOf(f)] {
			if other != f && !other.Broken && saysAllOf(other, f) && (other.Index < f.Index || !saysAllOf(f, other)) {
				p.Report(f, f.Span, "This %s repeats another. Delete it.", f.Tag).See(other, "The other %s", f.Tag).Fix(true, "Delete the duplicate "+f.Tag, marc.Delete(f))
				return
			}
		}
	},
}

// entriesByWords holds the entries that could repeat each other.
type entriesByWords map[string][]*marc.Field

func groupEntries(p *analysis.Pass) entriesByWords {
	groups := entriesByWords{}
	for i := range p.Series().Entries {
		f := p.Series().Entries[i].Field
		words := wordsOf(f)
		groups[words] = append(groups[words], f)
	}
	return groups
}

// identifiers are the subfields that one of two duplicates may lack.
const identifiers = "016wx"

func wordsOf(f *marc.Field) (words string) {
	for i := range f.Subs {
		if strings.IndexByte(identifiers, f.Subs[i].Code) < 0 {
			words += heading.Fold(f.Subs[i].Value)
		}
	}
	return words
}

// saysAllOf reports whether a is b, but for punctuation and for identifiers that only a has.
func saysAllOf(a, b *marc.Field) bool {
	if a.Tag != b.Tag || a.Ind != b.Ind {
		return false
	}
	rest := b.Subs
	for _, s := range a.Subs {
		if len(rest) > 0 && rest[0].Code == s.Code && marc.Equivalent(heading.Bare(rest[0].Value), heading.Bare(s.Value)) {
			rest = rest[1:]
		} else if strings.IndexByte(identifiers, s.Code) < 0 {
			return false
		}
	}
	return len(rest) == 0
}
