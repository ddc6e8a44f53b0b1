// Package testkit holds what the tests of several packages share.
package testkit

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"

	"marcls/internal/format"
	"marcls/internal/marc"
	"marcls/internal/spec"
)

// No test sees the user's cache, whose fetched records would count, and none can reach id.loc.gov.
func init() {
	if testing.Testing() && os.Getenv("MARCLS_TEST_CACHE") == "" { // a test's child process keeps what it was given
		dir := filepath.Join(os.TempDir(), "marcls-test-cache-"+strconv.Itoa(os.Getuid()))
		_ = cmp.Or(os.Setenv("MARCLS_TEST_CACHE", dir), os.Setenv("MARCLS_CACHE", dir), os.Setenv("MARCLS_LOOKUP_URL", "no-address:"))
	}
}

// Root returns the top folder of the project.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", "..")
}

// Read returns the content of a file.
func Read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// Write makes a file, and returns its path.
func Write(t testing.TB, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)); err != nil {
		t.Fatal(err)
	}
	return path
}

// Example returns testdata/example.mrk.
func Example(t testing.TB) string { return Read(t, filepath.Join(Root(), "testdata", "example.mrk")) }

// absent skips a test for want of something. With MARCLS_NO_SKIP set, as in CI, it fails it.
func absent(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("MARCLS_NO_SKIP") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// Corpus returns the files in MARCLS_CORPUS that match patterns such as "bib/*".
func Corpus(t testing.TB, patterns ...string) (files []string) {
	t.Helper()
	dir := os.Getenv("MARCLS_CORPUS")
	for _, pattern := range patterns {
		matches, _ := filepath.Glob(filepath.Join(dir, pattern))
		for _, path := range matches {
			if info, err := os.Stat(path); err == nil && !info.IsDir() {
				files = append(files, path)
			}
		}
	}
	if dir == "" || len(files) == 0 {
		absent(t, "set MARCLS_CORPUS to a folder of real records that has "+strings.Join(patterns, " or "))
	}
	return files
}

// Program returns the path of an outside program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		absent(t, name+" is not installed")
	}
	return path
}

// Records parses every record of a file's content.
func Records(t testing.TB, content string) (records []*marc.Record) {
	t.Helper()
	r, err := format.NewReader(strings.NewReader(content))
	for err == nil {
		var piece format.Piece
		if piece, err = r.Next(); err == nil && piece.IsRecord {
			records = append(records, new(marc.Record))
			piece.Parse(records[len(records)-1])
		}
	}
	if !errors.Is(err, io.EOF) {
		t.Fatal(err)
	}
	return records
}

// Fields writes a record's fields in a plain form, for comparing.
func Fields(rec *marc.Record) string {
	var b strings.Builder
	for _, f := range rec.Fields {
		if b.WriteString(f.Tag + " " + f.Value); !f.Control {
			b.WriteString(spec.Show(string(f.Ind[:])))
		}
		for _, s := range f.Subs {
			b.WriteString("‡" + string(s.Code) + s.Value)
		}
		b.WriteByte('\n')
	}
	return norm.NFC.String(b.String())
}

// Seed makes the property tests repeatable, unless -rapid.seed is given. Call it from TestMain.
func Seed() {
	if flag.Parse(); flag.Lookup("rapid.seed").Value.String() == "0" {
		_ = flag.Set("rapid.seed", "1")
	}
	_ = flag.Set("rapid.nofailfile", "true")
}

// Forms returns the files of testdata/forms by name. Each holds the two records of want.mrk in another form.
func Forms(t testing.TB) map[string]string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(Root(), "testdata", "forms", "*"))
	forms := map[string]string{}
	for _, path := range paths {
		forms[filepath.Base(path)] = Read(t, path)
	}
	return forms
}

// EachMutation calls try with a text, and with that text after each single loss of a byte, and each change to or insertion of one of some bytes.
func EachMutation(text, bytes string, try func(string)) {
	try(text)
	for at := range len(text) {
		try(text[:at])
		try(text[:at] + text[at+1:])
		for i := range len(bytes) {
			try(text[:at] + bytes[i:i+1] + text[at:])
			try(text[:at] + bytes[i:i+1] + text[at+1:])
		}
	}
}

// SameReading fails the test unless two parsers give the same fields, places and faults.
func SameReading(t testing.TB, source string, one, other func(string, *marc.Record)) {
	t.Helper()
	var a, b marc.Record
	one(source, &a)
	other(source, &b)
	if got, want := fmt.Sprintf("%+v %+v", a.Fields, a.Faults), fmt.Sprintf("%+v %+v", b.Fields, b.Faults); got != want {
		t.Fatalf("%q is read as\n%s\nand as\n%s", source, got, want)
	}
}
