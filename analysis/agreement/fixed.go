package agreement

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"marcls/analysis"
	"marcls/analysis/internal/table"
	"marcls/internal/marc"
	"marcls/internal/spec"
)

// fixed is a bibliographic 008 whose positions can be trusted.
type fixed struct {
	*marc.Field
	p        *analysis.Pass
	material string
}

// on008 makes the check of a rule about the 008.
func on008(check func(fixed)) func(*analysis.Pass, *marc.Field) {
	return func(p *analysis.Pass, f *marc.Field) {
		if len(f.Value) == spec.Length008 && marc.IsASCII(f.Value) && p.IsWhole() {
			check(fixed{f, p, p.Format.Layout(f.Tag, p.Leader, f.Value).Material})
		}
	}
}

// mend reports a run of the 008, and offers another value for it.
func (f fixed) mend(run spec.Run, value, doubt, format string, args ...any) *analysis.Finding {
	where := fmt.Sprintf("008/%02d", run.Start)
	if run.End > run.Start+1 {
		where += fmt.Sprintf("-%02d", run.End-1)
	}
	return f.p.Report(f.Field, f.p.Positions(f.Field, run.Start, run.End), where+" "+format, args...).
		Offer("Change "+where+" to "+spec.Show(value), doubt, marc.WithPositions(f.Field, run.Start, value))
}

// imprint returns the publication statement, if there is only one.
func imprint(p *analysis.Pass) (found *marc.Field) {
	for i := range p.Fields {
		if f := &p.Fields[i]; f.Num == 260 || f.Num == 264 && f.Ind[1] == '1' {
			if found != nil {
				return nil
			}
			found = f
		}
	}
	return found
}

var plainYear = table.Lazy(`^\[?(?:c|©|p|℗)?(1[5-9]\d\d|20\d\d)\]?\.?\]?$`)

func yearIn(f *marc.Field) string {
	if m := plainYear().FindStringSubmatch(f.Join("c")); m != nil {
		return m[1]
	}
	return ""
}

var dateAndImprint = &analysis.Rule{
	Name:    "date-mismatch",
	Level:   analysis.Warning,
	Summary: "Date 1 of the 008 is not the year of the imprint.",
	Doc: "It is checked for a single date (`s` or `t`) against an imprint that gives one plain year. Reproductions, and years that another calendar would explain, are left. " +
		"A copyright year in a 264 of its own under type `s` is only noted: `t` is usual there.",
	Source:  source,
	Example: analysis.Example{Bad: head("s2016####enk") + `=260  \\$aLeeds :$bHarbour Press,$c2026.`, Good: head("s2026####enk") + `=260  \\$aLeeds :$bHarbour Press,$c2026.`},
	Tags:    []int{8},
	Field: on008(func(f fixed) {
		kind, coded, statement := spec.DateType.In(f.Value), spec.Date1.In(f.Value), imprint(f.p)
		if kind != "s" && kind != "t" || statement == nil || !marc.AllDigits(coded) || f.p.First(533, 534) != nil {
			return
		}
		year := ""
		if !strings.Contains(statement.Join("cg"), coded) {
			year = yearIn(statement)
		}
		if year != "" && !isAnotherCalendar(year, coded) {
			f.mend(spec.Date1, year, "which year is right", "(Date 1) is %s, but the %s gives %s.", coded, statement.Tag, year).See(statement, "The imprint")
			return
		}
		for i := range f.p.Fields {
			if g := &f.p.Fields[i]; kind == "s" && g.Num == 264 && g.Ind[1] == '4' && yearIn(g) != "" {
				f.mend(spec.Run{Start: spec.DateType.Start, End: spec.Date2.End}, "t"+coded+yearIn(g), "the years", "gives one date, though a 264 has a copyright year. Type t is usual.").Severity = analysis.Info
				return
			}
		}
	}),
}

