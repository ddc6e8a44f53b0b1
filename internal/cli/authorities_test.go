package cli

import (
	"bufio"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"marcls/internal/tools/testkit"
)

// manyAuthorities writes a file that is large enough to get an index on disk. Each heading ends in a word.
func manyAuthorities(t *testing.T, dir, word string, n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, "=LDR  00000nz  a2200000n  4500\n=010  \\\\$an 20%08d\n=110  2\\$aBody %d %s\n=410  2\\$aGuild %[1]d\n=670  \\\\$aThe still water, 2020:$btitle page\n\n", i, i, word)
	}
	return testkit.Write(t, dir, "names.mrk", b.String())
}

func indexFiles(pattern string) []string {
	files, _ := filepath.Glob(filepath.Join(os.Getenv("MARCLS_CACHE"), "indexes", pattern))
	return files
}

func guilds(n int) (text string) {
	for i := 0; i < n; i += 100 {
		text += fmt.Sprintf("=710  2\\$aGuild %d.\n", i)
	}
	return text
}

func TestTheIndexOnDisk(t *testing.T) {
	t.Setenv("MARCLS_CACHE", t.TempDir())
	const n = 10_000
	path := manyAuthorities(t, t.TempDir(), "one", n)
	check := func(word string) result {
		t.Helper()
		return run(guilds(n), "check", "--select", "headings", "--authorities", path, "-").expect(t, 1, `"Body 9900 `+word+`"`, "0 errors and 100 warnings")
	}
	check("one")
	first := indexFiles("*.db")
	if check("one"); len(first) != 1 || !strings.Contains(fmt.Sprint(indexFiles("*.db")), first[0]) {
		t.Fatalf("the index was not made, or not used again: %v", first)
	}

	// The new file has the size and the date of the old.
	info, _ := os.Stat(path)
	_ = os.Chtimes(manyAuthorities(t, filepath.Dir(path), "two", n), time.Time{}, info.ModTime())
	check("two")

	for _, damage := range []func([]byte) []byte{
		func([]byte) []byte { return nil },
		func(data []byte) []byte { return data[:len(data)/3] },
		func(data []byte) []byte { return []byte(strings.ReplaceAll(string(data), "guild 5", "guilt 5")) },
	} {
		newest := ""
		for _, file := range indexFiles("*.db") {
			data, _ := os.ReadFile(file)
			if os.Remove(file) != nil {
				t.Skip("this system keeps an open file")
			}
			newest = testkit.Write(t, filepath.Dir(file), filepath.Base(file), string(damage(data)))
		}
		if check("two"); len(indexFiles("*.db")) != 1 || indexFiles("*.db")[0] == newest {
			t.Errorf("the damaged index stays: %v", indexFiles("*"))
		}
	}

	t.Setenv("MARCLS_CACHE", path) // which is no folder
	check("two").expect(t, 1, "read into memory instead")
}

func TestAKilledBuildAndProgramsThatBuildAtOnce(t *testing.T) {
	t.Setenv("MARCLS_CACHE", t.TempDir())
	dir := t.TempDir()
	args := []string{"check", "--select", "headings", "--authorities", manyAuthorities(t, dir, "one", 60_000), testkit.Write(t, dir, "books.mrk", guilds(1000))}
	killed := process(args...)
	if err := killed.Start(); err != nil {
		t.Fatal(err)
	}
	for len(indexFiles("*.tmp"))+len(indexFiles("*.db")) == 0 {
		time.Sleep(time.Millisecond)
	}
	_, _ = killed.Process.Kill(), killed.Wait()
	var all sync.WaitGroup
	for range 3 {
		all.Go(func() {
			if out, _ := process(args...).CombinedOutput(); !strings.Contains(string(out), "0 errors and 10 warnings") {
				t.Errorf("%s", out)
			}
		})
	}
	if all.Wait(); len(indexFiles("*.db")) != 1 || len(indexFiles("*.tmp")) > 0 {
		t.Errorf("left: %v", indexFiles("*"))
	}
}

func TestTheNewerVersionOfARecordCounts(t *testing.T) {
	dir := t.TempDir()
	version := func(name, date, status, fields string) string {
		return testkit.Write(t, dir, name, "=LDR  00000"+status+"z  a2200000n  4500\n=005  "+date+"0101000000.0\n=010  \\\\$an 2099000001\n"+fields)
	}
	old, changed := version("b.mrk", "2020", "n", "=110  2\\$aOld Body\n=410  2\\$aOlder Body\n"), version("a.mrk", "2024", "c", "=110  2\\$aNew Body\n=410  2\\$aOld Body\n")
	for _, field := range []string{"=710  2\\$aOld Body.\n", "=710  2\\$aOlder Body.\n"} {
		run(field, "fix", "--unsafe", "--authorities", changed, "--authorities", old, "-").expect(t, 0, "$aNew Body.")
	}
	version("c.mrk", "2025", "d", "=110  2\\$aNew Body\n")
	run("=710  2\\$aNew Body.\n", "check", "--authorities", dir, "-").expect(t, 1, "heading-deleted")
}

