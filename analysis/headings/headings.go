// Package headings holds the rules that verify names, titles and subjects against authority records.
package headings

import (
	"fmt"
	"strings"

	"marcls/analysis"
	"marcls/internal/authority"
	"marcls/internal/marc"
	"marcls/internal/spec"
)

// Rules returns the family.
func Rules() []*analysis.Rule { return all }

var all = analysis.Family("headings", []spec.Kind{spec.Bibliographic},
	headingDeleted, headingVariant, headingForm, headingTag, headingIdentifier, headingAbsent, missingIdentifier)

const (
	sourceMARC = "MARC 21 Authority, fields 1XX and 4XX"
	nameLeader = "=LDR  00000nz  a2200000n  4500\n"
	nameFixed  = `=008  260101n|\azannaabn\\\\\\\\\\|a\aaa\\\\\c` + "\n"
	topicFixed = `=008  260101i|\anannbabn\\\\\\\\\\|a\ana\\\\\c` + "\n"

	examplePerson = nameLeader + nameFixed + `=010  \\$an 2099000001` + "\n" + `=100  1\$aMarlé, Ann,$d1931-2019` + "\n" + `=400  1\$aMarlé, Ann,$d1931-`
)

// mostOffered keeps a message, and an editor's menu, short.
const mostOffered = 8

// each makes a rule's check from one that takes a heading of some standing.
func each(standing authority.Standing, check func(*analysis.Pass, *authority.Verdict)) func(*analysis.Pass) {
	return func(p *analysis.Pass) {
		for i := range p.Headings() {
			if v := &p.Headings()[i]; v.Standing == standing {
				check(p, v)
			}
		}
	}
}

// subject begins a message with the field, and the part of its heading that is meant.
func subject(v *authority.Verdict) string {
	if v.IsWhole() {
		return fmt.Sprintf(`%s "%s"`, v.Field.Tag, v.Label(v.Length))
	}
	return fmt.Sprintf(`%s begins with "%s", which`, v.Field.Tag, v.Label(v.Length))
}

// list names some records in a message.
func list(records []*authority.Record) string {
	var names []string
	for _, r := range records[:min(len(records), mostOffered)] {
		names = append(names, fmt.Sprintf(`"%s" (%s)`, r, cite(r)))
	}
	if len(records) > mostOffered {
		names = append(names, "and others")
	}
	return strings.Join(names, "; ")
}

func cite(r *authority.Record) string {
	if r.ID == "" {
		return "an authority record with no number"
	}
	return "authority " + r.ID
}

// offer adds a fix for each record, in place of the first n subfields of a heading. A $0 that names one of
// the records in former follows. None is safe: a match can be chance, when the record that is meant is not loaded.
func offer(p *analysis.Pass, finding *analysis.Finding, a *authority.Access, n int, records, former []*authority.Record) {
	finding.Manual = finding.Manual || len(records) > 1
	for _, r := range records[:min(len(records), mostOffered)] {
		changes := a.Rewrite(n, r, !p.Punctuation().Omitted)
		if changes == nil {
			finding.Message += fmt.Sprintf(` A %s cannot take "%s", so enter it in the field where it belongs.`, a.Field.Tag, r)
			continue
		} else if doubled := a.Doubles(n, r); doubled != "" && !finding.Manual {
			finding.Message += " That has a " + doubled + " of its own, so see that the field's still fits."
			finding.Manual = true
		}
		finding.Vouched = a.LinkTo(r) >= 0
		for _, old := range former {
			finding.Vouched = authority.Relink(changes, r, old.Has) || finding.Vouched
		}
		finding.Fix(false, fmt.Sprintf(`Change %s to "%s" (per %s)`, what(a, changes), r, cite(r)), changes...)
	}
}

func what(a *authority.Access, changes []marc.Change) string {
	switch last := &changes[len(changes)-1].Field; {
	case a.Field.Num == 240 && last.As != 240:
		return "the 1XX and the 240"
	case changes[0].Field.Tag != a.Field.Tag:
		return "the " + a.Field.Tag + " to a " + changes[0].Field.Tag + ", and its heading"
	}
	return "the " + a.Field.Tag
}
