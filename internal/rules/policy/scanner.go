package policy

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/marc/marcspec"
	"marcls/internal/wording"
)

// scanner reads one line of a policy. After a mistake it sees nothing more.
type scanner struct {
	rest string
	err  error
}

func newScanner(line string) *scanner {
	return &scanner{rest: strings.TrimSpace(strings.ReplaceAll(line, "\u00a0", " "))}
}

func (s *scanner) fail(format string, args ...any) {
	if s.err == nil {
		s.err, s.rest = fmt.Errorf(format, args...), ""
	}
}

func (s *scanner) skip(n int) { s.rest = strings.TrimLeft(s.rest[n:], " \t") }

// take passes over a sign, or over some words in any case.
func (s *scanner) take(phrase string) bool {
	rest := s.rest
	for word := range strings.FieldsSeq(phrase) {
		if len(rest) < len(word) || !strings.EqualFold(rest[:len(word)], word) {
			return false
		} else if rest = rest[len(word):]; marc.IsLetter(word[0]) && rest != "" && (marc.IsLetter(rest[0]) || marc.IsDigit(rest[0])) {
			return false
		}
		rest = strings.TrimLeft(rest, " \t")
	}
	s.rest = rest
	return true
}

// oneOf takes the longest of some phrases that comes next, or returns "".
func (s *scanner) oneOf(phrases ...string) (found string) {
	for _, phrase := range phrases {
		if ahead := *s; len(phrase) > len(found) && ahead.take(phrase) {
			found = phrase
		}
	}
	s.take(found)
	return found
}

// expect fails at what comes next, with the nearest of the phrases that could.
func (s *scanner) expect(phrases ...string) {
	words := strings.Fields(s.rest)
	if len(words) == 0 {
		s.fail(`the line ends where "%s" should come`, strings.Join(phrases[:min(len(phrases), 4)], `" or "`))
		return
	}
	n := slices.IndexFunc(words, func(w string) bool { return !marc.IsLetter(w[0]) })
	if n < 0 {
		n = len(words)
	}
	if n == 0 {
		s.fail(`"%s" should come before %s`, strings.Join(phrases[:min(len(phrases), 4)], `" or "`), words[0])
	} else if s.err == nil {
		s.fail("%w", wording.Unknown("word", strings.Join(words[:min(n, 3)], " "), phrases))
	}
}

func (s *scanner) need(phrases ...string) string {
	found := s.oneOf(phrases...)
	if found == "" {
		s.expect(phrases...)
	}
	return found
}

func (s *scanner) end(phrases ...string) {
	if s.rest != "" && len(phrases) > 0 {
		s.expect(phrases...)
	} else if s.rest != "" {
		s.fail("nothing should follow here, but there is %s", s.rest)
	}
}

func (s *scanner) seesQuote() bool {
	return strings.HasPrefix(s.rest, `"`) || strings.HasPrefix(s.rest, "“")
}

// quoted reads text in quotation marks, where two of them stand for one. A word processor's curly ones will do.
func (s *scanner) quoted() (text string) {
	if !s.seesQuote() {
		s.fail(`expected text in quotation marks, as in "%s"`, append(strings.Fields(s.rest), "text")[0])
		return ""
	}
	open, closing := `"`, `"`
	if s.rest[0] != '"' {
		open, closing = "“", "”"
	}
	for rest := s.rest[len(open):]; ; rest, text = rest[len(closing):], text+closing {
		part, after, closed := strings.Cut(rest, closing)
		if !closed {
			s.fail("the quotation mark before %s is not closed", s.rest[len(open):])
			return ""
		} else if text, rest = text+part, after; !strings.HasPrefix(rest, closing) {
			s.skip(len(s.rest) - len(rest))
			return text
		}
	}
}

// list reads one or more texts, parted by commas or by "or".
func (s *scanner) list() (texts []string) {
	for {
		texts = append(texts, s.quoted())
		ahead := *s
		if comma, or := ahead.take(","), ahead.take("or"); !comma && !or || !ahead.seesQuote() {
			return texts
		}
		*s = ahead
	}
}

func (s *scanner) seesRelative() bool {
	ahead := *s
	return s.rest != "" && strings.IndexByte("$^/", s.rest[0]) >= 0 || ahead.oneOf("ind1", "ind2", "it") != ""
}

// seesPath tells a tag from a word of the notation: letters count as a tag only in capitals.
func (s *scanner) seesPath() bool {
	ahead := *s
	isTag := len(s.rest) >= 3 && (!marc.IsLetter(s.rest[0]) || s.rest[:3] == strings.ToUpper(s.rest[:3])) && !s.seesQuote() && s.rest[0] != ',' && s.rest[0] != ':'
	return s.seesRelative() || isTag || ahead.take("leader")
}

// spec reads a MARCspec, or what catalogers write for one: 856 $u, 650 ind2, Leader/06.
func (s *scanner) spec() (spec *marcspec.Spec, text string) {
	if s.take("leader") {
		s.rest = marc.LeaderTag + map[bool]string{false: " "}[strings.HasPrefix(s.rest, "/")] + s.rest
	}
	tag, rest := "", *s
	if !s.seesRelative() && len(s.rest) > 3 && s.rest[3] == ' ' {
		tag = s.rest[:3]
		rest.skip(3)
	}
	if which := rest.oneOf("ind1", "ind2"); which != "" {
		s.rest = tag + "^" + which[3:] + " " + rest.rest
	} else if strings.HasPrefix(rest.rest, "$") {
		s.rest = tag + rest.rest
	}
	spec, n, err := marcspec.ParseStart(s.rest, true)
	if mistake, ok := errors.AsType[*marcspec.Error](err); ok {
		s.fail("in %s, %s", append(strings.Fields(s.rest), "the place of a tag")[0], mistake.Cause)
		return nil, ""
	} else if n < len(s.rest) && strings.IndexByte(" \t,:", s.rest[n]) < 0 {
		s.fail("%s is no tag or subfield; write one as 856, 856$u, 008/23, 650 ind2 or 9XX", strings.Fields(s.rest)[0])
		return nil, ""
	}
	text = s.rest[:n]
	s.skip(n)
	return spec, text
}
