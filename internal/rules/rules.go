// Package rules lists every rule, and resolves the names by which users choose them.
package rules

import (
	"slices"

	"marcls/analysis"
	"marcls/analysis/agreement"
	"marcls/analysis/characters"
	"marcls/analysis/codes"
	"marcls/analysis/content"
	"marcls/analysis/fixed"
	"marcls/analysis/headings"
	"marcls/analysis/identifier"
	"marcls/analysis/linkage"
	"marcls/analysis/punctuation"
	"marcls/analysis/rda"
	"marcls/analysis/series"
	"marcls/analysis/structure"
	"marcls/analysis/syntax"
	"marcls/analysis/title"
	"marcls/internal/wording"
)

// All holds the rules in the order in which their fixes are made: what keeps a field from being read comes first.
var All = slices.Concat(syntax.Rules(), characters.Rules(), series.Rules(), structure.Rules(),
	fixed.Rules(), identifier.Rules(), codes.Rules(), linkage.Rules(), title.Rules(), headings.Rules(),
	agreement.Rules(), rda.Rules(), content.Rules(), punctuation.Rules())

// Families lists the names of the families of All, in order.
func Families() []string { return FamiliesOf(All) }

// FamiliesOf is Families for rules that may include a library's own.
func FamiliesOf(all []*analysis.Rule) (names []string) {
	for _, r := range all {
		names = append(names, r.Family)
	}
	return slices.Compact(names)
}

// Named returns the rule of All with a name, or all those of a family.
func Named(name string) ([]*analysis.Rule, error) { return NamedIn(All, name) }

// NamedIn is Named for rules that may include a library's own.
func NamedIn(all []*analysis.Rule, name string) ([]*analysis.Rule, error) {
	found := slices.DeleteFunc(slices.Clone(all), func(r *analysis.Rule) bool { return r.Name != name && r.Family != name })
	if len(found) > 0 {
		return found, nil
	}
	known := FamiliesOf(all)
	for _, r := range all {
		known = append(known, r.Name)
	}
	return nil, wording.Unknown("rule", name, known)
}

// Profiles lists the profiles, the default first.
var Profiles = []string{"pcc", "conser", "lc", "copy"}

// OffIn gives the rules that a profile turns off.
var OffIn = map[string][]string{
	"conser": {"entry-without-statement"},
	"lc":     {"note-without-entry", "subseries-entry-missing"},
}
