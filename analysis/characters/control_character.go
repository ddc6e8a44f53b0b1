package characters

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"marcls/analysis"
	"marcls/internal/marc"
)

var controlCharacter = &analysis.Rule{
	Name:    "control-character",
	Level:   analysis.Error,
	Summary: "A field holds a control character, such as a tab or a line break.",
	Doc:     "They come with text that is pasted from elsewhere, or from a failed change of encoding. MARCXML cannot hold most of them. Turning a tab or a line break into a space is safe; deleting any other is not.",
	Source:  sourceCharacters,
	Example: analysis.Example{Bad: `=500  \\$aIncludes{09}index.`, Good: `=500  \\$aIncludes index.`},
	Hides:   []string{"fixed-code", "lost-character"},
	When:    analysis.OddText,
	Field:   checkControlCharacter,
}

// isControl leaves out U+0098 and U+009C, with which MARC 21 marks text that does not file.
func isControl(r rune) bool { return unicode.IsControl(r) && r != 0x98 && r != 0x9c }

func mayHoldControl(value string) bool {
	for i := range len(value) {
		if b := value[i]; b < ' ' || b == 0x7f || b == 0xc2 { // C2 leads the C1 controls in UTF-8
			return true
		}
	}
	return false
}

var controlNames = map[rune]string{'\t': "a tab", '\n': "a line break", '\r': "a line break", 0x1b: "an escape character, left from MARC-8", 0x1f: "a subfield delimiter"}

func checkControlCharacter(p *analysis.Pass, f *marc.Field) {
	r, span, _, found := firstIn(p, f, mayHoldControl, isControl)
	if !found {
		return
	}
	finding := p.Report(f, span, "%s holds %s (%U).", f.Name(), cmp.Or(controlNames[r], "a control character"), r)
	mended, safe := f.Clone(), true
	for i := range mended.Subs {
		value := mended.Subs[i].Value
		if !utf8.ValidString(value) || strings.ContainsAny(value, "\x1b") || strings.ContainsFunc(value, func(r rune) bool { return r >= 0x80 && isControl(r) }) {
			return // the trace of garbled text, which is better left to be seen
		}
		var pieces []string
		for _, piece := range strings.FieldsFunc(value, isControl) {
			if strings.ContainsFunc(value, isControl) {
				piece = strings.Trim(piece, " ")
			}
			if piece != "" {
				pieces = append(pieces, piece)
			}
		}
		safe = safe && !strings.ContainsFunc(value, func(r rune) bool { return isControl(r) && !unicode.IsSpace(r) })
		mended.Subs[i].Value = strings.Join(pieces, " ")
	}
	if !f.Control {
		finding.Fix(safe, "Replace the control characters with a space", marc.Replace(mended))
	}
}