// isAnotherCalendar knows the Vikrama and the Saka years, which look like Gregorian ones.
func isAnotherCalendar(written, coded string) bool {
	a, _ := strconv.Atoi(written)
	b, _ := strconv.Atoi(coded)
	return a-b == 56 || a-b == 57 || b-a == 78 || b-a == 79
}

// head returns an example's 008, given its positions from 06 on as far as they matter.
func head(positions string) string {
	const book = `260101s2026####enk###########000#0#eng#d`
	return "=008  " + strings.ReplaceAll(book[:6]+positions+book[6+len(positions):], "#", `\`) + "\n"
}

// implied lists the codes of a book's 008 that some words imply.
var implied = []struct {
	tags    []int
	sub     byte
	holds   string // which spares most values the pattern
	words   func() *regexp.Regexp
	run     spec.Run
	code    string
	unless  string // codes that will do as well
	element string
}{
	{[]int{300}, 'b', "ill", table.Lazy(`\bill(\.|us)`), spec.Illustrations, "a", "abcdefghijklmop|", "(Ills) codes no illustrations"},
	{[]int{500, 504}, 'a', "index", table.Lazy(`^Includes (.* and )?index(es)?\.?$`), spec.Index, "1", "1| ", "(Indx) says that there is no index"},
	{[]int{504}, 'a', "references", table.Lazy(`^Includes bibliographical references`), spec.Contents, "b", "bn|", "(Cont) has no b for bibliographies"},
}

var codeAndText = &analysis.Rule{
	Name:    "code-from-text",
	Level:   analysis.Info,
	Summary: "A book's 008 lacks a code that its description implies.",
	Doc:     "Illustrations in the 300, an index in a note, and bibliographical references in a 504 each have a code. Only English wording is known.",
	Source:  source,
	Example: analysis.Example{Bad: head("s2026####enk#") + `=300  \\$a20 p. :$bill. ;$c24 cm.`, Good: head("s2026####enka") + `=300  \\$a20 p. :$bill. ;$c24 cm.`},
	Tags:    []int{8},
	Field: on008(func(f fixed) {
		for _, row := range implied {
			has := row.run.In(f.Value)
			if f.material != "books" || strings.ContainsAny(has, row.unless) || !f.p.IsWritten(f.Field, row.run.Start) {
				continue
			}
			at := -1
			for i := 0; i < len(f.p.Fields) && at < 0; i++ {
				if g := &f.p.Fields[i]; slices.Contains(row.tags, g.Num) && strings.Contains(g.Get(row.sub), row.holds) && row.words().MatchString(g.Get(row.sub)) {
					at = i
				}
			}
			if at < 0 {
				continue
			} else if value := tidy(strings.Trim(has, "0")+row.code, len(has)); len(value) == len(has) {
				f.mend(row.run, value, "it against the item", "%s, but the %s says otherwise.", row.element, f.p.Fields[at].Tag).See(&f.p.Fields[at], "The description")
			}
		}
	}),
}

// tidy sorts some codes, letters first, drops repeats, and pads them to a width.
func tidy(codes string, width int) string {
	sorted := []byte(strings.ReplaceAll(codes, " ", ""))
	slices.SortFunc(sorted, func(a, b byte) int { return int(a^0x40) - int(b^0x40) })
	sorted = slices.Compact(sorted)
	return string(sorted) + strings.Repeat(" ", max(0, width-len(sorted)))
}

var codeOrder = &analysis.Rule{
	Name:    "code-order",
	Level:   analysis.Info,
	Summary: "The codes of a book's illustrations or contents are not at the left, in order, and once each.",
	Doc:     "The digits of the nature of contents may stand before or after its letters.",
	Source:  source,
	Example: analysis.Example{Bad: head("s2026####enk#ba"), Good: head("s2026####enkab")},
	Tags:    []int{8},
	Field: on008(func(f fixed) {
		for _, run := range [...]spec.Run{spec.Illustrations, spec.Contents} {
			has := run.In(f.Value)
			if f.material != "books" || has[1:] == "   " || strings.Trim(has, "abcdefghijklmnopqrstuvwyz ") != "" {
				continue
			} else if want := tidy(has, len(has)); want != has {
				f.mend(run, want, "that the 008 is not shifted", "is %s. Its codes go at the left, in order, and once each.", spec.Show(has))
			}
		}
	}),
}

// capitals are places of publication whose namesakes hardly publish, with the codes that fit each, the best first.
var capitals = map[string]string{"Leeds": "enk xxk", "London": "enk xxk onc xxc", "Oxford": "enk xxk msu ohu nyu xxu", "Edinburgh": "stk xxk", "New York": "nyu xxu", "Chicago": "ilu xxu",
	"Toronto": "onc xxc", "Paris": "fr", "Berlin": "gw ge wb", "München": "gw", "Leipzig": "gw ge", "Wien": "au", "Roma": "it vc", "Milano": "it", "Madrid": "sp", "Barcelona": "sp",
	"Lisboa": "po", "Amsterdam": "ne", "Leiden": "ne", "Stockholm": "sw", "Helsinki": "fi", "Warszawa": "pl", "Praha": "xr cs", "Budapest": "hu", "Moskva": "ru rur", "Tōkyō": "ja",
	"Tokyo": "ja", "Beijing": "cc", "New Delhi": "ii", "Buenos Aires": "ag", "São Paulo": "bl"}

var placeAndImprint = &analysis.Rule{
	Name:    "place-mismatch",
	Level:   analysis.Info,
	Summary: "The country in the 008 does not fit a well-known first place of publication.",
	Doc:     "About thirty cities are known. An imprint with several places, and a reproduction, are left.",
	Source:  source,
	Example: analysis.Example{Bad: head("s2026####fr#") + `=260  \\$aLeeds :$bHarbour Press,$c2026.`, Good: head("s2026####enk") + `=260  \\$aLeeds :$bHarbour Press,$c2026.`},
	Tags:    []int{8},
	Field: on008(func(f fixed) {
		statement, coded := imprint(f.p), strings.TrimSpace(spec.Place.In(f.Value))
		if statement == nil || coded == "xx" {
			return
		}
		place := marc.Composed(strings.Trim(statement.Join("a"), "[] :,"))
		if codes := strings.Fields(capitals[place]); len(codes) > 0 && !slices.Contains(codes, coded) && f.p.First(533, 534) == nil && spec.CodeList("country").Get(coded) != nil {
			f.mend(spec.Place, fmt.Sprintf("%-3s", codes[0]), "the place", "(Ctry) is %s (%s), but the place of publication is %s.", coded, spec.CodeList("country").Get(coded).Name, place)
		}
	}),
}

var frequencies = map[string]string{"daily": "d", "weekly": "w", "biweekly": "e", "semimonthly": "s", "monthly": "m", "bimonthly": "b", "quarterly": "q",
	"semiannual": "f", "annual": "a", "biennial": "g", "triennial": "h"}

var frequency = &analysis.Rule{
	Name:    "frequency-mismatch",
	Level:   analysis.Warning,
	Summary: "The frequency in the 008 is not that of the 310.",
	Doc:     "It is checked where the 310 is one plain word, such as Monthly, and the 008 codes a frequency.",
	Source:  source,
	Example: analysis.Example{Bad: serial + head("c20109999enkqr#p#######0###a0") + `=310  \\$aMonthly`, Good: serial + head("c20109999enkmr#p#######0###a0") + `=310  \\$aMonthly`},
	Tags:    []int{8},
	Field: on008(func(f fixed) {
		if f.material != "continuing resources" || f.p.First(310) == nil {
			return
		}
		word, coded := strings.Trim(f.p.First(310).Get('a'), " .,"), spec.Frequency.In(f.Value)
		if want := frequencies[strings.ToLower(word)]; want != "" && want != coded && !strings.Contains(" u|", coded) {
			f.mend(spec.Frequency, want, "the present frequency", "(Freq) is %s, but the 310 says %s.", coded, word)
		}
	}),
}

const serial = "=LDR  00000nas a2200000 a 4500\n"
