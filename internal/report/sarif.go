package report

import (
	"io"
	"net/url"
	"path/filepath"
	"strings"

	"marcls/analysis"
)

var sarifLevels = map[analysis.Severity]string{analysis.Error: "error", analysis.Warning: "warning", analysis.Info: "note", analysis.Hint: "note"}

// newSARIF returns a report in SARIF 2.1.0.
func newSARIF(out io.Writer, version string, all []*analysis.Rule) Report {
	header := []byte(`{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{"columnKind":"unicodeCodePoints",`)
	header = append(appendString(header, `"tool":{"driver":{"name":"marcls","version":`, version), `,"rules":[`...)
	for i, r := range all {
		if i > 0 {
			header = append(header, ',')
		}
		header = appendString(header, "\n"+`{"id":`, r.Name)
		header = appendString(header, `,"shortDescription":{"text":`, r.Summary)
		header = appendString(header, `},"fullDescription":{"text":`, r.Doc)
		header = append(appendString(header, `},"defaultConfiguration":{"level":`, sarifLevels[r.Level]), "}}"...)
	}
	return &stream{out: out, render: appendSARIF, header: string(header) + `]}},"results":[`, footer: "\n]}]}\n", skip: 1}
}

func appendSARIF(dst []byte, c *Checked, f *analysis.Finding) []byte {
	dst = appendString(dst, ",\n"+`{"ruleId":`, f.Rule.Name)
	dst = appendString(dst, `,"level":`, sarifLevels[f.Severity])
	dst = appendString(dst, `,"message":{"text":`, c.message(f))
	dst = appendString(dst, `},"locations":[{"physicalLocation":{"artifactLocation":{"uri":`, artifactURI(c.File))
	if c.Piece.Line > 0 {
		dst = c.appendRegion(dst, f.Span, `},"region":{"startLine":`, `,"startColumn":`)
	} else {
		dst = appendNumber(appendNumber(dst, `},"region":{"byteOffset":`, int(c.Piece.Offset)+f.Span.Start), `,"byteLength":`, f.Span.Len())
	}
	dst = appendNumber(dst, `}}}],"properties":{"record":`, c.number())
	return append(appendString(appendString(dst, `,"id":`, c.Record.ID()), `,"tag":`, c.tag(f)), "}}"...)
}

func artifactURI(path string) string {
	u := url.URL{Path: filepath.ToSlash(path)}
	if filepath.IsAbs(path) {
		u.Scheme, u.Path = "file", "/"+strings.TrimPrefix(u.Path, "/")
	}
	return u.String()
}
