// Package content finds text that stands in the wrong subfield or the wrong field.
package content

import (
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/analysis/internal/sign"
	"marcls/analysis/internal/table"
	"marcls/internal/marc"
	"marcls/internal/spec"
	"marcls/internal/spec/article"
)

// Rules returns the family.
func Rules() []*analysis.Rule { return all }

var all = analysis.Family("content", []spec.Kind{spec.Bibliographic}, uncodedPart, subdivisionCode, noteTag, variantArticle, onlyPunctuation)

const (
	source   = "MARC 21 Bibliographic"
	subjects = "600 610 611 630 650 651"
)

func isNotLCSH(_ *analysis.Pass, f *marc.Field, _ int) bool { return f.Ind[1] != '0' }

func has(code byte) func(*analysis.Pass, *marc.Field, int) bool {
	return func(_ *analysis.Pass, f *marc.Field, _ int) bool { return f.Find(code) >= 0 || f.Num == 880 }
}

var uncodedPart = table.Rule(&analysis.Rule{
	Name:    "uncoded-part",
	Level:   analysis.Warning,
	Summary: "A part of a field that has a subfield of its own is left inside another.",
	Doc: "A person's dates go in `$d`, and each subdivision of an LC subject in its own subfield. " +
		"A statement of responsibility goes in 245 `$c`, though a title may hold a slash. An ISBN's qualifier has gone in `$q` since 2013, and a 245 has no space before its `$h`; those three are only noted.",
	Source:  source,
	Example: analysis.Example{Bad: `=700  1\$aRoe, Ben, 1950-2020.`, Good: `=700  1\$aRoe, Ben,$d1950-2020.`},
},
	table.Text{Tags: "100 600 700 800", Codes: "a", Holds: "-", Tail: 12, Faulty: table.Lazy(`, (\d{4}-(?:\d{4})?[.,]?)$`), Unless: has('d'), SplitAs: 'd', With: ",",
		Says: "holds the person's dates, which go in $d.", Remedy: table.Remedy{Title: "Put the dates in $d", Verify: "that they are the person's"}},
	table.Text{Tags: "245", Codes: "ab", Holds: " / ", Faulty: table.Lazy(` / ((?:\[?by|edited|[\p{Lu}][\pL.]+ \p{Lu})[^/=]*)$`), SplitAs: 'c', With: " /",
		Unless: func(p *analysis.Pass, f *marc.Field, i int) bool { return has('c')(p, f, i) || i != table.LastText(f) },
		Says:   "seems to hold the statement of responsibility, which goes in $c.", Remedy: table.Remedy{Title: "Put $c after the slash", Verify: "that it is no part of the title", Level: analysis.Info}},
	table.Text{Tags: subjects, Codes: "avxyz", Signs: sign.Dashes, Holds: "--", Faulty: table.Lazy(`[\pL)] ?-- ?[\pL\d]`), Unless: isNotLCSH,
		Says: "has dashes, where each subdivision takes a subfield of its own."},
	table.Text{Tags: "020", Codes: "a", Holds: " (", Faulty: table.Lazy(` (\([^()]*\))( :)?$`), SplitAs: 'q',
		Unless: func(_ *analysis.Pass, f *marc.Field, i int) bool { return !strings.HasSuffix(f.Subs[i].Value, ")") },
		Says:   "holds a qualifier, which now goes in $q.", Remedy: table.Remedy{Title: "Put the qualifier in $q", Verify: "that your catalog shows it", Level: analysis.Hint}},
	table.Text{Tags: "245", Codes: "anp", Ends: " ", Faulty: table.Lazy(` +$`),
		Unless: func(_ *analysis.Pass, f *marc.Field, i int) bool {
			return i+1 == len(f.Subs) || f.Subs[i+1].Code != 'h'
		},
		Says: "has a space before $h.", Remedy: table.Remedy{Title: "Remove the space before $h", Level: analysis.Hint}})

