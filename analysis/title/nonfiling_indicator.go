package title

import (
	"fmt"
	"strings"

	"marcls/analysis"
	"marcls/internal/article"
	"marcls/internal/marc"
	"marcls/internal/spec"
)

var nonfilingIndicator = &analysis.Rule{
	Name:    "nonfiling-indicator",
	Level:   analysis.Error,
	Summary: "The count of nonfiling characters does not fit the title.",
	Doc: "It covers every field that has such an indicator, except the 440 and 830, which have rules of their own. A count that covers no article, in any language, is an error. " +
		"A 0 before an article is a warning, and is reported only for a word that can be nothing else in the language of the record. " +
		"A count that is off only by punctuation is information, since most catalogs ignore punctuation in filing.",
	Source:  "MARC 21 Bibliographic, field 245 and Appendix F",
	Kinds:   []spec.Kind{spec.Bibliographic, spec.Authority},
	Example: analysis.Example{Bad: `=245  00$aThe still water.`, Good: `=245  04$aThe still water.`},
	Tags:    []int{130, 222, 240, 242, 243, 245, 430, 530, 630, 672, 673, 730, 740},
	Field:   checkNonfiling,
}

func checkNonfiling(p *analysis.Pass, f *marc.Field) {
	def := p.Def(f)
	if def == nil || def.Nonfiling == 0 {
		return
	}
	which, title, language := def.Nonfiling-1, f.Get('a'), p.Language()
	value, ordinal := f.Ind[which], [...]string{"first", "second"}[which]
	if f.As == 242 {
		language = f.Get('y')
	}
	report := func(right byte, reason string, safe bool) *analysis.Finding {
		fix := fmt.Sprintf("Set the %s indicator to %c", ordinal, right)
		if !safe {
			fix += ": verify the article"
		}
		return p.Report(f, p.Indicator(f, which), "%s %s indicator is %c, but %s. Change it to %c.", f.Name(), ordinal, value, reason, right).
			Fix(safe, fix, marc.WithIndicator(f, which, right))
	}
	if m, wrong := article.Judge(title, value, language); wrong {
		// The count may rightly take in a space before the title.
		if _, stillWrong := article.Judge(f.Subs[f.Find('a')].Value, value, language); !stillWrong {
			return
		}
		if finding := report(m.Right, m.Reason, m.Certain); m.Harmless {
			finding.Severity = analysis.Info
		}
		return
	}
	a, found := article.Find(title)
	switch {
	case !found || a.Count > 9 || !marc.IsDigit(value) || strings.Contains(title, "\u0098"):
	case value == '0' && a.SureIn(language) && (language != "" || p.Kind == spec.Bibliographic || strings.EqualFold(a.Word(title), "the")):
		report('0'+byte(a.Count), fmt.Sprintf(`the title begins with the article "%s"`, a.Word(title)), false).Severity = analysis.Warning
	case value != '0' && !a.Exact(int(value-'0')):
		report('0'+byte(a.Count), "the punctuation after the article counts too", false).Severity = analysis.Info
	}
}
