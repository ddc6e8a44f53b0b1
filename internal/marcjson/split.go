package marcjson

import (
	"strings"

	"marcls/internal/marc"
)

const space = " \t\r\n"

// Splitter finds the MARC records in a stream of JSON: an array of them, one after another,
// or inside other objects. It only matches brackets, so one malformed record does not hide the next.
type Splitter struct{ depth int }

// skipString returns the end of the string that opens at an offset, or -1 if data ends first.
// A line end, which no JSON string holds, ends it too.
func skipString(data string, at int) int {
	for at++; at < len(data); at++ {
		switch data[at] {
		case '\\':
			at++
		case '"', '\n':
			return at + 1
		}
	}
	return -1
}

// isRecordKey reports whether text starts with a member that only a MARC record has.
func isRecordKey(text string) bool {
	follows := func(text string, tokens ...string) bool {
		for _, token := range tokens {
			var ok bool
			if text, ok = strings.CutPrefix(strings.TrimLeft(text, space), token); !ok {
				return false
			}
		}
		return true
	}
	return follows(text, `"leader"`, ":", `"`) || follows(text, `"fields"`, ":", "[", "{")
}

// lookahead is how far into an object its leader or fields must begin.
const lookahead = 64 << 10

// isRecord reports whether the object that data starts with is a MARC record.
func isRecord(data string) bool {
	for at, depth := 0, 0; at >= 0 && at < min(len(data), lookahead); at++ {
		switch data[at] {
		case '"':
			if depth == 1 && isRecordKey(data[at:]) {
				return true
			}
			at = skipString(data, at) - 1
			if at < 0 {
				return false
			}
		case '{', '[':
			depth++
		case '}', ']':
			if depth--; depth == 0 {
				return false
			}
		}
	}
	return false
}

// Split measures the first piece of data: a record object, or what stands before the next.
func (s *Splitter) Split(data string, atEOF bool) (marc.Cut, error) {
	done := 0
scan:
	for at := 0; at < len(data); at++ {
		switch c := data[at]; c {
		case '"':
			if at = skipString(data, at) - 1; at < 0 {
				break scan
			}
		case '{', '[':
			switch found := c == '{' && isRecord(data[at:]); {
			case found && at == 0:
				return s.record(data, atEOF)
			case found || c == '{' && !atEOF && len(data)-at < lookahead+64:
				return marc.Cut{Len: at}, nil
			}
			if s.depth++; s.depth > marc.MaxDepth {
				return marc.Cut{}, marc.ErrTooDeep
			}
		case '}', ']':
			s.depth--
		case ',':
		default:
			continue
		}
		done = at + 1
	}
	if !atEOF {
		return marc.Cut{Len: done}, nil
	} else if s.depth > 0 {
		return marc.Cut{Len: len(data), Unfinished: "The JSON ends before its brackets are closed, so the file was probably cut short."}, nil
	}
	return marc.Cut{Len: len(data)}, nil
}

func (s *Splitter) record(data string, atEOF bool) (marc.Cut, error) {
	for at, depth := 0, 0; at >= 0 && at < len(data); {
		switch data[at] {
		case '"':
			at = skipString(data, at)
			continue
		case '{', '[':
			if at > 0 && data[at] == '{' && isRecordKey(data[at+1:]) {
				return marc.Cut{Len: at, IsRecord: true}, nil // the next record: this one was never closed
			} else if depth++; s.depth+depth > marc.MaxDepth {
				return marc.Cut{}, marc.ErrTooDeep
			}
		case '}', ']':
			if depth--; depth == 0 {
				return marc.Cut{Len: at + 1, IsRecord: true}, nil
			}
		}
		at++
	}
	if !atEOF {
		return marc.Cut{}, nil
	}
	s.depth = 0 // this record's own damage says that the file is cut short
	return marc.Cut{Len: len(data), IsRecord: true}, nil
}
