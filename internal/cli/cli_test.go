package cli

import (
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"marcls/internal/rules"
	"marcls/internal/tools/testkit"
)

// TestMain lets the tests run this very binary as marcls, for what only a process can show.
func TestMain(m *testing.M) {
	if os.Getenv("MARCLS_TEST_MAIN") != "" {
		os.Exit(Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
	}
	os.Exit(m.Run())
}

func process(args ...string) *exec.Cmd {
	command := exec.Command(os.Args[0], args...)
	command.Env = append(os.Environ(), "MARCLS_TEST_MAIN=1")
	return command
}

type result struct {
	status   int
	out, err string
}

func run(stdin string, args ...string) result {
	var out, err strings.Builder
	status := Main(args, strings.NewReader(stdin), &out, &err)
	return result{status, out.String(), err.String()}
}

// expect fails the test unless a run has a status, and says each thing on stdout or stderr.
func (r result) expect(t *testing.T, status int, says ...string) result {
	t.Helper()
	if r.status != status {
		t.Errorf("exit status %d, want %d: %s", r.status, status, r.err)
	}
	for _, want := range says {
		if !strings.Contains(r.out+r.err, want) {
			t.Errorf("no %q in:\n%.2000s%s", want, r.out, r.err)
		}
	}
	return r
}

func TestCheck(t *testing.T) {
	example := testkit.Example(t)
	run(example, "check", "-").expect(t, 1, "-:8:2: record 1 (example1): warning: 440 is obsolete.", "\n    =440  \\4$aThe harbour papers ;$vno. 3\n     ^^^\n    safe fix: Flip", "Checked 3 records: 0 errors and 2 warnings.")
	run(example, "check", "--ignore", "obsolete-440,subfield-3-punctuation", "-").expect(t, 0, "entry-without-statement")
	run(example, "check", "--summary", "-").expect(t, 1, "         1           1           0  warning  obsolete-440")
	run("=245  00$a日本\x1b[31m。\n=490  0\\$a日本 ;$v2.", "check", "-").expect(t, 1, "日本␛[31m", "$v2.\n"+strings.Repeat(" ", 23)+"^\n")
	want := `{"file":"-","record":1,"id":"","tag":"490","line":1,"column":17,"endLine":1,"endColumn":18,"rule":"statement-period","severity":"warning",` +
		`"message":"490 takes no final period.","fixes":[{"title":"Remove the final period in the 490","safe":true}]}` + "\n"
	if got := run("490 0# $a 😀 news.", "check", "--format", "json", "-").out; got != want {
		t.Errorf("got %s", got)
	}
	binary := run(example, "convert", "--to", "mrc", "-").out
	if got := run(binary, "check", "--format", "json", "-").out; strings.Contains(got, "line") || !strings.Contains(got, `"record":2,"id":"example2","tag":"490"`) {
		t.Errorf("got %s", got)
	}
	run(binary, "check", "-").expect(t, 1, "=490  0\\$32010-:$aResearch memo\n              ^^^^^^\n")
	run(strings.Replace(binary, "nam a", "nam  ", 1), "check", "-").expect(t, 1, "Checked 3")
	run(strings.Replace(binary, "Doe", "D\xe8e", 1), "check", "-").expect(t, 1, "[encoding-mismatch]")
	run("00099"+binary[5:], "check", "-").expect(t, 1, "[record-length]")
}

func TestMistakesInTheCommand(t *testing.T) {
	dir := t.TempDir()
	file := testkit.Write(t, dir, "a.mrk", testkit.Example(t))
	run("", "check", "--select", "seris", file).expect(t, 2, `did you mean "series"?`)
	run("", "check", "--format", "jsno", file).expect(t, 2, `did you mean "json"?`)
	run("", "check", "--profile", "PCC", file).expect(t, 2, `did you mean "pcc"?`)
	run("", "check", filepath.Join(dir, "none.mrk"), file).expect(t, 2, "none.mrk: there is no such file", "Checked 3 records")
	run("", "check", "--authorities", filepath.Join(dir, "none.mrc"), file).expect(t, 2, "cannot load the authority records")
	run("Dear colleague,\nhello.", "check", "-").expect(t, 2, "standard input: there are no MARC records")
	run("", "check", "-").expect(t, 0, "Checked 0 records")
	run("", "check").expect(t, 2, "needs a file")
	run("", "fix", "-w", "-").expect(t, 2, "-w needs files")
	run("", "convert", "--to", "xml", "--encoding", "marc8", file).expect(t, 2, "always Unicode")
	testkit.Write(t, dir, ".marcls.toml", "[rules]\nobsolet-440 = 'off'")
	run("", "check", file).expect(t, 2, `.marcls.toml:2: rules.obsolet-440`, `did you mean "obsolete-440"?`)
}

func TestExplainAndRules(t *testing.T) {
	run("", "explain", "490").expect(t, 0, "490 Series statement (repeatable)", "0 Series not traced")
	run("", "explain", "490$3").expect(t, 0, "Materials specified", "open hyphen")
	run("", "explain", "008/23").expect(t, 0, "Form of item (books)")
	run("", "explain", "--type", "authority", "645").expect(t, 0, "DPCC")
	run("", "explain", "obsolete-440").expect(t, 0, `=830  \0$aHarbour papers ;$v3.`)
	run("", "explain", "obsolete440").expect(t, 2, `did you mean "obsolete-440"?`)
	run("", "rules").expect(t, 0, "series\n  traced-without-entry      error")
	run("", "check", "--select", "policy", "-").expect(t, 2, "there are no policies")
	run("", "check", "--ignore", "policy", "-").expect(t, 0, "Checked 0 records")
	run("", "--version").expect(t, 0, "marcls "+Version)
}

func TestFolders(t *testing.T) {
	dir, example := t.TempDir(), testkit.Example(t)
	notes := "Our policy is to flip this:\n\n" + example
	paths := []string{testkit.Write(t, dir, "a/one.dat", example), testkit.Write(t, dir, "policy.md", notes), testkit.Write(t, dir, ".hidden/two.mrk", example)}
	run("", "fix", "-w", dir).expect(t, 0, "passed over 1 file", "Made 2 fixes in 2 of 3 records")
	if testkit.Read(t, paths[0]) == example || testkit.Read(t, paths[1]) != notes || testkit.Read(t, paths[2]) != example {
		t.Error("the wrong files were changed")
	}
	run("", "check", filepath.Join(dir, "a", "*.dat")).expect(t, 0, "Checked 3 records")
}

func TestPrecedentFromOtherFiles(t *testing.T) {
	dir := t.TempDir()
	testkit.Write(t, dir, "old.mrk", strings.Repeat("490 1# $a Lake notes ; $v 1\n830 #0 $a Lake notes (Leeds) ; $v no. 1.\n\n", 2))
	testkit.Write(t, dir, ".marcls.toml", "learn-from = ['.']")
	file := testkit.Write(t, dir, "new.mrk", "490 1# $a Lake notes ; $v 7\n\n490 1# $a Lake notes ; $v 8\n830 #0 $a Lake notes (Leeds) ; $v no. 8.\n")
	run("", "check", file).expect(t, 1, "Add 830 Lake notes (Leeds) ; no. 7 (as in 3 other records)")
}

// Tracing the last record makes a majority, which the first then differs from.
func TestASecondUnsafeRunChangesNothing(t *testing.T) {
	const statement = "490 1# $a Lake notes\n"
	text := statement + "830 #0 $a Lake notes.\n\n" + strings.Repeat(statement+"830 #0 $a Lake notes (Leeds)\n\n", 2) + statement
	if got := run(text, "fix", "--unsafe", "-").out; strings.Count(got, "(Leeds)") != 4 {
		t.Errorf("got\n%s", got)
	}
}

func TestOutputIsTheSameOnAnyNumberOfCores(t *testing.T) {
	text := strings.Repeat(testkit.Example(t)+"\n", 700)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, args := range [][]string{{"check", "-"}, {"check", "--format", "html", "-"}, {"fix", "--unsafe", "-"}, {"series", "-"}} {
		runtime.GOMAXPROCS(1)
		one := run(text, args...)
		if runtime.GOMAXPROCS(7); run(text, args...) != one || one.out == "" {
			t.Errorf("%v differs", args)
		}
	}
}

func TestSeries(t *testing.T) {
	text := ""
	for i, number := range []string{"1", "v. 2", "2", "6", "7-8"} {
		text += fmt.Sprintf("001 r%d\n490 1# $a Lake notes ; $v %s\n830 #0 $a Lake notes (Leeds) ; $v %[2]s.\n\n", i, number)
	}
	text += "490 1# $a Notes on lakes ; $v 9\n830 #0 $a Lake notes (Leeds) ; $v 9.\n\n490 0# $a The lake notes ; $v 11\n\n490 0# $a =Moor books\n"
	want := `{"series":"Lake notes (Leeds)","records":7,"headings":[{"text":"830 Lake notes (Leeds)","records":6}],` +
		`"statements":[{"text":"Lake notes","records":5},{"text":"Notes on lakes","records":1}],"untraced":[{"text":"The lake notes","records":1}],` +
		`"duplicated":[{"number":"2","records":["r1","r2"]}],"missing":["3 to 5","10"],"ids":["r0","r1","r2","r3","r4"]}` + "\n"
	run(text, "series", "--format", "json", "-").expect(t, 0, want)
	run(text, "series", "-").expect(t, 0, "    missing     3 to 5, 10\n", "Found 2 series.")
	run(text, "series", "--format", "csv", "-").expect(t, 0, "\r\n'=Moor books,1,")
}

func TestTheExtensionHasTheSameVersion(t *testing.T) {
	if manifest := testkit.Read(t, filepath.Join(testkit.Root(), "editors", "vscode", "package.json")); !strings.Contains(manifest, `"version": "`+Version+`"`) {
		t.Errorf("editors/vscode/package.json does not have version %s", Version)
	}
}

func TestFieldsCopiedFromAWebPage(t *testing.T) {
	paste := func(s string) string { return strings.ReplaceAll(s, "~", "\u00a0") }
	for in, want := range map[string]string{
		"100 1# $a Doe, Ann.\n490~0~~$a~Notes, part~A ;~$v~2\n": "100 1# $a Doe, Ann.\n490 0  $a Notes, part~A ; $v 2\n",
		`=500~~\\$aIncludes~index.`:                             `=500  \\$aIncludes index.`,
	} {
		run(paste(in), "check", "-").expect(t, 1, "laid out with no-break spaces", "1 error and 0 warnings")
		if got := run(paste(in), "fix", "-").out; got != paste(want) {
			t.Errorf("%s became %q", in, got)
		}
	}
	run(paste("500 ## $a It has\n300~pages.\n"), "check", "-").expect(t, 1, "0 errors and 1 warning", "invisible-character")
}

func TestAFixNeverSplitsARecord(t *testing.T) {
	for in, want := range map[string]string{
		"=500  \\\\$aNote.\r\n$5\r\n=650  \\0$aLakes.\r\n": "=500  \\\\$aNote.\r\n=650  \\0$aLakes.\r\n",
		"=650  \\0$aLakes\n$x\n$zEngland.\n":               "=650  \\0$aLakes\n$zEngland.\n",
	} {
		if got := run(in, "fix", "-").out; got != want {
			t.Errorf("%q became %q", in, got)
		}
	}
}

func TestRaisingALevelKeepsAGuardedEntry(t *testing.T) {
	settings := testkit.Write(t, t.TempDir(), "strict.toml", "[rules]\ninconsistent-entry = 'error'")
	in := strings.Repeat("490 1# $a Notes on lakes\n830 #0 $a Notes on lakes (Leeds)\n\n", 4) + "490 1# $a Notes on lakes\n830 #0 $a Notes on lakes. $w (OCoLC)1\n"
	run(in, "check", "--config", settings, "-").expect(t, 1, "[inconsistent-entry]")
	if got := run(in, "fix", "--unsafe", "--config", settings, "-").out; got != in {
		t.Errorf("got %s", got)
	}
}

func TestSeriesListsWhatHasMostToTellFirst(t *testing.T) {
	text := "001 a1\n490 0# $a Alone\n\n"
	for _, n := range []string{"3", "900", "1600"} {
		text += "001 s" + n + "\n490 0# $a Sparse ; $v " + n + "\n\n"
	}
	if out := run(text, "series", "-").expect(t, 0, "in          s3, s900, s1600", "in          a1").out; !strings.HasPrefix(out, "Sparse") || strings.Contains(out, "missing") {
		t.Errorf("got %s", out)
	}
}

func TestTheHTMLReportShowsARuleAtEachLevel(t *testing.T) {
	const head = "=LDR  00000nam a2200000 a 4500\n=008  260101s2026\\\\\\\\xx\\\\\\\\\\\\\\\\\\\\\\\\000\\0\\eng\\d\n"
	text := strings.Repeat(head+"=100  1\\$aDoe, Ann.\n=245  00$aLakes.\n\n", 30) + strings.Repeat(head+"=245  10$aMoors.\n\n", 3)
	rule, _ := rules.Named("title-added-entry")
	run(text, "check", "--format", "html", "-").expect(t, 1, "Record 25:", "Record 31:", "Record 33:", "> "+html.EscapeString(rule[0].Summary))
}
