package testkit

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"marcls/internal/authority"
	"marcls/internal/format"
	"marcls/internal/marc"
)

// Authorities is the path of the authority records that the cases of the headings rules use.
func Authorities() string { return filepath.Join(Root(), "analysis", "headings", "authorities.mrk") }

// StandIn plays id.loc.gov on loopback, with the records of Authorities.
type StandIn struct {
	mu       sync.Mutex
	requests []*http.Request
	instead  http.HandlerFunc
	records  []*marc.Record
}

// NewStandIn starts one, and gives the test its address and an empty cache.
func NewStandIn(t *testing.T) *StandIn {
	s := &StandIn{records: Records(t, Read(t, Authorities()))}
	server := httptest.NewServer(s)
	t.Cleanup(server.Close)
	t.Setenv("MARCLS_LOOKUP_URL", server.URL)
	t.Setenv("MARCLS_CACHE", t.TempDir())
	return s
}

// Instead has another handler answer from now on.
func (s *StandIn) Instead(handler http.HandlerFunc) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.instead = handler
}

// Requests returns all that have come.
func (s *StandIn) Requests() []*http.Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.requests)
}

func (s *StandIn) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	instead := s.instead
	s.requests = append(s.requests, r)
	s.mu.Unlock()
	if instead != nil {
		instead(w, r)
		return
	}
	hits, scheme := []map[string]any{}, path.Base(path.Dir(r.URL.Path))
	for _, rec := range s.records {
		id := authority.LinkOf(authority.IDOf(rec)).LCCN()
		if authority.SchemeOf(id) != scheme || authority.MainField(rec) == nil {
			continue
		} else if path.Base(r.URL.Path) == id+".marcxml.xml" {
			converter, _ := format.NewConverter("xml", "")
			data, _ := converter.Append(nil, rec)
			_, _ = w.Write(data)
			return
		}
		hits = append(hits, suggest(rec, scheme, id, strings.ToLower(r.URL.Query().Get("q")))...)
	}
	if path.Base(r.URL.Path) != "suggest2" {
		http.NotFound(w, r)
		return
	}
	_ = json.NewEncoder(w).Encode(map[string]any{"count": len(hits), "hits": hits})
}

func suggest(rec *marc.Record, scheme, id, query string) (hits []map[string]any) {
	main := authority.MainField(rec)
	key, authorized := main.Tag+string(main.Ind[:]), authority.HeadingOf(main).String()
	for _, s := range main.Subs {
		key += "$" + string(s.Code) + s.Value
	}
	for i := range rec.Fields {
		f := &rec.Fields[i]
		label := authority.HeadingOf(f).String()
		if f.Num/100 != 1 && f.Num/100 != 4 || !strings.HasPrefix(strings.ToLower(label), query) {
			continue
		}
		hit := map[string]any{"suggestLabel": label, "aLabel": authorized, "token": id, "uri": "http://id.loc.gov/authorities/" + scheme + "/" + id, "more": map[string]any{"marcKeys": []string{key}}}
		if f != main {
			hit["suggestLabel"] = label + " (USE " + authorized + ")"
		} else if authority.Describe(rec).IsDeleted() {
			hit["suggestLabel"], hit["aLabel"] = label+" (DEPRECATED)", ""
		}
		hits = append(hits, hit)
	}
	return hits
}
