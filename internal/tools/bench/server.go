package main

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"runtime"
	"strings"
	"time"

	"marcls/internal/tools/lspclient"
)

// session is a running server with one document.
type session struct {
	*lspclient.Client
	process *exec.Cmd
	started time.Duration
	version int
	random  *rand.Rand
	lines   map[string][]int // of the 245s and the 490s

	hints, findings []time.Duration
}

const benchURI = "untitled:bench"

func (b *bench) start() *session {
	s := &session{process: exec.Command(b.binary, "serve"), version: 1, random: rand.New(rand.NewPCG(3, 4))}
	s.Client = lspclient.New(must(s.process.StdinPipe()), must(s.process.StdoutPipe()))
	begin := time.Now()
	check(s.process.Start())
	check(s.Call("initialize", lspclient.Object{"capabilities": lspclient.Capabilities()}, nil))
	s.started = time.Since(begin)
	s.Notify("initialized", lspclient.Object{})
	return s
}

func (s *session) stop() {
	check(s.Call("shutdown", nil, nil))
	s.Notify("exit", nil)
	check(s.process.Wait())
}

// editsInABurst is how many edits come before a pause, in which VS Code fills its findings view again.
const editsInABurst = 10

// edit sends a change, and returns the time until its diagnostics. It asks what VS Code asks with every view on.
func (s *session) edit(from, to lspclient.Position, text string) time.Duration {
	s.Forget()
	s.version++
	begin := time.Now()
	s.Notify("textDocument/didChange", lspclient.Change(benchURI, s.version, lspclient.Range{Start: from, End: to}, text))
	top, bottom := max(from.Line-25, 0), from.Line+25
	view := s.command("marcls.view", lspclient.Object{"lines": [][2]int{{top, bottom}}})
	hints := s.Send("textDocument/inlayHint", lspclient.Object{"textDocument": lspclient.Object{"uri": benchURI},
		"range": lspclient.Range{Start: lspclient.Position{Line: top}, End: lspclient.Position{Line: bottom}}})
	took := must(s.Diagnostics(s.version)).Arrived.Sub(begin)
	must(s.Result(view, nil))
	if s.hints = append(s.hints, must(s.Result(hints, nil)).Arrived.Sub(begin)); s.version%editsInABurst == 0 {
		begin = time.Now()
		s.findings = append(s.findings, must(s.Result(s.command("marcls.findings", lspclient.Object{}), nil)).Arrived.Sub(begin))
	}
	return took
}

func (s *session) command(name string, target lspclient.Object) int {
	target["uri"] = benchURI
	return s.Send("workspace/executeCommand", lspclient.Object{"command": name, "arguments": []any{target}})
}

func (s *session) somewhere(tag string, character int) lspclient.Position {
	return lspclient.Position{Line: s.lines[tag][s.random.IntN(len(s.lines[tag]))], Character: character}
}

// editKinds are each made and then undone, so that the lines stay where they are.
var editKinds = []struct {
	name, tag string
	character int
	text      string
}{
	{"keystroke in a 245", "=245", 11, "x"},
	{"keystroke in a 490", "=490", 11, "x"},
	{"inserting a line", "=245", 0, "=500  \\\\$aA note.\r\n"},
	{"splitting a record", "=245", 0, "\r\n"},
}

func (s *session) edits(kind, pairs int) (times []time.Duration) {
	k := editKinds[kind]
	for range pairs {
		from := s.somewhere(k.tag, k.character)
		to := lspclient.Position{Line: from.Line, Character: from.Character + len(k.text)}
		if strings.HasSuffix(k.text, "\n") {
			to = lspclient.Position{Line: from.Line + 1}
		}
		times = append(times, s.edit(from, from, k.text), s.edit(from, to, ""))
	}
	return times
}

// requestKinds ask where the answers are largest: on a series tag, and for all tags.
var requestKinds = []struct {
	name, method string
	character    int
}{{"hover", "textDocument/hover", 2}, {"completion", "textDocument/completion", 1}, {"code actions", "textDocument/codeAction", 6}}

func (s *session) request(kind int) time.Duration {
	begin := time.Now()
	return must(s.Result(s.Send(requestKinds[kind].method, lspclient.At(benchURI, s.somewhere("=490", requestKinds[kind].character))), nil)).Arrived.Sub(begin)
}

