package punctuation

import (
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/analysis/internal/sign"
	"marcls/analysis/internal/table"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

const described = "100-130 240-264 300 490 600-655 700-740 800-830"

func is880(_ *analysis.Pass, f *marc.Field, _ int) bool { return f.Num == 880 }

var strayMark = table.Rule(&analysis.Rule{
	Name:     "stray-punctuation",
	Level:    analysis.Warning,
	Summary:  "A mark is doubled, or ends a field though it leads on to more.",
	Doc:      "Two periods or two commas together are a slip, and so is a colon, semicolon or slash with nothing after it. An ellipsis is left, as is an imprint that waits for its date.",
	Source:   source,
	Practice: true,
	Hides:    []string{"unwanted-period"},
	Example:  analysis.Example{Bad: `=650  \0$aLakes..`, Good: `=650  \0$aLakes.`},
},
	table.Text{Tags: described + " 500 504", Signs: sign.TwoPeriods, Invalid: func(v string) bool { return strings.Count(v, "..") > strings.Count(v, " ...") }, Faulty: table.Lazy(`([^. ])\.\.( [^.]|$)`), With: "${1}.${2}", Unless: is880,
		Says: "has two periods together.", Remedy: table.Remedy{Title: "Remove one of the periods", Verify: "that it is no ellipsis"}},
	table.Text{Tags: described + " 500 504", Signs: sign.LooseComma, Holds: ",,", Faulty: table.Lazy(`(\S),,+`), With: "${1},",
		Says: "has two commas together.", Remedy: table.Remedy{Title: "Remove one of the commas", Verify: "that no text was lost"}},
	table.Text{Tags: names + " 130 240 246 250 260 264 300 630 650 651 655 730 740", Ends: ":;/=,", Tail: 2, Faulty: table.Lazy(` ?[:;/=,]$`),
		Unless: func(p *analysis.Pass, f *marc.Field, i int) bool {
			isUnfinished := (f.As == 260 || f.As == 264 || f.As == 300) && f.Find('c') < 0
			hasRelatorCode := strings.HasSuffix(f.Subs[i].Value, ",") && f.Find('4') >= 0
			return isNotLast(p, f, i) || f.Num == 880 || isUnfinished || hasRelatorCode || f.Subs[i].Code == 'u'
		},
		Says: "ends in a mark that leads on to nothing.", Remedy: table.Remedy{Title: "Remove the last mark", Verify: "that no text was lost"}},
	table.Text{Tags: "100 600 700 800", Codes: "q", Invalid: func(v string) bool { return !strings.ContainsAny(v, "()（）") }, Faulty: table.Lazy(`^(.*?)(,|\pL\pL\.)?$`),
		Unless: func(p *analysis.Pass, f *marc.Field, _ int) bool { return p.Punctuation().Omitted || !isLCHeading(f) }, Rewrite: parenthesized,
		Says: "is a fuller form of name, which goes in parentheses.", Remedy: table.Remedy{Title: "Put $q in parentheses", Verify: "the subfield code"}},
	table.Text{Tags: "700 710 711 730", Codes: "i", Invalid: func(v string) bool { return !strings.HasSuffix(marc.TrimRight(v), ":") },
		Unless: func(p *analysis.Pass, f *marc.Field, i int) bool {
			return !p.Punctuation().Between || i == table.LastText(f)
		},
		Rewrite: func(v string) string { return heading.SurelyBare(v) + ":" },
		Says:    "names a relationship, and so ends in a colon.", Remedy: table.Remedy{Title: "End $i with a colon", Verify: "the subfield code", Level: analysis.Info}})

func parenthesized(value string) string {
	bare := heading.Bare(value)
	return "(" + bare + ")" + strings.TrimPrefix(marc.Trim(value), bare)
}

var spaceBeforeMark = table.Rule(&analysis.Rule{
	Name:     "space-before-mark",
	Level:    analysis.Info,
	Summary:  "A space stands before a comma or a final period.",
	Doc:      "The spaces around an ellipsis, and those after an open date, are left.",
	Source:   source,
	Practice: true,
	Example:  analysis.Example{Bad: `=700  1\$aRoe , Ben.`, Good: `=700  1\$aRoe, Ben.`},
}, table.Text{Tags: described, Signs: sign.LooseComma | sign.LoosePeriod, Invalid: func(v string) bool { return strings.Contains(v, " ,") || strings.HasSuffix(v, " .") },
	Faulty: table.Lazy(`([\pL\pM\pN)\]]) +(,|\.$)`), With: "${1}${2}", Unless: is880,
	Says: "has a space before a comma or a period.", Remedy: table.Remedy{Title: "Remove the space before the mark", Verify: "that no text was lost"}})

var unbalanced = table.Rule(&analysis.Rule{
	Name:    "unbalanced-brackets",
	Level:   analysis.Warning,
	Summary: "A bracket or a parenthesis is not closed, or not opened.",
	Doc: "Before RDA, square brackets may open in one field of the description and close in a later one, so those are counted over the 245 to the 300. " +
		"An open date may leave its bracket open. Only the item can say where the mark belongs.",
	Source:  source,
	Example: analysis.Example{Bad: `=650  \0$aLakes (Geology.`, Good: `=650  \0$aLakes (Geology)`},
}, table.Check{Tags: described + " 500 504", Signs: sign.Bracket, Field: checkBrackets})

func checkBrackets(p *analysis.Pass, f *marc.Field) {
	if f.Num == 880 {
		return
	}
	isOpenDate := func(s marc.Subfield) bool { return heading.EndsIn(marc.TrimRight(s.Value), "-", "-.", "- .", "->") }
	for _, pair := range [...]string{"()", "[]"} {
		open := excess(f, pair)
		if open == 0 || open > 0 && slices.ContainsFunc(f.Subs, isOpenDate) || open < 0 && pair == "()" && f.As >= 500 && f.As < 600 { // a note may count so: 1) 2)
			continue
		} else if pair == "[]" && f.As >= 245 && f.As <= 300 && !table.IsRDA(p) && spansTheDescription(p) {
			continue
		}
		has, lacks := pair[0], pair[1]
		if open < 0 {
			has, lacks = lacks, has
		}
		at := slices.IndexFunc(f.Subs, func(s marc.Subfield) bool { return marc.IsLower(s.Code) && strings.IndexByte(s.Value, has) >= 0 })
		p.Report(f, f.Subs[at].Data, "%s has a %c with no %c to match it.", f.Name(), has, lacks)
		return
	}
}

// excess returns how many more of a pair a field opens than it closes.
func excess(f *marc.Field, pair string) (open int) {
	for i := range f.Subs {
		if s := &f.Subs[i]; marc.IsLower(s.Code) {
			open += strings.Count(s.Value, pair[:1]) - strings.Count(s.Value, pair[1:])
		}
	}
	return open
}

func spansTheDescription(p *analysis.Pass) bool {
	open := 0
	for i := range p.Fields {
		if f := &p.Fields[i]; f.Num >= 245 && f.Num <= 300 {
			open += excess(f, "[]")
		}
	}
	return open == 0
}
