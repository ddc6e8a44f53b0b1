package characters

import (
	"html"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"marcls/analysis"
	"marcls/analysis/internal/sign"
	"marcls/analysis/internal/table"
	"marcls/internal/marc"
)

const everyField = "010-886"

// keepsItsSpaces knows the values whose spaces are positions, and the gap that an open date leaves.
func keepsItsSpaces(_ *analysis.Pass, f *marc.Field, i int) bool {
	s := &f.Subs[i]
	beforeMedium := f.As == 245 && i+1 < len(f.Subs) && f.Subs[i+1].Code == 'h'
	return s.Code == 'w' || beforeMedium || marc.Trim(s.Value) == "" || strings.Contains(s.Value, "- ") || strings.ContainsAny(s.Value, "<>")
}

// looseSpaces returns the place of the first run of spaces that starts or ends a value, or has more than one.
func looseSpaces(value string) []int {
	start := strings.Index(value, "  ")
	if value[0] == ' ' {
		start = 0
	} else if start < 0 && value[len(value)-1] == ' ' {
		start = len(value) - 1
	} else if start < 0 {
		return nil
	}
	return []int{start, len(value) - len(strings.TrimLeft(value[start:], " "))}
}

func singleSpaced(value string) string {
	return strings.Join(strings.FieldsFunc(value, func(r rune) bool { return r == ' ' }), " ")
}

var extraSpace = table.Rule(&analysis.Rule{
	Name:    "extra-space",
	Level:   analysis.Hint,
	Summary: "A subfield has two spaces together, or a space at its start or its end.",
	Doc:     "Most catalogs pass over them, but they can keep a heading from matching. Numbers, codes and open dates are left.",
	Source:  sourceCharacters,
	Example: analysis.Example{Bad: `=500  \\$aA study of  lakes.`, Good: `=500  \\$aA study of lakes.`},
}, table.Text{Tags: "100-849", Signs: sign.LooseSpace, Find: looseSpaces, Unless: keepsItsSpaces,
	Rewrite: singleSpaced,
	Says:    "has a space too many.", Remedy: table.Remedy{Title: "Remove the extra spaces", Verify: "that they hold no place"}})

func hasInvisible(value string) bool {
	return slices.ContainsFunc([]string{"\u00a0", "\u200b", "\u00ad", "\ufeff"}, func(c string) bool { return strings.Contains(value, c) })
}

var invisible = table.Rule(&analysis.Rule{
	Name:    "invisible-character",
	Level:   analysis.Warning,
	Summary: "A subfield holds a no-break space, a zero-width space, a soft hyphen or a byte-order mark.",
	Doc:     "They come with text that is pasted from a page, and keep a search from matching. The joiners and direction marks that some scripts need are left.",
	Source:  sourceCharacters,
	Example: analysis.Example{Bad: "=500  \\\\$aA\u00a0study.", Good: `=500  \\$aA study.`},
}, table.Text{Tags: "100-849", NotASCII: true, Signs: sign.Symbol, Invalid: hasInvisible, Faulty: table.Lazy("[\u00a0\u200b\u00ad\ufeff]"),
	Unless: func(_ *analysis.Pass, f *marc.Field, i int) bool {
		return ungarbled(f.Subs[i].Value) != f.Subs[i].Value
	},
	Rewrite: strings.NewReplacer(" \u00a0", " ", "\u00a0 ", " ", "\u00a0", " ", "\u200b", "", "\u00ad", "", "\ufeff", "").Replace,
	Says:    "holds a character that cannot be seen: a no-break space, a zero-width space, a soft hyphen or a byte-order mark.",
	Remedy:  table.Remedy{Title: "Replace the invisible characters", Verify: "where the words part"}})

// garble is a lead byte of UTF-8 and its followers, as Windows-1252 shows them. Most leads are also letters
// that a quotation mark may follow, and so count only in a run.
var garble = table.Lazy(`(?:(?:[Â-ß]|[à-ï]` + follower + `)` + follower + `){2,}|(?:[ÂÃÄÅÊÌÐÑ]|[âá]` + follower + `)` + follower)

const follower = `[\x{80}-\x{BF}€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]`

// isSign recognises the followers that are no letters, which sound text seldom has.
func isSign(r rune) bool {
	return r >= 0x80 && r < 0xc0 || r > 0x2000 && strings.ContainsRune("€‚„…†‡‰‹™", r) || r == 'ƒ' || r == 'ˆ' || r == '˜'
}

// hasLeadAndFollower spares garble the text that has no letter from Â to ï with another character beyond ASCII after it.
func hasLeadAndFollower(text string) bool {
	for i := 0; i+2 < len(text); i++ {
		if text[i] == 0xc3 && text[i+2] >= utf8.RuneSelf {
			return true
		}
	}
	return false
}

// ungarbled decodes again what was UTF-8, but was read as Windows-1252.
func ungarbled(value string) string {
	if marc.IsASCII(value) || !strings.ContainsFunc(value, isSign) {
		return value
	}
	composed := marc.Composed(value)
	if !hasLeadAndFollower(composed) {
		return value
	}
	mended := garble().ReplaceAllStringFunc(composed, func(run string) string {
		var bytes []byte
		for _, r := range run {
			b, ok := charmap.Windows1252.EncodeRune(r)
			if !ok {
				b = byte(r)
			}
			bytes = append(bytes, b)
		}
		if !utf8.Valid(bytes) {
			return run
		}
		return string(bytes)
	})
	if mended == composed {
		return value
	}
	return mended
}

