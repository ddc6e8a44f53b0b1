package title

import (
	"fmt"
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/internal/heading"
	"marcls/internal/marc"
)

var punctuation = &analysis.Rule{
	Name:    "title-punctuation",
	Level:   analysis.Warning,
	Summary: "The ISBD punctuation between the subfields of a 245 is missing or wrong.",
	Doc: "Before `$b` comes a space and a colon, an equals sign or a semicolon; before `$c`, a space and a slash; before `$n`, a period; before `$p`, a comma after `$n` and otherwise a period. " +
		"`$h` is in square brackets, with no punctuation before it. It is checked under Leader/18 `a` and `i`. " +
		"A record that has none of these marks gets one finding, since its Leader/18 may be what is wrong.",
	Source:  source,
	Example: analysis.Example{Bad: `=245  00$aLakes:$ba study /$cAnn Doe.`, Good: `=245  00$aLakes :$ba study /$cAnn Doe.`},
	Tags:    only245, Field: checkPunctuation,
}

// slip is a subfield that should have another value.
type slip struct {
	sub     int
	needs   string // for the message: `" /" before $c`
	value   string // "" if it cannot be worked out
	safe    bool
	missing bool // there is no mark at all
}

func checkPunctuation(p *analysis.Pass, f *marc.Field) {
	if len(f.Subs) < 2 || !p.Punctuation().Between {
		return
	}
	var slips []slip
	previous, boundaries := -1, 0
	for i := range f.Subs {
		if !marc.IsLower(f.Subs[i].Code) {
			continue
		}
		if previous >= 0 {
			boundaries++
			if s, wrong := boundary(&f.Subs[previous], &f.Subs[i]); wrong {
				s.sub = previous
				slips = append(slips, s)
			}
		}
		previous = i
	}
	if len(slips) > 1 && len(slips) == boundaries && !slices.ContainsFunc(slips, func(s slip) bool { return !s.missing }) {
		mended := f.Clone()
		for _, s := range slips {
			mended.Subs[s.sub].Value = s.value
		}
		p.Report(f, p.Ending(&f.Subs[slips[0].sub]), "%s has no ISBD punctuation between its subfields, though Leader/18 says that the record has it.", f.Name()).
			Fix(false, "Add the ISBD punctuation: verify", marc.Replace(mended))
		return
	}
	for _, s := range slips {
		if finding := p.Report(f, p.Ending(&f.Subs[s.sub]), "%s needs %s.", f.Name(), s.needs); s.value != "" {
			finding.Fix(s.safe, "Change the ending to \""+ending(s.value)+"\"", marc.WithValue(f, s.sub, s.value))
		}
	}
	if h := f.Find('h'); h >= 0 && f.Get('h') != "" && (!strings.Contains(f.Get('h'), "[") || !strings.Contains(f.Get('h'), "]")) && f.Num != 880 {
		p.Report(f, f.Subs[h].Data, "245 $h (medium) should be entered in square brackets.")
	}
}

// ending returns the last word of a value, with its punctuation.
func ending(value string) string {
	words := strings.TrimRight(value, " :;=/,.")
	return value[strings.LastIndexByte(words, ' ')+1:]
}

// boundary checks the punctuation that ends s, given the subfield after it.
func boundary(s, next *marc.Subfield) (slip, bool) {
	text, following := marc.TrimRight(s.Value), marc.TrimLeft(next.Value)
	ends := func(endings ...string) bool { return heading.EndsIn(text, endings...) }
	var mark, needs string
	switch stops := ends(".", "?", "!", `."`, `?"`, `!"`, ".]", "。", "．", "؟"); {
	case text == "" || following == "":
		return slip{}, false
	case next.Code == 'c' && !ends(" /", "\u00a0/", "／", "\u200f/", "\u200e/"):
		mark, needs = " /", `" /"`
	// A period before $b starts the title of another work.
	case next.Code == 'b' && !ends(" :", " =", " ;", "\u00a0:", "\u00a0;", "：", "＝", "；", "؛", "\u200f:", "\u200e:") && (!ends(".") || ends("...")):
		if mark, needs = " :", `" :", " =" or " ;"`; ends("=", ";") {
			mark = " " + text[len(text)-1:]
		}
	case next.Code == 'p' && s.Code == 'n':
		if ends(",", "،", "，") {
			return slip{}, false
		}
		mark, needs = ",", "a comma"
	case (next.Code == 'n' || next.Code == 'p') && !stops && !(s.Code == 'n' && ends(",")) && !ends(" ="):
		mark, needs = ".", "a period"
	case next.Code == 'h' && ends(" :", " /", " ;", " ="):
		return slip{needs: "its punctuation after $h, not before it"}, true
	default:
		return slip{}, false
	}
	found := slip{needs: fmt.Sprintf("%s before $%c", needs, next.Code)}
	if strings.IndexByte(":;=/", following[0]) >= 0 {
		found.needs += ", not after the subfield code"
		return found, true
	}
	bare := heading.Bare(text)
	if s.Code == 'n' {
		bare = heading.BareNumber(text)
	}
	had := strings.TrimSpace(text[len(text)-len(marc.TrimLeft(text))+len(bare):])
	found.missing, found.safe = had == "", had == strings.TrimSpace(mark) || had == "" && next.Code != 'b'
	if found.value = text[:len(text)-len(marc.TrimLeft(text))] + bare; mark != "." || !strings.HasSuffix(bare, ".") {
		found.value += mark
	}
	return found, true
}
