package marcjson

import (
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"marcls/internal/marc"
)

const space = " \t\r\n"

// Splitter finds the MARC records in a stream of JSON: an array of them, one after another, or inside other
// objects. Within a record it only matches brackets, so one malformed record does not hide the next.
type Splitter struct {
	open []container // around the place reached
}

// container is an object or an array that is no record.
type container struct {
	bracket byte
	lists   bool // it is an array of records
}

// skipString returns the end of the string that opens at an offset, or -1 if data ends first.
// A line end, which no JSON string holds, ends it too.
func skipString(data string, at int) int {
	for at++; at < len(data); at++ {
		for at+1 < len(data) && ordinary[data[at]] {
			at++
		}
		switch data[at] {
		case '\\':
			at++
		case '"', '\n':
			return at + 1
		}
	}
	return -1
}

// follows reports whether text starts with the tokens.
func follows(text string, tokens ...string) bool {
	for _, token := range tokens {
		var ok bool
		if text, ok = strings.CutPrefix(strings.TrimLeft(text, space), token); !ok {
			return false
		}
	}
	return true
}

// isRecordKey reports whether text starts with a member that only a MARC record has.
func isRecordKey(text string) bool {
	if text = strings.TrimLeft(text, space); len(text) < 2 || strings.IndexByte("lfcd", text[1]) < 0 {
		return false
	}
	return follows(text, `"leader"`, ":", `"`) || follows(text, `"fields"`, ":", "[", "{") || follows(text, `"controlfield"`, ":") ||
		follows(text, `"datafield"`, ":") || follows(text, `"controlfields"`, ":") || follows(text, `"datafields"`, ":")
}

// isMARCKey reports whether a name is that of a part of a record.
func isMARCKey(name string) bool {
	switch unmarked(name) {
	case "leader", "ind1", "ind2", "subfield", "subfields", "controlfield", "datafield", "001", "008", "245":
		return true
	}
	return false
}

func hasMARCKey(json string) bool {
	for at := strings.IndexByte(json, '"'); at >= 0; at = strings.IndexByte(json, '"') {
		end := skipString(json, at)
		if end < 0 {
			break
		} else if isMARCKey(json[at+1:end-1]) && follows(json[end:], ":") {
			return true
		}
		json = json[end:]
	}
	return false
}

