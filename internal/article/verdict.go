package article

import (
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Miscount describes a nonfiling indicator above 0 that covers no article.
type Miscount struct {
	Right  byte   // the indicator that the title needs
	Reason string // completes "… is 4, but "
	// Certain means that the count ends inside a word or past the title, so no unknown article explains it.
	Certain bool
	// Harmless means that the count skips nothing but punctuation.
	Harmless bool
}

// Judge checks a nonfiling indicator from 1 to 9 against its title.
func Judge(title string, indicator byte, language string) (Miscount, bool) {
	n := int(indicator - '0')
	if indicator < '1' || indicator > '9' || !Checkable(title) {
		return Miscount{}, false
	}
	a, found := Find(title)
	if found && a.Covers(n) {
		return Miscount{}, false
	}
	runes := []rune(norm.NFD.String(title[:min(len(title), 12*utf8.UTFMax)]))
	m := Miscount{Right: '0', Reason: "the title does not begin with an article"}
	m.Certain = n >= len(runes) || unicode.IsLetter(runes[n-1]) && (unicode.IsLetter(runes[n]) || runes[n] == ' ')
	m.Harmless = !found && n < len(runes) && !slices.ContainsFunc(runes[:n], func(r rune) bool { return unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r) || unicode.IsDigit(r) })
	if found && a.Count <= 9 {
		m.Right, m.Certain = '0'+byte(a.Count), m.Certain && a.SureIn(language)
		m.Reason = fmt.Sprintf(`"%s" makes %d nonfiling characters`, title[:len(title)-len(a.rest)], a.Count)
	}
	return m, true
}
