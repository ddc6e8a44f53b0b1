// Package madsrdf reads the bulk files of id.loc.gov, which are MADS/RDF in JSON-LD with a record on each line, as MARC authority records.
package madsrdf

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"marcls/internal/authority"
	"marcls/internal/marc"
)

// Recognises reports whether a file that starts so is one.
func Recognises(head []byte) bool {
	head = bytes.TrimLeft(head, " \t\r\n")
	return bytes.HasPrefix(head, []byte("{")) && bytes.Contains(head, []byte(`"@graph"`)) && bytes.Contains(head, []byte("id.loc.gov"))
}

// list is a property, which JSON-LD writes as one value, as an array, or as an object with a @list.
type list []value

// value is a text, or the identifier of a node.
type value struct {
	ID   string `json:"@id"`
	Text string `json:"@value"`
	List list   `json:"@list"`
}

func (l *list) UnmarshalJSONFrom(d *jsontext.Decoder) error {
	var v value
	switch d.PeekKind() {
	case '[':
		var items []list
		err := json.UnmarshalDecode(d, &items)
		*l = slices.Concat(items...)
		return err
	case '{':
		err := json.UnmarshalDecode(d, &v)
		if *l = (list{v}); v.List != nil {
			*l = v.List
		}
		return err
	case '"':
		err := json.UnmarshalDecode(d, &v.Text)
		*l = list{v}
		return err
	}
	return d.SkipValue()
}

func (l list) text() string {
	if len(l) == 0 {
		return ""
	}
	return l[0].Text
}

type node struct {
	ID         string `json:"@id"`
	Types      list   `json:"@type"`
	Key        list   `json:"bflc:marcKey"`
	Label      list   `json:"madsrdf:authoritativeLabel"`
	Variant    list   `json:"madsrdf:variantLabel"`
	Components list   `json:"madsrdf:componentList"`
	Variants   list   `json:"madsrdf:hasVariant"`
	Earlier    list   `json:"madsrdf:hasEarlierEstablishedForm"`
	Broader    list   `json:"madsrdf:hasBroaderAuthority"`
	Related    list   `json:"madsrdf:hasReciprocalAuthority"`
	Successors list   `json:"madsrdf:useInstead"`
	Deletion   list   `json:"madsrdf:deletionNote"`
	Note       list   `json:"madsrdf:note"`
	Scope      list   `json:"madsrdf:scopeNote"`
	Editorial  list   `json:"madsrdf:editorialNote"`
	Groups     list   `json:"madsrdf:isMemberOfMADSCollection"`
	Source     list   `json:"madsrdf:citationSource"`
	Citation   list   `json:"madsrdf:citationNote"`
	Changed    list   `json:"ri:recordChangeDate"`
}

func (n *node) is(kind string) bool {
	return slices.ContainsFunc(n.Types, func(t value) bool { return strings.TrimPrefix(t.Text, "madsrdf:") == kind })
}

type document struct {
	ID    string `json:"@id"`
	Graph []node `json:"@graph"`
}

func (d *document) find(id string) *node {
	for i := range d.Graph {
		if n := &d.Graph[i]; n.ID == id || strings.HasPrefix(id, "/") && strings.HasSuffix(n.ID, id) {
			return n
		}
	}
	return new(node)
}

// Read calls use with each record, which holds until it returns. Subdivisions, and entries that establish no heading, are passed over.
func Read(in io.Reader, use func(rec *marc.Record, number int) error) error {
	decoder, rec := jsontext.NewDecoder(in, jsontext.AllowDuplicateNames(true)), new(marc.Record)
	for number := 1; ; number++ {
		var d document
		if err := json.UnmarshalDecode(decoder, &d); errors.Is(err, io.EOF) {
			return nil
		} else if errors.Is(err, io.ErrUnexpectedEOF) {
			return fmt.Errorf("record %d: the file is cut short", number)
		} else if err != nil {
			return fmt.Errorf("record %d (byte %d) is not JSON-LD as id.loc.gov writes it: %w", number, decoder.InputOffset(), err)
		} else if rec.Reset("", nil); d.write(rec) {
			if err := use(rec, number); err != nil {
				return err
			}
		}
	}
}

