package authority

import (
	"path"
	"strings"

	"marcls/internal/marc"
)

// Link is an identifier of an authority record, in the one form that all its spellings in a $0 share.
type Link string

const lccnSource = "(dlc)"

// LinkOf reads a $0.
func LinkOf(value string) Link {
	value = strings.TrimPrefix(strings.ToLower(strings.ReplaceAll(strings.TrimRight(marc.Trim(value), ".,;/"), " ", "")), "(uri)")
	value = strings.TrimPrefix(strings.TrimPrefix(value, "http://"), "https://")
	if number, ok := strings.CutPrefix(value, "id.worldcat.org/fast/"); ok && len(number) <= 8 {
		return Link("(ocolc)fst" + strings.Repeat("0", 8-len(number)) + number)
	}
	number := strings.TrimPrefix(value, lccnSource)
	if strings.HasPrefix(value, "id.loc.gov/authorities/") {
		number, _, _ = strings.Cut(strings.ReplaceAll(path.Base(value), "#", "."), ".")
		number = strings.TrimSuffix(number, "-781") // the form of a place as a subdivision
	}
	number, _, _ = strings.Cut(number, "/")
	if year, serial, ok := strings.Cut(number, "-"); ok && len(serial) <= 6 {
		number = year + strings.Repeat("0", 6-len(serial)) + serial
	}
	if SchemeOf(number) != "" {
		return Link(lccnSource + number)
	} else if !marc.IsPrintable(value) {
		return ""
	}
	return Link(value)
}

// LCCN returns the number of one of LC's records, without spaces, or "".
func (l Link) LCCN() string {
	if number, ok := strings.CutPrefix(string(l), lccnSource); ok && SchemeOf(number) != "" {
		return number
	}
	return ""
}

// The schemes of id.loc.gov.
const (
	NameScheme     = "names"
	SubjectScheme  = "subjects"
	ChildrenScheme = "childrensSubjects"
	GenreScheme    = "genreForms"
)

var schemes = map[string]string{"n": NameScheme, "nb": NameScheme, "no": NameScheme, "nr": NameScheme, "ns": NameScheme,
	"sh": SubjectScheme, "sj": ChildrenScheme, "gf": GenreScheme}

// SchemeOf returns the scheme of an LCCN, or "" if it is none.
func SchemeOf(lccn string) string {
	prefix := strings.TrimRight(lccn, "0123456789")
	if digits := len(lccn) - len(prefix); digits != 8 && digits != 10 {
		return ""
	}
	return schemes[prefix]
}

func uriOf(lccn string) string { return "http://id.loc.gov/authorities/" + SchemeOf(lccn) + "/" + lccn }

// identifiers returns what a $0 may call an authority record. The first is the one to write.
func identifiers(rec *marc.Record) (all []string) {
	var lccn, own string
	if source := marc.Trim(rec.Control(3)); source != "" && rec.ID() != "" {
		own = "(" + source + ")" + rec.ID()
	}
	if f := rec.First(10); f != nil {
		lccn = LinkOf(f.Get('a')).LCCN()
	}
	if lccn == "" {
		lccn = LinkOf(own).LCCN()
	}
	if lccn != "" {
		all = append(all, uriOf(lccn))
	}
	if own != "" {
		all = append(all, own)
	}
	for i := 0; lccn == "" && i < len(rec.Fields); i++ { // LC's records cite other files, which would double the index
		if f := &rec.Fields[i]; f.Num == 35 && strings.HasPrefix(f.Get('a'), "(") || f.Num == 24 && f.Get('2') == "uri" && f.Get('a') != "" {
			all = append(all, f.Get('a'))
		}
	}
	return all
}
