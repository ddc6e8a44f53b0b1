package identifier

import (
	"strings"

	"marcls/analysis"
	"marcls/analysis/internal/table"
	"marcls/internal/marc"
	"marcls/internal/spec"
	"marcls/internal/spec/stdnum"
)

const (
	sourceSubfields = "MARC 21 Bibliographic, Appendix A: Control Subfields"
	linking         = "760-787"
	headings        = "100-130 240 336-388 600-758 800-830"
)

var uriForm = table.Rule(&analysis.Rule{
	Name:    "uri-form",
	Level:   analysis.Warning,
	Summary: "An address will not work as it is written.",
	Doc: "An 856 `$u` holds one address, with its scheme and no space; a second `$u` that was typed as text counts too. " +
		"No period follows the URI in a `$0` or `$1`; removing one after an identifier that ends in a digit is safe.",
	Source:  sourceSubfields,
	Example: analysis.Example{Bad: `=650  \0$aLakes.$0http://example.org/sh1.`, Good: `=650  \0$aLakes.$0http://example.org/sh1`},
},
	table.Text{Tags: headings, Codes: "01", Ends: ".", Find: periodAfter(marc.IsDigit), Rewrite: withoutPeriod,
		Says: "has a period after its URI, which breaks the link.", Remedy: table.Remedy{Title: "Remove the period after the URI"}},
	table.Text{Tags: headings, Codes: "01", Ends: ".", Find: periodAfter(marc.IsLetter), Rewrite: withoutPeriod,
		Says: "has a period after its URI, which breaks the link.", Remedy: table.Remedy{Title: "Remove the period after the URI", Verify: "that it is no part of it"}},
	table.Text{Tags: "856", Codes: "u", Invalid: lacksScheme, Rewrite: withScheme,
		Says: "is no address: it does not begin with a scheme, such as https://.", Remedy: table.Remedy{Title: "Begin the address with https://", Verify: "that it opens"}},
	table.Text{Tags: "856", Codes: "u", Invalid: func(v string) bool {
		return strings.Contains(marc.Trim(v), " ") && !lacksScheme(v) && !strings.Contains(v, "$u")
	},
		Says: "has a space in its address. Write it as %20, or move any note to $z."},
	table.Text{Tags: "856", Holds: "$u", Faulty: table.Lazy(` ?\$u ?((?:https?|ftp)://)`), SplitAs: 'u',
		Says: "holds a $u as text, where a subfield was meant.", Remedy: table.Remedy{Title: "Make the $u a subfield", Verify: "the address"}})

// periodAfter finds the last character of a URI with the period that follows it.
func periodAfter(is func(byte) bool) func(string) []int {
	return func(value string) []int {
		if n := len(value); strings.HasPrefix(value, "http") && is(value[n-2]) {
			return []int{n - 2, n}
		}
		return nil
	}
}

func withoutPeriod(value string) string { return strings.TrimSuffix(value, ".") }

func lacksScheme(value string) bool {
	if strings.HasPrefix(value, "https://") || strings.HasPrefix(value, "http://") {
		return false
	}
	scheme, rest, found := strings.Cut(strings.ToLower(marc.Trim(value)), ":")
	isWeb := scheme == "http" || scheme == "https" || scheme == "ftp"
	return !strings.HasPrefix(scheme, "$u") && (!found || strings.Trim(scheme, "abcdefghijklmnopqrstuvwxyz0123456789+-") != "" || isWeb && !strings.HasPrefix(rest, "//"))
}

func withScheme(value string) string {
	if strings.HasPrefix(value, "www.") && !strings.Contains(value, " ") {
		return "https://" + value
	}
	return value
}

// lacksSource reports whether an identifier is neither a URI nor a number after its organization.
func lacksSource(value string) bool {
	value = marc.Trim(value)
	return value != "" && value[0] != '(' && !strings.HasPrefix(value, "http://") && !strings.HasPrefix(value, "https://") && !strings.Contains(value, "://") && !strings.HasPrefix(value, "urn:")
}

