package spec

import (
	"fmt"
	"strings"
)

// Show writes codes as the manuals do, with # for a blank.
func Show(codes string) string { return strings.ReplaceAll(codes, " ", "#") }

// Describe names a one-character code in a sentence.
func Describe(code byte) string {
	if code == ' ' {
		return "blank"
	} else if code < ' ' || code >= 0x7f {
		return fmt.Sprintf("the byte %02X", code)
	}
	return string(code)
}

// Choices lists one-character codes in a sentence: "blank, 0 or 1".
func Choices(codes string) string {
	if codes == "0123456789" {
		return "a digit"
	}
	var b strings.Builder
	for i := range len(codes) {
		if i == len(codes)-1 && i > 0 {
			b.WriteString(" or ")
		} else if i > 0 {
			b.WriteString(", ")
		}
		b.WriteString(Describe(codes[i]))
	}
	return b.String()
}
