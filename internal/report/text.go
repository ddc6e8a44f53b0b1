package report

import (
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"marcls/analysis"
	"marcls/internal/format/notation"
	"marcls/internal/marc"
	"marcls/internal/wording"
)

func appendAll(dst []byte, parts ...string) []byte {
	for _, part := range parts {
		dst = append(dst, part...)
	}
	return dst
}

// appendMessage writes where a finding is, and what it says.
func appendMessage(dst []byte, c *Checked, f *analysis.Finding) []byte {
	dst = appendAll(dst, wording.Printable(c.File), ":")
	if line, column := c.position(f.Span.Start); line > 0 {
		dst = append(appendNumber(appendNumber(dst, "", line), ":", column), ':')
	}
	if dst = appendNumber(dst, " record ", c.number()); c.Record.ID() != "" {
		dst = appendAll(dst, " (", wording.Printable(c.Record.ID()), ")")
	}
	return appendAll(dst, ": ", f.Severity.String(), ": ", wording.Printable(c.message(f)))
}

// appendDetail ends a finding with its rule, its line with the fault underlined, and its fix.
func appendDetail(dst []byte, c *Checked, f *analysis.Finding) []byte {
	dst = appendAll(dst, " [", f.Rule.Name, "]\n")
	if text, span := notation.Excerpt(c.Record, c.field(f), f.Span); text != "" {
		before, fault, after := window(text, span)
		dst = appendAll(dst, "    ", before, fault, after, "\n    ", strings.Repeat(" ", width(before)))
		for range max(1, width(fault)) {
			dst = append(dst, '^')
		}
		dst = append(dst, '\n')
	}
	if len(f.Fixes) > 0 {
		kind := "unsafe fix: "
		if f.Manual {
			kind = "fix in an editor: "
		} else if f.Fixes[0].Safe {
			kind = "safe fix: "
		}
		dst = appendAll(dst, "    ", kind, wording.Printable(f.Fixes[0].Title), "\n")
	}
	return append(dst, '\n')
}

func width(text string) int {
	if marc.IsASCII(text) {
		return len(text)
	}
	return uniseg.StringWidth(text)
}

// window cuts a long line down to the fault and what is near it, so that the underline does not wrap.
func window(text string, span marc.Span) (before, fault, after string) {
	const room, gap = 96, "..."
	head := func(s string, n int) string {
		for n < len(s) && !utf8.RuneStart(s[n]) {
			n--
		}
		return s[:min(n, len(s))]
	}
	before, fault, after = text[:span.Start], text[span.Start:span.End], text[span.End:]
	if len(fault) > room-20 {
		fault, after = head(fault, room-20)+gap, ""
	}
	if keep := max(room-len(fault)-min(len(after), 20), 20); len(before) > keep {
		before = head(before, 8) + gap + before[len(head(before, len(before)-keep+8+len(gap))):]
	}
	if keep := max(room-len(before)-len(fault), 12); len(after) > keep {
		after = head(after, keep-len(gap)) + gap
	}
	return wording.Printable(before), wording.Printable(fault), wording.Printable(after)
}
