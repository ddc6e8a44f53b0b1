package authority

import (
	"cmp"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/spec"
)

// A vocabulary goes by its MARC source code, as a $2 gives it.
const (
	// Names is the vocabulary of a 1XX, 240, 7XX or 8XX that names none.
	Names    = "names"
	lcsh     = "lcsh"
	children = "cyac"
	lcgft    = "lcgft"
	local    = "local"
)

var (
	byIndicator = map[byte]string{'0': lcsh, '1': children, '2': "mesh", '3': "nal", '4': local, '5': "cash", '6': "rvm"}
	bySystem    = map[byte]string{'a': lcsh, 'b': children, 'c': "mesh", 'd': "nal", 'k': "cash", 'r': "aat", 's': "sears", 'v': "rvm"}
	byScheme    = map[string]string{NameScheme: lcsh, SubjectScheme: lcsh, ChildrenScheme: children, GenreScheme: lcgft}
	synonyms    = map[string]string{"naf": Names, "lcnaf": Names, "lacnaf": Names, "lcshac": children, "nalt": "nal"}
)

// Vocabulary returns the code by which a vocabulary is known here.
func Vocabulary(source string) string {
	code, _, _ := strings.Cut(strings.ToLower(strings.TrimRight(heading.Storable(marc.Trim(source)), " .")), "/")
	return cmp.Or(synonyms[code], code)
}

func vocabularyOfRecord(rec *marc.Record, system byte, lccn string) string {
	named := ""
	if source := rec.First(40); source != nil && source.Get('f') != "" {
		named = Vocabulary(source.Get('f'))
	}
	if scheme := SchemeOf(lccn); scheme != "" && scheme != NameScheme && named == "" {
		return byScheme[scheme]
	} else if system == 'z' {
		return cmp.Or(named, "other")
	}
	return cmp.Or(named, bySystem[system], byScheme[SchemeOf(lccn)])
}

// vocabularyOfField returns "" for a subject that names none.
func vocabularyOfField(f *marc.Field) string {
	switch {
	case f.Num/100 != 6 && f.Get('2') == "":
		return Names
	case f.Num/100 != 6 || f.Ind[1] == '7':
		return Vocabulary(f.Get('2'))
	}
	return byIndicator[f.Ind[1]]
}

func languageOf(rec *marc.Record) string {
	if source := rec.First(40); source != nil {
		if code := strings.ToLower(strings.TrimRight(source.Get('b'), ".,;")); len(code) == 3 && spec.CodeList("language").Get(code) != nil && code != "und" {
			return code
		}
	}
	return ""
}

// IsForeignTo reports whether two records are of different languages of cataloging, and so may give one name in two forms.
func (r *Record) IsForeignTo(other *Record) bool {
	return r.language != "" && other.language != "" && r.language != other.language
}

// isAgentOrWork reports whether the heading is of a kind that a name file holds.
func (r *Record) isAgentOrWork() bool { return r.Kind.isName() || r.Kind == Title || r.Kind == Place }

// serves reports whether the record may control a heading of some vocabulary, in a record cataloged in some language.
// Names are established by language of cataloging. A record that names no vocabulary is taken to be the library's own, beside LCSH.
func (r *Record) serves(vocabulary, language string, isSubject bool) bool {
	isName := r.isAgentOrWork() && r.fixed[useAsName] != 'b'
	switch {
	case vocabulary == "" || isSubject && r.fixed[useAsSubject] == 'b':
		return false
	case vocabulary == Names:
		return isName && (r.language == "" || language == "" || r.language == language)
	case r.vocabulary == "":
		return vocabulary == lcsh || vocabulary == local
	}
	return r.vocabulary == vocabulary || vocabulary == children && r.vocabulary == lcsh && isName
}

// coverage returns the vocabulary that the record shows a file to hold.
func (r *Record) coverage() string {
	if r.isAgentOrWork() && r.fixed[useAsName] != 'b' && (r.vocabulary == lcsh || r.vocabulary == "") {
		return Names
	}
	return cmp.Or(r.vocabulary, lcsh)
}
