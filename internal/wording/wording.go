// Package wording puts counts, record text and mistyped names into messages.
package wording

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"marcls/internal/marc"
)

// Printable returns text with a visible sign for each character that a terminal would obey rather than show.
func Printable(text string) string {
	if marc.IsPrintable(text) {
		return text
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r < ' ':
			return 0x2400 + r // the Control Pictures
		case r >= 0x7f && r < 0xa0 || r >= 0x202a && r <= 0x202e || r >= 0x2066 && r <= 0x2069 || r == 0x2028 || r == 0x2029:
			return utf8.RuneError
		}
		return r
	}, text)
}

// Count words a number of things: "1 record", "12,000 records".
func Count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "x"):
		noun += "es"
	case strings.HasSuffix(noun, "cy"):
		noun = noun[:len(noun)-1] + "ies"
	default:
		noun += "s"
	}
	return Number(n) + " " + noun
}

// Number writes a number with commas.
func Number(n int) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}
