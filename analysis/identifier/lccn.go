package identifier

import (
	"fmt"
	"strings"

	"marcls/analysis"
	"marcls/internal/marc"
)

var invalidLCCN = &analysis.Rule{
	Name:    "invalid-lccn",
	Level:   analysis.Error,
	Summary: "010 $a is not an LC control number.",
	Doc: "It is up to three letters, a year of two digits (before 2001) or four, and a serial number of six. The printed form, such as `85-2`, is padded with zeros and has no hyphen. " +
		"The blanks around the number are not checked, because many systems trim them.",
	Source:  "MARC 21 Bibliographic, field 010",
	Example: analysis.Example{Bad: `=010  \\$a85-2`, Good: `=010  \\$a   85000002 `},
	Tags:    []int{10},
	Field: func(p *analysis.Pass, f *marc.Field) {
		i := f.Find('a')
		if i < 0 || f.Get('a') == "" {
			return
		}
		number, suffix, revised := strings.Cut(f.Get('a'), "/")
		digits := strings.TrimSpace(strings.TrimLeft(number, "abcdefghijklmnopqrstuvwxyz"))
		prefix := strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(number), digits))
		fits := func(digits string) bool {
			return marc.AllDigits(digits) && (len(digits) == 8 && len(prefix) <= 3 || len(digits) == 10 && len(prefix) <= 2 && digits[:2] == "20")
		}
		if fits(digits) {
			return
		}
		finding := p.Report(f, f.Subs[i].Data, `010 $a "%s" is not an LC control number, which has 8 digits or, from 2001, 10.`, f.Get('a'))
		if year, serial, printed := strings.Cut(digits, "-"); printed && len(serial) >= 1 && len(serial) <= 6 && fits(year+"000000"[len(serial):]+serial) {
			mended := fmt.Sprintf("%-2s%s%s", prefix, year, "000000"[len(serial):]+serial)
			if len(year) == 2 {
				mended = fmt.Sprintf("%-3s%s ", prefix, mended[len(mended)-8:])
			}
			if revised {
				mended += "/" + suffix
			}
			finding.Message = fmt.Sprintf(`010 $a is entered without its hyphen, and with six digits after the year: "%s".`, strings.TrimSpace(mended))
			finding.Fix(true, "Change it to "+strings.TrimSpace(mended), marc.WithValue(f, i, mended))
		}
	},
}
