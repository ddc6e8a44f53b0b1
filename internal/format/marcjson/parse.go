// Package marcjson reads and writes MARC-in-JSON.
package marcjson

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"marcls/internal/marc"
)

// JSON is the marc.Notation of MARC-in-JSON.
type JSON struct{}

// IsText implements marc.Notation.
func (JSON) IsText() bool { return false }

// Edits implements marc.Notation.
func (JSON) Edits(rec *marc.Record, changes []marc.Change) ([]marc.Edit, error) {
	edits, err := marc.Markup{Separator: ",", Spelling: marc.Spelling{
		Decode: func(raw string) string {
			value, err := jsontext.AppendUnquote(nil, `"`+raw+`"`)
			if err != nil {
				return "\xff"
			}
			return string(value)
		},
		Encode: func(value string) (string, error) {
			quoted, err := jsontext.AppendQuote(nil, value)
			return string(quoted[1 : len(quoted)-1]), err
		},
	}}.Edits(rec, changes)
	return marc.Trimmed(rec.Source, edits), err
}

// mostMoved is more control fields than any record has.
const mostMoved = 100

type parser struct {
	rec     *marc.Record
	decoder *jsontext.Decoder
}

// Parse implements marc.Notation.
func (j JSON) Parse(source string, rec *marc.Record) {
	if rec.Reset(source, j); readRegular(rec) {
		rec.Finish()
	} else {
		j.parseAny(source, rec)
	}
}

func (j JSON) parseAny(source string, rec *marc.Record) {
	rec.Reset(source, j)
	p := parser{rec, jsontext.NewDecoder(strings.NewReader(source), jsontext.AllowDuplicateNames(true))}
	if err := p.record(); err != nil {
		cause := err.Error()
		if errors.Is(err, io.ErrUnexpectedEOF) {
			cause = "it is cut short"
		} else if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
			cause = syntax.Err.Error()
		}
		if strings.Contains(cause, "invalid UTF-8") {
			cause = "it has bytes that are not UTF-8. If the file is in another encoding, name that with --input-encoding"
		}
		rec.Damage("The record is not well-formed MARC-in-JSON: %s.", cause)
		rec.Faults[0].Span = marc.Span{Start: p.offset(), End: p.offset()}
		return
	}
	rec.Finish()
}

func (p *parser) offset() int { return int(p.decoder.InputOffset()) }

// each calls visit until the object or array that comes next is closed, and returns its span.
func (p *parser) each(open jsontext.Kind, visit func() error) (marc.Span, error) {
	token, err := p.decoder.ReadToken()
	if err != nil {
		return marc.Span{}, err
	} else if token.Kind() != open {
		return marc.Span{}, fmt.Errorf("%v stands where %v should", token.Kind(), open)
	}
	span := marc.Span{Start: p.offset() - 1}
	for next := p.decoder.PeekKind(); next != '}' && next != ']'; next = p.decoder.PeekKind() {
		if err := visit(); err != nil {
			return span, err
		}
	}
	_, err = p.decoder.ReadToken()
	span.End = p.offset()
	return span, err
}

// members calls visit with the name of each member of the object that comes next.
func (p *parser) members(visit func(name string, span marc.Span) error) (marc.Span, error) {
	return p.each('{', func() error {
		name, span, err := p.text()
		if err != nil {
			return err
		}
		return visit(name, span)
	})
}

// text reads a string, and gives its span without the quotes.
func (p *parser) text() (string, marc.Span, error) {
	raw, err := p.decoder.ReadValue()
	if err != nil {
		return "", marc.Span{}, err
	} else if raw.Kind() != '"' {
		return "", marc.Span{}, fmt.Errorf("%v stands where a string should", raw.Kind())
	}
	span := marc.Span{Start: p.offset() - len(raw) + 1, End: p.offset() - 1}
	if !slices.Contains(raw, '\\') {
		return p.rec.Text(span), span, nil
	}
	value, err := jsontext.AppendUnquote(nil, raw)
	return string(value), span, err
}

