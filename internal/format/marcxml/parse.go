// Package marcxml reads and writes MARCXML.
package marcxml

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"

	"marcls/internal/marc"
)

// XML is the marc.Notation of MARCXML.
type XML struct {
	// ASCII makes a change write other characters as references, for a file that is not in Unicode.
	ASCII bool
}

// IsText implements marc.Notation.
func (XML) IsText() bool { return false }

func unescape(raw string) string {
	if !strings.ContainsAny(raw, "&<\r") {
		return raw
	}
	var text string
	if xml.Unmarshal([]byte("<t>"+raw+"</t>"), &text) != nil {
		return "\xff"
	}
	return text
}

type parser struct {
	rec     *marc.Record
	decoder *xml.Decoder
	span    marc.Span // of the last token
}

// Parse implements marc.Notation.
func (x XML) Parse(source string, rec *marc.Record) {
	if rec.Reset(source, x); readRegular(rec) {
		rec.Finish()
	} else {
		x.parseAny(source, rec)
	}
}

func (x XML) parseAny(source string, rec *marc.Record) {
	rec.Reset(source, x)
	p := parser{rec: rec, decoder: xml.NewDecoder(strings.NewReader(source))}
	if err := p.record(); err != nil {
		cause := err.Error()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			cause = strings.Replace(syntax.Msg, "unexpected EOF", "it is cut short", 1)
		} else if errors.Is(err, io.EOF) {
			cause = "it is cut short"
		}
		if cause == "invalid UTF-8" {
			cause = "it has bytes that are not UTF-8. If the file is in another encoding, name that with --input-encoding"
		}
		rec.Damage("The record is not well-formed MARCXML: %s.", cause)
		at := min(p.span.End, len(source))
		rec.Faults[0].Span = marc.Span{Start: at, End: at}
		return
	}
	rec.Finish()
}

func (p *parser) next() (xml.Token, error) {
	token, err := p.decoder.Token()
	p.span = marc.Span{Start: p.span.End, End: int(p.decoder.InputOffset())}
	return token, err
}

// children calls visit for each element within the one just opened. Text among them is a fault.
func (p *parser) children(f *marc.Field, visit func(xml.StartElement) error) error {
	for {
		token, err := p.next()
		switch t := token.(type) {
		case xml.StartElement:
			err = visit(t)
		case xml.EndElement:
			return nil
		case xml.CharData:
			if strings.TrimSpace(string(t)) != "" {
				p.rec.Fault(marc.StrayText, f, p.span, "This text is in no field or subfield.").Lossy = true
			}
		}
		if err != nil {
			return err
		}
	}
}

func (p *parser) record() error {
	if token, err := p.next(); err != nil {
		return err
	} else if start, ok := token.(xml.StartElement); !ok || start.Name.Local != "record" {
		return errors.New("its fields are not in a record element")
	} else if len(start.Attr) > 0 {
		p.checkAttributes(nil, start)
	}
	return p.children(nil, p.field)
}

// unknown passes over an element that MARCXML does not have. The reading is in doubt if that may be a field or a part of one.
func (p *parser) unknown(f *marc.Field, e xml.StartElement) error {
	tag := p.span
	err := p.decoder.Skip()
	p.span.End = int(p.decoder.InputOffset())
	element := marc.Span{Start: tag.Start, End: p.span.End}
	if f != nil || marcWords().MatchString(p.rec.Text(element)) {
		p.rec.Fault(marc.StrayText, f, element, "MARCXML has no <%s> element here.", e.Name.Local).Lossy = true
	} else {
		p.rec.Fault(marc.ForeignData, nil, element, "<%s> is no part of MARCXML. What it holds is neither checked nor converted.", e.Name.Local)
	}
	return err
}

