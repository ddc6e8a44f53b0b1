package notation

import (
	"strings"
	"sync"

	"marcls/internal/format/mnemonic"
	"marcls/internal/marc"
	"marcls/internal/textline"
)

// Excerpt returns the text in which to show a span of a record, and the span's place in it.
// That is the span's own line if the record is text, else its field as mnemonic text.
func Excerpt(rec *marc.Record, f *marc.Field, span marc.Span) (string, marc.Span) {
	if rec.Notation.IsText() {
		start := textline.Start(rec.Source, span.Start)
		end, _ := textline.End(rec.Source[start:])
		return rec.Source[start : start+end], marc.Span{Start: span.Start - start, End: min(span.End-start, end)}
	}
	if f == nil {
		return "", marc.Span{}
	}
	var b strings.Builder
	b.Grow(f.Span.Len() + 16)
	place := marc.Span{Start: -1}
	// add writes one part of the field, and takes into place what the span covers of it.
	add := func(source marc.Span, value string, write func(string) string) {
		if source.Len() > 0 && span.Start < source.End && span.End > source.Start || span == source {
			part := marc.MapSpan(rec.Text(source), value, max(span.Start-source.Start, 0), min(span.End, source.End)-source.Start)
			if place.Start < 0 {
				place.Start = b.Len() + len(write(value[:part.Start]))
			}
			place.End = b.Len() + len(write(value[:part.End]))
		}
		b.WriteString(write(value))
	}
	same := func(s string) string { return s }
	escape := mnemonic.FromUnicode
	if f.Plain {
		escape = same
	}
	b.WriteByte('=')
	add(f.TagSpan, f.Tag, same)
	b.WriteString("  ")
	if f.Control {
		add(f.Data, f.Value, func(s string) string { return strings.ReplaceAll(s, " ", mnemonicBlank(f)) })
	} else {
		for i, ind := range f.Ind {
			if ind != marc.NoIndicator {
				add(f.IndSpan[i], indicatorText(ind), same)
			}
		}
		for i := range f.Subs {
			s := &f.Subs[i]
			add(s.Mark, markTexts()[s.Code], same)
			add(s.Data, s.Value, escape)
		}
	}
	if place.Start < 0 {
		place = marc.Span{Start: 1, End: 4}
	}
	return b.String(), place
}

func indicatorText(indicator byte) string {
	if indicator == ' ' {
		return `\`
	}
	return string([]byte{indicator})
}

var markTexts = sync.OnceValue(func() *[256]string {
	texts := new([256]string)
	for code := range texts {
		texts[code] = string(appendMark(nil, byte(code)))
	}
	return texts
})

// Line returns a field as text: as it is written if the record is text, else as mnemonic text.
func Line(rec *marc.Record, f *marc.Field) string {
	if rec.Notation.IsText() {
		return rec.Text(f.Span)
	}
	text, _ := Excerpt(rec, f, marc.Span{})
	return text
}
