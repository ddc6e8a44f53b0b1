package authority

import (
	"slices"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/spec"
	"marcls/internal/spec/stdnum"
)

// Series is what one series authority record decides.
type Series struct {
	heading.Heading
	ID       string // the LCCN, else the 001
	Type     byte   // 008/12
	Numbered byte   // 008/13
	ISSNs    []string
	Origin

	decisions []decision
}

// decision is a 642, 644, 645 or 646.
type decision struct {
	tag, value   string
	institutions []string
}

// IsPhrase reports whether the record is for a series-like phrase, which is never traced.
func (s *Series) IsPhrase() bool { return s.Type == 'c' }

// Decision returns the $a of the 642, 644, 645 or 646 that counts, and whose it is: the library's
// own, else the national one, else LC's. It gives "" where the decision differs from volume to volume.
func (s *Series) Decision(tag, institution string) (value, whose string) {
	for _, code := range []string{institution, "DPCC", "DLC"} {
		for _, d := range s.decisions {
			if d.tag != tag || !slices.ContainsFunc(d.institutions, func(c string) bool { return strings.EqualFold(c, code) }) {
				continue
			} else if whose == "" {
				value, whose = d.value, code
			} else if d.value != value {
				return "", code
			}
		}
		if whose != "" {
			return value, whose
		}
	}
	if tag == "642" { // the form of numbering is a fact about the series, whoever recorded it
		if i := slices.IndexFunc(s.decisions, func(d decision) bool { return d.tag == tag }); i >= 0 {
			return s.decisions[i].value, strings.Join(s.decisions[i].institutions, ", ")
		}
	}
	return "", ""
}

// Untraced reports whether the series is to have no 8XX.
func (s *Series) Untraced(institution string) bool {
	tracing, _ := s.Decision("645", institution)
	return s.IsPhrase() || tracing == "n"
}

// Access returns the access point for a volume, with its numbering in the form of the 642.
func (s *Series) Access(number, institution string) heading.Access {
	if example, _ := s.Decision("642", institution); example != "" && number != "" {
		number = heading.InForm(number, example)
	}
	return heading.Access{Heading: s.Heading, Number: number}
}

// SeriesOf returns what a record decides of a series. It returns nil unless its heading is a title, or a name and a title.
func SeriesOf(rec *marc.Record) *Series {
	main := rec.First(100, 110, 111, 130)
	if rec.Kind != spec.Authority || main == nil || main.Num != 130 && main.Find('t') < 0 {
		return nil
	}
	own := *main
	own.Ind = [2]byte{max(main.Ind[0], ' '), max(main.Ind[1], ' ')} // no control character is packed
	s := &Series{Heading: heading.Of(&own), ID: IDOf(rec), Type: ' ', Numbered: ' '}
	if fixed := rec.Control(8); len(fixed) > typeOfSeries+1 && marc.IsPrintable(fixed) {
		s.Type, s.Numbered = fixed[typeOfSeries], fixed[typeOfSeries+1]
	}
	for i := range rec.Fields {
		switch f := &rec.Fields[i]; f.Num {
		case 22:
			for _, sub := range f.Subs {
				if issn := stdnum.ReadISSN(sub.Value).Form; issn != "" {
					s.ISSNs = append(s.ISSNs, issn)
				}
			}
		case 642, 644, 645, 646:
			s.decisions = append(s.decisions, decision{f.Tag, heading.Storable(f.Get('a')), strings.Fields(heading.Storable(f.Join("5")))})
		}
	}
	if s.Title() == "" {
		return nil
	}
	return s
}

// IsCodedSo reports whether 008/12 or a decision says that the record is for a series.
func (s *Series) IsCodedSo() bool { return isSeriesType(s.Type) || len(s.decisions) > 0 }

func isSeriesType(code byte) bool { return strings.IndexByte("abcz", code) >= 0 }

func (item *Item) addSeries(rec *marc.Record, version string) {
	s := SeriesOf(rec)
	if item.isSeries = s != nil && s.IsCodedSo() && !isDeleted(rec.LeaderAt(5)); !item.isSeries {
		return
	}
	value := version + s.pack()
	addHeading := func(list byte, h heading.Heading) {
		if title := h.Title(); title != "" {
			item.add(list, heading.NACO(h.Subs), value)
			item.add(seriesTitleList, heading.Key(title), value)
		}
	}
	addHeading(seriesList, s.Heading)
	for i := range rec.Fields {
		switch f := &rec.Fields[i]; f.Num {
		case 400, 410, 411, 430:
			addHeading(seriesVariantList, heading.Of(f))
		case 22:
			for _, sub := range f.Subs {
				if sub.Code == 'a' || sub.Code == 'l' {
					item.add(issnList, stdnum.ReadISSN(sub.Value).Form, value)
				}
			}
		}
	}
}

func (s *Series) pack() string {
	parts := []string{s.Identity(), s.Pack(), string([]byte{s.Type, s.Numbered}) + s.ID, strings.Join(s.ISSNs, " ")}
	for _, d := range s.decisions {
		parts = append(parts, d.tag+d.value+"\t"+strings.Join(d.institutions, " "))
	}
	return strings.Join(parts, separator)
}

func unpackSeries(packed string) *Series {
	parts := strings.Split(packed, separator)
	s := &Series{Heading: heading.Unpack(parts[1]), Type: parts[2][0], Numbered: parts[2][1], ID: parts[2][2:], ISSNs: strings.Fields(parts[3])}
	for _, part := range parts[4:] {
		cells := strings.Split(part[3:], "\t")
		s.decisions = append(s.decisions, decision{part[:3], cells[0], strings.Fields(cells[1])})
	}
	return s
}
