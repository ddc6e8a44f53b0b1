package headings

import (
	"fmt"
	"slices"

	"marcls/analysis"
	"marcls/internal/authority"
	"marcls/internal/marc"
)

var headingIdentifier = &analysis.Rule{
	Name:    "heading-identifier",
	Level:   analysis.Warning,
	Summary: "The $0 of a heading belongs to another heading.",
	Doc: "Either the heading has changed since it was linked, or the `$0` was copied from another field. A system that follows the link would overwrite the heading. " +
		"Only a cataloger can say which of the two is right, so a batch run leaves it. The `$0` of a start of the heading, or of a subdivision, is not reported.",
	Source: "MARC 21 Bibliographic, Appendix A, subfield $0",
	Example: analysis.Example{
		Bad:     `=700  1\$aMarlé, A.$0(DLC)n2099000001`,
		Good:    `=700  1\$aMarlé, Ann,$d1931-2019.$0(DLC)n2099000001`,
		Context: examplePerson,
	},
	Hides: []string{"heading-absent", "missing-identifier"},
	Record: func(p *analysis.Pass) {
		for i := range p.Headings() {
			v := &p.Headings()[i]
			for sub := range v.Field.Subs {
				if v.Field.Subs[sub].Code == '0' {
					checkIdentifier(p, v, sub)
				}
			}
		}
	},
}

func checkIdentifier(p *analysis.Pass, v *authority.Verdict, sub int) {
	f := v.Field
	link := authority.LinkOf(f.Subs[sub].Value)
	if link == "" || slices.ContainsFunc(v.Records, func(r *authority.Record) bool { return r.Has(link) }) {
		return
	}
	var own *authority.Record
	if v.Standing == authority.Established && v.IsWhole() && len(v.Records) == 1 {
		own = v.Records[0]
	}
	var finding *analysis.Finding
	switch other := p.Authorities.Linked(link); {
	case other != nil && (!v.Takes(other) || len(v.Records) > 0 && other.IsForeignTo(v.Records[0])):
		return
	case other != nil && other.IsDeleted() && own != nil:
		finding = p.Report(f, f.Subs[sub].Data, "%s $0 names %s, which has been deleted. The heading is now that of %s.", f.Tag, cite(other), cite(own))
	case other != nil && !v.IsAbout(other):
		finding = p.Report(f, f.Subs[sub].Data, `%s $0 belongs to %s, not to "%s".`, f.Tag, list([]*authority.Record{other}), v.Label(v.Len()))
		if !other.IsDeleted() {
			offer(p, finding, v.Access, v.Matching(other), []*authority.Record{other}, nil)
		}
	case other == nil && own != nil && len(v.Starts()) == 1 && own.IsRivalOf(link):
		finding = p.Report(f, f.Subs[sub].Data, `%s $0 names %s, but "%s" is established in %s.`, f.Tag, link.LCCN(), own, cite(own))
	default:
		return
	}
	if finding.Manual = true; own != nil && own.URI != "" {
		changes := []marc.Change{marc.Replace(f.Clone())}
		authority.Relink(changes, own, func(l authority.Link) bool { return l == link })
		finding.Fix(false, "Keep the heading, and link it to "+cite(own), changes...)
	}
	finding.Fix(false, "Delete the $0", marc.Without(f, sub))
}

var missingIdentifier = &analysis.Rule{
	Name:    "missing-identifier",
	Level:   analysis.Info,
	OptIn:   true,
	Summary: "An authorized heading has no $0 for its authority record.",
	Doc: "The fix adds the record's address at id.loc.gov or, for another file, its 003 and 001. The editor offers that even when the rule is off. " +
		"Only a heading that matches as a whole is linked, and no undifferentiated name. The fix is safe except for a personal name with no dates or other addition, " +
		"which may be a namesake's, and for a field that has another `$0`.",
	Source: "PCC Task Group on Linked Data Best Practices, final report (2019)",
	Example: analysis.Example{
		Bad:      `=700  1\$aMarlé, Ann,$d1931-2019,$eeditor.`,
		Good:     `=700  1\$aMarlé, Ann,$d1931-2019,$eeditor.$0http://id.loc.gov/authorities/names/n2099000001`,
		Context:  examplePerson,
		Settings: "[rules]\nmissing-identifier = \"info\"",
	},
	Record: each(authority.Established, func(p *analysis.Pass, v *authority.Verdict) {
		if r := unlinked(v); r != nil {
			doubt := ""
			if r.IsBareName() {
				doubt = "that it is the same person"
			} else if v.Field.Find('0') >= 0 {
				doubt = "it against the $0 that the field has"
			}
			p.Report(v.Field, v.Field.TagSpan, "%s has no $0 for %s.", v.Field.Tag, cite(r)).Offer(linkTitle(v, r), doubt, v.WithLink(r))
		}
	}),
	ActionTags: authority.AccessTags,
	Actions: func(p *analysis.Pass, f *marc.Field) []analysis.Fix {
		if v := p.Heading(f); v != nil && unlinked(v) != nil {
			return []analysis.Fix{{Title: linkTitle(v, unlinked(v)), Changes: []marc.Change{v.WithLink(unlinked(v))}}}
		}
		return nil
	},
}

// unlinked returns the one record that establishes the whole heading, if the field should cite it and does not.
func unlinked(v *authority.Verdict) *authority.Record {
	if v.Standing != authority.Established || !v.IsWhole() {
		return nil
	}
	r := v.Records[0]
	if r.URI == "" || r.IsUndifferentiated() || slices.ContainsFunc(v.Records, func(o *authority.Record) bool { return o.URI != r.URI || v.LinkTo(o) >= 0 }) {
		return nil
	}
	return r
}

func linkTitle(v *authority.Verdict, r *authority.Record) string {
	return fmt.Sprintf("Add $0 %s to the %s", r.URI, v.Field.Tag)
}
