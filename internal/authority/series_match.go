package authority

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

// lookup returns the series under a key whose identity keep accepts.
func (x *Index) lookup(list byte, key string, keep func(identity string) bool) []*Series {
	return distinctSeries(x.current(x.find(list, key, math.MaxInt)), keep)
}

// distinctSeries unpacks hits. Of several records for one heading, the last loaded stands.
func distinctSeries(hits []hit, keep func(identity string) bool) (found []*Series) {
	seen := map[string]int{}
	for _, h := range hits {
		identity, _, _ := strings.Cut(h.value, separator)
		if keep != nil && !keep(identity) {
			continue
		}
		s := unpackSeries(h.value)
		if s.Origin = h.Origin; seen[identity] > 0 {
			found[seen[identity]-1] = s
		} else {
			found = append(found, s)
			seen[identity] = len(found)
		}
	}
	return found
}

// Established returns the series whose 1XX is the heading, once both are normalized, or nil.
func (x *Index) Established(h heading.Heading) *Series {
	if x.Len() == 0 {
		return nil
	}
	if found := x.lookup(seriesList, heading.NACO(h.Subs), nil); len(found) > 0 {
		return found[0]
	}
	return nil
}

// Variants returns the series that have the heading as a 4XX.
func (x *Index) Variants(h heading.Heading) []*Series {
	if x.Len() == 0 {
		return nil
	}
	return x.lookup(seriesVariantList, heading.NACO(h.Subs), nil)
}

// Match returns the series that a title in a statement may be, the likeliest first: by its ISSN, then
// by the whole of a 1XX or 4XX, then by a title whose name or qualifier the record bears out.
func (x *Index) Match(rec *marc.Record, title []marc.Subfield, part heading.Part) []*Series {
	if x.Len() == 0 {
		return nil
	}
	h := heading.Heading{Tag: "830", Subs: title}
	found := x.lookup(issnList, part.ISSN, nil)
	generic := heading.IsGeneric(h.Text())
	if !generic {
		found = slices.Concat(found, x.lookup(seriesList, heading.NACO(title), nil), x.lookup(seriesVariantList, heading.NACO(title), nil))
	} else if part.Responsibility != "" {
		responsible := marc.Subfield{Value: part.Responsibility}
		for _, form := range [][]marc.Subfield{append(slices.Clone(title), responsible), append([]marc.Subfield{responsible}, title...)} {
			found = slices.Concat(found, x.lookup(seriesList, heading.NACO(form), nil), x.lookup(seriesVariantList, heading.NACO(form), nil))
		}
	}
	evidence := evidenceOf(rec, part, generic)
	support := func(s *Series) float64 {
		context := heading.Telling(s.Context())
		return float64(heading.Shared(context, evidence)) / float64(max(1, len(context)))
	}
	similar := x.lookup(seriesTitleList, heading.Key(h.Text()), func(identity string) bool {
		return !generic || slices.ContainsFunc(evidence, func(w string) bool { return strings.Contains(identity, w) })
	})
	similar = slices.DeleteFunc(similar, func(s *Series) bool { return (generic || s.Tag != "830") && support(s) < 0.7 })
	slices.SortStableFunc(similar, func(a, b *Series) int { return cmp.Compare(support(b), support(a)) })
	var distinct []*Series
	for _, s := range append(found, similar...) {
		if !slices.ContainsFunc(distinct, func(d *Series) bool { return d.Origin == s.Origin }) {
			distinct = append(distinct, s)
		}
	}
	return distinct
}

// evidenceOf gathers the words in a record that a series' name or qualifier might repeat.
// Where a generic title names its body, nothing else in the record can outweigh that.
func evidenceOf(rec *marc.Record, part heading.Part, generic bool) []string {
	text := part.Responsibility
	for i := range rec.Fields {
		switch f := &rec.Fields[i]; f.Num {
		case 260, 264:
			if text += " " + f.Join("a"); !generic || part.Responsibility == "" {
				text += " " + f.Join("b")
			}
		case 100, 110, 111, 700, 710, 711:
			if !generic || part.Responsibility == "" {
				text += " " + f.Join("abcq")
			}
		}
	}
	if strings.Contains(text, "U.S.") {
		text += " United States"
	}
	return heading.Telling(text)
}

// Complete returns up to limit series with an 8XX tag whose normalized heading starts with prefix.
func (x *Index) Complete(tag, prefix string, limit int) []*Series {
	found := distinctSeries(x.current(x.search(indexKey(seriesList, prefix), mostScanned)), func(identity string) bool { return strings.HasPrefix(identity, tag) })
	return found[:min(len(found), limit)]
}

// ForStatement returns the series that a statement's most specific title may be.
func (x *Index) ForStatement(rec *marc.Record, s *heading.Statement) []*Series {
	if x.Len() == 0 {
		return nil
	}
	derived, levels := s.Derive(rec.Language(), false), s.Levels()
	if len(derived) == 0 {
		return nil
	}
	last := levels[len(levels)-1]
	found := x.Match(rec, derived[len(derived)-1].Subs, last)
	for _, p := range s.Parts { // a subseries, or a parallel title, may be established by itself
		if len(found) == 0 && len(s.Parts) > 1 && p.Sub >= last.Sub {
			found = x.Match(rec, []marc.Subfield{{Code: 'a', Value: p.Title}}, p)
		}
	}
	return found
}

// ForField returns the series that a statement or an entry stands for, or nil. A statement goes by its entry if it has one.
func (x *Index) ForField(v *heading.View, f *marc.Field) *Series {
	e, s := v.EntryOf(f), v.StatementOf(f)
	if s != nil && len(s.Entries) > 0 {
		e = s.Entries[len(s.Entries)-1].Entry
	}
	var found []*Series
	if e != nil {
		if series := x.Established(e.Heading); series != nil {
			return series
		}
		found = x.Variants(e.Heading)
	} else if s != nil {
		found = x.ForStatement(v.Record, s)
	}
	if len(found) == 0 {
		return nil
	}
	return found[0]
}
