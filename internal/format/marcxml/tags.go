package marcxml

import "strings"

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
		if len(rest) > 1 && rest[1] >= 'A' {
			break
		} else if strings.HasPrefix(rest, pair[0]) {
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

func isField(name string) bool {
	return name == "leader" || name == "controlfield" || name == "datafield"
}

// OpensRecords reports whether text has the start of a MARCXML record or collection.
func OpensRecords(text string) bool {
	for at := 0; ; {
		kind, name, start, end := nextTag(text, at)
		if kind == incomplete {
			return strings.HasPrefix(text[start:], "<!--") || strings.HasPrefix(text[start:], "<![CDATA[")
		} else if kind == startTag && (isField(name) || name == "collection") {
			return true
		}
		at = end
	}
}
