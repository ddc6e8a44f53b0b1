package heading

import (
	"slices"
	"strings"

	"marcls/internal/article"
	"marcls/internal/marc"
)

// Derive returns the access points that a statement gives by LCRI 21.30L, when nothing better is known:
// one for the whole series, and before it one for each numbered series above a subseries.
func (s *Statement) Derive(language string, keepArticle bool) []Access {
	var all []Access
	h := Heading{Tag: "830", Ind: [2]byte{' ', '0'}}
	levels := s.Levels()
	for i, p := range levels {
		title := p.Title
		if a, ok := article.Find(title); ok && a.SureIn(language) && keepArticle && i == 0 && a.Count <= 9 {
			h.Ind[1] += byte(a.Count)
		} else if ok && a.SureIn(language) {
			title = a.Drop(title)
		}
		if title == "" {
			continue
		}
		if first, second, ok := twoSeries(title, p); ok && len(levels) == 1 {
			return []Access{{Heading{h.Tag, h.Ind, appendTitle(nil, first)}, p.Number}, {Heading{h.Tag, h.Ind, appendTitle(nil, second.Title)}, second.Number}}
		}
		h.Subs = appendTitle(slices.Clone(h.Subs), title)
		if p.Number != "" || i == len(levels)-1 {
			all = append(all, Access{h, s.Congress().Before(EntryNumber(p.Number))})
		}
	}
	return all
}

// twoSeries parts "Publication ... of A and no. 750 of B", whose first number is already out.
func twoSeries(title string, p Part) (first string, second Woven, ok bool) {
	stem, rest, woven := strings.Cut(title, " ... ")
	for _, and := range []string{" and ", " y ", " et ", " und ", " e "} {
		for at := strings.LastIndex(rest, and); p.Woven && woven && at >= 0; at = strings.LastIndex(rest[:at], and) {
			if w, found := FindWoven(stem + " " + rest[at+len(and):]); found && w.Start == len(stem)+1 {
				return stem + " ... " + rest[:at], w, true
			}
		}
	}
	return "", Woven{}, false
}

var sectionWords = words("series ser serie seriia reihe part section sect abt abteilung folge")

// appendTitle adds a title to a heading. A period after a whole word starts a subseries, in $n and $p.
func appendTitle(subs []marc.Subfield, title string) []marc.Subfield {
	add := func(code byte, value string) {
		if last := len(subs) - 1; last < 0 {
			code = 'a'
		} else if subs[last].Code == 'n' && code == 'p' {
			subs[last].Value += ","
		} else if !strings.HasSuffix(subs[last].Value, ".") {
			subs[last].Value += "."
		}
		subs = append(subs, marc.Subfield{Code: code, Value: value})
	}
	for title != "" {
		section := title
		title = ""
		for at, depth := 0, 0; at+2 < len(section); at++ {
			depth += strings.Count(section[at:at+1], "(") - strings.Count(section[at:at+1], ")")
			if section[at:at+2] == ". " && depth == 0 && at > 0 && !marc.IsDigit(section[at-1]) && !marc.IsLower(section[at+2]) && PeriodIsPunctuation(section[:at+1]) {
				section, title = section[:at], strings.TrimLeft(section[at+2:], " ")
				break
			}
		}
		designation, name, _ := strings.Cut(section, ", ")
		if len(subs) > 0 && isDesignation(designation) {
			if add('n', designation); name != "" {
				add('p', name)
			}
		} else {
			add('p', section)
		}
	}
	return subs
}

// isDesignation recognises "Series B", "Reihe 2" and a bare "B".
func isDesignation(text string) bool {
	list := strings.Fields(text)
	if len(list) == 2 && sectionWords[Fold(list[0])] {
		list = list[1:]
	}
	return len(list) == 1 && (len(list[0]) == 1 || romanValue(list[0]) > 0 || strings.ContainsAny(list[0], "0123456789") && len(list[0]) <= 5)
}

// Qualified returns the access point of a generic title with its body as a qualifier, which a heading needs to be
// unique. established means that the body is in the form of the record's own 110 or 710, or is a house of Congress.
func (s *Statement) Qualified(rec *marc.Record, derived []Access) (a Access, established, ok bool) {
	if len(derived) != 1 || len(derived[0].Subs) != 1 || !s.IsGeneric() {
		return a, false, false
	}
	body := s.Parts[0].Responsibility
	if s.Congress().Number != "" {
		chamber := slices.IndexFunc(chambers, func(c string) bool { return strings.Contains(body, c) })
		if chamber < 0 {
			return a, false, false
		}
		body, established = "United States. Congress. "+chambers[chamber], true
	} else if name := issuer(rec, body); name != "" {
		body, established = name, true
	}
	a = derived[0]
	a.Subs = []marc.Subfield{{Code: 'a', Value: a.Subs[0].Value + " (" + body + ")"}}
	return a, established, body != ""
}

var chambers = []string{"Senate", "House"}

// issuer returns the record's corporate heading for the body that a statement names or, if it names none, that the imprint does.
func issuer(rec *marc.Record, named string) string {
	if imprint := rec.First(260, 264); named == "" && imprint != nil {
		named = imprint.Get('b')
	}
	words := Telling(named)
	for i := range rec.Fields {
		f := &rec.Fields[i]
		if f.Num != 110 && f.Num != 710 || f.Find('t') >= 0 || f.Get('a') == "" {
			continue
		}
		h := Of(f)
		unit, _, _ := CutQualifier(h.Subs[len(h.Subs)-1].Value)
		if own := Telling(unit); len(own) > 0 && Shared(own, words) == len(own) {
			return h.Text()
		}
	}
	return ""
}
