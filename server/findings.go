package server

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/internal/marc"
	"marcls/internal/workspace/config"
)

// findingGroup counts all the findings of a rule in a document or, under it, those about one undefined element.
type findingGroup struct {
	Rule     string          `json:"rule"`
	Summary  string          `json:"summary"`
	Severity string          `json:"severity"` // of the gravest
	Count    int             `json:"count"`
	Safe     int             `json:"safe"`
	Unsafe   int             `json:"unsafe"`
	Element  *element        `json:"element,omitempty"`
	Elements []*findingGroup `json:"elements,omitempty"`

	gravest   analysis.Severity
	byElement map[analysis.Element]*findingGroup
}

func (g *findingGroup) count(d *diagnostic) {
	g.Count, g.gravest = g.Count+1, max(g.gravest, d.severity)
	g.Severity = g.gravest.String()
	switch d.mending {
	case bySafeFix:
		g.Safe++
	case byUnsafeFix:
		g.Unsafe++
	}
}

func compareGroups(a, b *findingGroup) int {
	return cmp.Or(int(b.gravest)-int(a.gravest), b.Count-a.Count, strings.Compare(a.Summary, b.Summary))
}

// findings answers for the whole file, published or not: with the groups or, given a rule, with a page of its findings.
func (s *server) findings(d *document, t target) (any, error) {
	ctx := s.conn.Detach()
	d.await(func() bool { return d.busy && ctx.Err() == nil })
	if t.Rule != "" {
		return s.findingsOfRule(d, t)
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	groups := map[*analysis.Rule]*findingGroup{}
	for at := range d.each(nil) {
		for i := range at.diagnostics {
			found := &at.diagnostics[i]
			if found.rule == nil {
				continue
			} else if groups[found.rule] == nil {
				groups[found.rule] = &findingGroup{Rule: found.rule.Name, Summary: found.rule.Summary, byElement: map[analysis.Element]*findingGroup{}}
			}
			g := groups[found.rule]
			if g.count(found); found.about != nil {
				if g.byElement[*found.about] == nil {
					g.byElement[*found.about] = &findingGroup{Rule: g.Rule, Summary: found.about.String(), Element: elementOf(*found.about)}
				}
				g.byElement[*found.about].count(found)
			}
		}
	}
	sorted := append([]*findingGroup{}, slices.SortedFunc(maps.Values(groups), compareGroups)...)
	for _, g := range sorted {
		g.Elements = slices.SortedFunc(maps.Values(g.byElement), compareGroups)
	}
	return object{"version": d.version, "records": d.count(), "whole": !d.abandoned, "groups": sorted}, ctx.Err()
}

const findingsPerPage = 200

// findingsOfRule lists findings from a place in their list. Of a rule with elements, it lists those of one, or those of none.
func (s *server) findingsOfRule(d *document, t target) (any, error) {
	rule, err := d.rule(t)
	if err != nil {
		return nil, err
	}
	matches := func(r *analysis.Rule, e *analysis.Element) bool {
		return r == rule && *cmp.Or(elementOf(*cmp.Or(e, &analysis.Element{})), &element{}) == *cmp.Or(t.Element, &element{})
	}
	var spots []spot
	total, skip := 0, max(t.From, 0)
	d.mu.Lock()
	checker, text, version := d.checker, d.notation, d.version
	for at := range d.each(nil) {
		own := 0
		for i := range at.diagnostics {
			if matches(at.diagnostics[i].rule, at.diagnostics[i].about) {
				own++
			}
		}
		if total += own; total <= t.From {
			skip -= own
		} else if own > 0 && total-own < t.From+findingsPerPage {
			spots = append(spots, at)
		}
	}
	d.mu.Unlock()
	items, pass, rec := []object{}, checker.NewPass(), new(marc.Record)
	for _, at := range spots {
		at.parse(text, rec)
		for _, f := range pass.Check(rec) {
			if !matches(f.Rule, &f.Element) || len(items) == findingsPerPage {
				continue
			} else if skip--; skip < 0 {
				items = append(items, object{"range": at.rangeOf(f.Span), "message": f.Message, "severity": f.Severity.String(),
					"record": max(at.number, 1), "id": rec.ID(), "title": rec.Title(), "finding": config.NoteOf(pass, &f)})
			}
		}
	}
	return object{"version": version, "total": total, "items": items}, nil
}
