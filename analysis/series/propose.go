package series

import (
	"slices"
	"strconv"
	"strings"

	"marcls/analysis"
	"marcls/internal/authority"
	"marcls/internal/heading"
	"marcls/internal/marc"
)

// proposal is one way to trace a statement, with the ground for it.
type proposal struct {
	access []heading.Access
	ground string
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
	add := func(ground string, access ...heading.Access) {
		pr := proposal{access, ground}
		if len(access) > 0 && len(found) < mostProposals && !slices.ContainsFunc(found, func(o proposal) bool { return o.identity() == pr.identity() }) {
			found = append(found, pr)
		}
	}
	derived := s.Derive(p.Language(), p.KeepArticle)
	for i, series := range p.Authorities.ForStatement(p.Record, s) {
		if !series.Untraced(p.Institution) {
			add("per authority "+series.ID, authorized(p, s, series, derived)...)
		} else if i == 0 {
			untraced = series
		}
	}
	for c := range p.Precedents.Propose(p.Record, s) {
		if add("as in "+otherRecords(c.Records), c.Access...); p.FirstFixOnly {
			return found[:1], untraced
		}
	}
	ground := "derived from the " + s.Field.AsTag() + ": verify"
	qualified, established, ok := s.Qualified(p.Record, derived)
	if established {
		add(ground, qualified)
	}
	if add(ground, derived...); ok && !p.FirstFixOnly {
		add(ground, qualified)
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
