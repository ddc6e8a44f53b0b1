package explain

import (
	"cmp"
	"slices"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/report"
	"marcls/internal/spec"
)

var ordinals = [2]string{"First", "Second"}

func (p *Page) fieldHead(def *spec.Field) {
	p.para(p.strong(def.Tag+" "+def.Name), repeatability(def.Repeatable, def.Required))
	if def.Obsolete && !def.Local {
		p.para(p.strong("Obsolete."), p.text(strings.TrimSuffix(" Use "+def.Replacement+".", " Use .")))
	} else if def.Local {
		p.para("A local field: marcls checks it only if you define it in .marcls.toml.")
	}
	p.para(p.text(def.Guide))
}

func (p *Page) fieldBody(defs *spec.Format, def *spec.Field, f *marc.Field) {
	for i := range def.Ind {
		if in := &def.Ind[i]; in.Name != "" && (len(def.Subs) > 0 || len(in.Values) > 0) {
			p.item(p.text(ordinals[i]+" indicator"), p.indicatorSummary(in, f, i))
		}
	}
	var subs []string
	for i := range def.Subs {
		if s := &def.Subs[i]; !s.Obsolete && s.Name != "Same as associated field" && s.Name != "Foreign MARC subfield" {
			subs = append(subs, p.data("$"+string(s.Code))+" "+p.text(s.Name)+map[bool]string{true: " (R)"}[s.Repeatable])
		}
	}
	p.para(strings.Join(subs, " · "))
	p.notes(defs, def)
}

func (p *Page) indicatorSummary(in *spec.Indicator, f *marc.Field, which int) string {
	switch current := in.Current(); {
	case current == " ":
		return ": undefined, so blank"
	case current == "" || current == "0123456789":
		return ": " + p.text(in.Name)
	}
	var values []string
	for i := range in.Values {
		if v := &in.Values[i]; f != nil && f.Ind[which] == v.Code[0] {
			values = append(values, p.data(spec.Show(v.Code))+" "+p.strong(v.Name+obsolescence(v.Obsolete, v.Replacement))+" ← here")
		} else if !v.Obsolete {
			values = append(values, p.data(spec.Show(v.Code))+" "+p.text(v.Name))
		}
	}
	return ", " + p.text(in.Name) + ": " + strings.Join(values, "; ")
}

// notes adds what closes every page about a field.
func (p *Page) notes(defs *spec.Format, def *spec.Field) {
	p.labelled("Input conventions", def.Convention)
	p.labelled("History", def.History)
	if def.Example != "" {
		p.para(p.strong("Example:"))
		p.example(def.Example)
	}
	if def.Source == "oclc" {
		p.link("OCLC's documentation", defs.URL(def))
	} else {
		p.link("LC's page on "+def.Tag, defs.URL(def))
	}
}

// Indicator describes indicator 0 or 1, with the present value marked. A value of 0 means none.
func (p *Page) Indicator(def *spec.Field, which int, present byte) {
	in := &def.Ind[which]
	p.para(p.strong(def.Tag+" "+strings.ToLower(ordinals[which])+" indicator: "+cmp.Or(in.Name, "Not defined")), " in ", p.text(def.Name), repeatability(def.Repeatable, false))
	for i := range in.Values {
		v := &in.Values[i]
		if here := v.Code[0] == present; here || !v.Obsolete && (def.Nonfiling != which+1 || v.Code == "0") {
			p.choice(v, here)
		}
	}
	if def.Nonfiling == which+1 {
		p.para("The number, from 0 to 9, of the characters to skip in filing: an initial article, and the spaces and punctuation around it.")
	}
	if present != 0 && len(in.Values) > 0 && in.Value(present) == nil {
		p.para("The value here, ", p.data(spec.Describe(present)), ", is not defined.")
	}
	p.para(p.text(in.Note))
}

