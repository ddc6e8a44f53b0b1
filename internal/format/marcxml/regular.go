package marcxml

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"marcls/internal/marc"
)

// regular reads a record that is written as nearly all are: MARCXML's own elements and attributes, and nothing but white space
// between them. It gives up at anything else, sound or not, and leaves that to encoding/xml, which is many times slower.
// The faster tokenizers do not check that XML is well formed. A fuzz test holds this to the same result as encoding/xml.
type regular struct {
	rec    *marc.Record
	source string
	at     int
	prefix string
}

func readRegular(rec *marc.Record) bool {
	r := regular{rec: rec, source: rec.Source}
	end := strings.IndexAny(r.source[:min(len(r.source), 64)], " \t\r\n>")
	if end < 0 || r.source[0] != '<' {
		return false
	} else if r.prefix = strings.TrimSuffix(r.source[1:end], "record"); r.prefix != "" && !isName(strings.TrimSuffix(r.prefix, ":")) || !r.open("record") {
		return false
	} else if r.prefix != "" && r.prefix[len(r.prefix)-1] != ':' {
		return false
	}
	for !r.take(">") {
		name, _, ok := r.attribute()
		if !ok || name != "xmlns" && name != "type" && name != "id" && name != "xsi:schemaLocation" && !(strings.HasPrefix(name, "xmlns:") && isName(name[6:])) {
			return false
		}
	}
	for r.skipSpace(); !r.close("record"); r.skipSpace() {
		if !r.field() {
			return false
		}
	}
	return true
}

func isName(name string) bool {
	for i := range len(name) {
		if c := name[i]; !marc.IsLetter(c) && (i == 0 || !marc.IsDigit(c)) {
			return false
		}
	}
	return name != ""
}

func (r *regular) take(text string) bool {
	if !strings.HasPrefix(r.source[r.at:], text) {
		return false
	}
	r.at += len(text)
	return true
}

func (r *regular) skipSpace() {
	source, at := r.source, r.at
	for at < len(source) && (source[at] == ' ' || source[at] == '\n' || source[at] == '\t' || source[at] == '\r') {
		at++
	}
	r.at = at
}

// open passes over the start of a tag, up to its attributes.
func (r *regular) open(name string) bool {
	start := r.at
	if r.take("<") && (r.prefix == "" || r.take(r.prefix)) && r.take(name) {
		return true
	}
	r.at = start
	return false
}

func (r *regular) close(name string) bool {
	start := r.at
	if r.take("</") && (r.prefix == "" || r.take(r.prefix)) && r.take(name) && r.take(">") {
		return true
	}
	r.at = start
	return false
}

// attribute reads one after some space, if its value is printable ASCII with no reference in it.
func (r *regular) attribute() (name string, value marc.Span, ok bool) {
	before := r.at
	r.skipSpace()
	rest := r.source[r.at:]
	equals := 0
	for equals < len(rest) && rest[equals] != '=' {
		equals++
	}
	if r.at == before || equals+2 >= len(rest) || rest[equals+1] != '"' && rest[equals+1] != '\'' {
		return "", value, false
	}
	for end := equals + 2; end < len(rest) && rest[end] >= ' ' && rest[end] < 0x7f && rest[end] != '<' && rest[end] != '&'; end++ {
		if rest[end] == rest[equals+1] {
			value, r.at = marc.Span{Start: r.at + equals + 2, End: r.at + end}, r.at+end+1
			return rest[:equals], value, true
		}
	}
	return "", value, false
}