func (p *parser) record() error {
	rec := p.rec
	rec.AddField(marc.LeaderTag) // first, wherever it is written
	_, err := p.members(func(name string, where marc.Span) (err error) {
		switch leader := &rec.Fields[0]; {
		case name == "leader" && leader.Span.End > 0:
			return errors.New("it has two leaders")
		case name == "leader":
			leader.Value, leader.Data, err = p.leader()
			leader.Span, leader.Plain = leader.Data, leader.IsPlain()
		case name == "fields":
			_, err = p.each('[', p.field)
		case isList(name, "controlfield"), isList(name, "datafield"):
			control, before := isList(name, "controlfield"), len(rec.Fields)
			err = p.list(func() error { return p.listedField(control) })
			for i := before; control && before > 1 && i < min(len(rec.Fields), before+mostMoved); i++ { // the order of members means nothing
				rec.Move(i, 1+i-before)
			}
		default:
			err = p.foreign(name, where)
		}
		return err
	})
	if at := slices.IndexFunc(rec.Faults, func(f marc.Fault) bool { return f.Kind == marc.ForeignData }); at >= 0 && len(rec.Fields) == 1 {
		rec.Faults[at].Kind, rec.Faults[at].Lossy = marc.StrayText, true // the fields are in there, in some shape of their own
	}
	if err == nil && rec.Fields[0].Span.End == 0 { // there was no leader
		rec.Fields = slices.Delete(rec.Fields, 0, 1)
		for i := range rec.Fields {
			rec.Fields[i].Index = i
		}
		for i := range rec.Faults {
			rec.Faults[i].Field = max(rec.Faults[i].Field-1, -1)
		}
	}
	return err
}

// foreign passes over a member that is not MARC. The reading is in doubt if that may hold fields.
func (p *parser) foreign(name string, where marc.Span) error {
	raw, err := p.decoder.ReadValue()
	if strings.Contains(name, "xmlns") || strings.HasSuffix(name, "schemaLocation") || strings.TrimPrefix(name, "@") == "type" && isRecordType(string(raw)) {
		return err // MARCXML has these
	}
	span := marc.Span{Start: where.Start - 1, End: max(p.offset(), where.End)}
	fault := p.rec.Fault(marc.ForeignData, nil, span, "The member %q is no part of a MARC record. It is neither checked nor converted.", name)
	if len(name) == 3 && marc.AllDigits(name) || isMARCKey(strings.ToLower(name)) || hasMARCKey(string(raw)) {
		fault.Kind, fault.Lossy = marc.StrayText, true
	}
	return err
}

func isRecordType(quoted string) bool {
	return slices.Contains([]string{`"bibliographic"`, `"authority"`, `"holdings"`}, strings.ToLower(quoted))
}

func (p *parser) field() error {
	if rest := p.rec.Source[p.offset():]; startsListed(rest) {
		return p.listedField(false)
	}
	var f *marc.Field
	span, err := p.members(func(tag string, span marc.Span) (err error) {
		if f != nil {
			return errors.New("one field has two tags")
		}
		f = p.rec.AddField(tag)
		f.TagSpan = span
		if p.rec.CheckShape(f, p.decoder.PeekKind() == '"', span); f.Control {
			f.Value, f.Data, err = p.text()
			return err
		}
		_, err = p.members(func(name string, span marc.Span) error { return p.fieldPart(f, name, span) })
		return err
	})
	if f != nil {
		f.Span, f.Plain = span, f.IsPlain()
	}
	return err
}

func (p *parser) fieldPart(f *marc.Field, name string, where marc.Span) error {
	switch name {
	case "ind1", "ind2":
		return p.indicator(f, int(name[3]-'1'))
	case "subfields":
		_, err := p.each('[', func() error { return p.subfield(f) })
		return err
	}
	return p.unknown(f, name, where)
}

func (p *parser) indicator(f *marc.Field, which int) error {
	if f.IndSpan[which].End > 0 {
		return errors.New("one field has an indicator twice")
	}
	value, span, err := p.text()
	p.rec.SetIndicator(f, which, value, span)
	return err
}

// unknown passes over a member that no field has.
func (p *parser) unknown(f *marc.Field, name string, where marc.Span) error {
	err := p.decoder.SkipValue()
	p.rec.Fault(marc.StrayText, f, marc.Span{Start: where.Start, End: max(p.offset(), where.End)}, "A field in MARC-in-JSON has no member called %q.", name).Lossy = true
	return err
}

func (p *parser) subfield(f *marc.Field) error {
	var s *marc.Subfield
	span, err := p.members(func(code string, mark marc.Span) (err error) {
		if s != nil {
			return errors.New("one subfield has two codes")
		}
		s = p.rec.AddCodedSub(f, code, mark)
		s.Value, s.Data, err = p.text()
		return err
	})
	if s != nil {
		s.Span = span
	}
	return err
}
