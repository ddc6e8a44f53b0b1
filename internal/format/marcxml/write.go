package marcxml

import (
	"fmt"
	"unicode/utf8"

	"marcls/internal/marc"
)

// What stands before the first record of a file, and after the last.
const (
	Header = `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<collection xmlns="http://www.loc.gov/MARC21/slim">` + "\n"
	Footer = "</collection>\n"
)

// Append appends a record element.
func Append(dst []byte, fields []marc.Field) ([]byte, error) {
	var err error
	// put appends markup and text by turns.
	put := func(parts ...string) {
		for i, part := range parts {
			if i%2 == 0 {
				dst = append(dst, part...)
			} else if err == nil {
				dst, err = appendText(dst, part, false)
			}
		}
	}
	put("  <record>\n")
	for i := range fields {
		switch f := &fields[i]; {
		case f.Num == 0:
			put("    <leader>", f.Value, "</leader>\n")
		case f.Control:
			put(`    <controlfield tag="`, f.Tag, `">`, f.Value, "</controlfield>\n")
		default:
			put(`    <datafield tag="`, f.Tag, `" ind1="`, string(f.Ind[:1]), `" ind2="`, string(f.Ind[1:]), "\">\n")
			for _, s := range f.Subs {
				code, codeErr := s.CodeText()
				if codeErr != nil {
					err = codeErr
				}
				put(`      <subfield code="`, code, `">`, s.Value, "</subfield>\n")
			}
			put("    </datafield>\n")
		}
		if err != nil {
			return dst, fmt.Errorf("XML cannot hold its %s: %w", fields[i].Name(), err)
		}
	}
	return append(dst, "  </record>\n"...), nil
}

// appendText escapes text. Unlike xml.EscapeText, it refuses a character that XML lacks rather than replacing it.
func appendText(dst []byte, text string, ascii bool) ([]byte, error) {
	plain := 0
	for plain < len(text) && ordinary[text[plain]] && text[plain] != '"' {
		plain++
	}
	dst = append(dst, text[:plain]...)
	for _, r := range text[plain:] {
		switch {
		case r == '&':
			dst = append(dst, "&amp;"...)
		case r == '<':
			dst = append(dst, "&lt;"...)
		case r == '>':
			dst = append(dst, "&gt;"...)
		case r == '"':
			dst = append(dst, "&quot;"...)
		case r == '\t' || r == '\n' || r == '\r' || ascii && r >= utf8.RuneSelf:
			dst = fmt.Appendf(dst, "&#x%X;", r)
		case r < ' ' || r == 0xfffe || r == 0xffff:
			return dst, fmt.Errorf("it holds the control character %U", r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return dst, nil
}
