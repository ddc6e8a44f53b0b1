package marcjson

import (
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"

	"marcls/internal/marc"
)

// regular reads a record that is written as nearly all are: MARC-in-JSON's own members, each once. It gives up at anything
// else, sound or not, and leaves that to the general parser. A fuzz test holds the two to the same result.
type regular struct {
	rec    *marc.Record
	source string
	at     int
	failed bool
}

func readRegular(rec *marc.Record) bool {
	r := regular{rec: rec, source: rec.Source}
	rec.AddField(marc.LeaderTag)
	hasFields := false
	for more := r.need('{'); more; more = r.take(',') {
		switch name, _ := r.key(); {
		case name == "leader" && rec.Fields[0].Span.End == 0:
			leader := &rec.Fields[0]
			leader.Value, leader.Data, leader.Plain = r.text()
			leader.Span = leader.Data
		case name == "fields" && !hasFields:
			for next := r.need('['); next; next = r.take(',') {
				r.field()
			}
			hasFields = r.need(']')
		default:
			return false
		}
	}
	return r.need('}') && rec.Fields[0].Span.End > 0 && len(rec.Faults) == 0
}

// take passes over white space, and over a sign if it comes next.
func (r *regular) take(sign byte) bool {
	source, at := r.source, r.at
	for at < len(source) && source[at] <= ' ' && (source[at] == ' ' || source[at] == '\n' || source[at] == '\t' || source[at] == '\r') {
		at++
	}
	if r.at = at; r.failed || at == len(source) || source[at] != sign {
		return false
	}
	r.at++
	return true
}

func (r *regular) need(sign byte) bool {
	r.failed = !r.take(sign)
	return !r.failed
}

func (r *regular) key() (string, marc.Span) {
	name, span, _ := r.text()
	r.need(':')
	return name, span
}

// ordinary marks the bytes that stand for themselves, and leave a field Plain.
var ordinary = func() (set [256]bool) {
	for b := ' '; b < '{'; b++ {
		set[b] = !strings.ContainsRune(`"\$`, b)
	}
	return set
}()

func (r *regular) text() (value string, span marc.Span, plain bool) {
	if !r.need('"') {
		return "", span, false
	}
	source, start, end := r.source, r.at, r.at
	for end < len(source) && ordinary[source[end]] {
		end++
	}
	if end < len(source) && source[end] == '"' {
		r.at = end + 1
		return source[start:end], marc.Span{Start: start, End: end}, true
	}
	if r.at = skipString(source, start-1); r.at < 0 || source[r.at-1] != '"' {
		r.at, r.failed = end, true
		return "", span, false
	}
	value = source[start : r.at-1]
	if strings.ContainsFunc(value, func(c rune) bool { return c < ' ' || c == '\\' || c == utf8.RuneError }) {
		unquoted, err := jsontext.AppendUnquote(nil, source[start-1:r.at])
		value, r.failed = string(unquoted), err != nil
	}
	return value, marc.Span{Start: start, End: r.at - 1}, marc.IsPlain(value)
}

func (r *regular) field() {
	r.need('{')
	start := r.at - 1
	tag, span := r.key()
	if r.failed = r.failed || tag == "tag"; r.failed {
		return
	}
	f := r.rec.AddField(tag)
	f.TagSpan, f.Plain = span, true
	isData := r.take('{')
	if r.rec.CheckShape(f, !isData, span); !isData {
		f.Value, f.Data, f.Plain = r.text()
	}
	for more := isData; more; more = r.take(',') {
		switch name, _ := r.key(); {
		case (name == "ind1" || name == "ind2") && f.IndSpan[name[3]-'1'].End == 0:
			value, span, _ := r.text()
			r.rec.SetIndicator(f, int(name[3]-'1'), value, span)
		case name == "subfields":
			r.subfields(f)
		default:
			r.failed = true
		}
	}
	if isData {
		r.need('}')
	}
	r.need('}')
	f.Span = marc.Span{Start: start, End: r.at}
}

func (r *regular) subfields(f *marc.Field) {
	for more := r.need('['); more && r.need('{'); more = r.take(',') {
		start := r.at - 1
		code, mark := r.key()
		s := r.rec.AddCodedSub(f, code, mark)
		var plain bool
		s.Value, s.Data, plain = r.text()
		r.need('}')
		s.Span, f.Plain = marc.Span{Start: start, End: r.at}, f.Plain && plain
	}
	r.need(']')
}
