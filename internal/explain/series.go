package explain

import (
	"strings"

	"marcls/internal/authority"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/spec/article"
)

// series adds what is particular to a series field: how it displays, its authority record, and the practice that applies.
func (h hover) series() {
	var view heading.View
	view.Read(h.rec)
	s, e := view.StatementOf(h.f), view.EntryOf(h.f)
	var statements, entries []*marc.Field
	switch {
	case s != nil:
		statements = append(statements, h.f)
		for _, pair := range s.Entries {
			entries = append(entries, pair.Entry.Field)
		}
		if h.f.As != 490 {
			entries = append(entries, h.f)
		}
	case e != nil:
		entries = append(entries, h.f)
		for _, pair := range e.Statements {
			statements = append(statements, pair.Statement.Field)
		}
	}
	for _, f := range statements {
		h.item("Statement displays as ", h.data("("+display(f, "")+")"))
	}
	for _, f := range entries {
		text := strings.TrimRight(display(f, "xy"), " ,;")
		if !heading.IsClosed(text) {
			text += "."
		}
		h.item("Tracing displays as ", h.data("Series: "+text))
	}
	if series := h.options.Authorities.ForField(&view, h.f); series != nil {
		h.authority(series)
	} else {
		h.heading()
	}
	h.labelled("Practice ("+h.options.Profile+" profile)", h.practice(s, e))
}

// display joins what a catalog shows of a field, less the subfields in skip.
func display(f *marc.Field, skip string) string {
	var parts []string
	for _, s := range f.Subs {
		value := marc.Trim(s.Value)
		switch last := len(parts) - 1; {
		case !heading.IsText(s.Code) && s.Code != '3' || value == "":
		case strings.IndexByte(skip, s.Code) >= 0:
			if last >= 0 && strings.HasSuffix(parts[last], ",") { // what followed the ISSN now follows the title
				parts[last] = strings.TrimSuffix(parts[last], ",") + value[len(heading.Bare(value)):]
			}
		case s.Code == 'x':
			parts = append(parts, "ISSN "+value)
		default:
			parts = append(parts, value)
		}
	}
	return strings.Join(parts, " ")
}

var decisionWords = map[string]map[string]string{
	"644": {"f": "analyzed in full", "p": "analyzed in part", "n": "not analyzed"},
	"645": {"t": "traced", "n": "not traced"},
	"646": {"s": "classed separately", "c": "classed as a collection", "m": "classed with the main series"},
}

func (h hover) authority(series *authority.Series) {
	h.para(h.strong("Authority record"), " ", h.data(series.ID), ": ", h.data(series.Tag+" "+series.Text()))
	if series.IsPhrase() {
		h.item("A series-like phrase: give it in a quoted note, if at all, and do not trace it (008/12)")
	}
	for _, tag := range []string{"642", "644", "645", "646"} {
		value, whose := series.Decision(tag, h.options.Institution)
		source := " (" + tag + strings.TrimSuffix(", "+h.data(whose), ", ") + ")"
		switch {
		case value == "" && whose != "":
			h.item("The decision differs from volume to volume", source)
		case tag == "642" && value != "":
			h.item("Numbered like ", h.data(value), source)
		case decisionWords[tag][value] != "":
			h.item(article.Capitalize(decisionWords[tag][value]), source)
		}
	}
	if w := series.Whole(); w != nil {
		h.references(&w.Record, h.options.Authorities)
	}
}

// practices gives each profile's view of a statement, an entry and a 440.
var practices = map[string][3]string{
	"pcc": {"Tracing is optional. If you trace, follow the authority record, and give an 8XX even when it reads the same as the 490.",
		"Use the heading of the series authority record, and justify it with a 490 1# or a note.",
		"Do not enter a new one, and flip any in a record that you edit."},
	"conser": {"A 490 0# is required when there is no 8XX. With an 8XX, the 490 is optional. Give the issues covered in $3.",
		"An 8XX needs no 490 or note. Give the issues covered in $3, here or in the 490.",
		"You may flip it to an 830 alone."},
	"lc": {"Since June 2006 LC gives series in 490 0# and does not trace them. It passes through the tracings of copy.",
		"LC adds no series entries, and leaves those of copy as they are.",
		"LC leaves the series fields of existing records as they are."},
	"copy": {"Accept what the copy has unless it is wrong. Whether to trace follows the 645 of the authority record.",
		"Accept the copy's heading unless the authority record has another. $v follows its 642.",
		"Leave it, unless the series needs an edit anyway; then flip it."},
}

// practice returns the profile's view of the field, and what LCRI 21.30L says about its particulars.
func (h hover) practice(s *heading.Statement, e *heading.Entry) string {
	views := practices[h.options.Profile]
	text := views[0]
	if e != nil {
		if text = views[1]; len(e.Statements) > 0 {
			s = e.Statements[0].Statement
		}
	} else if h.f.As == 440 {
		text = views[2]
	} else if h.f.As != 490 {
		text = "Do not enter a new one. Convert it to a 490 1# and an 8XX."
	}
	if s == nil || len(s.Parts) == 0 || h.options.Profile == "lc" {
		return text
	}
	levels, number := s.Levels(), s.Number()
	for _, point := range []struct {
		applies bool
		text    string
	}{
		{len(levels) > 1 && levels[0].Number != "", "A numbered main series with a subseries takes two entries: one for the main series, and one for both."},
		{len(levels) < len(s.Parts) || heading.ExtraAt(s.Field.Get('a')) >= 0, "The heading leaves out parallel titles, other title information and responsibility."},
		{s.IsGeneric(), "A generic title needs its issuing body, as a qualifier or as a name before it."},
		{levels[0].Woven, "Numbering inside the title moves to the $v of the 8XX."},
		{strings.Contains(number, "[i.e"), "The 8XX gives only the corrected number."},
		{strings.Contains(number, " = "), "The 8XX gives only the system of numbering that the authority record uses."},
		{s.Congress().Session != "", "The $v of the 8XX begins with the Congress."},
	} {
		if point.applies {
			text += " " + point.text
		}
	}
	return text
}
