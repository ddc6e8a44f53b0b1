package policy

import (
	"cmp"
	"fmt"
	"slices"

	"marcls/internal/marc"
	"marcls/internal/marc/marcspec"
)

// carried follows the values that a fix copies. Another step may delete their source, so a fix that leaves one behind is not made.
type carried struct {
	missing string // a value to copy, or the place to put it
	taken   []string
	passed  []repeat
}

// repeat is a value that was passed over for the first of its name.
type repeat struct{ name, value string }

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
	d.taken = append(d.taken, d.wholeAt(found[0]))
	for _, m := range found[1:] {
		if r := (repeat{p.text, d.wholeAt(m)}); r.value != "" && !slices.Contains(d.passed, r) {
			d.passed = append(d.passed, r)
		}
	}
	return valueAt(&d.Record, found[0])
}

func (d *draft) wholeAt(m match) string { return valueAt(&d.Record, match{Field: m.Field, Sub: m.Sub}) }

// loss says which repeat of a copied value the draft has neither taken nor kept, or is "".
func (d *draft) loss() string {
	for _, r := range d.passed {
		if !slices.Contains(d.taken, r.value) && !d.has(r.value) {
			return fmt.Sprintf(`it would copy only the first %s, and lose "%s"`, r.name, r.value)
		}
	}
	return ""
}

func (d *draft) has(value string) bool {
	for i := range d.Fields {
		if slices.ContainsFunc(d.Fields[i].Subs, func(s marc.Subfield) bool { return marc.Trim(s.Value) == value }) || d.wholeAt(match{Field: i, Sub: -1}) == value {
			return true
		}
	}
	return false
}
