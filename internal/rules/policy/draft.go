package policy

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"marcls/internal/marc"
	"marcls/internal/marc/marcspec"
)

// draft is a record that a fix is changing. A field's Index is its place in the original, or negative if it is new.
type draft struct {
	marc.Record
	original *marc.Record
	changed  []int // the Index of each field whose subfields are the draft's own
	moving   []int // the Index of each field that has a new tag, and is not in its place yet
	made     int
	left     []breach // after the last run of the fix

	// The breach that is being mended. Its field is known by its Index, since fields move.
	breach
	field int

	carried
	lacking string // what a step found nothing of to work on
	refusal string
}

// gone is the Index of no field.
const gone = -1

func (d *draft) start(rec *marc.Record) {
	*d = draft{Record: marc.Record{Fields: append(d.Fields[:0], rec.Fields...), Kind: rec.Kind}, original: rec, changed: d.changed[:0], left: d.left}
}

func (d *draft) indexOf(m match) int {
	if m.Field < 0 {
		return gone
	}
	return d.Fields[m.Field].Index
}

// find returns where the field with an Index now stands, or -1.
func (d *draft) find(index int) int {
	for i := range d.Fields {
		if d.Fields[i].Index == index {
			return i
		}
	}
	return -1
}

// here returns the place of the breach, as the draft now stands.
func (d *draft) here() match {
	at := d.at
	if at.Field = d.find(d.field); at.Field < 0 {
		return marcspec.Nowhere
	}
	return at
}

// append880s appends the Index of each of a field's 880s.
func (d *draft) append880s(indexes []int, f *marc.Field) []int {
	for _, partner := range d.Partners(f) {
		if partner.Num == 880 {
			indexes = append(indexes, partner.Index)
		}
	}
	return indexes
}

func (d *draft) lacks(what string) { d.lacking = cmp.Or(d.lacking, what) }

func (d *draft) refuse(cause string) { d.refusal = cmp.Or(d.refusal, cause) }

// places returns those of a step's target, in order. One with the tag of the breach means that field alone and, if it names the breach's subfield and no other, that subfield.
func (d *draft) places(target *selector) (found []match) {
	here := d.here()
	isBound := here.Field >= 0 && d.breach.tests[0].sorted == nil
	target.each(&d.Record, here, func(m match) bool {
		if !isBound || d.Fields[m.Field].Tag != d.Fields[here.Field].Tag || m.Field == here.Field && (m.Sub == here.Sub || !d.namesSubfield(target.specs, here)) {
			found = append(found, m)
		}
		return true
	})
	if len(target.specs) > 1 {
		slices.SortStableFunc(found, func(a, b match) int { return cmp.Or(a.Field-b.Field, a.Sub-b.Sub) })
	}
	return found
}

func (d *draft) namesSubfield(specs []*marcspec.Spec, here match) bool {
	return here.Sub >= 0 && len(specs) == 1 && specs[0].Code() == d.Fields[here.Field].Subs[here.Sub].Code
}

// own returns a field to change.
func (d *draft) own(field int) *marc.Field {
	f := &d.Fields[field]
	if !slices.Contains(d.changed, f.Index) {
		f.Subs, d.changed = slices.Clone(f.Subs), append(d.changed, f.Index)
	}
	return f
}

// change gives the data at a place another value. An indicator or some fixed positions keep their width.
func (d *draft) change(m match, to func(string) string) {
	whole := m.Whole(&d.Record)
	from, end := m.Bounds(whole)
	if !m.IsRange() && !isCoded(&d.Record, m) {
		from, end = len(whole)-len(marc.TrimLeft(whole)), max(len(marc.TrimRight(whole)), len(whole)-len(marc.TrimLeft(whole)))
	}
	old := marc.Composed(whole[from:end])
	value := to(old)
	switch f := &d.Fields[m.Field]; {
	case value == old:
	case (m.Indicator > 0 || f.IsFixed() && (m.IsRange() || f.Num == 0)) && len(value) != len(old):
		d.refuse(fmt.Sprintf(`"%s" is not as long as the "%s" that it would replace in the %s`, value, old, f.Name()))
	case m.Indicator > 0:
		d.own(m.Field).Ind[m.Indicator-1] = value[0]
	case m.Sub >= 0:
		d.own(m.Field).Subs[m.Sub].Value = whole[:from] + value + whole[end:]
	case f.Control:
		d.own(m.Field).Value = whole[:from] + value + whole[end:]
	default:
		d.refuse("the " + f.Tag + " has no fixed positions")
	}
}

func (d *draft) insertSub(field, at int, s marc.Subfield) {
	f := d.own(field)
	if f.Subs = slices.Insert(f.Subs, at, s); f.Index == d.field && d.at.Sub >= at {
		d.at.Sub++
	}
}

// delete takes out subfields and fields. A field goes with its last subfield, and its 880s go with it.
func (d *draft) delete(places []match) {
	var doomed []int
	for _, m := range slices.Backward(places) {
		f := &d.Fields[m.Field]
		if f.Num == 0 || m.Indicator > 0 || m.IsRange() {
			d.refuse("only a field or a subfield can be deleted")
			continue
		} else if m.Sub >= 0 {
			if d.deleteSub(m); slices.ContainsFunc(f.Subs, func(s marc.Subfield) bool { return s.Code != '6' }) {
				continue
			}
		}
		doomed = append(d.append880s(doomed, f), f.Index)
	}
	for i := len(d.Fields) - 1; i >= 0 && len(doomed) > 0; i-- {
		if slices.Contains(doomed, d.Fields[i].Index) {
			d.Fields = slices.Delete(d.Fields, i, i+1)
		}
	}
}

