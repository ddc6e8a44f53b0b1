package series

import (
	"fmt"
	"strings"

	"marcls/analysis"
	"marcls/internal/heading"
	"marcls/internal/marc"
)

var seriesPunctuation = &analysis.Rule{
	Name:    "series-punctuation",
	Level:   analysis.Warning,
	Summary: "The punctuation between the subfields of a 490 or 8XX is missing or wrong.",
	Doc: "Before `$v` comes a space and a semicolon; before a 490's `$x`, a comma; before a repeated 490 `$a`, an equals sign or a period; " +
		"before `$t` and `$n`, a period; before `$p`, a comma after `$n` and otherwise a period. " +
		"It is checked under Leader/18 `a` and `i`. The fix is safe, except for the choice between a parallel title and a subseries.",
	Source:  sourceCONSER,
	Example: analysis.Example{Bad: `=490  0\$aLake notes$x0317-8471;$vno. 2`, Good: `=490  0\$aLake notes,$x0317-8471 ;$vno. 2`},
	Tags:    statementAndEntryTags, Field: checkPunctuation,
}

func checkPunctuation(p *analysis.Pass, f *marc.Field) {
	if len(f.Subs) < 2 || !p.Punctuation().Between {
		return
	}
	for _, s := range slips(f) {
		sub := &f.Subs[s.sub]
		wanted := make([]string, len(s.marks))
		for i, mark := range s.marks {
			wanted[i] = markNames[mark]
		}
		finding := p.Report(f, p.Ending(sub), "%s needs %s before $%c.", f.Name(), strings.Join(wanted, " or "), s.before)
		for i, value := range s.mended {
			finding.Fix(s.safe, fmt.Sprintf("Put %s before $%c", wanted[i], s.before), marc.WithValue(f, s.sub, value))
		}
	}
}

const subseriesMark = ". "

var markNames = map[string]string{" ;": `" ;"`, ",": "a comma", ".": "a period", " =": `" =" (a parallel title)`, subseriesMark: "a period (a subseries)"}

// slip is a subfield that ends in the wrong punctuation for the next.
type slip struct {
	sub    int
	before byte
	marks  []string // what it may end in
	mended []string // its value with each
	safe   bool
}

// slips checks the punctuation between the subfields of a statement or an entry.
func slips(f *marc.Field) []slip {
	var found []slip
	previous, inTitle := -1, f.As == 830 || f.As == 440
	for i := range f.Subs {
		code := f.Subs[i].Code
		if !heading.IsText(code) || code == 'y' && f.As != 490 {
			continue
		}
		if inTitle = inTitle || code == 't'; previous >= 0 {
			last := &f.Subs[previous]
			if marks := wantedMarks(f.As, last.Code, code, marc.TrimRight(last.Value), inTitle); marks != nil && marc.Trim(f.Subs[i].Value) != "" {
				s := slip{sub: previous, before: code, marks: marks, safe: len(marks) == 1}
				for _, mark := range marks {
					s.mended = append(s.mended, withMark(last, strings.TrimRight(mark, " ")))
				}
				found = append(found, s)
			}
		}
		previous = i
	}
	return found
}

// mendSlips mends those that have one right answer.
func mendSlips(f *marc.Field) {
	for _, s := range slips(f) {
		if s.safe {
			f.Subs[s.sub].Value = s.mended[0]
		}
	}
}

// wantedMarks returns what a subfield should end in, or nil if it ends well.
func wantedMarks(tag int, code, next byte, text string, inTitle bool) []string {
	ends := func(endings ...string) bool { return heading.EndsIn(text, endings...) }
	stops := func() bool { return ends(".", "?", "!", `."`, `?"`, `!"`, "。", "．", "؟") }
	switch {
	case text == "":
	case next == 'v':
		if !ends(" ;", "\u00a0;", "؛", "；", " =") && (code != 'v' || !ends(",", ";", ":", ".")) && !(ends(";") && ends("\u200e;", "\u200f;")) {
			return []string{" ;"}
		}
	case next == 'x' && (tag == 490 || tag == 440):
		if code != 'v' && code != 'x' && code != 'y' && code != 'z' && !ends(",", "،", "，") {
			return []string{","}
		}
	case next == 'a' && tag == 490:
		switch {
		case ends(" =", "＝") || stops():
		case ends("="):
			return []string{" ="}
		case code == 'a':
			return []string{" =", subseriesMark}
		default:
			return []string{subseriesMark, " ="}
		}
	case tag == 490 || !inTitle:
	case next == 'p' && code == 'n':
		if !ends(",", "،", "，") {
			return []string{","}
		}
	case next == 'n' && (code == 'n' || code == 'm' || code == 'r'):
	case next == 't' || next == 'n' || next == 'p':
		if !stops() && (next != 't' || !ends("-")) {
			return []string{"."}
		}
	}
	return nil
}

// withMark returns a subfield's value ending in mark, in place of any other punctuation.
func withMark(s *marc.Subfield, mark string) string {
	bare := heading.Bare(s.Value)
	if s.Code == 'n' {
		bare = heading.BareNumber(s.Value)
	}
	if mark == "." && strings.HasSuffix(bare, ".") {
		mark = ""
	}
	return withEnding(s.Value, keepLead(s.Value, bare)+mark)
}
