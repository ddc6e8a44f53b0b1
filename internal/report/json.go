package report

import (
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"marcls/analysis"
	"marcls/internal/marc"
)

// appendString appends a JSON string. Bytes that are not UTF-8 become U+FFFD.
func appendString(dst []byte, key, value string) []byte {
	dst, _ = jsontext.AppendQuote(append(dst, key...), value)
	return dst
}

func appendNumber(dst []byte, key string, n int) []byte {
	return strconv.AppendInt(append(dst, key...), int64(n), 10)
}

// appendJSON writes a finding as one object on a line.
func appendJSON(dst []byte, c *Checked, f *analysis.Finding) []byte {
	dst = appendString(dst, `{"file":`, c.File)
	dst = appendNumber(dst, `,"record":`, c.number())
	dst = appendString(dst, `,"id":`, c.Record.ID())
	dst = appendString(dst, `,"tag":`, c.tag(f))
	dst = c.appendRegion(dst, f.Span, `,"line":`, `,"column":`)
	dst = appendString(dst, `,"rule":`, f.Rule.Name)
	dst = appendString(dst, `,"severity":`, f.Severity.String())
	dst = appendString(dst, `,"message":`, c.message(f))
	dst = append(dst, `,"fixes":[`...)
	for i, fix := range f.Fixes {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = append(strconv.AppendBool(append(appendString(dst, `{"title":`, fix.Title), `,"safe":`...), fix.Safe), '}')
	}
	return append(dst, "]}\n"...)
}

// appendRegion appends the lines and columns of a span, if the input has lines. The end is exclusive.
func (c *Checked) appendRegion(dst []byte, span marc.Span, lineKey, columnKey string) []byte {
	line, column := c.position(span.Start)
	if line == 0 {
		return dst
	}
	dst = appendNumber(appendNumber(dst, lineKey, line), columnKey, column)
	line, column = c.position(span.End)
	return appendNumber(appendNumber(dst, `,"endLine":`, line), `,"endColumn":`, column)
}