func (d *draft) deleteSub(m match) {
	f := d.own(m.Field)
	if f.Subs = slices.Delete(f.Subs, m.Sub, m.Sub+1); f.Index == d.field && d.at.Sub == m.Sub {
		d.at.Sub = -1 // from now on, "it" is the field
	} else if f.Index == d.field && d.at.Sub > m.Sub {
		d.at.Sub--
	}
}

func (d *draft) addField(m *model) {
	f, here := m.field, d.here()
	value, ok := d.fill(m.value, here, nil)
	f.Value = value
	for i := 0; ok && i < len(m.subs); i++ {
		value, ok = d.fill(m.subs[i].value, here, nil)
		f.Add(m.subs[i].code, value)
	}
	if ok {
		d.insertField(f)
	}
}

// insertField adds a field that the draft does not have already.
func (d *draft) insertField(f marc.Field) {
	for i := range d.Fields {
		if d.Fields[i].Num == f.Num && d.Fields[i].Equal(&f, marc.Equivalent) {
			return
		}
	}
	d.made++
	f.Index = gone - d.made
	d.Fields = slices.Insert(d.Fields, d.placeFor(&f), f)
}

// placeFor is after the last field with the same tag or a lower one, in the nearest hundred that has any. Notes and subjects are seldom in the order of their tags.
func (d *draft) placeFor(f *marc.Field) (at int) {
	if f.Num < 0 {
		return len(d.Fields)
	}
	hundred := -1
	for i := range d.Fields {
		if n := d.Fields[i].Num; (n > 0 || n == 0 && i == 0) && n <= f.Num && n/100 >= hundred {
			hundred, at = n/100, i+1
		}
	}
	return at
}

// retag changes a field's tag, and the $6 of its 880s, and moves it to its new place.
func (d *draft) retag(field int, to *marc.Field) {
	f := d.own(field)
	if f.Control != to.Control || f.Num == 0 {
		d.refuse("the " + f.Name() + " cannot become a " + to.Tag + "; copy it, and then delete it")
		return
	}
	for _, partner := range d.Partners(f) {
		link, _ := partner.Link()
		link.Tag = to.Num
		partner.Subs, partner.As = slices.Clone(partner.Subs), to.Num
		partner.Subs[partner.Find('6')].Value, d.changed = link.String(), append(d.changed, partner.Index)
	}
	f.SetTag(to.Tag)
	d.moving = append(d.moving, f.Index)
}

// settle moves the fields that a step has retagged.
func (d *draft) settle() {
	for _, index := range slices.Backward(d.moving) {
		at := d.find(index)
		f := d.Fields[at]
		d.Fields = slices.Delete(d.Fields, at, at+1)
		d.Fields = slices.Insert(d.Fields, d.placeFor(&f), f)
	}
	d.moving = nil
}

// sort leaves the leader where it is, since some notations have it last.
func (d *draft) sort(order func(a, b marc.Field) int) {
	fields := d.Fields
	if n := len(fields); n > 0 && fields[n-1].Num == 0 {
		fields = fields[:n-1]
	}
	slices.SortStableFunc(fields, order)
}

// changes returns what turns the original into the draft. The most fields that are still in order stay, and the others are moved.
// It reports false if the record has no field in whose manner a new one could be written.
func (d *draft) changes() (all []marc.Change, ok bool) {
	stays, next, placed := d.longestRun(), 0, 0
	all = make([]marc.Change, 0, len(d.changed)+d.made+max(len(d.original.Fields)+d.made-len(d.Fields), 0))
	// A new field goes after any that are deleted there, so that it can take the place of the last.
	keep := func(index int) {
		for i := placed; i < len(all); i++ {
			all[i].At = index
		}
		for ; next < index; next++ {
			all = append(all, marc.Delete(&d.original.Fields[next]))
		}
		next++
	}
	for i := range d.Fields {
		switch f := &d.Fields[i]; {
		case f.Index < 0:
			added, ok := d.original.Adopt(f)
			if leader := d.original.First(0); !ok && f.Control && leader != nil {
				added, ok = leader.Derive(f.Tag, ' ', ' '), true
				added.Value = f.Value
			}
			if all = append(all, marc.Insert(next, added)); !ok {
				return nil, false
			}
		case stays != nil && !stays[i]:
			all = append(all, marc.Insert(next, *f))
		default:
			if keep(f.Index); slices.Contains(d.changed, f.Index) && !f.Identical(&d.original.Fields[f.Index]) {
				all = append(all, marc.Replace(*f))
			}
			placed = len(all)
		}
	}
	keep(len(d.original.Fields))
	return all, true
}

// longestRun marks the longest series of fields that are in their original order. It returns nil if all are.
func (d *draft) longestRun() []bool {
	highest, inOrder := -1, true
	for i := range d.Fields {
		if index := d.Fields[i].Index; index >= 0 {
			highest, inOrder = index, inOrder && index > highest
		}
	}
	if inOrder {
		return nil
	}
	var ends []int // of the best run of each length
	before, stays := make([]int, len(d.Fields)), make([]bool, len(d.Fields))
	for i := range d.Fields {
		if index := d.Fields[i].Index; index >= 0 {
			n := sort.Search(len(ends), func(n int) bool { return d.Fields[ends[n]].Index > index })
			if before[i] = -1; n > 0 {
				before[i] = ends[n-1]
			}
			if n == len(ends) {
				ends = append(ends, i)
			}
			ends[n] = i
		}
	}
	for i := ends[len(ends)-1]; i >= 0; i = before[i] {
		stays[i] = true
	}
	return stays
}