func (d *document) write(rec *marc.Record) bool {
	main, lccn := d.find(d.ID), path.Base(d.ID)
	h, ok := d.heading(main, 1)
	if !ok || authority.SchemeOf(lccn) == "" || main.isOnlySubdivision() {
		return false
	}
	add := func(tag string, subs ...marc.Subfield) {
		if subs = slices.DeleteFunc(subs, func(s marc.Subfield) bool { return s.Value == "" }); len(subs) > 0 {
			rec.AddField(tag).Subs = subs
		}
	}
	put := func(f marc.Field) {
		added := rec.AddField(f.Tag)
		added.Ind, added.Subs = f.Ind, f.Subs
	}
	status, use, changed := "n", "b", ""
	if main.is("DeprecatedAuthority") {
		status = "d"
	}
	if authority.SchemeOf(lccn) == authority.NameScheme {
		use = "a"
	}
	for i := range d.Graph {
		changed = max(changed, strings.NewReplacer("-", "", "T", "", ":", "").Replace(d.Graph[i].Changed.text()))
	}
	rec.AddField(marc.LeaderTag).Value = "00000" + status + "z  a2200000o  4500"
	if len(changed) >= 14 {
		rec.AddField("005").Value = changed[:14] + ".0"
	}
	rec.AddField("008").Value = "|||||||||a||||" + use + strings.Repeat("|", 25)
	add("010", marc.Subfield{Code: 'a', Value: lccn})
	put(h)
	for _, variant := range slices.Concat(main.Variants, main.Earlier) {
		if f, ok := d.heading(d.find(variant.ID), 4); ok && !slices.ContainsFunc(rec.Fields, func(g marc.Field) bool { return g.Identical(&f) }) {
			put(f)
		}
	}
	for i, other := range slices.Concat(main.Broader, main.Related) {
		add("5"+h.Tag[1:], marc.Subfield{Code: 'w', Value: map[bool]string{true: "g"}[i < len(main.Broader)]}, marc.Subfield{Code: '0', Value: other.ID})
	}
	for _, note := range main.Editorial {
		add("667", marc.Subfield{Code: 'a', Value: note.Text})
	}
	for i := range d.Graph {
		add("670", marc.Subfield{Code: 'a', Value: d.Graph[i].Source.text()}, marc.Subfield{Code: 'b', Value: d.Graph[i].Citation.text()})
	}
	for _, note := range slices.Concat(main.Note, main.Scope) {
		add("680", marc.Subfield{Code: 'i', Value: note.Text})
	}
	deletion := []marc.Subfield{{Code: 'i', Value: main.Deletion.text()}}
	for _, successor := range main.Successors {
		deletion = append(deletion, marc.Subfield{Code: '0', Value: successor.ID})
	}
	add("682", deletion...)
	rec.Finish()
	return true
}

func (n *node) isOnlySubdivision() bool {
	in := func(group string) bool {
		return slices.ContainsFunc(n.Groups, func(v value) bool { return strings.HasSuffix(v.ID, group) })
	}
	return in("Subdivisions") && !in("AuthorizedHeadings")
}

// types gives the kind of heading, and the subfield as a subdivision, of each type of node.
var types = []struct {
	name string
	kind authority.Kind
	code byte
}{
	{"Topic", authority.Topic, 'x'}, {"Geographic", authority.Place, 'z'}, {"HierarchicalGeographic", authority.Place, 'z'}, {"GenreForm", authority.Genre, 'v'},
	{"Temporal", 48, 'y'}, {"PersonalName", authority.Person, 'x'}, {"FamilyName", authority.Person, 'x'}, {"CorporateName", authority.Body, 'x'},
	{"ConferenceName", authority.Meeting, 'x'}, {"Title", authority.Title, 'x'},
}

func (n *node) kind() (kind authority.Kind, code byte, ok bool) {
	for _, t := range types {
		if n.is(t.name) {
			return t.kind, t.code, true
		}
	}
	return 0, 'x', false
}

// heading returns a node as a field of some hundred. Without a marcKey, its label is divided only at its subdivisions.
func (d *document) heading(n *node, hundred int) (marc.Field, bool) {
	if f, ok := FromKey(n.Key.text()); ok {
		f.SetTag(fmt.Sprint(hundred, f.Tag[1:]))
		return f, true
	}
	text := n.Label.text()
	if text == "" {
		text = n.Variant.text()
	}
	f := marc.Field{Ind: [2]byte{' ', ' '}, Subs: authority.FromLabel(text)}
	kind, _, ok := n.kind()
	for i, component := range n.Components {
		if own, code, known := d.find(component.ID).kind(); i == 0 {
			kind, ok = own, known
		} else if len(n.Components) == len(f.Subs) {
			f.Subs[i].Code = code
		}
	}
	f.SetTag(kind.Tag(hundred))
	isName := kind == authority.Person || kind == authority.Body || kind == authority.Meeting || kind == authority.Title
	return f, ok && text != "" && (hundred != 1 || !isName || n.is("DeprecatedAuthority")) // a fix must not write a name without its subfields
}

// FromKey reads a marcKey: a tag, two indicators and subfields, as in "1001 $aDoe, Ann,$d1931-".
func FromKey(key string) (f marc.Field, ok bool) {
	if len(key) < 8 || key[5] != '$' || !marc.AllDigits(key[:3]) {
		return f, false
	}
	f.SetTag(key[:3])
	f.Ind = [2]byte{key[3], key[4]}
	for part := range strings.SplitSeq(key[6:], "$") {
		if part != "" && marc.IsLower(part[0]) || len(part) > 1 && part[0] == '0' && !marc.IsDigit(part[1]) {
			f.Add(part[0], part[1:])
		} else if len(f.Subs) > 0 { // a dollar sign, as in $64,000
			f.Subs[len(f.Subs)-1].Value += "$" + part
		}
	}
	return f, len(f.Subs) > 0
}
