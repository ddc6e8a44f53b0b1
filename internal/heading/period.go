package heading

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"marcls/internal/marc"
)

var abbreviations = words(`co no nos ca cie cia ste sta ave ga va pa la mo me ia fla ala colo okla ida ariz calif conn mass mich minn miss mont
	oreg penn tenn wash wisc univ dept assoc suppl monogr misc bros mus ges trans phys diss hess res mss vols pts eds ms mrs
	anthropol educ engin geogr gesch amer acad admin bibliogr contrib comm compar conserv environ exper illus internat intern
	litt math meteor philos polit prelim psych publs pubs relig statist theol wiss zeitschr veroff abhandl mitteil beitr forsch
	congr constr devel agric archit astron catal colec collec docum econom etc govt hrsg incorp izd natl occas pamph
	procs progr reimpr repts resol schr scient serv sess spec techn transl vyp aufl ausg jahrg lfg fasc febr sept
	biochem biomed chem comput dermat electr europ hydrog industr instit manag mathem medic miner oceanog pharm pediatr
	philosoph psychiat quart rehabil specif supplem symp topogr treas ordn engrs divs`)

var shortWords = words(`oak art law war man men map act air all bar boy car day dog end fun god job key new now old oil out pop red sun tax top
	way web zen set kit ten six book work jazz film text rock band club mind land food word year part list item plan test tool view talk folk
	west east wind road park farm fish bird soul gold cool best high corps look read star hand head past hall wall town york king
	unit form task fund bank card fact file flag hour moon pack room ship show skill term them tour walk week well wild wood
	buch welt zeit heft nuit noir jour mot lit eau pour mois soir tout chez vent nord sud sol mar luz`)

var (
	abbreviationEndings = strings.Fields("ol ogr chn bl iv iq wiss hist sci soc nom phil zool biol")
	wordEndings         = strings.Fields("a e i o u y s ion ing ment ort ook er al ic in um ship work ct ch en ung th ph an ar or ld rd et nt st ft ight")
)

// PeriodIsPunctuation reports whether text ends in a period that is not part of an abbreviation,
// an initial or an ellipsis. In doubt the period belongs to the data.
func PeriodIsPunctuation(text string) bool {
	body, ok := strings.CutSuffix(text, ".")
	if !ok || body == "" || strings.HasSuffix(body, "..") || strings.HasSuffix(body, ". .") {
		return false
	}
	start := strings.LastIndexFunc(body, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsMark(r) })
	before, size := utf8.DecodeRuneInString(body[max(start, 0):])
	if start < 0 {
		before, size = ' ', 1
	}
	word, earlier := body[start+size:], body[:max(start, 0)]
	first, _ := utf8.DecodeRuneInString(word)
	folded := Fold(word)
	letters := utf8.RuneCountInString(folded)
	switch {
	case word == "" || unicode.IsDigit(before) || before == '\'' && word == "s": // a number, a bracket, or 2nd
		return true
	case first >= 0x590 && !unicode.Is(unicode.Latin, first): // scripts that do not abbreviate with a period
		return letters > 1 || first >= 0x2e80
	case letters == 1:
		return before == '-' && earlier != "" && marc.IsDigit(earlier[len(earlier)-1])
	case before == '.' || abbreviations[folded]:
		return false
	case word == strings.ToUpper(word): // an acronym or a roman numeral, unless the whole title is in capitals
		return letters > 4 || romanValue(word) > 0 || earlier != strings.ToUpper(earlier)
	case shortWords[folded]:
		return true
	case !marc.IsASCII(folded):
		return letters > 5 || letters > 3 && strings.ContainsAny(folded[len(folded)-2:], "аеиоуыьюя")
	case !strings.ContainsAny(folded, "aeiouy") || EndsIn(folded, abbreviationEndings...) && !EndsIn(folded, "school", "control", "symbol", "protocol", "espanol"):
		return false
	case letters <= 4:
		return letters >= 3 && strings.ContainsAny(folded[len(folded)-1:], "aeiouy") || letters == 4 && folded[3] == 's'
	}
	// Where one word is abbreviated, the next may be.
	return EndsIn(folded, wordEndings...) || !strings.Contains(earlier, ".")
}

// EndsIn reports whether text ends in any of the endings.
func EndsIn(text string, endings ...string) bool {
	for _, e := range endings {
		if strings.HasSuffix(text, e) {
			return true
		}
	}
	return false
}

// Bare returns a value without the punctuation that leads on to the next subfield or closes the field.
func Bare(value string) string {
	value = marc.Trim(value)
	for value != "" {
		last, size := utf8.DecodeLastRuneInString(value)
		if !strings.ContainsRune(",;:=/؛،；，", last) && (last != '.' || !PeriodIsPunctuation(value)) {
			break
		}
		value = marc.TrimRight(value[:len(value)-size])
	}
	return value
}

// BareNumber is Bare for a numbering, where a last letter is a designation rather than an initial.
func BareNumber(value string) string {
	value = Bare(value)
	if n := len(value); n >= 2 && value[n-1] == '.' && marc.IsUpper(value[n-2]) && (n == 2 || value[n-3] == ' ' || value[n-3] == '-') && !strings.HasSuffix(value[:n-2], "N. ") {
		return value[:n-1]
	}
	return value
}

// IsClosed reports whether an entry that ends in value needs no final period.
func IsClosed(value string) bool {
	last, _ := utf8.DecodeLastRuneInString(marc.TrimRight(value))
	return strings.ContainsRune(`.?!-)]"'”’»“›。）】」』？！؟…।۔`, last)
}
