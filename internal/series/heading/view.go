package heading

import (
	"slices"
	"sort"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/spec/stdnum"
)

// Entry is a series added entry.
type Entry struct {
	Field *marc.Field
	Access
	NumberSub  int // the place of its $v, or -1
	ISSN       string
	Coverage   string // its $3
	Statements []Pair

	key string
}

// ReadEntry reads an 8XX.
func ReadEntry(f *marc.Field) Entry {
	e := Entry{Field: f, Access: Access{Heading: Of(f)}, NumberSub: f.Find('v'), Coverage: f.Get('3')}
	if e.NumberSub >= 0 {
		e.Number = BareNumber(f.Subs[e.NumberSub].Value)
	}
	if x := f.Get('x'); x != "" {
		e.ISSN = stdnum.ReadISSN(x).Form
	}
	title, _ := TitleProper(e.Title())
	e.key = Key(title)
	return e
}

// Key returns the key of the entry's title.
func (e *Entry) Key() string { return e.key }

// Ground is why a statement and an entry are taken to be of one series.
type Ground int

// The grounds, weakest first.
const (
	ByElimination Ground = iota + 1 // each is the only one left, and they are alike or both unnumbered
	ByCoverage
	ByNumber
	ByISSN
	ByTitle
)

// Pair ties a statement to an entry that traces it.
type Pair struct {
	Statement *Statement
	Entry     *Entry
	Ground    Ground
}

// View is the series fields of one record, paired. An 880 is in it only if it has no partner.
type View struct {
	Record     *marc.Record
	Statements []Statement
	Entries    []Entry

	others *marc.Record
}

// crowded is a number of series fields from which no work may compare each with each.
const crowded = 64

// ViewTags are the tags that a View, Bodies and a precedent read.
var ViewTags = []int{1, 8, 100, 110, 111, 260, 264, 400, 410, 411, 440, 490, 710, 800, 810, 811, 830}

// IsStatement reports whether a tag is that of a series statement.
func IsStatement(tag int) bool {
	return tag == 490 || tag == 440 || tag == 400 || tag == 410 || tag == 411
}

// Read fills the view from a bibliographic record.
func (v *View) Read(rec *marc.Record) {
	v.Record, v.Statements, v.Entries, v.others = rec, v.Statements[:0], v.Entries[:0], nil
	for i := range rec.Fields {
		switch f := &rec.Fields[i]; {
		case f.As < 400 || f.Control:
		case !IsStatement(f.As) && !IsEntry(f.As), f.Num == 880 && len(rec.Partners(f)) > 0:
		case IsEntry(f.As):
			v.Entries = append(v.Entries, ReadEntry(f))
		default:
			v.Statements = append(v.Statements, ReadStatement(f))
		}
	}
	if len(v.Statements) > 0 && len(v.Entries) > 0 {
		v.pair()
	}
}

// Context returns the record for reading what bears on a heading, such as its authors. If it is crowded, its series fields are left out.
func (v *View) Context() *marc.Record {
	if len(v.Statements)+len(v.Entries) < crowded {
		return v.Record
	} else if v.others == nil {
		v.others = new(*v.Record)
		v.others.Fields = slices.DeleteFunc(slices.Clone(v.Record.Fields), func(f marc.Field) bool { return IsStatement(f.As) || IsEntry(f.As) })
	}
	return v.others
}

// StatementOf returns the statement that a field, or the partner of an 880, makes, or nil.
func (v *View) StatementOf(f *marc.Field) *Statement {
	f = v.regular(f)
	if i := sort.Search(len(v.Statements), func(i int) bool { return v.Statements[i].Field.Index >= f.Index }); i < len(v.Statements) && v.Statements[i].Field == f {
		return &v.Statements[i]
	}
	return nil
}

// EntryOf is like StatementOf, for an 8XX.
func (v *View) EntryOf(f *marc.Field) *Entry {
	f = v.regular(f)
	if i := sort.Search(len(v.Entries), func(i int) bool { return v.Entries[i].Field.Index >= f.Index }); i < len(v.Entries) && v.Entries[i].Field == f {
		return &v.Entries[i]
	}
	return nil
}

// Has reports whether an entry of the record has the heading.
func (v *View) Has(h Heading) bool {
	identity := h.Identity()
	return slices.ContainsFunc(v.Entries, func(e Entry) bool { return e.Identity() == identity })
}

func (v *View) regular(f *marc.Field) *marc.Field {
	if f.Num == 880 {
		if partners := v.Record.Partners(f); len(partners) > 0 {
			return partners[0]
		}
	}
	return f
}

