package policy

import (
	"regexp"
	"strings"
	"sync"

	"marcls/internal/format/mnemonic"
	"marcls/internal/format/notation"
	"marcls/internal/marc"
	"marcls/internal/marc/marcspec"
)

// template is text in which {001} or {$u} stands for a value of the record. Such a value is never read as notation.
type template []piece

// piece is some text, a value to copy, or a group of the pattern that was matched.
type piece struct {
	text  string // for a value, how it is written
	spec  *marcspec.Spec
	group int
}

// marker begins the characters that hold the place of values while text is decoded. They are noncharacters.
const marker = '\ufde0'

// mark replaces each placeholder of a text with a marker. A brace begins that or a mnemonic, so that a mistyped one is never written into records.
func (s *scanner) mark(text string) (marked string, values []piece) {
	for at := strings.IndexByte(text, '{'); at >= 0 && s.err == nil; at = strings.IndexByte(text, '{') {
		var value piece
		inner, n := text[at+1:], 1
		if len(inner) > 1 && inner[1] == '}' && inner[0] >= '1' && inner[0] <= '9' {
			value = piece{text: inner[:1], group: int(inner[0] - '0')}
		} else if spec, length, err := marcspec.ParseStart(inner, true); err == nil && startsValue().MatchString(inner) && strings.HasPrefix(inner[length:], "}") {
			value, n = piece{text: inner[:length], spec: spec}, length
		} else if _, length := mnemonic.At(text[at:]); length > 0 {
			marked, text = marked+text[:at+length], text[at+length:]
			continue
		} else {
			s.fail("{%s is not a value of the record; write one as {001}, {856$u} or {$u}, and a brace as {lcub}", strings.SplitAfter(inner, "}")[0])
			break
		}
		if len(values) == 16 {
			s.fail("a line can copy at most 16 values")
		}
		marked, values, text = marked+text[:at]+string(marker+rune(len(values))), append(values, value), inner[n+1:]
	}
	return marked + text, values
}