func (r *regular) field() bool {
	start, name := r.at, "datafield"
	switch {
	case r.open(name):
	case r.open("controlfield"):
		name = "controlfield"
	case r.open("leader"):
		name = "leader"
	default:
		return false
	}
	var tag marc.Span
	var indicators [2]marc.Span
	for !r.take(">") {
		switch attribute, value, ok := r.attribute(); {
		case !ok:
			return false
		case attribute == "tag" && tag.End == 0 && value.Len() == 3 && name != "leader":
			tag = value
		case (attribute == "ind1" || attribute == "ind2") && name == "datafield" && value.Len() == 1 && indicators[attribute[3]-'1'].End == 0:
			indicators[attribute[3]-'1'] = value
		default:
			return false
		}
	}
	text := marc.LeaderTag
	if name != "leader" {
		text = r.rec.Text(tag)
	}
	f := r.rec.AddField(text)
	f.Span.Start, f.TagSpan, f.IndSpan = start, tag, indicators
	if f.Num < 0 || f.Control == (name == "datafield") { // CheckShape has the rules for these
		if r.rec.CheckShape(f, name != "datafield", tag); len(r.rec.Faults) > 0 {
			return false
		}
	}
	var ok bool
	if f.Control {
		f.Value, f.Data, f.Plain, ok = r.text()
	} else {
		ok = r.subfields(f)
	}
	ok = ok && r.close(name)
	f.Span.End = r.at
	return ok
}

func (r *regular) subfields(f *marc.Field) bool {
	for i, span := range f.IndSpan {
		if span.End > 0 {
			f.Ind[i] = r.source[span.Start]
		}
	}
	for f.Plain = true; ; {
		r.skipSpace()
		start := r.at
		if !r.open("subfield") {
			return true
		}
		mark := marc.Span{Start: r.at + 7, End: r.at + 8}
		if rest := r.source[r.at:]; len(rest) > 10 && rest[:7] == ` code="` && marc.IsCode(rest[7]) && rest[8:10] == `">` {
			r.at += 10
		} else if name, value, ok := r.attribute(); ok && name == "code" && value.Len() == 1 && r.take(">") {
			mark = value
		} else {
			return false
		}
		value, data, plain, ok := r.text()
		if !ok || !r.close("subfield") {
			return false
		}
		*r.rec.AddSub(f) = marc.Subfield{Code: r.source[mark.Start], Value: value, Span: marc.Span{Start: start, End: r.at}, Mark: mark, Data: data}
		f.Plain = f.Plain && plain
	}
}

// ordinary marks the bytes that stand for themselves, and leave a field Plain.
var ordinary = func() (set [256]bool) {
	for b := ' '; b < '{'; b++ {
		set[b] = !strings.ContainsRune("<>&$", b)
	}
	return set
}()

// text reads up to the next tag.
func (r *regular) text() (value string, data marc.Span, plain, ok bool) {
	source, end := r.source, r.at
	for end < len(source) && ordinary[source[end]] {
		end++
	}
	more := 0
	if end == len(source) || source[end] != '<' {
		if more = strings.IndexByte(source[end:], '<'); more < 0 {
			return "", data, false, false
		}
	}
	data, r.at = marc.Span{Start: r.at, End: end + more}, end+more
	if value = source[data.Start:data.End]; more == 0 {
		return value, data, true, true
	}
	value, ok = characters(value)
	return value, data, marc.IsPlain(value), ok
}

var entities = map[string]rune{"amp": '&', "lt": '<', "gt": '>', "quot": '"', "apos": '\''}

// characters resolves the references in some text. It reports false for a carriage return, and for all that XML does not allow.
func characters(raw string) (value string, ok bool) {
	if !utf8.ValidString(raw) || strings.Contains(raw, "]]>") {
		return "", false
	}
	for i := range len(raw) {
		if b := raw[i]; b < ' ' && b != '\n' && b != '\t' || b == 0xef && raw[i+1] == 0xbf && raw[i+2] >= 0xbe {
			return "", false
		}
	}
	before, rest, found := strings.Cut(raw, "&")
	if !found {
		return raw, true
	}
	text := append(make([]byte, 0, len(raw)), before...)
	for found {
		name, after, closed := strings.Cut(rest, ";")
		char := entities[name]
		if number, isNumber := strings.CutPrefix(name, "#"); isNumber {
			digits, isHex := strings.CutPrefix(number, "x")
			n, _ := strconv.ParseUint(digits, map[bool]int{false: 10, true: 16}[isHex], 21)
			char = rune(n)
		}
		if !closed || char < ' ' || char == 0xfffe || char == 0xffff || !utf8.ValidRune(char) {
			return "", false
		}
		before, rest, found = strings.Cut(after, "&")
		text = append(utf8.AppendRune(text, char), before...)
	}
	return string(text), true
}