var halfGarbled = table.Lazy(`[Â-ï](?:` + follower + `|[^\x00-\x{1FFF}]|[\x{370}-\x{1DFF}])`)

// whollyUngarbled leaves a value that has lost some of its bytes, since half of it decoded would be harder to restore.
func whollyUngarbled(value string) string {
	mended := value
	for again := ungarbled(mended); again != mended; again = ungarbled(mended) {
		mended = again
	}
	if halfGarbled().MatchString(mended) {
		return value
	}
	return mended
}

var garbled = table.Rule(&analysis.Rule{
	Name:    "garbled-text",
	Level:   analysis.Warning,
	Summary: "Text in UTF-8 was read as Windows-1252, and saved so.",
	Doc:     "Each accented letter has become two or three others, as in CafÃ©. The fix decodes them again, unless some of their bytes were lost.",
	Source:  sourceCharacters,
	Hides:   []string{"control-character"},
	Example: analysis.Example{Bad: `=500  \\$aCafÃ© society.`, Good: `=500  \\$aCafé society.`},
}, table.Text{Tags: everyField, NotASCII: true, Signs: sign.Symbol, Invalid: func(v string) bool { return ungarbled(v) != v }, Rewrite: whollyUngarbled,
	Says: "has garbled letters, from UTF-8 that was read in another encoding.", Remedy: table.Remedy{Title: "Decode the garbled letters again", Verify: "the words"}})

var (
	htmlTag   = table.Lazy(`(?i)</?(?:i|b|em|strong|u|sup|sub|span|font)>|(<(?:/?p|br ?/?|/?li|/?ul|/?div)>)`)
	reference = table.Lazy(`&(?:amp|lt|gt|quot|apos|nbsp|[a-zA-Z](?:acute|grave|uml|circ|tilde|cedil)|[lr][sd]quo|[mn]dash|#\d{2,5}|#[xX][0-9a-fA-F]{2,5});`)
)

// hasTagStart leaves the angle brackets that catalogers put around dates.
func hasTagStart(value string) bool {
	for _, rest, found := strings.Cut(value, "<"); found; _, rest, found = strings.Cut(rest, "<") {
		if rest != "" && (marc.IsLetter(rest[0]) || rest[0] == '/' || rest[0] >= utf8.RuneSelf) {
			return true
		}
	}
	return false
}

func withoutTags(value string) string {
	value = htmlTag().ReplaceAllStringFunc(value, func(tag string) string {
		if htmlTag().FindStringSubmatch(tag)[1] != "" {
			return " "
		}
		return ""
	})
	return singleSpaced(value)
}

func resolved(value string) string {
	for before := ""; before != value; {
		before, value = value, reference().ReplaceAllStringFunc(value, func(ref string) string {
			if text := html.UnescapeString(ref); !strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) || r == utf8.RuneError }) {
				return text
			}
			return ref
		})
	}
	return value
}

var markup = table.Rule(&analysis.Rule{
	Name:    "markup-in-text",
	Level:   analysis.Warning,
	Summary: "A subfield holds an HTML tag or a character reference.",
	Doc:     "A catalog shows them as they stand. A numeric reference is right only in MARC-8, for a character that it lacks.",
	Source:  sourceCharacters,
	Example: analysis.Example{Bad: `=520  \\$aA year of <i>ice</i>.`, Good: `=520  \\$aA year of ice.`},
},
	table.Text{Tags: "100-849", Signs: sign.Markup, Holds: "<", Invalid: hasTagStart, Faulty: htmlTag, Rewrite: withoutTags, Says: "holds an HTML tag.", Remedy: table.Remedy{Title: "Remove the HTML tags", Verify: "that they are not the text"}},
	table.Text{Tags: "100-849", Signs: sign.Markup, Holds: "&", Invalid: func(v string) bool { return strings.Contains(v, ";") && strings.Count(v, "&") > strings.Count(v, "& ") }, Faulty: reference, Rewrite: resolved, Says: "holds a character reference in place of the character.",
		Unless: func(p *analysis.Pass, f *marc.Field, i int) bool {
			return f.Subs[i].Code == 'u' || p.Charset == marc.MARC8 && strings.Contains(f.Subs[i].Value, "&#")
		},
		Remedy: table.Remedy{Title: "Write the characters themselves", Verify: "them"}})

var strayAccent = table.Rule(&analysis.Rule{
	Name:    "stray-accent",
	Level:   analysis.Warning,
	Summary: "A combining accent has no letter before it.",
	Doc:     "In Unicode an accent follows its letter. One at the start of a subfield or a word is left from MARC-8, where it goes first, or has lost its letter.",
	Source:  sourceCharacters,
	Example: analysis.Example{Bad: "=500  \\\\$a\u0301Etudes.", Good: `=500  \\$aÉtudes.`},
}, table.Text{Tags: "100-849", NotASCII: true, Signs: sign.LooseAccent, Invalid: func(v string) bool { return v[0] == 0xcc || strings.Contains(v, " \xcc") }, Faulty: table.Lazy(`(?:^| )[\x{300}-\x{33F}]\pL?`),
	Says: "has an accent with no letter before it."})
