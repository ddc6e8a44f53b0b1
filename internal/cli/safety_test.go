package cli

import (
	"cmp"
	"compress/gzip"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"marcls/internal/report"
	"marcls/internal/tools/testkit"
)

// untouched makes a file, and checks at the end of the test that it is whole and has no litter beside it.
func untouched(t *testing.T, content string) string {
	dir := t.TempDir()
	path := testkit.Write(t, dir, "records", content)
	t.Cleanup(func() {
		if files, _ := os.ReadDir(dir); testkit.Read(t, path) != content || len(files) != 1 {
			t.Errorf("the original has changed, or the folder has %d files", len(files))
		}
	})
	return path
}

func needsUnix(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("this needs a Unix system")
	}
}

func TestInPlaceKeepsEncodingLineEndsAndMode(t *testing.T) {
	const before, after = "=LDR  00000nam a2200000 a 4500\r\n=440  \\2$aL'études", "=LDR  00000nam a2200000 a 4500\r\n=490  1\\$aL'études\r\n=830  \\0$aÉtudes."
	utf16BE := func(text string) (out string) {
		for _, r := range "\ufeff" + text {
			out += string([]byte{byte(r >> 8), byte(r)})
		}
		return out
	}
	for name, encode := range map[string]func(string) string{
		"UTF-8 with a mark": func(text string) string { return report.BOM + text },
		"UTF-16":            utf16BE,
		"Windows-1252":      strings.NewReplacer("é", "\xe9", "É", "\xc9").Replace,
		"MARC-8":            func(text string) string { return run(text, "convert", "--to", "mrc", "--encoding", "marc8", "-").out },
	} {
		path := testkit.Write(t, t.TempDir(), "a", encode(before))
		_ = os.Chmod(path, 0o640)
		old, _ := os.Stat(path)
		run("", "fix", "-w", path).expect(t, 0)
		if now, _ := os.Stat(path); testkit.Read(t, path) != encode(after) || now.Mode() != old.Mode() {
			t.Errorf("%s: got %q, with mode %v", name, testkit.Read(t, path), now.Mode())
		}
	}
}

func TestInPlaceFollowsALinkAndSparesASoundFile(t *testing.T) {
	needsUnix(t)
	dir := t.TempDir()
	path, link := testkit.Write(t, dir, "a", testkit.Example(t)), filepath.Join(dir, "link")
	_ = os.Symlink(path, link)
	run("", "fix", "-w", link).expect(t, 0, "Made 2")
	fixed, _ := os.Stat(path)
	run("", "fix", "-w", path).expect(t, 0, "Changed nothing")
	if now, _ := os.Stat(link); !os.SameFile(fixed, now) {
		t.Error("the link was replaced, or a file with nothing to fix was rewritten")
	}
}

func TestDamagedRecords(t *testing.T) {
	example := testkit.Example(t)
	records := strings.SplitAfter(run(example, "convert", "--to", "mrc", "-").out, "\x1d")
	fixed := run(records[0], "fix", "-").out
	for name, damaged := range map[string]string{"in the middle": records[1][:40] + records[1][45:] + records[2], "cut short": records[1][:100]} {
		t.Run(name, func(t *testing.T) {
			path, offset := untouched(t, records[0]+damaged), strconv.Itoa(len(records[0]))
			run("", "check", path).expect(t, 1, "record 2, at byte offset "+offset, "[damaged-record]")
			if got := run("", "fix", path).expect(t, 0, "record 2 (byte "+offset+") is passed through untouched").out; got != fixed+damaged {
				t.Errorf("got %q", got)
			}
			if got := run("", "convert", "--to", "mrk", path).expect(t, 2, "record 2 (byte "+offset+") is left out").out; strings.Count(got, "=LDR") != strings.Count(damaged, "\x1d")/2+1 {
				t.Errorf("got %q", got)
			}
		})
	}
}

func TestInputThatFailsLeavesTheFileWhole(t *testing.T) {
	path := untouched(t, testkit.Example(t)+"\n=500  \\\\$a"+strings.Repeat("x", 1<<20))
	run("", "fix", "-w", path).expect(t, 2, "record 4 (line 25): a line is longer than 1 MB", "the file is unchanged")
	run("", "fix", "-o", path+".out", path).expect(t, 2, "was not written")
}

func TestReadOnlyFile(t *testing.T) {
	path := untouched(t, testkit.Example(t))
	_ = os.Chmod(path, 0o444)
	run("", "fix", "-w", path).expect(t, 2, path+": the file is read-only")
}

func TestOutputNamesTheInput(t *testing.T) {
	path := untouched(t, testkit.Example(t))
	other := filepath.Dir(path) + "/./records"
	run("", "fix", "-o", other, path).expect(t, 2, "is also an input", "use -w")
	run("", "convert", "--to", "mrc", "-o", other, path).expect(t, 2, "is also an input")
	run("", "check", "-o", other, path).expect(t, 2, "is also an input")
}

