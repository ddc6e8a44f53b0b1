package policy

import (
	"cmp"
	"slices"

	"marcls/internal/marc"
	"marcls/internal/marc/marcspec"
)

// carried follows the values that a fix copies. Another step may delete their source, so a fix that leaves one behind is not made.
type carried struct {
	missing string // a value to copy, or the place to put it
	taken   []datum
	passed  []repeat
	scripts []int // the Index of the 880 of each field that was copied from
}

// repeat is a value that was passed over for the first of its name.
type repeat struct {
	name string
	datum
}

// datum is a value in the field with some Index. The same words in another field are another datum.
type datum struct {
	field int
	value string // "" for all of the field
}

func (c *carried) misses(what string) { c.missing = cmp.Or(c.missing, what) }

func (t template) copies() bool {
	return slices.ContainsFunc(t, func(p piece) bool { return p.spec != nil })
}

// fill writes a template at a place. Of a value that repeats it takes the one at the breach, or else the first. It reports false if the record has none.
func (d *draft) fill(t template, at match, group func(int) string) (text string, ok bool) {
	for _, p := range t {
		switch {
		case p.spec != nil:
			value := d.take(p, at)
			if text += value; value == "" {
				d.misses(p.text)
				return "", false
			}
		case p.group > 0:
			text += group(p.group)
		default:
			text += p.text
		}
	}
	return text, true
}

func (d *draft) take(p piece, at match) string {
	var found []match
	if p.spec.Tag() == "" && at.Field != d.here().Field {
		p.spec.Each(&d.Record, at, func(m match) bool { found = append(found, m); return true })
	} else {
		found = d.places(&selector{specs: []*marcspec.Spec{p.spec}})
	}
	if len(found) == 0 {
		return ""
	}
	d.copied(found[0])
	for _, m := range found[1:] {
		if r := (repeat{p.text, d.datumAt(m)}); valueAt(&d.Record, m) != "" && r.datum != d.datumAt(found[0]) && !slices.Contains(d.passed, r) {
			d.passed = append(d.passed, r)
		}
	}
	return valueAt(&d.Record, found[0])
}

func (d *draft) copied(m match) {
	if m.Sub >= 0 || m.IsField() {
		d.taken = append(d.taken, d.datumAt(m))
	}
	d.scripts = d.append880s(d.scripts, &d.Fields[m.Field])
}

func (d *draft) datumAt(m match) datum {
	if f := &d.Fields[m.Field]; m.Sub >= 0 {
		return datum{f.Index, marc.Trim(f.Subs[m.Sub].Value)}
	}
	return datum{field: d.Fields[m.Field].Index}
}

// loss says what the draft has neither copied nor kept, of a copied value's repeats and its 880. It may be "".
func (d *draft) loss() string {
	if slices.ContainsFunc(d.scripts, func(index int) bool { return d.find(index) < 0 }) {
		return "it would copy from a field, and lose its 880; retag would keep that"
	}
	for _, r := range d.passed {
		if !slices.Contains(d.taken, r.datum) && !slices.Contains(d.taken, datum{field: r.field}) && !d.has(r.datum) {
			return "it would copy only the first " + r.name + ", and lose another"
		}
	}
	return ""
}

func (d *draft) has(x datum) bool {
	at := d.find(x.field)
	return at >= 0 && (x.value == "" || slices.ContainsFunc(d.Fields[at].Subs, func(s marc.Subfield) bool { return marc.Trim(s.Value) == x.value }))
}
