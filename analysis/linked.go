package analysis

import (
	"slices"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

// isHeading reports whether a tag is that of an access point.
func isHeading(tag int) bool {
	isMainEntry, isSubject := tag/100 == 1 || tag == 240, tag/100 == 6
	isOldSeries, isAddedEntry := tag >= 400 && tag < 490, tag >= 700 && tag < 760
	return isMainEntry || isSubject || isOldSeries || isAddedEntry || heading.IsEntry(tag)
}

// LinkOf returns the code of the subfield that ties a heading, or the field of an 880, to another record: 0, 1 or w. It is 0 if there is none.
func (p *Pass) LinkOf(f *marc.Field) byte {
	if !isHeading(f.As) {
		return 0
	}
	for _, g := range append(p.Partners(f), f) {
		if i := slices.IndexFunc(g.Subs, func(s marc.Subfield) bool { return strings.IndexByte("01w", s.Code) >= 0 && marc.Trim(s.Value) != "" }); i >= 0 {
			return g.Subs[i].Code
		}
	}
	return 0
}

// wordsOf returns the words of a heading, without its numbering, its ISSN or its identifiers.
func wordsOf(f *marc.Field) string {
	var words []string
	for _, s := range f.Subs {
		isNumber := (s.Code == 'v' || s.Code == 'x') && (heading.IsEntry(f.As) || heading.IsStatement(f.As))
		if (marc.IsLetter(s.Code) || s.Code == 0) && s.Code != 'w' && !isNumber {
			words = append(words, strings.Fields(heading.Fold(s.Value))...)
		}
	}
	return strings.Join(words, " ")
}

// guardLinks keeps a batch run from rewording a heading that has an identifier, which would then stand for another text.
func (p *Pass) guardLinks(finding *Finding, reworded *shared[byte]) {
	for i := 0; i < len(finding.Fixes) && !finding.Vouched; i++ {
		fix := &finding.Fixes[i]
		if code := reworded.of(fix.Changes, func() byte { return p.rewordedLink(fix.Changes) }); code != 0 {
			action, _, _ := strings.Cut(fix.Title, verify)
			fix.Safe, fix.Title = false, action+verify+" it against the record in $"+string(code)
			finding.Manual = finding.Manual || i == 0
		}
	}
}

// rewordedLink returns LinkOf the first heading that has one and gets other words, or 0.
func (p *Pass) rewordedLink(changes []marc.Change) byte {
	for i := range changes {
		c := &changes[i]
		if c.Op != marc.OpReplace || !isHeading(c.Field.As) {
			continue
		}
		old := &p.Fields[c.At]
		keepsText := slices.EqualFunc(old.Subs, c.Field.Subs, func(a, b marc.Subfield) bool { return a.Code == b.Code && (a.Value == b.Value || marc.IsDigit(a.Code)) })
		if keepsText && old.As == c.Field.As {
			continue
		} else if code := p.LinkOf(old); code != 0 && wordsOf(old) != wordsOf(&c.Field) {
			return code
		}
	}
	return 0
}