func TestFullDisk(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("this needs /dev/full")
	}
	path := untouched(t, strings.Repeat(testkit.Example(t)+"\n", 200))
	for _, command := range []string{"fix", "check", "series"} {
		run("", command, "-o", "/dev/full", path).expect(t, 2, "cannot write /dev/full: no space left")
	}
	// A limit on the size of files makes the temporary file fail part-way, as a full disk does.
	command := process("fix", "-w", path)
	command.Path, command.Args = "/bin/sh", append([]string{"sh", "-c", `trap '' XFSZ; ulimit -f 20; exec "$@"`, "sh"}, command.Args...)
	out, _ := command.CombinedOutput()
	result{status: command.ProcessState.ExitCode(), err: string(out)}.expect(t, 2, "cannot write "+path, "the file is unchanged")
}

func TestClosedPipe(t *testing.T) {
	path := untouched(t, strings.Repeat(testkit.Example(t)+"\n", 2000))
	var stderr strings.Builder
	command := process("fix", path)
	pipe, _ := command.StdoutPipe()
	command.Stderr = &stderr
	if err := cmp.Or(command.Start(), pipe.Close()); err != nil {
		t.Fatal(err)
	}
	if err := command.Wait(); err == nil || stderr.Len() > 0 {
		t.Errorf("got %v and %q, want a failure and silence", err, stderr.String())
	}
}

func TestStoppedWhileWriting(t *testing.T) {
	needsUnix(t)
	content := strings.Repeat(testkit.Example(t)+"\n", 20_000)
	fixed := strings.Repeat(run(testkit.Example(t), "fix", "-").out+"\n", 20_000)
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP) // or under nohup the program would inherit the ignoring of it
	defer signal.Stop(hangups)
	for _, stop := range []os.Signal{os.Kill, os.Interrupt, syscall.SIGHUP} {
		// The program may finish before the signal reaches it. The file is then whole too, and the test tries again.
		for tries, now := 0, fixed; now == fixed; tries++ {
			path := testkit.Write(t, t.TempDir(), "records", content)
			litter := stopWhileWriting(t, path, stop)
			if now = testkit.Read(t, path); now != content && now != fixed || tries == 20 {
				t.Fatalf("after %v, try %d, the file has %d bytes of %d", stop, tries, len(now), len(content))
			} else if len(litter) > 0 && stop != os.Kill { // nothing can tidy up after a kill
				t.Errorf("%v left %s", stop, litter)
			}
		}
	}
}

// stopWhileWriting signals fix -w once it has begun to write, and returns the temporary files that it leaves.
func stopWhileWriting(t *testing.T, path string, stop os.Signal) []string {
	temporary := func() []string {
		names, _ := filepath.Glob(filepath.Join(filepath.Dir(path), ".marcls-*"))
		return names
	}
	command, done := process("fix", "-w", path), make(chan bool, 1)
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	go func() { done <- command.Wait() == nil }()
	for writing := false; !writing && len(done) == 0; {
		for _, name := range temporary() {
			info, err := os.Stat(name)
			writing = err == nil && info.Size() > 0
		}
	}
	_ = command.Process.Signal(stop)
	<-done
	return temporary()
}

// The limit is on the data segment, since Go reserves far more address space than it uses.
func TestLimitsUnderAMemoryCap(t *testing.T) {
	if runtime.GOOS != "linux" || raceDetector {
		t.Skip("this needs Linux, and no race detector")
	}
	for start, want := range map[string]string{`=500  \\$a`: "1 MB", "<record><leader>": "16 MB", `{"leader":"`: "16 MB", "00000nam a2200037 a 4500245001000000": "16 MB"} {
		command := process("check", "-")
		command.Path, command.Args = "/bin/sh", append([]string{"sh", "-c", `ulimit -d 262144; exec "$@"`, "sh"}, command.Args...)
		zeros, _ := os.Open("/dev/zero")
		command.Stdin = io.MultiReader(strings.NewReader(start), zeros)
		out, _ := command.CombinedOutput()
		result{status: command.ProcessState.ExitCode(), err: string(out)}.expect(t, 2, want+", which is the limit")
		_ = zeros.Close()
	}
}

func TestSeveralFilesInOneOutput(t *testing.T) {
	dir := t.TempDir()
	text := testkit.Write(t, dir, "a", "490 0# $a Lake notes")
	if got := run("", "fix", text, testkit.Write(t, dir, "b", report.BOM+"490 0# $a Moor books")).out; got != "490 0# $a Lake notes\n\n490 0# $a Moor books" {
		t.Errorf("got %q", got)
	}
	run("", "fix", text, testkit.Write(t, dir, "c", run(testkit.Example(t), "convert", "--to", "xml", "-").out)).expect(t, 2, "cannot follow")
}

