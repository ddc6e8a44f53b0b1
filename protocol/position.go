package protocol

import (
	"unicode/utf16"

	lsp "github.com/tliron/glsp/protocol_3_16"

	"marcls/internal/textline"
)

// Position returns the position of a byte offset in text, which starts on the given line.
// Characters count in UTF-16, and a line ends in LF, CRLF or CR.
func Position(text string, line, offset int) lsp.Position {
	before := text[:offset]
	last := before[textline.Start(before, offset):]
	units := 0
	for _, r := range last {
		units += utf16.RuneLen(r)
	}
	return lsp.Position{Line: lsp.UInteger(line + textline.Count(before)), Character: lsp.UInteger(units)}
}

// Range is Position for both ends of a stretch of bytes.
func Range(text string, line, start, end int) lsp.Range {
	from := Position(text, line, start)
	if own := textline.Start(text, start); own < start && start <= end { // the lines before need no second count
		return lsp.Range{Start: from, End: Position(text[own:], int(from.Line), end-own)}
	}
	return lsp.Range{Start: from, End: Position(text, line, end)}
}

// Offset is the inverse of Position. A position past the end of its line is that end,
// one past the last line is the end of the text, and one inside a character is its start.
func Offset(text string, line int, position lsp.Position) int {
	at := 0
	for ; line < int(position.Line); line++ {
		end, next := textline.End(text[at:])
		if at += next; end == next {
			return len(text)
		}
	}
	end, _ := textline.End(text[at:])
	units := 0
	for i, r := range text[at : at+end] {
		if units += utf16.RuneLen(r); units > int(position.Character) {
			return at + i
		}
	}
	return at + end
}
