package loc

import (
	"context"
	"errors"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"marcls/internal/authority"
	"marcls/internal/tools/testkit"
)

func isNotChecked(err error) bool {
	_, is := errors.AsType[NotChecked](err)
	return is
}

func TestAFailureIsNeverNotFound(t *testing.T) {
	answer := func(status int, kind, body string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", kind)
			w.Header().Set("Location", "/page.html")
			w.WriteHeader(status)
			_, _ = io.WriteString(w, body)
		}
	}
	for name, handler := range map[string]http.HandlerFunc{
		"403":                answer(403, "text/html", "Just a moment..."),
		"404":                answer(404, "text/html", ""),
		"429":                answer(429, "text/plain", ""),
		"503":                answer(503, "text/plain", ""),
		"a redirect":         answer(303, "text/html", ""),
		"a page":             answer(200, "text/html", `{"hits":[]}`),
		"a page in disguise": answer(200, "application/json", "<html></html>"),
		"other JSON":         answer(200, "application/json", `{"error":"busy"}`),
		"half an answer":     answer(200, "application/json", `{"hits":[`),
		"no answer":          func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
	} {
		t.Run(name, func(t *testing.T) {
			service := testkit.NewStandIn(t)
			service.Instead(handler)
			for i, ask := range []func(*Client) error{
				func(c *Client) error { _, err := c.Search(t.Context(), ForText("Lakes", "subjects")); return err },
				func(c *Client) error { _, err := c.Fetch(t.Context(), "sh2099000001"); return err },
			} {
				c := New(t.TempDir(), "1")
				if name == "no answer" {
					c.timeout = 200 * time.Millisecond
				}
				if err := ask(c); !isNotChecked(err) || len(service.Requests()) > i+1 {
					t.Errorf("%v, after %d requests", err, len(service.Requests()))
				} else if files, _ := Cached(c.dir); len(files) > 0 {
					t.Error("it was cached")
				}
			}
		})
	}
}

func TestAFirstPageOfOtherKindsIsNotNotFound(t *testing.T) {
	service := testkit.NewStandIn(t)
	for count, doubted := range map[string]bool{"1": false, "300": true} {
		service.Instead(func(w http.ResponseWriter, _ *http.Request) {
			_, _ = io.WriteString(w, `{"count":`+count+`,"hits":[{"aLabel":"Lake, Ann","uri":"http://id.loc.gov/authorities/names/n2099000001","more":{"marcKeys":["1001 $aLake, Ann"]}}]}`)
		})
		answer, err := New(t.TempDir(), "1").Search(t.Context(), []Query{{Scheme: "names", Text: "Lake", Titles: true}})
		if len(answer.Matches) > 0 || isNotChecked(err) != doubted {
			t.Errorf("of %s: %+v, %v", count, answer, err)
		}
	}
}

func TestRetryAfterHoldsEveryProgram(t *testing.T) {
	for _, after := range []string{"3600", time.Now().Add(time.Hour).UTC().Format(http.TimeFormat)} {
		service, dir := testkit.NewStandIn(t), t.TempDir()
		service.Instead(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", after)
			w.WriteHeader(http.StatusServiceUnavailable)
		})
		for range 2 {
			if _, err := New(dir, "1").Fetch(t.Context(), "n2099000001"); !isNotChecked(err) || !strings.Contains(err.Error(), "try again after") {
				t.Error(err)
			}
		}
		if n := len(service.Requests()); n != 1 {
			t.Errorf("%d requests", n)
		}
	}
}