// pairAlike pairs each entry with the statements that have its title and its numbering, letter for letter.
func (v *View) pairAlike() {
	alike := map[[2]string][]*Statement{}
	for i := range v.Statements {
		s := &v.Statements[i]
		alike[[2]string{s.Key(), s.Number()}] = append(alike[[2]string{s.Key(), s.Number()}], s)
	}
	for i := range v.Entries {
		e := &v.Entries[i]
		for n, s := range alike[[2]string{e.key, e.Number}] {
			if s.names(e) && (n == 0 || len(s.Entries) == 0) {
				s.Entries, e.Statements = append(s.Entries, Pair{s, e, ByTitle}), append(e.Statements, Pair{s, e, ByTitle})
			}
		}
	}
}

func (v *View) pair() {
	if len(v.Statements) >= crowded {
		v.pairAlike()
	}
	// Of several statements with an entry's title, those with its numbering have the claim.
	v.link(ByTitle, func(s *Statement, e *Entry) bool { return s.names(e) && s.CompareNumber(e.Number) != Differ }, true)
	v.link(ByTitle, func(s *Statement, e *Entry) bool { return len(s.Entries) == 0 && s.names(e) }, false)
	v.link(ByISSN, func(s *Statement, e *Entry) bool {
		return e.ISSN != "" && slices.ContainsFunc(s.Parts, func(p Part) bool { return p.ISSN == e.ISSN })
	}, false)
	// A statement that says it is traced is the likelier partner. For any other, a shared number may be chance.
	for _, traced := range [...]bool{true, false} {
		v.link(ByNumber, func(s *Statement, e *Entry) bool {
			return s.Traced() == traced && s.wantsEntry() && s.CompareNumber(e.Number) == Agree && (traced || len(s.Entries) == 0 && SameNumbers(s.Number(), e.Number) && s.Resembles(e))
		}, false)
		v.link(ByCoverage, func(s *Statement, e *Entry) bool {
			return s.Traced() == traced && len(s.Entries) == 0 && s.Coverage != "" && Key(s.Coverage) == Key(e.Coverage) && (traced || s.Resembles(e))
		}, false)
	}
	waiting := func(s Statement) bool { return s.Traced() && len(s.Entries) == 0 }
	free := func(e Entry) bool { return len(e.Statements) == 0 }
	if count(v.Statements, waiting) == 1 && count(v.Entries, free) == 1 {
		v.link(ByElimination, func(s *Statement, e *Entry) bool {
			return waiting(*s) && (s.CompareNumber(e.Number) == Agree || s.Number() == "" && e.Number == "" || s.Resembles(e))
		}, false)
	}
}

func count[T any](list []T, is func(T) bool) int {
	n := 0
	for _, x := range list {
		if is(x) {
			n++
		}
	}
	return n
}

// link pairs each entry that is still free with the statements that match. Unless shared, it takes the first only.
func (v *View) link(ground Ground, match func(*Statement, *Entry) bool, shared bool) {
	for i := range v.Entries {
		e := &v.Entries[i]
		if len(e.Statements) > 0 {
			continue
		}
		for j := range v.Statements {
			if s := &v.Statements[j]; (shared || len(e.Statements) == 0) && match(s, e) {
				s.Entries, e.Statements = append(s.Entries, Pair{s, e, ground}), append(e.Statements, Pair{s, e, ground})
			}
		}
	}
}

// names reports whether the entry's title is one of the statement's.
func (s *Statement) names(e *Entry) bool { return e.key != "" && slices.Contains(s.keys, e.key) }

// wantsEntry reports whether the statement has fewer entries than series.
func (s *Statement) wantsEntry() bool { return len(s.Entries) < len(s.Levels()) }

// Resembles reports whether the statement and the entry share most of the telling words of either.
func (s *Statement) Resembles(e *Entry) bool {
	var text []string
	for i := range s.Parts {
		text = append(text, s.Parts[i].whole)
	}
	return Resemble(strings.Join(text, " "), e)
}

// Resemble is Resembles for any text that may name a series.
func Resemble(text string, e *Entry) bool {
	if e.key != "" && strings.Contains(Key("- "+text), e.key) {
		return true
	}
	a, b := Telling(text), Telling(e.Text())
	shared := Shared(a, b)
	return shared > 0 && 2*shared > min(len(a), len(b))
}

// Traces reports whether the entry traces the statement's series with the statement's numbering.
func (s *Statement) Traces(e *Entry) bool {
	return e.key != "" && (e.key == s.Key() || len(s.Parts) == 1 && s.names(e)) && SameNumbers(s.Number(), e.Number)
}

var viewTags = marc.NewTagSet(ViewTags...)

// SeriesOnly returns a record to parse into, for a pass that looks at series fields alone.
func SeriesOnly() *marc.Record { return &marc.Record{Only: viewTags} }
