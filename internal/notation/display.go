package notation

import (
	"strings"

	"marcls/internal/marc"
	"marcls/internal/spec"
)

// parseDisplay reads the OCLC-style forms, such as "490 1# $a Lake notes ; $v v. 2".
func parseDisplay(rec *marc.Record, st *style) {
	open, started := line{kind: blankLine}, false
	finish := func() {
		if open.kind != blankLine {
			parseDisplayField(rec, st, open)
			open.kind = blankLine
		}
	}
	for l := range eachLine(rec.Source) {
		switch {
		case l.kind == displayField || l.kind == displayLeader || l.kind == weakField && started && st.isField(rec.Source[l.content:l.End]):
			finish()
			open, started = l, true
		case l.kind <= commentLine:
			finish()
		case l.kind < mnemonicField && (open.kind == displayField || open.kind == weakField) && !isLocalLine(rec.Text(l.Span)) &&
			!strings.HasPrefix(rec.Source[open.content:], "00"):
			open.End = l.End
		default:
			finish()
			if isLocalLine(rec.Text(l.Span)) && started {
				open = l
			} else {
				strayText(rec, l.Span)
			}
		}
	}
	finish()
}

// isField decides a line that starts with a number: "500 Includes index." is a field, "1984 edition" a wrapped line.
func (st *style) isField(text string) bool {
	return st.packed || len(text) == 3 || !marc.IsDigit(text[3]) && spec.Standard(st.kind).Field(text[:3]) != nil || text[0] == '9' && text[3] == ' '
}

// isLocalLine recognises Aleph's control fields, which have no delimiter.
func isLocalLine(text string) bool {
	return len(text) > 4 && (text[:3] == "FMT" || text[:3] == "SYS") && isSpace(text[3])
}

func parseDisplayField(rec *marc.Record, st *style, l line) {
	text := rec.Source[l.content:l.End]
	tag, tagLen := text[:3], 3
	if l.kind == displayLeader {
		if tag, tagLen = marc.LeaderTag, leaderTagLen(text); isUntaggedLeader(text) {
			tagLen = 0
		}
	}
	if rec.Skips(tag) {
		return
	}
	f := rec.AddField(tag)
	f.Span, f.TagSpan = marc.Span{Start: l.content, End: l.End}, marc.Span{Start: l.content, End: l.content + tagLen}
	if reportPasted(rec, f) {
		return
	}
	body := marc.Span{Start: f.TagSpan.End, End: l.End}
	if st.closer && strings.HasSuffix(text[tagLen:], "^") {
		body.End--
	}
	if f.Control = f.Control || isLocalLine(text) && !strings.Contains(text, "$"); f.Control {
		parseDisplayControl(rec, st, f, body)
		return
	}
	rest := rec.Text(body)
	head := rest[:headLen(rest, st.packed)]
	odd := oddIndicators(st, f, rest, body.Start)
	if odd > 0 {
		head = rest[:odd]
	}
	data := strings.TrimLeft(rest[len(head):], unseen)
	explicit := st.delimiter != "" && strings.HasPrefix(data, st.delimiter) && startsWithDelimiter(data)
	afterCode := len(st.delimiter) + 1
	spaced := !explicit || len(data) == afterCode || isSpace(data[afterCode])
	if odd == 0 {
		placeIndicators(f, head, body.Start, definitionOf(st.kind, tag, rest), st.packed, !spaced)
	}
	body.Start = body.End - len(data)
	parseDisplaySubfields(rec, st, f, body, spaced, !explicit)
}

// oddIndicators reads a head such as " 1x ", whose indicators are not both digits or
// blanks, into f and returns its length. It returns 0 if rest starts with no such head.
func oddIndicators(st *style, f *marc.Field, rest string, offset int) int {
	if len(rest) < 4 || rest[0] != ' ' || isIndicatorChar(rest[1]) && isIndicatorChar(rest[2]) || st.delimiter == "" || startsWithDelimiter(rest[1:]) {
		return 0
	}
	var g marc.Field
	n, ok := readIndicators(&g, rest[1:], offset+1)
	code, delimited := strings.CutPrefix(rest[1+n:], " "+st.delimiter)
	if !ok || !delimited || code == "" || st.delimiter != "$" && code[0] != 'a' {
		return 0
	}
	f.Ind, f.IndSpan = g.Ind, g.IndSpan
	return n + 2
}

func parseDisplayControl(rec *marc.Record, st *style, f *marc.Field, body marc.Span) {
	rest := rec.Text(body)
	value := strings.TrimLeft(rest, " \t")
	lead := rest[:len(rest)-len(value)]
	spare := min(len(lead)-1-strings.LastIndexByte(lead, '\t'), max(len(lead)-1, 0)) // spaces that may be data
	switch {
	case lead == "":
		value = strings.TrimPrefix(value, "‡")
	case f.Num == 8 && len(value) < 40 && len(value)+spare >= 40:
		value = rest[len(rest)-40:]
	case f.Num == 0 && len(value) == 19 && spare >= 5:
		value = rest[len(rest)-24:]
	case f.Num > 0 && f.Num < 5 && st.gap > 0 && spare == len(lead)-1:
		value = rest[min(st.gap, len(lead)):]
	}
	f.Data = marc.Span{Start: body.End - len(value), End: body.End}
	dropPadding(rec, f)
	if f.Num == 5 || f.Num == 8 && len(value) > 40 || f.Num == 6 && len(value) > 18 {
		full := map[int]int{6: 18, 8: 40}[f.Num]
		f.Data.End = f.Data.Start + max(full, len(strings.TrimRight(value, " \t")))
	}
	f.Value = rec.Text(f.Data)
}

func parseDisplaySubfields(rec *marc.Record, st *style, f *marc.Field, body marc.Span, spaced, implicit bool) {
	const layout = " \t\r\n"
	text := rec.Text(body)
	for at := 0; at < len(text); {
		s := rec.AddSub(f)
		data := at
		if s.Code = 'a'; at > 0 || !implicit {
			data += len(st.delimiter) + 1
			s.Code = text[data-1]
		}
		end := st.nextDelimiter(text, data, spaced, implicit)
		value := text[data:end]
		start := data + len(value) - len(strings.TrimLeft(value, layout))
		stop := max(start, data+len(strings.TrimRight(value, layout)))
		if f.Num == 10 && start < stop && data > at { // the blanks of an LCCN are part of it
			start, stop = data, end
			if spaced && text[start] == ' ' && (st.strict || !implicit) {
				start++
			}
			if spaced && end < len(text) && text[end-1] == ' ' {
				stop--
			}
		}
		if start == stop {
			start = min(data+1, end)
			stop = start
		}
		s.Mark = marc.Span{Start: body.Start + at, End: body.Start + data}
		s.Data = marc.Span{Start: body.Start + start, End: body.Start + stop}
		s.Span, s.Value = marc.Span{Start: s.Mark.Start, End: s.Data.End}, text[start:stop]
		at = end
	}
}
