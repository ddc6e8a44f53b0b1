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
	Doc: "It is up to three small letters, a year of two digits (before 2001) or four, and a serial number of six. The printed form, such as `85-2`, is padded with zeros and has no hyphen. " +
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
		capitals := number != strings.ToLower(number)
		number = strings.ToLower(number)
		digits := strings.TrimSpace(strings.TrimLeft(number, "abcdefghijklmnopqrstuvwxyz"))
		prefix := strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(number), digits))
		fits := func(digits string) bool {
			return marc.AllDigits(digits) && (len(digits) == 8 && len(prefix) <= 3 || len(digits) == 10 && len(prefix) <= 2 && digits[:2] == "20")
		}
		if fits(digits) && !capitals {
			return
		}
		if year, serial, printed := strings.Cut(digits, "-"); printed && len(serial) >= 1 && len(serial) <= 6 {
			digits = year + "000000"[len(serial):] + serial
		}
		if !fits(digits) {
			p.Report(f, f.Subs[i].Data, `010 $a "%s" is not an LC control number, which has 8 digits or, from 2001, 10.`, f.Get('a'))
			return
		}
		mended := fmt.Sprintf("%-2s%s", prefix, digits)
		if len(digits) == 8 {
			mended = fmt.Sprintf("%-3s%s ", prefix, digits)
		}
		if revised {
			mended += "/" + suffix
		}
		// A prefix in capitals may be another agency's, as in GB81-377.
		p.Report(f, f.Subs[i].Data, `010 $a "%s", if it is an LC control number, should be entered as "%s".`, f.Get('a'), strings.TrimSpace(mended)).
			Fix(!capitals, "Change it to "+strings.TrimSpace(mended), marc.WithValue(f, i, mended))
	},
}