func TestTenRequestsAMinuteInAll(t *testing.T) {
	service, dir := testkit.NewStandIn(t), t.TempDir()
	var all sync.WaitGroup
	var waited atomic.Int32
	for range 14 {
		all.Go(func() {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			c := New(dir, "1")
			c.Waiting = func(time.Duration) { waited.Add(1); cancel() }
			if _, err := c.Search(ctx, []Query{{Scheme: "names", Text: "Nobody"}}); err != nil && !errors.Is(err, context.Canceled) {
				t.Error(err)
			}
		})
	}
	if all.Wait(); len(service.Requests()) != 10 || waited.Load() != 4 {
		t.Errorf("%d were sent, and %d waited", len(service.Requests()), waited.Load())
	}
	later := New(dir, "1.2")
	later.window = time.Millisecond
	if _, err := later.Fetch(t.Context(), "n2099000001"); err != nil || !strings.HasPrefix(service.Requests()[10].UserAgent(), "marcls/1.2 ") {
		t.Error(err)
	}
}

func TestARecordIsKeptFor28Days(t *testing.T) {
	service, c := testkit.NewStandIn(t), New(t.TempDir(), "1")
	for _, step := range []struct{ days, requests, counting int }{{0, 1, 1}, {27, 1, 1}, {29, 1, 0}, {0, 2, 1}} {
		rec, err := c.Fetch(t.Context(), "n2099000001")
		if err != nil || authority.IDOf(rec) != "n 2099000001" {
			t.Fatal(err)
		}
		_ = os.Chtimes(filepath.Join(c.dir, recordFolder, "n2099000001.xml"), time.Time{}, time.Now().AddDate(0, 0, -step.days))
		if files, _ := Cached(c.dir); len(files) != step.counting || len(service.Requests()) != step.requests {
			t.Errorf("%+v: %d count, after %d requests", step, len(files), len(service.Requests()))
		}
	}
}

func TestOnlyTheHeadingIsSent(t *testing.T) {
	for field, want := range map[string]string{
		`=700  1\$iSequel to:$aDoe, Ann,$d1931-$eauthor.$0(XX)1`: "names Doe, Ann, 1931-; names Doe, Ann, 1931-",
		`=650  \0$aLakes$zWales.$5XX`:                            "subjects Lakes--Wales; subjects Lakes; subjects Lakes",
		`=655  \7$aMaps.$2lcgft`:                                 "genreForms Maps; genreForms Maps",
		`=490  1\$31990:$aThe lake notes,$x0317-8471 ;$vno. 7`:   "names Lake notes; names Lake notes",
		`=800  1\$aDoe, Ann.$tPoems ;$v2.`:                       "names Doe, Ann. Poems; names Doe, Ann. Poems",
		`=500  \\$aA secret.`:                                    "",
	} {
		rec := testkit.Records(t, "=245  00$aPrivate.\n"+field+"\n")[0]
		var got []string
		for _, q := range ForField(rec, &rec.Fields[1]) {
			got = append(got, q.Scheme+" "+q.Text)
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%s gives %q", field, got)
		}
	}
}

func TestRecordedAnswers(t *testing.T) {
	service := testkit.NewStandIn(t)
	replay := func(path string) {
		service.Instead(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, testkit.Read(t, path)) })
	}
	for _, path := range testkit.Corpus(t, "../samples/idloc/*.marcxml.xml") {
		replay(path)
		id, _, _ := strings.Cut(filepath.Base(path), ".")
		if _, err := New(t.TempDir(), "1").Fetch(t.Context(), id); err != nil {
			t.Error(err)
		} else if _, err := New(t.TempDir(), "1").Fetch(t.Context(), "n2099000001"); !isNotChecked(err) {
			t.Errorf("another record was taken for it: %v", err)
		}
	}
	replay(testkit.Corpus(t, "../samples/idloc/suggest2-left*")[0])
	answer, err := New(t.TempDir(), "1").Search(t.Context(), ForText("Franklin, Benjamin, 1706-1790.", "names"))
	if err != nil || len(answer.Matches) != 5 || answer.Matches[0].ID != "n79043402" || !answer.Matches[0].Exact || answer.Matches[1].Exact {
		t.Errorf("%+v, %v", answer, err)
	}
}
