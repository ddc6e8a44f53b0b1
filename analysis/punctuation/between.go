package punctuation

import (
	"fmt"
	"strings"

	"marcls/analysis"
	"marcls/analysis/internal/isbd"
	"marcls/analysis/internal/table"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

var descriptionMarks = &analysis.Rule{
	Name:    "description-punctuation",
	Level:   analysis.Warning,
	Summary: "The ISBD punctuation between the subfields of a 250, 260, 264 or 300 is missing or wrong.",
	Doc: "In an imprint, a space and a colon come before the publisher, a comma before the date, and a space and a semicolon before another place. " +
		"In a 300, a space and a colon come before `$b`, a semicolon before `$c` and a plus sign before `$e`. It is checked under Leader/18 `a` and `i`. Only adding the space before a mark is safe. " +
		"On the leader and the 245, an editor offers to add or remove all of a record's ISBD punctuation, and sets Leader/18 to match.",
	Source:   source,
	Practice: true,
	Example:  analysis.Example{Bad: `=260  \\$aLeeds$bHarbour Press,$c2026.`, Good: `=260  \\$aLeeds :$bHarbour Press,$c2026.`},
	Tags:     table.Tags("250 260 264 300"), Field: checkJoins,
	ActionTags: []int{0, 245}, Actions: wholeRecordActions,
}

var headingMarks = &analysis.Rule{
	Name:     "heading-punctuation",
	Level:    analysis.Warning,
	Summary:  "The punctuation between the parts of a name heading is missing or wrong.",
	Doc:      "A comma comes before a person's dates and before a relator term, though not after an open date. A period comes before a subordinate body and before a title. It is checked under Leader/18 `a` and `i`, and in subjects only for LC's.",
	Source:   source,
	Practice: true,
	Example:  analysis.Example{Bad: `=700  1\$aRoe, Ben$d1950-2020.`, Good: `=700  1\$aRoe, Ben,$d1950-2020.`},
	Tags:     table.Tags(names + " 800 810"), Field: checkJoins,
}

// isLCHeading leaves out the subjects and names of other vocabularies, which have their own punctuation.
func isLCHeading(f *marc.Field) bool { return f.Find('2') < 0 && (f.As/100 != 6 || f.Ind[1] == '0') }

const noComma = "no comma after an open date,"

// checkJoins gives a field one finding, for the first of its slips. Its fix mends them all.
func checkJoins(p *analysis.Pass, f *marc.Field) {
	if len(f.Subs) < 2 || f.Num == 880 || !p.Punctuation().Between || !isLCHeading(f) {
		return
	}
	var mended marc.Field
	first, needs, doubt := -1, "", ""
	isbd.Joins(f, func(j isbd.Join, sub, next int) {
		s, due := &f.Subs[sub], isbd.Due(j)
		var value, problem string
		switch {
		case f.As >= 800 && j.Next != 'd' && j.Next != 'b', j.InTitle && j.Next != 't':
			return
		case due != nil:
			r := heading.Repunctuate(s, due[0], f.Subs[next].Value)
			if value, problem = r.Cautious, isbd.Name(due[0]); r.Doubt != "" || r.Had != strings.TrimSpace(due[0]) || due[0][0] != ' ' {
				doubt = "the marks and the subfield codes"
			}
		case j.Next == 'e' && strings.HasSuffix(j.Text, "-,"):
			value, problem, doubt = heading.WithText(s.Value, strings.TrimSuffix(marc.Trim(s.Value), ",")), noComma, "the dates"
		default:
			return
		}
		if first < 0 {
			mended, first, needs = f.Clone(), sub, fmt.Sprintf("%s before $%c", problem, j.Next)
		}
		mended.Subs[sub].Value = value
	})
	if first >= 0 {
		finding := p.Report(f, p.Ending(&f.Subs[first]), "%s needs %s.", f.Name(), needs).Offer("Put the punctuation right", doubt, marc.Replace(mended))
		if strings.HasPrefix(needs, noComma) { // it was once the practice
			finding.Severity = analysis.Info
		}
	}
}

var subdivisionMark = table.Rule(&analysis.Rule{
	Name:     "subdivision-punctuation",
	Level:    analysis.Warning,
	Summary:  "A period or dashes stand before a subject subdivision.",
	Doc:      "A catalog supplies the dashes. A period stays only where it ends an abbreviation, so one after a word that may be such is not reported.",
	Source:   source,
	Practice: true,
	Example:  analysis.Example{Bad: `=650  \0$aLakes.$xHistory.`, Good: `=650  \0$aLakes$xHistory.`},
}, table.Text{Tags: subjects, Ends: ".- ", Invalid: func(v string) bool { return heading.EndsIn(v, ".", "--", "-- ") }, Tail: 4, Faulty: table.Lazy(`(\.| ?-- ?)$`),
	Unless: func(_ *analysis.Pass, f *marc.Field, i int) bool {
		value := f.Subs[i].Value
		isSubdivided := i+1 < len(f.Subs) && strings.IndexByte("vxyz", f.Subs[i+1].Code) >= 0
		return !isSubdivided || !isLCHeading(f) || strings.HasSuffix(value, ".") && heading.FinalPeriod(value) < heading.LikelyPunctuation
	},
	Says: "ends in punctuation, which does not go before a subdivision.", Remedy: table.Remedy{Title: "Remove the punctuation before the subdivision", Verify: "that it ends no abbreviation"}})
