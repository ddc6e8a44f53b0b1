// Package precedent learns how records trace each series statement, so that
// another record with the same statement can be traced alike.
package precedent

import (
	"slices"
	"strconv"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/spec"
)

// Use is one record's way of tracing one statement. It shares no memory with the record.
type Use struct {
	// Keys are the descriptions of the statement that it is filed under, the most exact first.
	Keys []string
	// Identity is the same for tracings that differ only in punctuation or case.
	Identity string
	form     string // the packed headings
	captions string // for each heading, how its numbering comes from the statement's
}

// Equal reports whether two uses count alike.
func (u Use) Equal(other Use) bool {
	return u.form == other.form && u.captions == other.captions && slices.Equal(u.Keys, other.Keys)
}

const (
	between = "\x1e" // parts the headings of one tracing
	within  = "\x1d" // parts the pieces of a numbering pattern
)

// Uses returns what a record shows about tracing.
func Uses(v *heading.View) []Use {
	var uses []Use
	for i := range v.Statements {
		if use, ok := UseOf(v, &v.Statements[i]); ok {
			uses = append(uses, use)
		}
	}
	for i := range v.Entries {
		if e := &v.Entries[i]; len(e.Statements) == 0 && e.Key() != "" && !e.Field.Broken && e.Field.Num != 880 {
			uses = append(uses, Use{Keys: []string{"=" + e.Key()}, Identity: e.Identity(), form: e.Pack(), captions: captionOf(e.Number)})
		}
	}
	return uses
}

// UseOf returns how a record traces one of its 490s.
func UseOf(v *heading.View, s *heading.Statement) (Use, bool) {
	if s.Field.Num != 490 || s.Field.Broken || len(s.Entries) == 0 || s.Key() == "" {
		return Use{}, false
	}
	if s.Parts[0].Woven && len(s.Derive("", false)) > len(s.Levels()) {
		return Use{}, false // one statement of two series
	}
	use := Use{Keys: keys(v.Context(), s)}
	for _, pair := range s.Entries {
		e := pair.Entry
		identity := e.Identity()
		if e.Key() == "" || e.Field.Broken || !s.Traced() && pair.Ground != heading.ByTitle {
			return Use{}, false
		} else if use.Identity == "" {
			use.Identity, use.form, use.captions = identity, e.Pack(), pattern(s, e)
		} else if len(s.Levels()) > 1 && !slices.Contains(strings.Split(use.Identity, between), identity) {
			use.Identity, use.form, use.captions = use.Identity+between+identity, use.form+between+e.Pack(), use.captions+between+pattern(s, e)
		}
	}
	if e := s.Entries[0].Entry; len(s.Entries) == 1 && e.Key() != s.Key() && !s.NeedsAuthor() {
		use.Keys = append(use.Keys, "="+e.Key())
	}
	return use, len(use.Keys) > 0
}

// keys describes a statement in several ways, the most exact first. Neither a generic title nor "Collected works" is ever a key by itself.
func keys(rec *marc.Record, s *heading.Statement) []string {
	title, responsible := s.Key(), responsibility(s)
	generic := s.IsGeneric()
	exact := title + "/" + responsible
	if s.NeedsAuthor() {
		if main := rec.First(100, 110, 111); main != nil {
			return []string{exact + "@" + heading.Key(main.Join("abcd"))}
		}
		return nil
	}
	list := make([]string, 0, 6)
	if letters := s.Letters(); !generic || responsible != "" || letters != "" {
		list = append(list, exact+"#"+letters)
	}
	if issn := s.Parts[len(s.Parts)-1].ISSN; issn != "" && issn != "0000-0000" {
		list = append(list, title+"!"+issn)
	}
	if generic && responsible == "" {
		for _, body := range heading.Bodies(rec) {
			if key := exact + "@" + heading.Key(body); isIssuer(body) && !slices.Contains(list, key) {
				list = append(list, key)
			}
		}
		return list
	}
	if generic {
		return append(list, exact)
	}
	return append(list, title)
}

