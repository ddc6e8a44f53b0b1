package series

import (
	"slices"
	"strconv"
	"strings"

	"marcls/analysis"
	"marcls/internal/authority"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

// proposal is one way to trace a statement, with the ground for it.
type proposal struct {
	access []heading.Access
	ground string
	// incomplete means that the heading needs a name which the record does not give, so a batch run leaves it.
	incomplete bool
}

func (pr proposal) String() string {
	names := make([]string, len(pr.access))
	for i, a := range pr.access {
		names[i] = a.String()
	}
	return strings.Join(names, " and ") + " (" + pr.ground + ")"
}

func (pr proposal) identity() string {
	identity := ""
	for _, a := range pr.access {
		identity += a.Identity() + "\n"
	}
	return identity
}

func (pr proposal) entries(p *analysis.Pass, s *heading.Statement) []marc.Change {
	var changes []marc.Change
	for _, a := range pr.access {
		changes = append(changes, addEntry(p, entryFor(p, s.Field, a, s.Coverage)))
	}
	return changes
}

// mostProposals keeps an editor's menu short.
const mostProposals = 5

// propose returns the ways to trace a statement in order of trust: by authority, by precedent, by derivation.
// It also returns the authority record that says not to trace it, if the likeliest one does.
func propose(p *analysis.Pass, s *heading.Statement) (found []proposal, untraced *authority.Series) {
	add := func(pr proposal) {
		if len(pr.access) > 0 && len(found) < mostProposals && !slices.ContainsFunc(found, func(o proposal) bool { return o.identity() == pr.identity() }) {
			found = append(found, pr)
		}
	}
	derived, context := s.Derive(p.Language(), p.KeepsArticle()), p.Series().Context()
	for i, series := range p.Authorities.ForStatement(context, s) {
		if !series.Untraced(p.Institution) {
			add(proposal{access: authorized(p, s, series, derived), ground: "per authority " + series.ID})
		} else if i == 0 {
			untraced = series
		}
	}
	for c := range p.Precedents.Propose(context, s) {
		if add(proposal{access: c.Access, ground: "as in " + otherRecords(c.Records)}); p.FirstFixOnly {
			return found[:1], untraced
		}
	}
	for i, suggestion := range s.Suggest(context, derived) {
		pr := proposal{suggestion.Access, "derived from the " + s.Field.AsTag() + ": verify", suggestion.Incomplete}
		if pr.incomplete {
			pr.ground += " whose series it is"
		}
		if i == 0 || !p.FirstFixOnly {
			add(pr)
		}
	}
	return found, untraced
}

// authorized returns the derived access points with the last one as series establishes it, and those above it as their own records do.
func authorized(p *analysis.Pass, s *heading.Statement, series *authority.Series, derived []heading.Access) []heading.Access {
	var access []heading.Access
	for _, main := range derived[:len(derived)-1] {
		if found := p.Authorities.Match(p.Record, main.Subs, s.Parts[0]); len(found) == 0 {
			access = append(access, main)
		} else if !found[0].Untraced(p.Institution) && found[0].Identity() != series.Identity() {
			access = append(access, found[0].Access(main.Number, p.Institution))
		}
	}
	return append(access, series.Access(derived[len(derived)-1].Number, p.Institution))
}

func otherRecords(n int) string {
	if n == 1 {
		return "1 other record"
	}
	return strconv.Itoa(n) + " other records"
}