func TestTheNameDecidesCompression(t *testing.T) {
	dir, example := t.TempDir(), testkit.Example(t)
	plain, zipped := testkit.Write(t, dir, "a.mrk", example), filepath.Join(dir, "b.mrk.GZ")
	for _, args := range [][]string{{"check"}, {"series"}, {"convert", "--to", "xml"}, {"fix"}} {
		run("", append(args, "-o", zipped, plain)...)
		r, err := gzip.NewReader(strings.NewReader(testkit.Read(t, zipped)))
		if err != nil {
			t.Fatal(args, err)
		} else if got, err := io.ReadAll(r); err != nil || string(got) != run("", append(args, plain)...).out {
			t.Errorf("%v: got %q, %v", args, got, err)
		}
	}
	if run("", "fix", "-o", plain, zipped).expect(t, 0); testkit.Read(t, plain) != run(example, "fix", "-").out {
		t.Errorf("got %q", testkit.Read(t, plain))
	}
	run("", "fix", "-o", filepath.Join(dir, "c.zip"), plain).expect(t, 2, "only with gzip")
}

func TestOutputNamesAnotherFileThatIsRead(t *testing.T) {
	dir, example := t.TempDir(), testkit.Example(t)
	input, catalog, authorities := testkit.Write(t, dir, "new.mrk", example), testkit.Write(t, dir, "old/cat.mrk", example), testkit.Write(t, dir, "series.mrk", example)
	run("", "check", "--learn-from", catalog, "-o", catalog, input).expect(t, 2, "is also an input")
	run("", "fix", "--authorities", filepath.Join(dir, "ser*"), "-o", authorities, input).expect(t, 2, "is also an input")
	const toml = "learn-from = ['old']"
	settings := testkit.Write(t, dir, ".marcls.toml", toml)
	run("", "check", "-o", catalog, input).expect(t, 2, "is also an input")
	for _, args := range [][]string{{"check"}, {"fix"}, {"series"}, {"convert", "--to", "mrc"}} {
		run("", append(args, "-o", settings, input)...).expect(t, 2, "is also an input")
	}
	if testkit.Read(t, catalog) != example || testkit.Read(t, authorities) != example || testkit.Read(t, settings) != toml {
		t.Error("a file was replaced")
	}
}

func TestAHardLinkIsNotSplit(t *testing.T) {
	path := untouched(t, testkit.Example(t))
	if err := os.Link(path, filepath.Join(t.TempDir(), "other")); err != nil {
		t.Skip("this file system has no hard links: ", err)
	}
	run("", "fix", "-w", path).expect(t, 2, "2 names (hard links)", "the file is unchanged")
}

func TestAFixInXMLKeepsCommentsAndRepeatsNoID(t *testing.T) {
	const series = `<datafield id="f2" tag="440" ind1=" " ind2="4"><!-- one --><subfield id="s1" code="a">The lake notes<!-- two --> ;</subfield><!-- three -->` +
		`<subfield xml:id='s2' code="v">2</subfield></datafield>`
	const twice = `<datafield tag="042" ind1=" " ind2=" "><subfield code="a">pcc</subfield></datafield>`
	got := run(xmlRecord(twice+strings.Replace(twice, "<sub", "<!-- four --><sub", 1)+series), "fix", "-").expect(t, 0, `tag="830"`, "Made 2 fixes").out
	for _, once := range []string{`"f2"`, `"s1"`, `'s2'`, " one ", " two ", " three ", " four ", `"042"`} {
		if strings.Count(got, once) != 1 {
			t.Errorf("%s is not there once: %s", once, got)
		}
	}
}

func TestAFixThatWouldPassTheLimit(t *testing.T) {
	fields := []string{"24500$aLakes.", "440 0$aLake notes"}
	for n := range 10 {
		fields = append(fields, "500  $a"+strings.Repeat("x", 9000+n))
	}
	size := len(rawBinary("a", append(fields, "500  $a")...))
	full := rawBinary("a", append(fields, "500  $a"+strings.Repeat("x", 99_990-size))...)
	for _, content := range []string{full, run(full, "convert", "--to", "mrk", "-").out} {
		if got := run(content, "check", "--format", "json", "-").expect(t, 1, "longer than 99,999 bytes"); strings.Contains(got.out, `"safe":true`) {
			t.Errorf("it is counted as safe: %s", got.out)
		}
		if run(content, "fix", "--unsafe", "-").expect(t, 0, "longer than 99,999 bytes", "Changed nothing").out != content {
			t.Error("the record was changed")
		}
	}
}
