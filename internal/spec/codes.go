package spec

import (
	"strings"
	"sync"
)

// List is a MARC code list.
type List struct {
	Codes  []Code
	name   string
	byCode map[string]int
}

// Get returns the entry of a code, or nil.
func (l *List) Get(code string) *Code {
	if i, ok := l.byCode[code]; ok {
		return &l.Codes[i]
	}
	return nil
}

// Named returns the first current entry with a name, case aside, or nil.
func (l *List) Named(name string) *Code {
	for i := range l.Codes {
		if c := &l.Codes[i]; !c.Obsolete && len(c.Name) == len(name) && strings.EqualFold(c.Name, name) {
			return c
		}
	}
	return nil
}

// CodeList returns the list called language, country, area, relator, rdacontent,
// rdamedia or rdacarrier, or nil. Country and area codes are unpadded.
func CodeList(name string) *List {
	for _, list := range codeLists() {
		if list.name == name {
			return list
		}
	}
	return nil
}

var codeLists = sync.OnceValue(func() (lists []*List) {
	var list *List
	for line := range lines(codesText) {
		if name, ok := strings.CutPrefix(line, "list "); ok {
			list = &List{name: name, byCode: map[string]int{}}
			lists = append(lists, list)
			continue
		}
		code, text, _ := strings.Cut(line[2:], " ")
		list.byCode[code] = len(list.Codes)
		list.Codes = append(list.Codes, parseCode(code, text))
	}
	return lists
})

// ListFor names the code list that a subfield takes its value from, or gives "".
func ListFor(k Kind, tag string, code byte) string {
	switch {
	case code == '4':
		return "relator"
	case tag == "040" && code == 'b', tag == "377" && code == 'a', tag == "242" && code == 'y', tag == "775" && code == 'e':
		return "language"
	case tag == "041" && k == Bibliographic && code >= 'a':
		return "language"
	case tag == "043" && code == 'a':
		return "area"
	case tag == "044" && code == 'a', tag == "775" && code == 'f':
		return "country"
	case code == 'b':
		return RDAList(tag)
	}
	return ""
}

// RDAList names the vocabulary of a 336, 337 or 338, and gives "" for other tags.
func RDAList(tag string) string {
	switch tag {
	case "336":
		return "rdacontent"
	case "337":
		return "rdamedia"
	case "338":
		return "rdacarrier"
	}
	return ""
}

// Unpadded returns a subfield's value as a code list has it, and Written is its inverse.
func Unpadded(list, value string) string {
	if list == "area" {
		return strings.TrimRight(value, "-")
	}
	return value
}

// Written returns a code of a list as a subfield gives it.
func Written(list, code string) string {
	if list == "area" {
		return (code + "-------")[:7]
	}
	return code
}