var subdivisionCode = table.Rule(&analysis.Rule{
	Name:    "subdivision-code",
	Level:   analysis.Warning,
	Summary: "A subdivision of an LC subject is in the wrong subfield.",
	Doc:     "A century goes in `$y`. A form, such as Periodicals, has gone in `$v` since 1999; that is only a hint, since `$x` is right for a work about the form.",
	Source:  "LC Subject Headings Manual, H 620 and H 1075",
	Example: analysis.Example{Bad: `=650  \0$aLakes$xHistory$x20th century.`, Good: `=650  \0$aLakes$xHistory$y20th century.`},
},
	table.Text{Tags: subjects, Codes: "vxz", Ends: "y.", Holds: " century", Faulty: table.Lazy(`^\d\d?(th|st|nd|rd) century\.?$`), Unless: isNotLCSH, Recode: 'y',
		Says: "is a period of time, which goes in $y.", Remedy: table.Remedy{Title: "Change the code to $y", Verify: "the subdivision"}},
	table.Text{Tags: subjects, Codes: "x", Recode: 'v', Says: "looks like a form subdivision, which goes in $v.",
		Invalid: func(v string) bool {
			return slices.Contains([]string{"Periodicals", "Congresses", "Maps", "Fiction", "Juvenile literature", "Juvenile fiction", "Handbooks, manuals, etc", "Early works to 1800"}, strings.TrimSuffix(v, "."))
		},
		Unless: func(p *analysis.Pass, f *marc.Field, i int) bool { return isNotLCSH(p, f, i) || i != table.LastText(f) },
		Remedy: table.Remedy{Title: "Change the code to $v", Verify: "that the item is of this form", Level: analysis.Hint}})

func retag(tag string) func(*analysis.Pass, *marc.Field) []marc.Change {
	return func(_ *analysis.Pass, f *marc.Field) []marc.Change {
		mended := f.Clone()
		mended.SetTag(tag)
		return []marc.Change{marc.Replace(mended)}
	}
}

func says(start string, whole bool) func(*analysis.Pass, *marc.Field) bool {
	return func(_ *analysis.Pass, f *marc.Field) bool {
		rest, ok := strings.CutPrefix(f.Get('a'), start)
		return ok && len(f.Subs) == 1 && (!whole || strings.Trim(rest, "es.") == "")
	}
}

var noteTag = table.Rule(&analysis.Rule{
	Name:    "note-tag",
	Level:   analysis.Info,
	Summary: "A note about references is in a 500, or one about an index alone is in a 504.",
	Doc:     "The 504 is for bibliographies, with or without an index. Only English wording is known.",
	Source:  source,
	Example: analysis.Example{Bad: books + `=500  \\$aIncludes bibliographical references.`, Good: books + `=504  \\$aIncludes bibliographical references.`},
},
	table.Field{Tags: "500", When: says("Includes bibliographical references", false), Mend: retag("504"), Says: "is about bibliographical references, and so is a 504.",
		Remedy: table.Remedy{Title: "Make the 500 a 504", Verify: "the rest of the note"}},
	table.Field{Tags: "504", When: says("Includes index", true), Mend: retag("500"), Says: "is only about an index, and so is a 500.",
		Remedy: table.Remedy{Title: "Make the 504 a 500", Verify: "that there are no references"}})

const books = "=008  260101s2026\\\\\\\\enk\\\\\\\\\\\\b\\\\\\\\000\\0\\eng\\d\n"

var variantArticle = &analysis.Rule{
	Name:     "variant-title-article",
	Level:    analysis.Info,
	Summary:  "A 246 begins with an article.",
	Doc:      "The field has no count of nonfiling characters, so the article is left off unless the title is meant to file under it.",
	Source:   source,
	Practice: true,
	Example:  analysis.Example{Bad: `=246  30$aThe study of lakes`, Good: `=246  30$aStudy of lakes`},
	Tags:     []int{246},
	Field: func(p *analysis.Pass, f *marc.Field) {
		i := f.Find('a')
		if i < 0 {
			return
		}
		s := &f.Subs[i]
		if a, ok := article.Find(s.Value); ok && a.SureIn(p.Language()) && !a.MayBeName(p.Language()) {
			p.Report(f, p.Part(s, a.Start, a.End), `%s begins with the article "%s", and will file under it.`, f.Name(), a.Word(s.Value)).
				Offer("Leave off the article", "that it is not part of a name", marc.WithValue(f, i, a.Drop(s.Value)))
		}
	},
}

var onlyPunctuation = table.Rule(&analysis.Rule{
	Name:    "only-punctuation",
	Level:   analysis.Warning,
	Summary: "A subfield holds nothing but punctuation.",
	Doc:     "Its text was lost, or it is left from a template.",
	Source:  source,
	Example: analysis.Example{Bad: `=650  \0$aLakes$x.`, Good: `=650  \0$aLakes.`},
}, table.Text{Tags: "100-830", Signs: sign.OpeningMark, Invalid: func(v string) bool { return len(v) < 3 && marc.Trim(v) != "" && strings.Trim(v, " .,;:/=") == "" },
	Says: "holds only punctuation. Fill it in, or delete it."})