var startsValue = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^([\d.X]{3}|LDR|[$^/])`) })

func unmark(decoded string, values []piece) (t template) {
	isMarker := func(r rune) bool { return r >= marker && int(r-marker) < len(values) }
	for at := strings.IndexFunc(decoded, isMarker); at >= 0; at = strings.IndexFunc(decoded, isMarker) {
		t = append(t, piece{text: marc.Composed(decoded[:at])}, values[[]rune(decoded[at:])[0]-marker])
		decoded = decoded[at+len(string(marker)):]
	}
	return append(t, piece{text: marc.Composed(decoded)})
}

func (s *scanner) template(text string) template {
	t := s.withGroups(text)
	s.noGroups(t)
	return t
}

func (s *scanner) noGroups(pieces []piece) {
	for _, p := range pieces {
		if p.group > 0 {
			s.fail("{%s} stands for a part of a pattern, so only replace pattern can use it; a tag has three digits, as in {001}", p.text)
		}
	}
}

// withGroups reads a template that may have the groups of a pattern.
func (s *scanner) withGroups(text string) template {
	marked, values := s.mark(text)
	return unmark(mnemonic.Decode(marked, mnemonic.Unicode), values)
}

func (p piece) isText() bool { return p.spec == nil && p.group == 0 }

// some reports whether one of the template's readings passes a test. A value that repeats gives a reading for each.
func (t template) some(rec *marc.Record, at marcspec.Match, test func(string) bool) bool {
	if len(t) == 1 {
		return test(t[0].text)
	}
	return t.from("", rec, at, test)
}

func (t template) from(start string, rec *marc.Record, at marcspec.Match, test func(string) bool) bool {
	if len(t) == 0 {
		return test(start)
	} else if t[0].spec == nil {
		return t[1:].from(start+t[0].text, rec, at, test)
	}
	return !t[0].spec.Each(rec, at, func(m marcspec.Match) bool { return !t[1:].from(start+marc.Composed(valueAt(rec, m)), rec, at, test) })
}

// isCoded reports whether blanks count at a place, where \ and # are written for them.
func isCoded(rec *marc.Record, m marcspec.Match) bool {
	return m.Indicator > 0 || rec.Fields[m.Field].IsFixed()
}

var blanks = strings.NewReplacer(`\`, " ", "#", " ")

func valueAt(rec *marc.Record, m marcspec.Match) string {
	if m.IsRange() || isCoded(rec, m) {
		return m.Value(rec)
	}
	return marc.Trim(m.Value(rec))
}

// model is a field as a policy writes it, in mnemonic text.
type model struct {
	text  string
	field marc.Field // its tag and indicators, with ? for any
	value template
	subs  []modelSub
}

type modelSub struct {
	code  byte
	value template
}

// model reads the rest of the line as a field.
func (s *scanner) model() *model {
	m := &model{text: s.rest}
	marked, values := s.mark(s.rest)
	if s.noGroups(values); len(marked) > 5 && marked[4] == ' ' && marked[5] != ' ' {
		marked = marked[:4] + " " + marked[4:] // a space was lost in copying
	}
	var rec marc.Record
	new(notation.Text).Parse(marked+"\n", &rec)
	if len(rec.Fields) != 1 || rec.Loss() != nil || rec.Fields[0].Num == 0 || !rec.Fields[0].Control && !isWellFormed(&rec.Fields[0], marked) {
		s.fail(`write a field as in a .mrk file, with two spaces after its tag and then two indicators, as in =506  1\$aFor members.`)
		return m
	}
	f := &rec.Fields[0]
	m.field, m.value, s.rest = marc.Field{Control: f.Control, Ind: f.Ind}, unmark(f.Value, values), ""
	m.field.SetTag(f.Tag)
	for _, sub := range f.Subs {
		m.subs = append(m.subs, modelSub{sub.Code, unmark(sub.Value, values)})
	}
	for i := range m.field.Ind {
		m.field.Ind[i] = blanks.Replace(string(m.field.Ind[i]))[0]
	}
	return m
}

func isWellFormed(f *marc.Field, text string) bool {
	for _, sub := range f.Subs {
		if !marc.IsCode(sub.Code) {
			return false
		}
	}
	return len(text) == 8 || len(text) > 9 && text[8] == '$'
}

// fits reports whether a field has the model's tag, indicators and subfields, in that order. It may have others between.
func (m *model) fits(rec *marc.Record, field int, at marcspec.Match) bool {
	f := &rec.Fields[field]
	if f.Tag != m.field.Tag {
		return false
	} else if f.Control {
		return m.value.like(rec, at, f.Value)
	}
	for i, want := range m.field.Ind {
		if want != '?' && want != f.Ind[i] {
			return false
		}
	}
	wanted := m.subs
	for i := 0; i < len(f.Subs) && len(wanted) > 0; i++ {
		if f.Subs[i].Code == wanted[0].code && wanted[0].value.like(rec, at, marc.Trim(f.Subs[i].Value)) {
			wanted = wanted[1:]
		}
	}
	return len(wanted) == 0
}

func (t template) hasWildcard() bool {
	for _, p := range t {
		if p.isText() && strings.Contains(p.text, "*") {
			return true
		}
	}
	return false
}

// like reports whether a value is as the template has it, where * in its own text stands for anything.
func (t template) like(rec *marc.Record, at marcspec.Match, value string) bool {
	switch value = marc.Composed(value); {
	case len(t) == 0:
		return value == ""
	case t[0].spec != nil:
		return !t[0].spec.Each(rec, at, func(m marcspec.Match) bool {
			rest, ok := strings.CutPrefix(value, marc.Composed(valueAt(rec, m)))
			return !ok || !t[1:].like(rec, at, rest)
		})
	}
	head, tail, isWild := strings.Cut(t[0].text, "*")
	value, ok := strings.CutPrefix(value, head)
	if !ok || !isWild {
		return ok && t[1:].like(rec, at, value)
	}
	for middle, after, more := strings.Cut(tail, "*"); more; middle, after, more = strings.Cut(tail, "*") { // the first place will do for each of these
		if _, value, ok = strings.Cut(value, middle); !ok {
			return false
		}
		tail = after
	}
	if len(t) == 1 {
		return strings.HasSuffix(value, tail)
	}
	for i := range len(value) + 1 {
		if rest, ok := strings.CutPrefix(value[i:], tail); ok && t[1:].like(rec, at, rest) {
			return true
		}
	}
	return false
}