// Subfield describes a subfield code.
func (p *Page) Subfield(def *spec.Field, code byte) {
	sub, label := def.Sub(code), def.Tag+" $"+report.Printable(string(code))
	switch {
	case sub != nil:
		p.para(p.strong(label+" "+sub.Name+obsolescence(sub.Obsolete, sub.Replacement)), repeatability(sub.Repeatable, sub.Required), " in ", p.text(def.Name))
		p.para(p.text(cmp.Or(sub.Note, controlSubfields[sub.Name])))
	case code == '9':
		p.para(p.strong(label), " is for local use.")
	default:
		p.para(p.strong(label), " is not defined in ", p.text(def.Name), ".")
	}
}

var controlSubfields = map[string]string{
	"Linkage":                        "Ties this field to the same one in another script: the other field's tag and a shared number, as in 880-01. It comes first.",
	"Field link and sequence number": "Ties together the fields of this record that have the same number here.",
	"Materials specified":            "The part of the resource to which the field applies.",
}

// Layout lists the positions of a coded field. value is the field in a record, or "".
func (p *Page) Layout(layout *spec.Layout, value string) {
	if layout.Material != "" {
		p.para(p.strong("For " + layout.Material + ":"))
	}
	for _, pos := range layout.Positions {
		if pos.End <= len(value) && marc.IsASCII(value) && !pos.Undefined {
			p.item(pos.Label(), " ", p.text(pos.Name), ": ", p.spelled(pos, value[pos.Start:pos.End]))
		} else if value == "" {
			p.item(pos.Label(), " ", p.text(pos.Name), p.allCodes(pos))
		}
	}
}

func (p *Page) allCodes(pos *spec.Position) string {
	var codes []string
	for _, c := range pos.Codes {
		if !c.Obsolete && !pos.Free && c.Code[0] != '|' {
			codes = append(codes, p.data(spec.Show(c.Code))+" "+p.text(c.Name))
		}
	}
	return strings.TrimSuffix(": "+strings.Join(codes, "; "), ": ")
}

// codesIn returns the definitions of the codes that a position holds. An undefined one is nil.
func codesIn(pos *spec.Position, value string) []*spec.Code {
	var codes []*spec.Code
	for at, width := 0, pos.Width(); at < len(value) && !pos.Free && !pos.Undefined; at += width {
		piece := value[at : at+width]
		if code := pos.Code(piece); piece != " " || at == 0 { // later blanks are padding
			if code == nil && strings.Trim(piece, "|") == "" {
				code = &spec.Code{Code: piece, Name: "No attempt to code"}
			}
			codes = append(codes, code)
		}
	}
	return slices.CompactFunc(codes, func(a, b *spec.Code) bool { return a == b || a != nil && b != nil && *a == *b })
}

// spelled gives the value of a position, and what it means.
func (p *Page) spelled(pos *spec.Position, value string) string {
	var names []string
	for _, code := range codesIn(pos, value) {
		if code == nil {
			names = append(names, "not a defined code")
		} else {
			names = append(names, code.Name+obsolescence(code.Obsolete, code.Replacement))
		}
	}
	return strings.TrimSpace(p.data(spec.Show(value)) + " " + p.text(strings.Join(names, "; ")))
}

// Position describes one position of a coded field. value is what the record has there, or "".
func (p *Page) Position(defs *spec.Format, layout *spec.Layout, pos *spec.Position, value string) {
	name := strings.Replace(layout.Tag, marc.LeaderTag, "Leader", 1)
	p.para(p.strong(name+"/"+pos.Label()+" "+pos.Name), strings.TrimSuffix(" ("+layout.Material+")", " ()"))
	if value != "" {
		p.para("Here: ", p.spelled(pos, value))
	}
	if pos.Former != "" && pos.Undefined {
		p.para("Leave it blank. It once held: ", p.text(pos.Former), ".")
	}
	present := codesIn(pos, value)
	for i := range pos.Codes {
		if c := &pos.Codes[i]; !c.Obsolete || slices.Contains(present, c) {
			p.choice(c, slices.Contains(present, c))
		}
	}
	p.link("LC's page on "+name, defs.URL(defs.Field(layout.Tag)))
}
