package marc

import (
	"strings"
	"unicode/utf8"
)

// Spelling is a notation's way of writing a value: mnemonics, MARC-8, entities or escapes.
type Spelling struct {
	Decode func(raw string) string
	Encode func(value string) (string, error)
}

// Respell returns the written form of value, which takes the place of what raw spells.
// What the two share at either end keeps its spelling.
func (sp Spelling) Respell(raw, value string) (string, error) {
	old := sp.Decode(raw)
	if old == value {
		return raw, nil
	}
	head, tail := CommonEnds(old, value)
	rawHead, rawTail, keptHead, keptTail, rawAt, at := 0, 0, 0, 0, 0, 0
	for written, text := range sp.Units(raw) {
		if keptTail == 0 && len(old)-at <= tail {
			rawTail, keptTail = len(raw)-rawAt, len(old)-at
		}
		if rawAt, at = rawAt+len(written), at+len(text); at <= head && keptTail == 0 {
			rawHead, keptHead = rawAt, at
		}
	}
	middle, err := sp.Encode(value[keptHead : len(value)-keptTail])
	if spliced := raw[:rawHead] + middle + raw[len(raw)-rawTail:]; err == nil && Equivalent(sp.Decode(spliced), value) {
		return spliced, nil
	}
	return sp.Encode(value)
}

// Units yields each character of raw, marks included, as it is written and as it reads.
// From a point where characters cannot be told apart (a MARC-8 escape), the rest is one unit.
func (sp Spelling) Units(raw string) func(yield func(written, text string) bool) {
	const longest = 12 // tokens in one character
	return func(yield func(string, string) bool) {
		text := sp.Decode(raw)
		for raw != "" {
			want, n := text[:ClusterLen(text)], 0
			found := false
			for i := 0; i < longest && n < len(raw) && !found; i++ {
				n += sp.tokenLen(raw[n:])
				found = sp.Decode(raw[:n]) == want
			}
			if !found {
				n, want = len(raw), text
			}
			if !yield(raw[:n], want) {
				return
			}
			raw, text = raw[n:], text[len(want):]
		}
	}
}

// tokenLen returns the length of the mnemonic, entity or character that raw starts with.
func (sp Spelling) tokenLen(raw string) int {
	if i := strings.IndexByte("{&", raw[0]); i >= 0 {
		if n := 1 + strings.IndexByte(raw[:min(len(raw), 12)], "};"[i]); n > 1 && sp.Decode(raw[:n]) != raw[:n] {
			return n
		}
	}
	_, n := utf8.DecodeRuneInString(raw)
	return n
}
