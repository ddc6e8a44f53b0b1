package marcxml

import (
	"strings"

	"marcls/internal/marc"
)

// Splitter finds the MARC records in a stream of XML, whatever they are wrapped in.
// It only matches tags, so one malformed record does not hide the next.
type Splitter struct{ depth int }

type tagKind int

const (
	incomplete tagKind = iota
	startTag
	endTag
	emptyTag
	otherMarkup
)

// nextTag finds the first markup in data from an offset on. The name has no prefix.
func nextTag(data string, from int) (kind tagKind, name string, start, end int) {
	i := strings.IndexByte(data[from:], '<')
	if i < 0 {
		return incomplete, "", len(data), 0
	}
	start = from + i
	rest := data[start:]
	for _, pair := range [...][2]string{{"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<?", "?>"}} {
		if strings.HasPrefix(rest, pair[0]) {
			if i := strings.Index(rest[len(pair[0]):], pair[1]); i >= 0 {
				return otherMarkup, "", start, start + len(pair[0]) + i + len(pair[1])
			}
			return incomplete, "", start, 0
		}
	}
	var quote byte
	for i := 1; i < len(rest); i++ {
		switch c := rest[i]; {
		case c == '<': // a tag that was cut short, or a declaration inside a DOCTYPE
			return otherMarkup, "", start, start + i
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			kind = startTag
			if rest[1] == '!' {
				kind = otherMarkup
			} else if rest[1] == '/' {
				kind = endTag
			} else if rest[i-1] == '/' {
				kind = emptyTag
			}
			name = strings.TrimPrefix(rest[1:i+1], "/")
			name = name[:strings.IndexAny(name, " \t\r\n/>")]
			return kind, name[strings.IndexByte(name, ':')+1:], start, start + i + 1
		}
	}
	return incomplete, "", start, 0
}

// holdsFields reports whether the element whose content starts at an offset is a MARC record
// rather than, say, the record element of OAI-PMH. known is false if data ends too soon to tell.
func holdsFields(data string, at int) (holds, known bool) {
	for {
		kind, name, _, end := nextTag(data, at)
		if kind != otherMarkup {
			return kind != endTag && isField(name), kind != incomplete
		}
		at = end
	}
}

func isField(name string) bool {
	return name == "leader" || name == "controlfield" || name == "datafield"
}

// Split measures the first piece of data: a record element, or what stands before the next.
func (s *Splitter) Split(data string, atEOF bool) (marc.Cut, error) {
	for at := 0; ; {
		kind, name, start, end := nextTag(data, at)
		if kind == startTag && name == "record" {
			holds, known := holdsFields(data, end)
			switch {
			case (holds || !known) && start > 0:
				return marc.Cut{Len: start}, nil
			case holds || !known:
				return s.record(data, end, atEOF)
			}
		}
		switch kind {
		case incomplete:
			if !atEOF {
				return marc.Cut{Len: at}, nil
			} else if s.depth > 0 || start < len(data) {
				return marc.Cut{Len: len(data), Unfinished: "The XML ends before its elements are closed, so the file was probably cut short."}, nil
			}
			return marc.Cut{Len: len(data)}, nil
		case startTag:
			if isField(name) { // a record that has lost its start tag, or begins with something else
				if start > 0 {
					return marc.Cut{Len: start}, nil
				}
				return s.record(data, 0, atEOF)
			}
			if s.depth++; s.depth > marc.MaxDepth {
				return marc.Cut{}, marc.ErrTooDeep
			}
		case endTag:
			s.depth--
		}
		at = end
	}
}

func (s *Splitter) record(data string, at int, atEOF bool) (marc.Cut, error) {
	for depth := s.depth + 1; ; {
		kind, name, start, end := nextTag(data, at)
		switch {
		case kind == incomplete && !atEOF:
			return marc.Cut{}, nil
		case kind == incomplete:
			s.depth = 0 // this record's own damage says that the file is cut short
			return marc.Cut{Len: len(data), IsRecord: true}, nil
		case kind == endTag && name == "record":
			return marc.Cut{Len: end, IsRecord: true}, nil
		case kind == startTag && name == "record", kind == endTag && name == "collection":
			return marc.Cut{Len: start, IsRecord: true}, nil
		case kind == startTag:
			if depth++; depth > marc.MaxDepth {
				return marc.Cut{}, marc.ErrTooDeep
			}
		case kind == endTag:
			depth--
		}
		at = end
	}
}