var marcWords = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)<([\w.-]+:)?(leader|ldr|\w*field\w*)[\s>/]|\s(tag|code|ind[12])\s*=|>\d{5}[a-z]{2}.{3}22`)
})

// checkAttributes reports those that an element should not have. One may be a known one, misspelled.
func (p *parser) checkAttributes(f *marc.Field, e xml.StartElement, known ...string) {
	has := func(attributes []xml.Attr, name string) bool {
		return slices.ContainsFunc(attributes, func(a xml.Attr) bool { return a.Name.Local == name && a.Name.Space != "xmlns" })
	}
	for i, a := range e.Attr {
		switch name := a.Name.Local; {
		case a.Name.Space == "xmlns" || name == "xmlns" || name == "id" || f == nil && (a.Name.Space != "" || name == "type" || name == "format"):
		case !slices.Contains(known, name):
			lacking := slices.ContainsFunc(known, func(name string) bool { return !has(e.Attr, name) })
			fault := p.rec.Fault(marc.ForeignData, f, p.span, "MARCXML has no attribute %q on <%s>. It is neither checked nor converted.", name, e.Name.Local)
			if lacking {
				fault.Kind, fault.Lossy = marc.StrayText, true
			}
		case has(e.Attr[:i], name):
			p.rec.Fault(marc.StrayText, f, p.span, "<%s> has the attribute %q twice.", e.Name.Local, name).Lossy = true
		}
	}
}

func (p *parser) field(e xml.StartElement) (err error) {
	if !isField(e.Name.Local) {
		return p.unknown(nil, e)
	}
	tag, tagSpan := p.attribute(e, "tag")
	if e.Name.Local == "leader" {
		tag = marc.LeaderTag
	}
	f := p.rec.AddField(tag)
	f.Span.Start, f.TagSpan = p.span.Start, tagSpan
	p.rec.CheckShape(f, e.Name.Local != "datafield", p.span)
	if f.Control {
		p.checkAttributes(f, e, []string{"tag"}[:min(tagSpan.Start, 1)]...)
		f.Value, f.Data, err = p.text()
	} else {
		p.checkAttributes(f, e, "tag", "ind1", "ind2")
		for i, name := range [...]string{"ind1", "ind2"} {
			value, span := p.attribute(e, name)
			p.rec.SetIndicator(f, i, value, span)
		}
		err = p.children(f, func(e xml.StartElement) error { return p.subfield(f, e) })
	}
	f.Span.End = p.span.End
	f.Plain = f.IsPlain()
	return err
}

func (p *parser) subfield(f *marc.Field, e xml.StartElement) (err error) {
	if e.Name.Local != "subfield" {
		return p.unknown(f, e)
	}
	code, mark := p.attribute(e, "code")
	p.checkAttributes(f, e, "code")
	s := p.rec.AddCodedSub(f, code, mark)
	s.Span.Start = p.span.Start
	s.Value, s.Data, err = p.text()
	s.Span.End = p.span.End
	return err
}

// text reads up to the end of the element just opened.
func (p *parser) text() (value string, data marc.Span, err error) {
	data.Start = p.span.End
	for {
		token, err := p.next()
		switch t := token.(type) {
		case xml.CharData:
			value += string(t)
		case xml.EndElement:
			data.End = p.span.Start
			return value, data, nil
		case xml.StartElement:
			err = fmt.Errorf("<%s> stands where only text may", t.Name.Local)
		}
		if err != nil {
			return "", data, err
		}
	}
}

// attribute returns an attribute of the start tag just read, and where its value is written.
func (p *parser) attribute(e xml.StartElement, name string) (string, marc.Span) {
	at := p.span.Start
	for _, a := range e.Attr {
		rest := p.rec.Source[at:p.span.End]
		open := strings.IndexAny(rest, `"'`) + 1
		span := marc.Span{Start: at + open, End: at + open + strings.IndexByte(rest[open:], rest[open-1])}
		if a.Name.Local == name && a.Name.Space != "xmlns" {
			return a.Value, span
		}
		at = span.End + 1
	}
	return "", marc.Span{}
}