// isIssuer rules out the printers and placeholders that stand in an imprint for unrelated bodies.
func isIssuer(body string) bool {
	folded := heading.Fold(body)
	for _, word := range []string{"not identified", "print", "publishing office", "supt of doc", "g p o"} {
		if strings.Contains(folded, word) {
			return false
		}
	}
	return len(folded) > 3
}

// responsibility returns the key of the statements of responsibility, less the Congress and session, which change.
func responsibility(s *heading.Statement) string {
	var key []byte
	for i := range s.Parts {
		if p := &s.Parts[i]; p.Responsibility != "" && !p.Parallel {
			for w := range strings.SplitSeq(heading.Fold(p.Responsibility), " ") {
				if w != "" && !marc.IsDigit(w[0]) && !passing[w] {
					key = append(key, w...)
				}
			}
			if len(key) == 0 {
				key = append(key, '-')
			}
		}
	}
	return string(key)
}

var passing = map[string]bool{"session": true, "sess": true, "congress": true, "cong": true, "the": true, "of": true, "and": true, "representatives": true}

// pattern says how an entry's numbering comes from its statement's: which level's it is,
// what goes from its start, and what comes in its place. It is "" where that cannot be told.
func pattern(s *heading.Statement, e *heading.Entry) string {
	if e.Number == "" {
		return "-"
	}
	levels := s.Levels()
	for level := len(levels) - 1; level >= 0; level-- {
		_, from := heading.SplitCaption(heading.Abbreviated(heading.EntryNumber(levels[level].Number)))
		to := e.Number
		shared := 0
		for shared < min(len(from), len(to)) && from[len(from)-1-shared] == to[len(to)-1-shared] {
			shared++
		}
		gone, come := from[:len(from)-shared], to[:len(to)-shared]
		if c := s.Congress(); c.Number != "" {
			come = strings.Replace(come, c.Number+" Congress", "\x01 Congress", 1)
			if c.Session != "" {
				come = strings.Replace(come, c.Session+" session", "\x02 session", 1)
			}
		}
		if from != "" && !strings.ContainsAny(gone+come, "0123456789"+between+within) && strings.ContainsAny(from[len(gone):], "0123456789") {
			return strconv.Itoa(level) + within + gone + within + come
		}
	}
	return ""
}

func captionOf(number string) string {
	if caption, rest := heading.SplitCaption(number); marc.AllDigits(rest) {
		return "0" + within + within + caption
	}
	return ""
}

// follow applies a pattern to a statement. It reports how much of the numbering the pattern recognised, or -1.
func follow(pattern string, s *heading.Statement) (number string, fit int) {
	pieces := strings.Split(pattern, within)
	if len(pieces) != 3 {
		return "", -1
	}
	level, _ := strconv.Atoi(pieces[0])
	levels := s.Levels()
	if level >= len(levels) {
		return "", -1
	}
	_, from := heading.SplitCaption(heading.Abbreviated(heading.EntryNumber(levels[level].Number)))
	rest, fits := strings.CutPrefix(from, pieces[1])
	come, c := pieces[2], s.Congress()
	switch {
	case from == "":
		return "", 0
	case !fits || strings.Contains(come, "\x01") && c.Number == "" || strings.Contains(come, "\x02") && c.Session == "":
		return "", -1
	}
	come = strings.Replace(strings.Replace(come, "\x01", c.Number, 1), "\x02", c.Session, 1)
	if caption, letters := heading.SplitCaption(come + "1"); letters != "1" && strings.HasPrefix(rest, strings.TrimSuffix(letters, "1")) {
		come = caption // the statement has the letters that others leave to the entry
	}
	return come + rest, len(pieces[1])
}

// UsesIn returns what a record shows about tracing. It reads the record into the view.
func UsesIn(view *heading.View, rec *marc.Record) []Use {
	if rec.Kind != spec.Bibliographic || rec.First(heading.EntryTags...) == nil {
		return nil
	}
	view.Read(rec)
	return Uses(view)
}
