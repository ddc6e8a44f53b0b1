package agreement

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"marcls/analysis"
	"marcls/analysis/internal/table"
	"marcls/internal/marc"
	"marcls/internal/spec"
)

var duplicateField = &analysis.Rule{
	Name:    "duplicate-field",
	Level:   analysis.Warning,
	Summary: "The same field stands twice, letter for letter.",
	Doc:     "One of them may have been meant to differ, so removing it is not safe. Holdings and local fields, which may rightly repeat for each copy, are left.",
	Source:  source,
	Example: analysis.Example{Bad: "=650  \\0$aLakes.\n=650  \\0$aLakes.", Good: `=650  \0$aLakes.`},
	Tags:    table.Tags("010-799 856"),
	Field: func(p *analysis.Pass, f *marc.Field) {
		if def := p.Def(f); def == nil || !def.Repeatable || len(f.Subs) == 0 || f.As == 490 || f.As == 440 {
			return
		}
		for i, first := f.Index-1, max(p.First(f.Num).Index, f.Index-farthestTwin); i >= first; i-- {
			if other := &p.Fields[i]; other.Num == f.Num && len(other.Subs) == len(f.Subs) && other.Subs[0].Value == f.Subs[0].Value && other.Identical(f) {
				finding := p.Report(f, f.TagSpan, "This %s is the same as an earlier one.", f.Name()).See(other, "The first %s", f.Name())
				finding.Offer("Delete the second "+f.Name(), "that it was not meant to differ", marc.Delete(f)).Apart = strconv.Itoa(f.Index)
				return
			}
		}
	},
}

// farthestTwin bounds the search, so that a record of thousands of fields stays quick.
const farthestTwin = 200

var subfieldNeeded = table.Rule(&analysis.Rule{
	Name:    "subfield-needed",
	Level:   analysis.Warning,
	Summary: "A field lacks the subfield that the rest of it depends on.",
	Doc:     "A heading needs its `$a`, and an 856 its address. An 046 needs the type of its dates. An 040 without its transcribing agency is only noted, since many systems leave that out.",
	Source:  source,
	Example: analysis.Example{Bad: `=650  \0$xHistory.`, Good: `=650  \0$aLakes$xHistory.`},
},
	table.Field{Tags: "100 110 111 130 240 600 610 611 630 650 651 655 700 710 711 730 800 810 811 830", Has: "bcdefghijklmnopqrstuvxyz", Lacks: "a", Says: "has no $a, with which a heading begins."},
	table.Field{Tags: "856", Lacks: "uadfghl", When: isOnlyLink, Says: "has no address in $u.", Remedy: table.Remedy{Title: "Make the address a $u", Verify: "that it is the link"}, Mend: moveAddress},
	table.Field{Tags: "046", Has: "bcde", Lacks: "a", Says: "has dates in $b to $e, but no $a to give their type."},
	table.Field{Tags: "040", Has: "a", Lacks: "c", Says: "has no $c (transcribing agency).", Remedy: table.Remedy{Level: analysis.Hint}})

// isOnlyLink leaves an 856 that is kept, beside a working one, as a note of an earlier address.
func isOnlyLink(p *analysis.Pass, f *marc.Field) bool {
	works := func(g marc.Field) bool { return g.Num == 856 && g.Find('u') >= 0 }
	return !slices.ContainsFunc(p.Fields, works) && !strings.Contains(f.Join("xz"), "no longer") && !strings.Contains(f.Join("xz"), "not available")
}

func moveAddress(_ *analysis.Pass, f *marc.Field) []marc.Change {
	at := slices.IndexFunc(f.Subs, func(s marc.Subfield) bool {
		return strings.HasPrefix(s.Value, "http") && !strings.Contains(s.Value, " ")
	})
	if at < 0 {
		return nil
	}
	return []marc.Change{marc.WithCode(f, at, 'u')}
}

