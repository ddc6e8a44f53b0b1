package table

import (
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/internal/marc"
)

// IsRDA reports whether a record's 040 says that it follows RDA.
func IsRDA(p *analysis.Pass) bool {
	source := p.First(40)
	return source != nil && slices.ContainsFunc(source.Subs, func(s marc.Subfield) bool { return s.Code == 'e' && marc.Trim(s.Value) == "rda" })
}

// IsInEnglish reports whether a record's notes and terms can be read as English.
func IsInEnglish(p *analysis.Pass) bool {
	source := p.First(40)
	return p.FollowsLC() && (source == nil || source.Get('b') == "" || source.Get('b') == "eng")
}

// Extent returns the $a of a record's only 300, in small letters, or "".
func Extent(p *analysis.Pass) (extent string) {
	first := p.First(300)
	if first == nil {
		return ""
	}
	for i := first.Index; i < len(p.Fields); i++ {
		if f := &p.Fields[i]; f.Num == 300 && extent != "" {
			return ""
		} else if f.Num == 300 {
			extent = strings.ToLower(f.Get('a'))
		}
	}
	return extent
}

// IsOnline reports whether a record describes an online resource, by its own words.
func IsOnline(p *analysis.Pass) bool { return strings.Contains(Extent(p), "online resource") }

// LastText returns the place of the last subfield that is for readers, or -1.
func LastText(f *marc.Field) int {
	for i := len(f.Subs) - 1; i >= 0; i-- {
		if marc.IsLower(f.Subs[i].Code) {
			return i
		}
	}
	return -1
}

// NewField returns the change that adds a data field in its place. Each subfield is its code and then its value.
func NewField(p *analysis.Pass, tag string, subfields ...string) []marc.Change {
	content := marc.Field{Tag: tag, Ind: [2]byte{' ', ' '}}
	for _, s := range subfields {
		content.Add(s[0], s[1:])
	}
	f, ok := p.Adopt(&content)
	if !ok {
		return nil
	}
	return []marc.Change{marc.Insert(p.Place(f.Num, f.Num), f)}
}
