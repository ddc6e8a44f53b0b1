package server

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	lsp "github.com/tliron/glsp/protocol_3_16"

	"marcls/analysis"
	"marcls/internal/atomicfile"
	"marcls/internal/explain"
	"marcls/internal/workspace"
	"marcls/protocol"
)

const commandExplain = "marcls.explainRule"

// cached returns a file of the user's cache that holds a text. Its name follows from the text, so it never changes.
func cached(name, extension string, text []byte) (string, error) {
	dir, err := workspace.CacheDir("")
	if err != nil {
		return "", err
	}
	path := filepath.Join(dir, fmt.Sprintf("%s-%.4x%s", name, sha256.Sum256(text), extension))
	isThere := func() bool { _, err := os.Stat(path); return err == nil }
	if !isThere() {
		if err := writeReadOnly(path, text); err != nil && !isThere() { // or another writer was first
			return "", err
		}
	}
	return path, nil
}

func writeReadOnly(path string, text []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	if _, err = file.Write(text); err != nil {
		return err
	}
	return cmp.Or(file.Commit(), os.Chmod(path, 0o400))
}

func rulePage(rule *analysis.Rule) (uri string, err error) {
	page := explain.Page{Width: 88}
	page.Rule(rule)
	path, err := cached(rule.Name, ".txt", []byte(page.String()+"\n"))
	return protocol.URI(path), err
}

// ruleLink returns the member of a diagnostic that links to its rule's page, or "".
func (s *server) ruleLink(rule *analysis.Rule) string {
	if rule == nil || !s.client.codeLinks {
		return ""
	} else if link, known := s.rulePages.Load(rule); known {
		return link.(string)
	}
	link := ""
	if uri, err := rulePage(rule); err == nil {
		link = `,"codeDescription":{"href":` + strconv.Quote(uri) + "}" // a URI is ASCII, which Go and JSON quote alike
	}
	s.rulePages.Store(rule, link)
	return link
}

// explainActions opens a rule's page in an editor whose diagnostics have no links.
func (s *server) explainActions(v *view, f *analysis.Finding) []action {
	if s.client.codeLinks || !s.client.showDocument {
		return nil
	}
	return []action{commandAction("Explain the rule "+f.Rule.Name, lsp.CodeActionKindQuickFix, commandExplain, object{"uri": v.uri, "rule": f.Rule.Name})}
}

func (s *server) explainRule(d *document, t target) (any, error) {
	rule, err := d.rule(t)
	if err != nil {
		return nil, err
	}
	uri, err := rulePage(rule)
	if err == nil && s.client.showDocument {
		err = s.conn.Call(s.conn.Detach(), "window/showDocument", object{"uri": uri, "takeFocus": true}, nil)
	}
	return object{"uri": uri}, err
}
