package authority

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

// Kind is the last two digits of a heading's tag.
type Kind int

// The kinds that the code tells apart. Events (47) and periods (48) are headings too.
const (
	Person  Kind = 0
	Body    Kind = 10
	Meeting Kind = 11
	Title   Kind = 30
	Topic   Kind = 50
	Place   Kind = 51
	Genre   Kind = 55
)

func kindOf(tag int) (Kind, bool) {
	k := Kind(tag % 100)
	return k, k.isName() || k == Title || k == 47 || k == 48 || k == Topic || k == Place || k == Genre
}

func (k Kind) isName() bool { return k == Person || k == Body || k == Meeting }

// Tag returns the kind's tag in some hundred.
func (k Kind) Tag(hundred int) string { return fmt.Sprintf("%d%02d", hundred, int(k)) }

func (k Kind) String() string {
	return map[Kind]string{Person: "a personal or family name", Body: "a corporate name", Meeting: "the name of a meeting", Title: "a title",
		47: "a named event", 48: "a period", Topic: "a topic", Place: "a place", Genre: "a genre or form"}[k]
}

// Heading is the text of an authority record's 1XX, 4XX or 5XX, without closing punctuation.
type Heading struct {
	Kind      Kind
	Indicator byte // the type of a name, or the nonfiling count of a title
	Subs      []marc.Subfield
}

// HeadingOf returns the heading in a field of an authority record. It has no subfields if the field holds none.
func HeadingOf(f *marc.Field) Heading {
	kind, ok := kindOf(f.Num)
	h := Heading{Kind: kind, Indicator: f.Ind[0]}
	if kind == Title {
		h.Indicator = f.Ind[1]
	}
	for i := 0; ok && i < len(f.Subs); i++ {
		if s := &f.Subs[i]; heading.IsText(s.Code) && s.Code != 'i' && s.Code != 'h' && !(kind.isName() && isRelator(f, s.Code)) && marc.Trim(s.Value) != "" {
			h.Subs = append(h.Subs, marc.Subfield{Code: s.Code, Value: marc.Trim(s.Value)})
		}
	}
	if last := len(h.Subs) - 1; last >= 0 { // LC ends no heading in punctuation, but a local file may
		h.Subs[last].Value = heading.Bare(h.Subs[last].Value)
	}
	return h
}

func isSubdivision(code byte) bool { return code == 'v' || code == 'x' || code == 'y' || code == 'z' }

func titleAt(subs []marc.Subfield) int {
	return slices.IndexFunc(subs, func(s marc.Subfield) bool { return s.Code == 't' })
}

func (h Heading) String() string { return label(h.Subs) }

// label writes subfields as catalogs and id.loc.gov show them.
func label(subs []marc.Subfield) string {
	var b strings.Builder
	for i, s := range subs {
		if i > 0 && isSubdivision(s.Code) {
			b.WriteString("--")
		} else if i > 0 {
			b.WriteByte(' ')
		}
		b.WriteString(marc.Trim(s.Value))
	}
	return b.String()
}

// FromLabel is the inverse of a heading's String, as far as a label shows its subfields.
func FromLabel(text string) (subs []marc.Subfield) {
	for part := range strings.SplitSeq(text, "--") {
		subs = append(subs, marc.Subfield{Code: 'x', Value: marc.Trim(part)})
	}
	subs[0].Code = 'a'
	return subs
}

// filed returns the subfields without the characters that a title's indicator says to pass over.
func (h Heading) filed() []marc.Subfield {
	if h.Kind != Title {
		return h.Subs
	}
	return withoutArticle(h.Subs, 0, h.Indicator)
}

func withoutArticle(subs []marc.Subfield, at int, indicator byte) []marc.Subfield {
	n := int(indicator - '0')
	if n == 0 || n > 9 || at >= len(subs) || n >= len(subs[at].Value) || strings.IndexByte(` '-"[`, subs[at].Value[n-1]) < 0 {
		return subs
	}
	subs = slices.Clone(subs)
	subs[at].Value = subs[at].Value[n:]
	return subs
}

const (
	subdivisionMark = "\x02"
	longestKey      = 240
)

// Key is the same for two headings that NACO normalization cannot tell apart. "Art--History" is not "Art history".
func Key(subs []marc.Subfield) (key string) {
	for start, i := 0, 1; i <= len(subs); i++ {
		if i < len(subs) && !isSubdivision(subs[i].Code) {
			continue
		} else if start > 0 {
			key += subdivisionMark
		}
		key, start = key+heading.NACO(subs[start:i]), i
	}
	return key
}

// indexKey puts a key in one of the index's lists, and keeps it to a size that the store likes.
func indexKey(list byte, key string) string {
	if len(key) > longestKey {
		key = fmt.Sprintf("%s%.8x", key[:longestKey], sha256.Sum256([]byte(key)))
	}
	return string(list) + key
}

// sameForm reports whether two headings differ at most in the punctuation between their subfields, and in $v for $x:
// a heading may be about a form. With unpunctuated, the parentheses around a subfield do not count either.
func sameForm(a, b []marc.Subfield, unpunctuated bool) bool {
	bare := func(value string) string {
		if value = strings.TrimRight(marc.Trim(value), " .,;:"); unpunctuated {
			return strings.Trim(value, "()")
		}
		return value
	}
	return slices.EqualFunc(a, b, func(x, y marc.Subfield) bool {
		return sameCode(x.Code, y.Code) && marc.Equivalent(bare(x.Value), bare(y.Value))
	})
}

func sameCode(a, b byte) bool { return a == b || a == 'v' && b == 'x' || a == 'x' && b == 'v' }
