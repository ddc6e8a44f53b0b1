package explain

import (
	"strings"

	"marcls/internal/authority"
	"marcls/internal/marc"
	"marcls/internal/wording"
)

// mostShown bounds each list of an authority record, which may have hundreds of references.
const mostShown = 8

// heading adds the authority record of a name, a title or a subject.
func (h hover) heading() {
	a := authority.AccessOf(h.rec, h.f)
	if a == nil {
		return
	}
	v := h.options.Authorities.Verify(a)
	if len(v.Records) > 1 && v.Standing != authority.Established {
		h.para(h.strong("Authority records"), " that it may stand for:")
		for _, r := range v.Records[:min(len(v.Records), mostShown)] {
			h.item(h.data(r.String()), " (", h.data(r.ID), ")")
		}
	} else if r := h.options.Authorities.RecordFor(&v); r != nil {
		if w := r.Whole(); w != nil {
			h.Authority(&w.Record, h.options.Authorities)
		}
	}
}

// Authority writes an authority record's heading, references and notes. index, if given, has the headings that it cites only by number.
func (p *Page) Authority(rec *marc.Record, index *authority.Index) {
	r, state := authority.Describe(rec), ""
	if r == nil {
		return
	} else if r.IsDeleted() {
		state = " (deleted)"
	} else if r.IsUndifferentiated() {
		state = " (undifferentiated: several persons share it)"
	}
	p.para(p.strong("Authority record"), " ", p.data(r.ID), ": ", p.data(r.Kind.Tag(1)+" "+r.String()), state)
	p.references(rec, index)
}

// noteLabels are the notes of an authority record that bear on the use of its heading.
var noteLabels = map[int]string{260: "See", 360: "See also", 663: "See also", 664: "See", 665: "History", 666: "Note", 667: "Note",
	670: "Source", 678: "History", 680: "Scope", 682: "Deleted"}

func (p *Page) references(rec *marc.Record, index *authority.Index) {
	var labels []string
	texts := map[string][]string{}
	for i := range rec.Fields {
		f := &rec.Fields[i]
		label, text := noteLabels[f.Num], f.Join("abit")
		if f.Num/100 == 4 || f.Num/100 == 5 {
			label, text = referenceLabel(f), authority.HeadingOf(f).String()
		}
		if text == "" && f.Num/100 == 5 {
			if text = f.Get('0'); index.Linked(authority.LinkOf(text)) != nil {
				text = index.Linked(authority.LinkOf(text)).String()
			}
		}
		if label == "" || text == "" {
			continue
		} else if texts[label] == nil {
			labels = append(labels, label)
		}
		texts[label] = append(texts[label], p.data(text))
	}
	for _, label := range labels {
		most, more := mostShown, ""
		if label == "Source" {
			most = 2
		}
		if len(texts[label]) > most {
			more = "; and " + wording.Number(len(texts[label])-most) + " more"
		}
		p.item(label, ": ", strings.Join(texts[label][:min(len(texts[label]), most)], "; "), more)
	}
}

func referenceLabel(f *marc.Field) string {
	if f.Num/100 == 4 {
		return "Used for"
	} else if label := map[byte]string{'a': "Earlier", 'b': "Later", 'g': "Broader", 'h': "Narrower"}[(f.Get('w') + "n")[0]]; label != "" {
		return label
	}
	return "See also"
}
