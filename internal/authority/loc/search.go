package loc

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"marcls/internal/authority"
	"marcls/internal/authority/madsrdf"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/spec"
)

// Query is one search.
type Query struct {
	Scheme, Text string
	Keyword      bool // the words may stand anywhere in a heading
	Titles       bool // only a title, or a name and a title, will do
	Length       int  // the subfields of the field's heading that Text stands for
}

// Match is a heading that a search has found. Only its record can say what the heading is now.
type Match struct {
	ID      string `json:"id"`
	Heading string `json:"heading"`
	Tag     string `json:"tag,omitempty"`
	Variant string `json:"variant,omitempty"` // that led to it
	Deleted bool   `json:"deleted,omitempty"`
	Exact   bool   `json:"exact"` // it, or that variant, is what was sought, after normalization
	Note    string `json:"note,omitempty"`
}

// Answer is the result of the first query that found anything.
type Answer struct {
	Query
	Matches []Match
	Total   int // which may be more than are listed
}

const listed = 25

// ForText returns the searches for a heading that is given as text.
func ForText(text string, schemes ...string) (queries []Query) {
	for _, keyword := range []bool{false, true} {
		for _, scheme := range schemes {
			queries = append(queries, Query{Scheme: scheme, Text: text, Keyword: keyword})
		}
	}
	return queries
}

// ForField returns the searches for a heading or a 490, the narrowest first, or none for another field.
// They hold the heading alone: no numbering, relator or identifier, and nothing else of the record.
func ForField(rec *marc.Record, f *marc.Field) (queries []Query) {
	if f.Num == 490 && !f.Broken && rec.Kind == spec.Bibliographic {
		statement := heading.ReadStatement(f)
		if derived := statement.Derive(rec.Language(), false); len(derived) > 0 {
			queries = ForText(derived[len(derived)-1].Text(), authority.NameScheme)
		}
	} else if a := authority.AccessOf(rec, f); a != nil {
		starts := a.Starts()
		shortest := starts[len(starts)-1]
		if f.Num/100 == 8 {
			shortest = starts[0] // its name alone is no series
		}
		for _, n := range slices.Compact([]int{starts[0], shortest}) {
			for _, scheme := range a.Schemes() {
				queries = append(queries, Query{Scheme: scheme, Text: a.Label(n), Length: n})
			}
		}
		queries = append(queries, Query{Scheme: a.Schemes()[0], Text: a.Label(shortest), Length: shortest, Keyword: true})
	}
	for i := range queries {
		queries[i].Titles = f.Num == 490 || f.Num == 240 || f.Num/100 == 8
	}
	return slices.DeleteFunc(queries, func(q Query) bool { return heading.Fold(q.Text) == "" })
}

// Search tries queries in turn. With no match and no error, the service has answered each, and knows nothing.
func (c *Client) Search(ctx context.Context, queries []Query) (Answer, error) {
	var unseen error
	for _, q := range queries {
		if answer, err := c.search(ctx, q); err != nil || len(answer.Matches) > 0 {
			return answer, err
		} else if answer.Total > 0 && !q.Keyword {
			unseen = notChecked("many headings begin so, and the first %d are of other kinds; add a qualifier, or search at id.loc.gov", listed)
		}
	}
	return Answer{}, unseen
}

func (c *Client) search(ctx context.Context, q Query) (Answer, error) {
	values := url.Values{"q": {marc.Composed(q.Text)}, "count": {fmt.Sprint(listed)}, "searchtype": {map[bool]string{false: "left", true: "keyword"}[q.Keyword]}}
	request := "/authorities/" + q.Scheme + "/suggest2?" + strings.ReplaceAll(values.Encode(), "+", "%20")
	file := filepath.Join(c.dir, searchFolder, fmt.Sprintf("%.12x.json", sha256.Sum256([]byte(c.base+request))))
	if answer, err := read(kept(file, searchLife), q); err == nil {
		return answer, nil
	}
	data, err := c.get(ctx, request, "application/json")
	if err != nil {
		return Answer{}, err
	}
	answer, err := read(data, q)
	if len(answer.Matches) > 0 {
		_ = keep(file, data, searchLife) // without it, the search is only made again
	}
	return answer, err
}

type hit struct {
	Suggest string `json:"suggestLabel"`
	URI     string `json:"uri"`
	Label   string `json:"aLabel"`
	More    struct {
		Keys    []string `json:"marcKeys"`
		Sources []string `json:"sources"`
	} `json:"more"`
}

func read(data []byte, q Query) (Answer, error) {
	var body struct {
		Count int
		Hits  []hit
	}
	if json.Unmarshal(data, &body) != nil || body.Hits == nil {
		return Answer{}, errNotData
	}
	answer := Answer{Query: q}
	for _, h := range body.Hits {
		m, ok := h.match(q)
		if at := slices.IndexFunc(answer.Matches, func(other Match) bool { return other.ID == m.ID }); ok && at < 0 {
			answer.Matches = append(answer.Matches, m)
		} else if ok && m.Exact && !answer.Matches[at].Exact {
			answer.Matches[at] = m
		}
	}
	answer.Total = len(answer.Matches) + max(0, body.Count-len(body.Hits))
	slices.SortStableFunc(answer.Matches, func(a, b Match) int { return b.rank() - a.rank() })
	return answer, nil
}

func (m Match) rank() int { return map[bool]int{true: 2}[m.Exact] - map[bool]int{true: 3}[m.Deleted] }

func (h hit) match(q Query) (m Match, ok bool) {
	m.ID = authority.LinkOf(path.Base(h.URI)).LCCN()
	if m.ID == "" || !strings.Contains(h.URI, "/authorities/") { // a work, an instance, or the form of a place as a subdivision
		return m, false
	}
	shown, _, deleted := strings.Cut(h.Suggest, "(DEPRECATED")
	variant, authorized, isVariant := strings.Cut(shown, " (USE ")
	if m.Heading, m.Deleted = cmp.Or(h.Label, strings.TrimSpace(shown)), deleted; isVariant {
		m.Heading, m.Variant = cmp.Or(h.Label, strings.TrimSuffix(authorized, ")")), variant
	}
	if len(h.More.Sources) > 0 {
		m.Note = strings.TrimPrefix(h.More.Sources[0], "found : ")
	}
	m.Exact = heading.Fold(cmp.Or(m.Variant, m.Heading)) == heading.Fold(q.Text) || authority.LinkOf(q.Text).LCCN() == m.ID
	if len(h.More.Keys) > 0 {
		if f, ok := madsrdf.FromKey(h.More.Keys[0]); ok {
			m.Tag = f.Tag
			return m, f.Num < 180 && (!q.Titles || f.Num == 130 || f.Find('t') >= 0)
		}
	}
	return m, true
}

// Remark says what there is to know of a match besides its heading.
func (m Match) Remark() string {
	switch {
	case m.Deleted:
		return m.ID + ", deleted"
	case m.Variant != "":
		return m.ID + `, from the variant "` + m.Variant + `"`
	}
	return m.ID
}