// serverFigures are those of one size of document.
type serverFigures struct {
	size, peak, before, after  int64
	open, yaz, hints, findings time.Duration
	edits, requests            []time.Duration // the 95th percentile of each kind
	busy                       []time.Duration
}

// serverFigures opens a text some times, in turns with yaz printing the file mrc, and then works on it.
func (b *bench) serverFigures(text, mrc string, opens int) serverFigures {
	f := serverFigures{size: int64(len(text))}
	lines := map[string][]int{}
	for i, line := range strings.Split(text, "\n") {
		if strings.HasPrefix(line, "=245") || strings.HasPrefix(line, "=490") {
			lines[line[:4]] = append(lines[line[:4]], i)
		}
	}
	open := lspclient.Frame(lspclient.Object{"method": "textDocument/didOpen", "params": lspclient.Open(benchURI, text)})
	runtime.GC()

	// The first request waits for the text to be decoded. Those after it run beside the check.
	s := b.start()
	s.lines = lines
	s.SendRaw(open)
	s.request(0)
	for i := 0; !s.Has("textDocument/publishDiagnostics"); i++ {
		f.busy = append(f.busy, s.request(i%len(requestKinds)))
		time.Sleep(time.Millisecond)
	}
	var times, yaz []time.Duration
	for range opens {
		s.stop()
		yaz = append(yaz, measure(1, "yaz-marcdump", mrc).time)
		s = b.start()
		begin := time.Now()
		s.SendRaw(open)
		times = append(times, must(s.Diagnostics(1)).Arrived.Sub(begin))
	}
	defer s.stop()
	f.open, f.yaz, s.lines = percentile(times, 50), percentile(yaz, 50), lines
	for kind := range editKinds {
		f.edits = append(f.edits, percentile(s.edits(kind, 150), 95))
	}
	for kind := range requestKinds {
		times = nil
		for range 300 {
			s.Forget()
			times = append(times, s.request(kind))
			time.Sleep(3 * time.Millisecond) // for the diagnostics that a new focus brings
		}
		f.requests = append(f.requests, percentile(times, 95))
	}
	f.hints, f.findings = percentile(s.hints, 95), percentile(s.findings, 95)
	pid := s.process.Process.Pid
	level := func() (highest int64) { // over several collections
		for i := range 50 {
			s.edits(i%len(editKinds), 50)
			highest = max(highest, procMemory(pid, "VmRSS"))
		}
		return highest
	}
	f.before, f.after, f.peak = level(), level(), procMemory(pid, "VmHWM")
	return f
}

func serverSpeed(b *bench) {
	binary, text := b.sample()
	small, large := b.serverFigures(string(text), b.repeat("10k.mrc", binary, 1), 11), b.serverFigures(strings.Repeat(string(text), 10), b.repeat("100k.mrc", binary, 10), 3)
	table("In the server", "10,000 records", "100,000 records")
	both := func(name string, figure func(serverFigures) string) { row(name, figure(small), figure(large)) }
	both("opening, to diagnostics", func(f serverFigures) string {
		return seconds(f.open) + ": " + multiple(f.open, f.yaz) + " yaz printing them"
	})
	for i, kind := range editKinds {
		both(kind.name+", to diagnostics", func(f serverFigures) string { return seconds(f.edits[i]) })
	}
	for i, kind := range requestKinds {
		both(kind.name, func(f serverFigures) string { return seconds(f.requests[i]) })
	}
	both("those three, while the file is being checked", func(f serverFigures) string { return seconds(percentile(f.busy, 95)) })
	both("a screen's inlay hints", func(f serverFigures) string { return seconds(f.hints) })
	both("the findings view", func(f serverFigures) string { return seconds(f.findings) })
	both("peak memory", func(f serverFigures) string { return megabytes(f.peak) + ": " + multiple(f.peak, f.size) + " the text" })
	both("its highest in 5,000 edits, and in the next 5,000", func(f serverFigures) string { return megabytes(f.before) + ", " + megabytes(f.after) })
	var starts []time.Duration
	for range 21 {
		s := b.start()
		starts = append(starts, s.started)
		s.stop()
	}
	fmt.Printf("\nFrom the start to the answer to `initialize`: %s.\n", seconds(percentile(starts, 50)))
}
