package rda

import (
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/analysis/internal/table"
	"marcls/internal/marc"
)

func notInRDA(p *analysis.Pass, f *marc.Field, _ int) bool {
	return !table.IsRDA(p) || !table.IsInEnglish(p) || f.Num == 880
}

var (
	abbreviation = table.Lazy(`\b(p|v|ill|col|ports?|facsims?)\.`)
	spelledOut   = map[string]string{"p.": "pages", "v.": "volumes", "ill.": "illustrations", "col.": "color", "port.": "portrait", "ports.": "portraits", "facsim.": "facsimile", "facsims.": "facsimiles"}
)

func spellOut(value string) string {
	value = abbreviation().ReplaceAllStringFunc(value, func(short string) string { return spelledOut[short] })
	return one().ReplaceAllString(value, "$1")
}

var one = table.Lazy(`^(1 (?:page|volume))s\b`)

// withoutMedium removes a 245's $h, and keeps the punctuation that followed it.
func withoutMedium(_ *analysis.Pass, f *marc.Field) []marc.Change {
	at := f.Find('h')
	_, after, closed := strings.Cut(f.Subs[at].Value, "]")
	if at == 0 || !closed {
		return nil
	}
	mended := f.Clone()
	if before := marc.TrimRight(f.Subs[at-1].Value); after != "." || !strings.HasSuffix(before, ".") {
		mended.Subs[at-1].Value = before + after
	}
	mended.Subs = slices.Delete(mended.Subs, at, at+1)
	return []marc.Change{marc.Replace(mended)}
}

func as264(p *analysis.Pass, f *marc.Field) []marc.Change {
	if table.HasAny(f, "defg6") || p.First(264) != nil {
		return nil
	}
	mended := f.Clone()
	mended.SetTag("264")
	mended.Ind[1] = '1'
	return []marc.Change{marc.Replace(mended)}
}

var aacr2Practice = table.Rule(&analysis.Rule{
	Name:    "rda-practice",
	Level:   analysis.Info,
	Summary: "An RDA record keeps a practice of AACR2.",
	Doc: "RDA has no general material designation, puts the imprint in a 264, spells out the words of the extent, and uses no Latin abbreviations. " +
		"A copyright date stands alone, after its sign. Hybrid records do no harm in most catalogs.",
	Source:   source,
	Practice: true,
	Example:  analysis.Example{Bad: head + types + `=300  \\$a204 p. ;$c24 cm`, Good: head + types + `=300  \\$a204 pages ;$c24 cm`},
},
	table.Field{Tags: "245", Has: "h", When: inRDA, Mend: withoutMedium, Says: "has a general material designation in $h, which RDA replaces with the 336, 337 and 338.",
		Remedy: table.Remedy{Title: "Remove the $h", Verify: "that your catalog does without it"}},
	table.Field{Tags: "260", When: func(p *analysis.Pass, f *marc.Field) bool { return f.Num == 260 && table.IsRDA(p) }, Mend: as264, Says: "stands in an RDA record, where a 264 is usual.",
		Remedy: table.Remedy{Title: "Make the 260 a 264", Verify: "that it is the publication statement"}},
	table.Text{Tags: "300", Codes: "ab", Holds: ".", Faulty: abbreviation, Unless: notInRDA, Rewrite: spellOut, Says: "has an abbreviation that RDA spells out.",
		Remedy: table.Remedy{Title: "Spell out the abbreviations", Verify: "singular and plural"}},
	table.Text{Tags: "245 260 264", Holds: "[", Invalid: func(v string) bool { return strings.Contains(v, ".") }, Faulty: table.Lazy(`(?i)\[(s\. ?l\.|s\. ?n\.|et al\.)`), Unless: notInRDA, Says: "has a Latin abbreviation, which RDA does not use."},
	table.Text{Tags: "264", Codes: "c", Invalid: func(v string) bool { return len(v) <= len("c2026.") }, Faulty: table.Lazy(`^c?(\d{4})\.?$`), With: "©${1}", Says: "is a copyright date, which takes the sign © or ℗.",
		Unless: func(_ *analysis.Pass, f *marc.Field, _ int) bool { return f.Ind[1] != '4' }, Remedy: table.Remedy{Title: "Put © before the year", Verify: "that it is not ℗"}},
	table.Field{Tags: "264", Ind2: "4", Has: "ab", Says: "is for a copyright date (second indicator 4), and so has only a $c."})

var printQualifier = table.Lazy(`(?i)\b(print|hardcover|hardback|paperback|hbk|pbk|cloth)\b`)

var printISBN = table.Rule(&analysis.Rule{
	Name:     "print-isbn",
	Level:    analysis.Warning,
	Summary:  "The record of an online resource has a printed book's ISBN in 020 $a.",
	Doc:      "Systems match on `$a`, so the record may overlay that of the book. The number goes in `$z`.",
	Source:   "PCC Provider-Neutral Guidelines",
	Practice: true,
	Example:  analysis.Example{Bad: online + `=020  \\$a9781861972712$q(print)`, Good: online + `=020  \\$z9781861972712$q(print)`},
}, table.Text{Tags: "020", Codes: "a", Recode: 'z', Says: "is qualified as a printed book's, but the record is for an online resource.",
	Unless: func(p *analysis.Pass, f *marc.Field, _ int) bool {
		if !table.IsOnline(p) {
			return true
		}
		text := f.Join("aq")
		return !printQualifier().MatchString(text) || strings.Contains(text, "electronic") || strings.Contains(text, "ebook")
	},
	Remedy: table.Remedy{Title: "Move the ISBN to $z", Verify: "that it is the printed book's"}})

const online = "=006  m\\\\\\\\\\o\\\\d\\\\\\\\\\\\\\\\\n=007  cr\\|n|||||||||\n=008  260101s2026\\\\\\\\enk\\\\\\\\\\o\\\\\\\\\\000\\0\\eng\\d\n=300  \\\\$a1 online resource\n"
