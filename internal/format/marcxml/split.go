package marcxml

import (
	"slices"
	"strings"

	"marcls/internal/marc"
)

// Splitter finds the MARC records in a stream of XML, whatever they are wrapped in.
// It only matches tags, so one malformed record does not hide the next.
type Splitter struct {
	open        []string // the names of the elements around the place reached
	afterRecord bool     // the last thing met was a record
}

// holdsFields reports whether the element whose content starts at an offset is a MARC record
// rather than, say, the record element of OAI-PMH. known is false if data ends too soon to tell.
func holdsFields(data string, at int) (holds, known bool) {
	for depth := 0; ; {
		kind, name, _, end := nextTag(data, at)
		switch {
		case kind == incomplete:
			return false, false
		case kind == otherMarkup:
		case name == "record" || name == "collection" || depth > marc.MaxDepth:
			return false, true
		case kind == endTag:
			depth--
		case isField(name):
			return true, true
		case kind == startTag:
			depth++
		}
		at = end
	}
}

const space = " \t\r\n\x00\x1a\ufeff"

// takesText reports whether the place reached is inside a wrapper's own element, such as the identifier of OAI-PMH.
func (s *Splitter) takesText() bool {
	return len(s.open) > 1 && !s.afterRecord && !slices.Contains(s.open, "collection") && s.open[len(s.open)-1] != "records"
}

// stray returns the piece for text that stands between records.
func stray(text string) marc.Cut {
	if strings.Contains(text, "tag=") || strings.Contains(text, "code=") || strings.Contains(text, "leader>") {
		return marc.Cut{Len: len(text), Damage: "This is what is left of a record whose markup is broken."}
	}
	return marc.Cut{Len: len(text), Stray: "This text is in no record."}
}

// Split measures the first piece of data: a record element, text that is out of place, or what stands before either.
func (s *Splitter) Split(data string, atEOF bool) (marc.Cut, error) {
	for at := 0; ; {
		kind, name, start, end := nextTag(data, at)
		if kind == incomplete && !atEOF {
			return marc.Cut{Len: at}, nil
		}
		// A field here belongs to a record that has lost its start tag.
		isRecord, content := (kind == startTag || kind == emptyTag) && (isField(name) || name == "subfield"), start
		if kind == startTag && name == "record" {
			holds, known := holdsFields(data, end)
			if !known && !atEOF {
				return marc.Cut{Len: at}, nil
			}
			isRecord, content = holds || !known, end
		}
		text := start
		if kind == otherMarkup && isText(data[start:end]) {
			text = end
		}
		if first := text - len(strings.TrimLeft(data[at:text], space)); first < text && (isRecord || !s.takesText()) && !strings.HasPrefix(data[first:], "]>") {
			if first > 0 {
				return marc.Cut{Len: first}, nil
			}
			return stray(data[:text]), nil
		}
		switch {
		case isRecord && start > 0:
			return marc.Cut{Len: start}, nil
		case isRecord:
			s.afterRecord = true
			return s.record(data, content, atEOF)
		case kind == incomplete && (len(s.open) > 0 || start < len(data)):
			s.open = nil
			return marc.Cut{Len: len(data), Damage: "The XML ends before its elements are closed, so the file was probably cut short."}, nil
		case kind == incomplete:
			return marc.Cut{Len: len(data)}, nil
		case kind == startTag && len(s.open) == marc.MaxDepth:
			return marc.Cut{}, marc.ErrTooDeep
		case kind == startTag:
			s.open = append(s.open, strings.Clone(name))
		case kind == endTag:
			s.close(name)
		}
		s.afterRecord, at = s.afterRecord && kind == otherMarkup, end
	}
}

// isText recognises markup that holds text: a CDATA section, or a tag that was cut short.
func isText(markup string) bool {
	return strings.HasPrefix(markup, "<![CDATA[") || !strings.HasPrefix(markup, "<!") && !strings.HasPrefix(markup, "<?")
}

// close closes the innermost element with a name, and any that were left open inside it.
func (s *Splitter) close(name string) {
	for i := len(s.open) - 1; i >= 0; i-- {
		if s.open[i] == name {
			s.open = s.open[:i]
			return
		}
	}
}

// regularRecord finds the end of a record without a close look at the tags of its data fields and subfields, which are nearly all of it.
// It reports false if the record does not end as it should, or might be too deep.
func (s *Splitter) regularRecord(data string, at int) (marc.Cut, bool) {
	prefix := ""
	if colon := strings.IndexAny(data[:min(len(data), 16)], ": >"); colon > 0 && data[colon] == ':' {
		prefix = data[1 : colon+1]
	}
	for depth := len(s.open) + 1; depth <= marc.MaxDepth; {
		next := strings.IndexByte(data[at:], '<')
		if next < 0 || at+next+len(prefix)+12 > len(data) {
			break
		}
		start, step := at+next+1, 1
		if data[start] == '/' {
			start, step = start+1, -1
		}
		if name := data[start+len(prefix):]; (prefix == "" || data[start:start+len(prefix)] == prefix) &&
			(name[:8] == "subfield" && (name[8] == ' ' || name[8] == '>') || name[:9] == "datafield" && (name[9] == ' ' || name[9] == '>')) {
			at, depth = start+8, depth+step
			continue
		}
		kind, name, _, end := nextTag(data, at+next)
		if kind == endTag && name == "record" {
			return marc.Cut{Len: end, IsRecord: true}, true
		} else if at, depth = end, depth+step; kind == incomplete || !isField(name) {
			break
		}
	}
	return marc.Cut{}, false
}

func (s *Splitter) record(data string, at int, atEOF bool) (marc.Cut, error) {
	if cut, ok := s.regularRecord(data, at); ok {
		return cut, nil
	}
	for depth := len(s.open) + 1; ; {
		kind, name, start, end := nextTag(data, at)
		switch {
		case kind == incomplete && !atEOF:
			return marc.Cut{}, nil
		case kind == incomplete:
			s.open = nil // this record's own damage says that the file is cut short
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