var controlNumber = table.Rule(&analysis.Rule{
	Name:    "control-number",
	Level:   analysis.Warning,
	Summary: "A control number or a field link is not in its form.",
	Doc: "An OCLC number is digits, perhaps after ocm, ocn or on. A field link in `$8` is a number, perhaps with a sequence number and a type. " +
		"A `$w` or a `$0` without its organization in parentheses, the old `(uri)`, and two OCLC numbers in one record are only noted, since they may serve inside one system.",
	Source:  sourceSubfields,
	Kinds:   []spec.Kind{spec.Bibliographic},
	Example: analysis.Example{Bad: `=035  \\$a(OCoLC)1234x5678`, Good: `=035  \\$a(OCoLC)12345678`},
},
	table.Text{Tags: "035", Codes: "a", Invalid: func(v string) bool { return strings.HasPrefix(v, "(OCoLC)") && !isPlainOCLC(v[len("(OCoLC)"):]) }, Sound: table.Lazy(`^\(OCoLC\) ?(?:oc[mn]|on|ocl7)?\d+$`), Says: "is not an OCLC number, which is digits alone."},
	table.Field{Tags: "035", When: isSecondOCLCNumber, Says: "has another OCLC number than an earlier 035. A merged record's number goes in $z.", Remedy: table.Remedy{Level: analysis.Info}},
	table.Text{Tags: linking + " 800-830", Codes: "w", Invalid: lacksSource, Says: "has no organization in parentheses before its number.", Remedy: table.Remedy{Level: analysis.Info}},
	table.Text{Tags: headings, Codes: "01", Invalid: lacksSource, Says: "is neither a URI nor a number after its source in parentheses.", Remedy: table.Remedy{Level: analysis.Info}},
	table.Text{Tags: headings, Codes: "01", Invalid: func(v string) bool { return strings.HasPrefix(v, "(uri)") }, Faulty: table.Lazy(`^\(uri\) ?`), Says: "begins with (uri), which has not been used since 2016.",
		Remedy: table.Remedy{Title: "Remove the (uri)", Verify: "that your system reads a bare URI", Level: analysis.Info}},
	table.Text{Tags: "100-849", Codes: "8", Sound: table.Lazy(`^\d+(\.\d+)?(\\[a-z])?$`), Says: `is not a field link, such as 1\c or 1.2\a.`,
		Unless: func(p *analysis.Pass, f *marc.Field, _ int) bool { return p.Def(f).Sub('8') == nil }})

func isPlainOCLC(number string) bool {
	return marc.AllDigits(number) || marc.AllDigits(strings.TrimPrefix(number, "ocm")) || marc.AllDigits(strings.TrimPrefix(number, "ocn"))
}

func oclcNumber(f *marc.Field) string {
	number, isOCLC := strings.CutPrefix(f.Get('a'), "(OCoLC)")
	if number = strings.TrimLeft(number, "ocmn0 "); !isOCLC || !marc.AllDigits(number) {
		return ""
	}
	return number
}

func isSecondOCLCNumber(p *analysis.Pass, f *marc.Field) bool {
	if f == p.First(35) {
		return false
	}
	own := oclcNumber(f)
	for i := 0; own != "" && i < f.Index; i++ {
		if other := &p.Fields[i]; other.Num == 35 && oclcNumber(other) != "" {
			return oclcNumber(other) != own
		}
	}
	return false
}

var checkDigit = table.Rule(&analysis.Rule{
	Name:    "invalid-number",
	Level:   analysis.Warning,
	Summary: "A UPC, an EAN, or the ISBN in a linking entry, has the wrong length or check digit.",
	Doc:     "Compare it with the item. A UPC or an EAN that is wrong there too goes in 024 `$z`.",
	Source:  "MARC 21 Bibliographic, 024 and 76X-78X",
	Kinds:   []spec.Kind{spec.Bibliographic},
	Example: analysis.Example{Bad: `=024  1\$a036000291453`, Good: `=024  1\$a036000291452`},
},
	table.Field{Tags: "024", Ind1: "1", Has: "a", When: isNoGTIN(12), Says: "$a is not a valid UPC, which has 12 digits, the last a check digit."},
	table.Field{Tags: "024", Ind1: "3", Has: "a", When: isNoGTIN(13), Says: "$a is not a valid EAN, which has 13 digits, the last a check digit."},
	table.Text{Tags: linking, Codes: "z", Invalid: func(v string) bool { return !stdnum.ValidISBN(strings.ToUpper(firstNumber(v))) }, Says: "is not a valid ISBN."})

// firstNumber returns a value's first word, without hyphens or a closing mark.
func firstNumber(value string) string {
	word, _, _ := strings.Cut(marc.Trim(value), " ")
	word, _, _ = strings.Cut(word, "(")
	return strings.TrimRight(strings.ReplaceAll(word, "-", ""), ".,;")
}

func isNoGTIN(length int) func(*analysis.Pass, *marc.Field) bool {
	return func(_ *analysis.Pass, f *marc.Field) bool {
		digits, sum := firstNumber(f.Get('a')), 0
		for i := range len(digits) {
			sum += int(digits[i]-'0') * (1 + 2*((len(digits)-1-i)%2))
		}
		return digits != "" && (len(digits) != length || !marc.AllDigits(digits) || sum%10 != 0)
	}
}