var fieldNeeded = table.Rule(&analysis.Rule{
	Name:    "field-needed",
	Level:   analysis.Warning,
	Summary: "A field or a code calls for another field that the record lacks.",
	Doc:     "A 240 needs a 100, 110 or 111; without one, the title goes in a 130. A component part needs its host in a 773. A map's scale is coded in an 034. An 066 describes the scripts of the record's other fields.",
	Source:  source,
	Example: analysis.Example{Bad: `=240  10$aStill water`, Good: `=730  0\$aStill water.`},
},
	table.Field{Tags: "240", Without: "100 110 111 130", Says: "needs a 100, 110 or 111. With no such main entry, the title goes in a 130."},
	table.Field{Tags: "000", When: func(p *analysis.Pass, _ *marc.Field) bool {
		return p.LeaderAt(spec.BibliographicLevel) == 'a' || p.LeaderAt(spec.BibliographicLevel) == 'b'
	},
		Without: "773", Says: "says that this is a component part, but no 773 names its host."},
	table.Field{Tags: "255", Has: "a", Without: "034", When: func(_ *analysis.Pass, f *marc.Field) bool { return ratioIn(f.Get('a')) != "" },
		Says: "gives a scale, but there is no 034 to code it.", Remedy: table.Remedy{Level: analysis.Info}},
	table.Field{Tags: "066", Has: "c", Without: "880", When: func(p *analysis.Pass, _ *marc.Field) bool { return isAllLatin(p) },
		Says: "names another script, but no field has one.", Remedy: table.Remedy{Title: "Delete the 066", Verify: "that no 880 was lost", Level: analysis.Info},
		Mend: func(_ *analysis.Pass, f *marc.Field) []marc.Change { return []marc.Change{marc.Delete(f)} }})

func isAllLatin(p *analysis.Pass) bool {
	isOther := func(r rune) bool { return r >= 0x370 && unicode.IsLetter(r) && !unicode.Is(unicode.Latin, r) }
	return !slices.ContainsFunc(p.Fields, func(f marc.Field) bool {
		return !f.Plain && slices.ContainsFunc(f.Subs, func(s marc.Subfield) bool { return strings.ContainsFunc(s.Value, isOther) })
	})
}

var fieldExcluded = table.Rule(&analysis.Rule{
	Name:    "field-excluded",
	Level:   analysis.Warning,
	Summary: "A field or a subfield cannot stand beside another.",
	Doc:     "A record has a 130 or a 240, and never both. An LCGFT term takes no subdivision.",
	Source:  source + "; LCGFT Manual, J 110",
	Example: analysis.Example{Bad: `=655  \7$aEssays$zEngland.$2lcgft`, Good: `=655  \7$aEssays.$2lcgft`},
},
	table.Field{Tags: "240", With: "130", Says: "cannot stand beside a 130. Keep the one that fits the main entry."},
	table.Field{Tags: "655", Has: "vxyz", When: func(_ *analysis.Pass, f *marc.Field) bool { return f.Get('2') == "lcgft" }, Says: "is an LCGFT term, which takes no subdivision."})

var ratio = table.Lazy(`\b1 ?: ?(\d{1,3}(?:[,. ]\d{3})+|\d+)`)

var withoutSeparators = strings.NewReplacer(",", "", ".", "", " ", "")

func ratioIn(text string) string {
	if m := ratio().FindStringSubmatch(text); m != nil {
		return withoutSeparators.Replace(m[1])
	}
	return ""
}

var scale = &analysis.Rule{
	Name:    "scale-mismatch",
	Level:   analysis.Warning,
	Summary: "The scale in the 034 is in no 255.",
	Doc:     "The 034 `$b` repeats the denominator of the scale statement. Only the map can say which is right.",
	Source:  source,
	Example: analysis.Example{Bad: "=034  1\\$aa$b25000\n=255  \\\\$aScale 1:50,000.", Good: "=034  1\\$aa$b50000\n=255  \\\\$aScale 1:50,000."},
	Tags:    []int{34},
	Field: func(p *analysis.Pass, f *marc.Field) {
		coded, stated := strings.TrimLeft(f.Get('b'), "0"), ""
		for i := range p.Fields {
			if g := &p.Fields[i]; g.Num == 255 && ratioIn(g.Get('a')) != "" {
				if stated = ratioIn(g.Get('a')); strings.Contains(withoutSeparators.Replace(g.Get('a')), coded) {
					return
				}
			}
		}
		if stated != "" && marc.AllDigits(coded) {
			p.Report(f, f.Subs[f.Find('b')].Data, "034 $b is %s, but the 255 gives the scale as 1:%s.", coded, stated)
		}
	},
}
