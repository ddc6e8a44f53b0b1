package notation

import (
	"strings"

	"marcls/internal/marc"
	"marcls/internal/spec"
)

// delimiters are the signs that displays put before a subfield code. The earlier wins a tie.
var delimiters = [...]string{"ǂ", "‡", "$$", "$", "|"}

func startsWithDelimiter(s string) bool {
	for _, d := range delimiters {
		if len(s) > len(d) && strings.HasPrefix(s, d) && (marc.IsDigit(s[len(d)]) || marc.IsLetter(s[len(d)])) {
			return true
		}
	}
	return false
}

// style is how one record is written, as far as that cannot be told from one line.
type style struct {
	mnemonic  bool
	delimiter string
	kind      spec.Kind
	packed    bool // nothing parts the tag from the indicators
	strict    bool // yaz-marcdump's output: fixed columns, and a space on each side of a code
	closer    bool // each line ends in ^
	gap       int  // the number of spaces after the leader's tag
}

// survey finds the style of a record.
func survey(source string) style {
	var st style
	var votes [len(delimiters)]int
	var displayed, mnemonics, packed, closed int
	for l := range eachLine(source) {
		text := source[l.content:l.End]
		switch {
		case l.kind >= mnemonicField && displayed == 0:
			return style{mnemonic: true, delimiter: "$"}
		case l.kind >= mnemonicField:
			mnemonics++
			continue
		case l.kind == displayLeader:
			tagLen := leaderTagLen(text)
			if st.strict = isUntaggedLeader(text); st.strict {
				tagLen = 0
			}
			value := strings.TrimLeft(text[tagLen:], " \t‡")
			st.kind, st.gap = spec.KindOf(value), max(1, len(text)-tagLen-len(value))
		case l.kind == displayField && spec.TagNumber(text[:3]) >= 10:
			if marc.IsDigit(text[3]) {
				packed++
			} else if n := headLen(text[3:], false); n >= 4 {
				packed--
			}
			vote(&votes, text[3+headLen(text[3:], false):])
		case l.kind == weakField:
			vote(&votes, text[3:])
		}
		if l.kind >= displayField {
			displayed++
			if strings.HasSuffix(text, "^") {
				closed++
			}
		}
	}
	st.mnemonic, st.packed, st.closer = mnemonics >= displayed, packed > 0, closed == displayed && closed > 1
	best := 0
	for i, n := range votes {
		if n > best {
			st.delimiter, best = delimiters[i], n
		}
	}
	return st
}

// vote counts the signs in one field that look like delimiters. One that opens the field counts most.
func vote(votes *[len(delimiters)]int, data string) {
	for i, d := range delimiters {
		at := strings.Index(data, d)
		if at < 0 || !startsWithDelimiter(data[at:]) || d == "$" && strings.HasPrefix(data[at:], "$$") {
			continue
		}
		switch next := data[at+len(d):]; {
		case len(d) == 1 && marc.IsDigit(next[0]) && (at > 0 || len(next) > 1 && next[1] != ' '):
			if at == 0 || len(next) > 1 && next[1] == ' ' {
				votes[i]++ // it may well be a price
			}
		case at == 0:
			votes[i] += 4
		case len(d) > 1:
			votes[i] += 3
		default:
			votes[i] += 2
		}
	}
}

// nextDelimiter returns where the next subfield starts in text, from an offset on, or len(text).
// In a spaced field, a $ or | that is not set off as the others are is text.
func (st *style) nextDelimiter(text string, from int, spaced, implicit bool) int {
	d := st.delimiter
	for at := from; d != "" && at < len(text); at += len(d) {
		i := strings.Index(text[at:], d)
		if at += i; i < 0 || at+len(d) == len(text) {
			break
		}
		code, after := text[at+len(d)], text[at+len(d)+1:]
		spaceBefore := at == 0 || strings.IndexByte(" \t\r\n", text[at-1]) >= 0
		spaceAfter := after == "" || isSpace(after[0]) || after[0] == '\r' || after[0] == '\n'
		var is bool
		switch {
		case !marc.IsDigit(code) && !marc.IsLetter(code):
		case len(d) > 1 || at == 0:
			is = true
		case marc.IsUpper(code):
			is = spaceBefore && spaceAfter
		case !spaced && !implicit:
			is = true
		case st.strict && spaced:
			is = spaceBefore && (after != "" && spaceAfter || after == "" && marc.IsLower(code))
		case marc.IsLower(code):
			is = spaceBefore || spaceAfter || implicit || strings.IndexByte(";,.:=", text[at-1]) >= 0
		default: // a digit: $2 fast and $0http://…, but not $5.00 or $1 by itself
			is = after != "" && (spaceBefore && spaceAfter || after[0] == '(' || len(after) > 2 && marc.IsLower(after[0]) && marc.IsLower(after[1]) && marc.IsLower(after[2]))
			is = is && !isPrice(text[:at], code, after)
		}
		if is {
			return at
		}
	}
	return len(text)
}

// isPrice recognises "on $5 a day": a digit between two words, where no organization code or date would be.
func isPrice(before string, code byte, after string) bool {
	before, after = strings.TrimRight(before, " "), strings.TrimLeft(after, " ")
	word, _, more := strings.Cut(after, " ")
	return before != "" && marc.IsLetter(before[len(before)-1]) && (code == '5' || code == '1') && more &&
		word != "" && marc.IsLower(word[0]) && !strings.ContainsAny(word, ":/-")
}