func TestAbsenceCountsOnlyInACompleteVocabulary(t *testing.T) {
	const fields = "=650  \\0$aNo topic.\n=650  \\7$aNo topic.$2fast\n=700  1\\$aNo, Name.\n=700  1\\$aRoe, Kit.$tNo title.\n"
	for setting, says := range map[string]string{"false": "0 warnings", "true": "2 warnings", `["naf", "fast"]`: "1 warning."} {
		settings := testkit.Write(t, t.TempDir(), "s.toml", "authorities-complete = "+setting)
		run(fields, "check", "--select", "headings", "--config", settings, "--authorities", testkit.Authorities(), "-").expect(t, min(1, int(says[0]-'0')), says)
	}
}

const bulkSubjects = `{"@context": "http://id.loc.gov/authorities/subjects/context.json", "@graph": [{"@id": "http://id.loc.gov/authorities/subjects/sh2099000001", "@type": ["madsrdf:Authority", "madsrdf:Topic"], ` +
	`"bflc:marcKey": "150  $aCoins of $5$xValue", "madsrdf:hasVariant": {"@id": "_:a"}}, {"@id": "_:a", "@type": ["madsrdf:ComplexSubject", "madsrdf:Variant"], ` +
	`"madsrdf:componentList": {"@list": [{"@id": "_:b"}, {"@id": "_:c"}]}, "madsrdf:variantLabel": {"@language": "en", "@value": "Wales--Coins"}}, ` +
	`{"@id": "_:b", "@type": "madsrdf:Geographic"}, {"@id": "_:c", "@type": "madsrdf:Topic"}], "@id": "/authorities/subjects/sh2099000001"}
{"@graph": [{"@id": "http://id.loc.gov/authorities/subjects/sh2099000002", "@type": ["madsrdf:DeprecatedAuthority", "madsrdf:Topic"], "madsrdf:variantLabel": "Fivers", ` +
	`"madsrdf:useInstead": [{"@id": "http://id.loc.gov/authorities/subjects/sh2099000001"}]}], "@id": "/authorities/subjects/sh2099000002"}
`

func TestBulkSubjects(t *testing.T) {
	dir := t.TempDir()
	path := testkit.Write(t, dir, "subjects.madsrdf.jsonld", "\ufeff"+bulkSubjects)
	run("=650  \\0$aFivers.\n=651  \\0$aWales$xCoins$vMaps.\n", "fix", "--unsafe", "--authorities", dir, "-").
		expect(t, 0, "=650  \\0$aCoins of {dollar}5$xValue.\n=650  \\0$aCoins of {dollar}5$xValue$vMaps.\n")
	testkit.Write(t, dir, filepath.Base(path), bulkSubjects[:len(bulkSubjects)-20])
	run("", "check", "--authorities", path, "-").expect(t, 2, path+": record 2: the file is cut short")
}

func TestRealBulkSubjects(t *testing.T) {
	run("=650  \\0$aPale-headed saki$xBehavior.\n=651  \\0$aLaguna La Chanchera (Argentina)\n", "fix", "--unsafe", "--authorities", testkit.Corpus(t, "../samples/idloc/*.ndjson")[0], "-").
		expect(t, 0, "$aWhite-faced saki$xBehavior.", "$aChanchera Lake (Argentina)\n")
}

func TestLookup(t *testing.T) {
	service := testkit.NewStandIn(t)
	const book = "=700  1\\$aMarlé, Abe,$eeditor.\n"
	if run(book, "fix", "--unsafe", "-").expect(t, 0, book); len(service.Requests()) > 0 {
		t.Fatal("fix went online")
	}
	run("", "lookup", "Marlé, Abe").expect(t, 0, `1  100  Marlé, Abel, 1950-  (n2099000002, from the variant "Marlé, Abe")`, "Fetched n2099000002")
	run("", "lookup", "--pick", "1", "490 0# $a Notes on lakes ; $v 7").expect(t, 0, "490 1# $a Notes on lakes ; $v 7\n830 #0 $a Lake notes (Leeds, England) ; $v no. 7.")
	run("", "lookup", "--pick", "1", `=650  \2$aPond boats.`).expect(t, 0, "=650  \\2$aPond boats.\n=650  \\0$aLake boats.")
	run("", "lookup", "--type", "genres", "Nothing").expect(t, 1, "Not found")
	service.Instead(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusTooManyRequests) })
	run("", "lookup", "--format", "json", "n 2099000002").expect(t, 0, `"heading":"Marlé, Abel, 1950-"`)
	if r := run("", "lookup", "Roe").expect(t, 2, "not checked", "429"); strings.Contains(strings.ToLower(r.err), "not found") {
		t.Error(r.err)
	}
	if run(book, "fix", "--unsafe", "-").expect(t, 0, "$aMarlé, Abel,$d1950-$eeditor."); len(service.Requests()) != 9 {
		t.Errorf("%d requests", len(service.Requests()))
	}
}

func TestLookupsOfSeveralProgramsShareTheLimit(t *testing.T) {
	service := testkit.NewStandIn(t)
	for i := range 5 {
		_ = process("lookup", "--type", "names", fmt.Sprint("Nobody ", i)).Run()
	}
	waiting := process("lookup", "Roe")
	said, _ := waiting.StderrPipe()
	if err := waiting.Start(); err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(said).ReadString('\n')
	if _, _ = waiting.Process.Kill(), waiting.Wait(); !strings.Contains(line, "Waiting") || len(service.Requests()) != 10 {
		t.Errorf("%q, after %d requests", line, len(service.Requests()))
	}
}