// HoldsRecord reports whether a line of text starts a record.
func HoldsRecord(text string) bool {
	for line := range strings.Lines(text) {
		if at := strings.IndexByte(line, '{'); at >= 0 && isRecord(line[at:]) {
			return true
		}
	}
	return false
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

// Split measures the first piece of data: a record object, something that is out of place, or what stands before either.
func (s *Splitter) Split(data string, atEOF bool) (marc.Cut, error) {
	at := 0
	for at < len(data) {
		if strings.IndexByte(space+",:\x1a\x1e", data[at]) >= 0 { // RFC 7464 starts each record with 1E
			at++
			continue
		}
		rest := data[at:]
		found := rest[0] == '{' && isRecord(rest)
		length, odd := 0, marc.Cut{}
		if !found && (atEOF || len(rest) >= lookahead+64) {
			length, odd = s.token(rest, atEOF)
		}
		switch {
		case (found || length == 0) && at > 0:
			return marc.Cut{Len: at}, nil
		case found:
			cut, err := s.record(data, atEOF)
			if n := len(s.open); n > 0 {
				s.open[n-1].lists = s.open[n-1].bracket == '['
			}
			return cut, err
		case length == 0:
			return odd, nil
		case rest[0] == '{' || rest[0] == '[':
			if s.open = append(s.open, container{bracket: rest[0]}); len(s.open) > marc.MaxDepth {
				return marc.Cut{}, marc.ErrTooDeep
			}
		case rest[0] == '}' || rest[0] == ']':
			s.open = s.open[:len(s.open)-1]
		}
		at += length
	}
	if atEOF && len(s.open) > 0 {
		s.open = nil
		return marc.Cut{Len: at, Damage: "The JSON ends before its brackets are closed, so the file was probably cut short."}, nil
	}
	return marc.Cut{Len: at}, nil
}

// amongRecords reports whether a value at the place reached should be a record, or hold one.
func (s *Splitter) amongRecords() bool {
	n := len(s.open)
	return n == 0 || s.open[n-1].lists || n == 1 && s.open[0].bracket == '['
}

// token returns the length of the token that data starts with, if a wrapper may have it there.
// Otherwise it returns the piece to report, or no piece if more input is needed to tell.
func (s *Splitter) token(data string, atEOF bool) (int, marc.Cut) {
	var length int
	switch c := data[0]; c {
	case '}', ']':
		if n := len(s.open); n > 0 && s.open[n-1].bracket == c-2 {
			return 1, marc.Cut{}
		}
		return 0, remains(data, atEOF)
	case '{', '[':
		if length = emptyWrapper(data); length == 0 || !s.amongRecords() {
			return 1, marc.Cut{}
		}
	case '"':
		if length = skipString(data, 0); length < 0 && !atEOF {
			return 0, marc.Cut{}
		} else if length < 0 || data[length-1] != '"' || follows(data[length:], ":") && (s.amongRecords() || isMARCKey(data[1:length-1])) {
			return 0, remains(data, atEOF)
		}
	default:
		if length = strings.IndexAny(data, space+",]}"); length < 0 {
			length = len(data)
		}
		if !jsontext.Value(data[:length]).IsValid() {
			return 0, remains(data, atEOF)
		}
	}
	switch value := data[:length]; {
	case !s.amongRecords():
		return length, marc.Cut{}
	case hasMARCKey(value) || len(s.open) == 0 && !follows(data[length:], "{") && strings.Trim(firstLine(data[length:]), space+",") != "":
		return 0, remains(data, atEOF)
	case strings.Trim(value, space+"[]") == "":
		return length, marc.Cut{}
	}
	return 0, marc.Cut{Len: length, Stray: "This JSON value is not a MARC record, and holds none."}
}

func firstLine(data string) string {
	line, _, _ := strings.Cut(data, "\n")
	return line
}

// emptyWrapper returns the length of the object or array that data starts with, if that is short and holds no record, and otherwise 0.
func emptyWrapper(data string) int {
	for at, depth := 0, 0; at >= 0 && at < min(len(data), lookahead); {
		switch data[at] {
		case '"':
			if isRecordKey(data[at:]) {
				return 0
			}
			at = skipString(data, at)
			continue
		case '{', '[':
			if depth++; depth > marc.MaxDepth {
				return 0
			}
		case '}', ']':
			if depth--; depth == 0 {
				return at + 1
			}
		}
		at++
	}
	return 0
}

// remains returns the piece for broken JSON, which runs to the next record, or to the next line that opens a wrapper.
func remains(data string, atEOF bool) marc.Cut {
	cut := marc.Cut{Len: len(data), Damage: "This is not well-formed JSON. It may be what is left of a record that has lost its start."}
	for at := 1; at < len(data); at++ {
		if data[at] == '{' && (data[at-1] == '\n' || isRecord(data[at:min(len(data), at+1024)])) {
			cut.Len = at
			return cut
		}
	}
	if !atEOF {
		return marc.Cut{}
	}
	return cut
}

func (s *Splitter) record(data string, atEOF bool) (marc.Cut, error) {
	for at, depth := 0, 0; at >= 0 && at < len(data); {
		switch data[at] {
		case '"':
			at = skipString(data, at)
			continue
		case '{', '[':
			isShort := at+6 < len(data) && data[at+1] == '"' && (data[at+3] == '"' || data[at+5] == '"') // the name of a field or a subfield
			if at > 0 && !isShort && data[at] == '{' && isRecordKey(data[at+1:]) {
				return marc.Cut{Len: at, IsRecord: true}, nil // the next record: this one was never closed
			} else if depth++; len(s.open)+depth > marc.MaxDepth {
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
	s.open = nil // this record's own damage says that the file is cut short
	return marc.Cut{Len: len(data), IsRecord: true}, nil
}
