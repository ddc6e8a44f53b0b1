package notation

import (
	"strings"

	"marcls/internal/marc"
	"marcls/internal/spec"
)

// LineEnd returns where the first line of s ends and where the next begins. A line ends in LF, CRLF or CR.
func LineEnd(s string) (end, next int) {
	const window = 512 // so that a file with only one kind of line end is not searched to its end for the other
	for at := 0; at < len(s); at += window {
		part := s[at:min(at+window, len(s))]
		lf := strings.IndexByte(part, '\n')
		if lf >= 0 {
			part = part[:lf]
		}
		if cr := strings.IndexByte(part, '\r'); cr >= 0 {
			if end = at + cr; end+1 < len(s) && s[end+1] == '\n' {
				return end, end + 2
			}
			return end, end + 1
		} else if lf >= 0 {
			return at + lf, at + lf + 1
		}
	}
	return len(s), len(s)
}

// CountLines returns the number of line ends in s.
func CountLines(s string) int {
	n := strings.Count(s, "\n")
	if cr := strings.Count(s, "\r"); cr > 0 {
		n += cr - strings.Count(s, "\r\n")
	}
	return n
}

// LineStart returns where the line that holds an offset begins.
func LineStart(s string, offset int) int { return strings.LastIndexAny(s[:offset], "\r\n") + 1 }

type lineKind uint8

const (
	blankLine lineKind = iota
	commentLine
	otherLine
	weakField // a number and some words: a field inside a display, but prose anywhere else
	displayField
	displayLeader
	mnemonicField
	mnemonicLeader
)

// unseen are the characters that may stand before a tag, or after the indicators, without meaning anything.
const unseen = "\ufeff\u200e\u200f\u202a\u202b\u202c"

// classify says what a line is, and where its content starts.
func classify(line string) (kind lineKind, start int) {
	if line != "" && line[0] >= 0x80 {
		start = len(line) - len(strings.TrimLeft(line, unseen))
		line = line[start:]
	}
	switch {
	case line == "":
		return blankLine, start
	case line[0] == '=':
		if len(line) >= 4 && (line[1:4] == "LDR" || line[1:4] == "000" || line[1:4] == "ldr") {
			return mnemonicLeader, start
		}
		return mnemonicField, start
	case line[0] == '#':
		return commentLine, start
	case isUntaggedLeader(line):
		return displayLeader, start
	}
	text := strings.TrimLeft(line, " \t\x1a\u00a0")
	if text == "" {
		return blankLine, start
	}
	if text[0] == '=' && startsField(text[1:]) { // indented, which the parser reports
		kind, _ = classify(text)
		return kind, start
	}
	kind = displayKind(text)
	if kind == weakField && len(text) < len(line) {
		return otherLine, start // the indented rest of a wrapped field
	}
	return kind, start + len(line) - len(text)
}

func displayKind(line string) lineKind {
	if len(line) < 3 {
		return otherLine
	}
	tag, rest := line[:3], line[3:]
	number := spec.TagNumber(tag)
	switch {
	case leaderTagLen(line) > 0:
		return displayLeader
	case pastedHead(line) > 0 && number > 0:
		return displayField
	case number < 0:
		if marc.IsUpper(tag[0]) && isTag(tag) && tag == strings.ToUpper(tag) && (startsWithDelimiter(strings.TrimLeft(rest, indicatorChars)) || isBareIndicators(rest)) {
			return displayField
		}
		return otherLine
	case number == 0:
		return otherLine
	case number < 10:
		return displayField
	case rest == "":
		return weakField
	case !isIndicatorChar(rest[0]) && rest[0] != '/' && !startsWithDelimiter(rest):
		return otherLine
	}
	head := rest[:headLen(rest, false)]
	switch {
	case startsWithDelimiter(rest[len(head):]):
		return displayField
	case marc.IsDigit(rest[0]):
		if len(head) == 0 {
			return otherLine
		} else if spec.Standard(spec.Bibliographic).Field(tag) == nil {
			return weakField
		}
	case len(head) < 2:
		return weakField
	}
	return displayField
}

func isTag(tag string) bool {
	for i := range len(tag) {
		if !marc.IsDigit(tag[i]) && !marc.IsLetter(tag[i]) {
			return false
		}
	}
	return len(tag) == 3
}

// leaderTagLen returns the length of the word that labels a leader in a display, or 0.
func leaderTagLen(line string) int {
	for _, word := range []string{"LEADER", "Leader", "LDR", "000"} {
		if rest, ok := strings.CutPrefix(line, word); ok {
			if word == "LDR" || word == "LEADER" || len(rest) > 12 && (rest[0] == ' ' || rest[0] == '\t' || rest[0] >= 0x80) && strings.Contains(rest, "22") {
				return len(word)
			}
		}
	}
	return 0
}

// isUntaggedLeader recognises a leader on a line by itself, as yaz-marcdump prints it.
func isUntaggedLeader(line string) bool {
	line = strings.TrimRight(line, " \t")
	return len(line) >= 20 && len(line) <= 24 && marc.AllDigits(line[:5]) && !marc.IsDigit(line[5]) &&
		(line[10:12] == "22" || marc.AllDigits(line[12:17]) && marc.IsLower(line[6]))
}

// Piece describes the first piece of a text: a record with the blank lines after it,
// and any comments or stray text before it.
type Piece struct {
	Len       int // 0 if more of the text is needed to tell
	Lines     int // the number of line ends in it
	IsRecord  bool
	MaxLength int  // of a line
	HasEntry  bool // it may have a series added entry
}

// Split measures the first piece of text. Where a piece ends depends only on the
// text from its own start, which lets an editor split again just around an edit.
func Split(text string, atEOF bool) Piece {
	var p Piece
	var hasLeader, isMnemonic, closed bool
	for at := 0; at < len(text); p.Lines++ {
		end, next := LineEnd(text[at:])
		unfinished := at+next == len(text) && !atEOF
		if unfinished && end <= marc.MaxLine { // one past the limit is never finished, and is judged as it stands
			return Piece{MaxLength: p.MaxLength}
		}
		kind, start := classify(text[at : at+end])
		isLeader := kind == mnemonicLeader || kind == displayLeader && !isMnemonic
		if closed && kind != blankLine || isLeader && hasLeader {
			p.Len = at
			return p
		}
		if p.MaxLength = max(p.MaxLength, end); unfinished {
			return Piece{MaxLength: p.MaxLength}
		}
		if tag := strings.TrimPrefix(text[at+start:at+end], "="); len(tag) > 2 && tag[0] == '8' && tag[1] <= '3' {
			p.HasEntry = true
		}
		closed = p.IsRecord && kind == blankLine
		hasLeader = hasLeader || isLeader
		isMnemonic = isMnemonic || kind >= mnemonicField
		p.IsRecord = p.IsRecord || kind >= displayField
		if at += next; end == next {
			break
		}
	}
	p.Len = len(text)
	return p
}

// line is one line of a record, less its line end.
type line struct {
	kind lineKind
	marc.Span
	content int // where the text starts, after any indentation
}

// eachLine yields the lines of a record.
func eachLine(source string) func(yield func(line) bool) {
	return func(yield func(line) bool) {
		for at := 0; at < len(source); {
			end, next := LineEnd(source[at:])
			kind, start := classify(source[at : at+end])
			if !yield(line{kind, marc.Span{Start: at, End: at + end}, at + start}) {
				return
			}
			at += next
		}
	}
}
