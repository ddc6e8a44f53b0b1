package server_test

import (
	"path/filepath"
	"strings"
	"testing"

	"marcls/internal/tools/testkit"
	"marcls/protocol"
)

func TestAPolicyInTheEditor(t *testing.T) {
	dir := t.TempDir()
	settings := testkit.Write(t, dir, ".marcls.toml", "policies = ['ours.toml']\n")
	policy := "[[policy]]\nname = 'proxy'\nmessage = 'Use the proxy.'\nrequire = 'every 856$u starts with \"p:\"'\nfix = 'prefx with \"p:\"'\n"
	testkit.Write(t, dir, "ours.toml", policy)
	e := start(t, nil, nil)
	defer e.close()
	e.uri = protocol.URI(filepath.Join(dir, "a.mrk"))
	e.open("=856  40$uhttp://a.org\n=856  40$uhttp://b.org\n")
	if said := e.message(); !strings.Contains(said, "ours.toml:5") || !strings.Contains(said, "prefix") {
		t.Fatal(said)
	}
	testkit.Write(t, dir, "ours.toml", strings.Replace(policy, "prefx", "prefix", 1))
	e.Notify("workspace/didChangeConfiguration", object{"settings": object{"marcls": object{"rules": object{"proxy": "error"}}}})
	for _, d := range e.await("proxy", true) {
		if d.Code == "proxy" && (!strings.HasPrefix(e.slice(d.Range), "http://") || d.Severity != 1) {
			t.Errorf("%+v", d)
		}
	}
	actions := e.actions(e.after("b.org"), "quickfix")
	if e.apply(actions[1].Edit.edits()); len(actions[0].Edit.edits()) != 2 || e.text != "=856  40$uhttp://a.org\n=856  40$up:http://b.org\n" {
		t.Error(e.text)
	}
	e.command("marcls.turnOffRule", object{"rule": "proxy"}, nil)
	if e.await("proxy", false); !strings.Contains(testkit.Read(t, settings), `proxy = "off"`) {
		t.Error("it was not turned off")
	}
}

func TestSelectRecords(t *testing.T) {
	e := opened(t, "=001  a\r\n=650  \\0$aLakes.\r\n\r\n=001  b\r\n=650  \\7$aLakes.$2fast\r\n")
	for _, query := range []string{`650{^2=\7}`, `650 $2 is "fast"`} {
		var found struct {
			Text           string
			Count, Records int
		}
		if e.command("marcls.select", object{"query": query}, &found); found.Text != e.text[strings.Index(e.text, "=001  b"):] || found.Count != 1 || found.Records != 2 {
			t.Errorf("%s: %+v", query, found)
		}
	}
}
