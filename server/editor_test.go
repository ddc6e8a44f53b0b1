package server_test

import (
	"cmp"
	"encoding/json"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"marcls/internal/tools/lspclient"
	"marcls/internal/tools/testkit"
	"marcls/server"
)

func TestMain(m *testing.M) {
	testkit.Seed()
	cache, _ := os.MkdirTemp("", "marcls-test")
	_ = os.Setenv("MARCLS_CACHE", cache)
	status := m.Run()
	_ = os.RemoveAll(cache)
	os.Exit(status)
}

type (
	object   = lspclient.Object
	position = lspclient.Position
)

type failer interface {
	Helper()
	Fatalf(string, ...any)
}

// editor plays an editor with one document, and keeps its own copy of the text.
type editor struct {
	*lspclient.Client
	t       failer
	uri     string
	text    string
	version int
	input   io.Closer
	status  chan int
}

type diagnostic struct {
	Range              lspclient.Range
	Severity           int
	Code, Message      string
	CodeDescription    struct{ Href string }
	RelatedInformation []struct {
		Location struct{ Range lspclient.Range }
	}
}

type textEdit struct {
	Range   lspclient.Range
	NewText string
}

type workspaceEdit struct {
	Changes         map[string][]textEdit
	DocumentChanges []struct {
		TextDocument struct{ Version int }
		Edits        []textEdit
	}
}

func (w workspaceEdit) edits() (all []textEdit) {
	for _, edits := range w.Changes {
		all = append(all, edits...)
	}
	for _, change := range w.DocumentChanges {
		all = append(all, change.Edits...)
	}
	return all
}

type codeAction struct {
	Title, Kind string
	Diagnostics []diagnostic
	Edit        workspaceEdit
	Command     *struct {
		Command   string
		Arguments []json.RawMessage
	}
}

func connect(t failer) *editor {
	serverIn, toServer := io.Pipe()
	fromServer, serverOut := io.Pipe()
	e := &editor{Client: lspclient.New(toServer, fromServer), t: t, uri: "untitled:test", input: toServer, status: make(chan int, 1)}
	go func() {
		e.status <- server.Serve(serverIn, serverOut, "test")
		_ = serverOut.Close()
		_ = serverIn.Close()
	}()
	e.Answer = func(m lspclient.Message) any {
		var params struct{ Edit workspaceEdit }
		if _ = json.Unmarshal(m.Params, &params); m.Method == "workspace/applyEdit" {
			e.apply(params.Edit.edits())
		}
		return object{"applied": true}
	}
	return e
}

// start returns a modern editor whose server is initialized. Each of capabilities replaces a group of its own. Call close when done.
func start(t failer, settings, capabilities object) *editor {
	all := lspclient.Capabilities()
	maps.Copy(all, capabilities)
	return startWith(t, object{"capabilities": all, "initializationOptions": settings})
}

func startWith(t failer, params object) *editor {
	e := connect(t)
	e.call("initialize", params, nil)
	e.Notify("initialized", object{})
	return e
}

func opened(t *testing.T, text string) *editor {
	e := start(t, nil, nil)
	t.Cleanup(e.close)
	e.open(text)
	return e
}

func (e *editor) close() { _ = e.input.Close() }

func (e *editor) call(method string, params, result any) {
	e.t.Helper()
	if err := e.Call(method, params, result); err != nil {
		e.t.Fatalf("%s: %v", method, err)
	}
}

func (e *editor) open(text string) {
	e.text, e.version = text, 1
	e.Notify("textDocument/didOpen", lspclient.Open(e.uri, text))
}

var lineEnd = regexp.MustCompile("\r\n|\r|\n")

// offset converts a position the slow and plain way.
func (e *editor) offset(p position) int {
	ends := lineEnd.FindAllStringIndex(e.text, p.Line+1)
	start, end := 0, len(e.text)
	if p.Line > len(ends) {
		return end
	} else if p.Line > 0 {
		start = ends[p.Line-1][1]
	}
	if p.Line < len(ends) {
		end = ends[p.Line][0]
	}
	units := utf16.Encode([]rune(e.text[start:end]))
	return start + len(string(utf16.Decode(units[:min(p.Character, len(units))])))
}

func (e *editor) position(offset int) position {
	lines := lineEnd.Split(e.text[:offset], -1)
	return position{Line: len(lines) - 1, Character: len(utf16.Encode([]rune(lines[len(lines)-1])))}
}

// after returns the position at the end of the first occurrence of a text.
func (e *editor) after(text string) position {
	e.t.Helper()
	at := strings.Index(e.text, text)
	if at < 0 {
		e.t.Fatalf("there is no %q in\n%s", text, e.text)
	}
	return e.position(at + len(text))
}

func (e *editor) slice(r lspclient.Range) string { return e.text[e.offset(r.Start):e.offset(r.End)] }

// apply makes edits as an editor does: from the last to the first, reported in one change.
func (e *editor) apply(edits []textEdit) {
	var changes []object
	for _, edit := range slices.Backward(edits) {
		e.text = e.text[:e.offset(edit.Range.Start)] + edit.NewText + e.text[e.offset(edit.Range.End):]
		changes = append(changes, object{"range": edit.Range, "text": edit.NewText})
	}
	e.version++
	e.Notify("textDocument/didChange", object{"textDocument": object{"uri": e.uri, "version": e.version}, "contentChanges": changes})
}

func (e *editor) diagnostics() []diagnostic {
	e.t.Helper()
	m, err := e.Diagnostics(e.version)
	var params struct{ Diagnostics []diagnostic }
	if err = cmp.Or(err, json.Unmarshal(m.Params, &params)); err != nil {
		e.t.Fatalf("%v", err)
	}
	return params.Diagnostics
}

// await returns the first diagnostics of this version that have, or lack, a rule.
func (e *editor) await(rule string, present bool) []diagnostic {
	e.t.Helper()
	for {
		if list := e.diagnostics(); slices.ContainsFunc(list, func(d diagnostic) bool { return d.Code == rule }) == present {
			return list
		}
	}
}

func (e *editor) actions(at position, only ...string) (actions []codeAction) {
	e.t.Helper()
	params := lspclient.At(e.uri, at)
	params["context"] = object{"diagnostics": []any{}, "only": only}
	e.call("textDocument/codeAction", params, &actions)
	return actions
}

func (e *editor) command(name string, argument object, result any) {
	e.t.Helper()
	argument["uri"] = e.uri
	e.call("workspace/executeCommand", object{"command": name, "arguments": []any{argument}}, result)
}

func (e *editor) message() string {
	e.t.Helper()
	m, err := e.Wait(func(m lspclient.Message) bool { return m.Method == "window/showMessage" })
	if err != nil {
		e.t.Fatalf("%v", err)
	}
	return string(m.Params)
}
