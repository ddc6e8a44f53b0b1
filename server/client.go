package server

import (
	"encoding/json"
	"math"
	"slices"
	"strings"

	lsp "github.com/tliron/glsp/protocol_3_16"

	"marcls/protocol"
)

// client is what the editor can do. It can do only what it has said.
type client struct {
	markdown, snippets, nestedSymbols, progress bool
	literals, applyEdit, versionedEdits         bool
	codeLinks, showDocument, refreshHints       bool
	// picks means that it shows a list for marcls/pick.
	picks bool
	// onlyLF means that it does not end a line at a carriage return, though the protocol does.
	onlyLF bool
	// trustsFirst means that it does not check the version of an edit that is for version 0.
	trustsFirst bool
	// mostDiagnostics is the number that it draws in one file.
	mostDiagnostics              int
	completionKinds, symbolKinds []any
}

// greeting is the parameters of initialize, in which any member may be missing or of the wrong type.
type greeting map[string]any

func readGreeting(params []byte) (g greeting) {
	_ = json.Unmarshal(params, &g)
	return g
}

func (g greeting) at(path string) any {
	var value any = map[string]any(g)
	for key := range strings.SplitSeq(path, ".") {
		table, _ := value.(map[string]any)
		value = table[key]
	}
	return value
}

func (g greeting) client() client {
	can := func(path string) bool { return g.at("capabilities."+path) == true }
	list := func(path string) []any {
		values, _ := g.at("capabilities." + path).([]any)
		return values
	}
	name, _ := g.at("clientInfo.name").(string)
	name = strings.ToLower(name)
	c := client{
		markdown:        slices.Contains(list("textDocument.hover.contentFormat"), any("markdown")),
		snippets:        can("textDocument.completion.completionItem.snippetSupport"),
		nestedSymbols:   can("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"),
		progress:        can("window.workDoneProgress"),
		literals:        g.at("capabilities.textDocument.codeAction.codeActionLiteralSupport") != nil,
		applyEdit:       can("workspace.applyEdit"),
		versionedEdits:  can("workspace.workspaceEdit.documentChanges"),
		codeLinks:       can("textDocument.publishDiagnostics.codeDescriptionSupport"),
		showDocument:    can("window.showDocument.support"),
		refreshHints:    can("workspace.inlayHint.refreshSupport"),
		onlyLF:          can("experimental.marcls.onlyLF") || slices.Contains([]string{"neovim", "eglot", "emacs"}, name),
		picks:           can("experimental.marcls.pick"),
		trustsFirst:     name == "neovim",
		mostDiagnostics: math.MaxInt,
		completionKinds: list("textDocument.completion.completionItemKind.valueSet"),
		symbolKinds:     list("textDocument.documentSymbol.symbolKind.valueSet"),
	}
	if most, _ := g.at("capabilities.experimental.marcls.mostDiagnostics").(float64); most > 1 {
		c.mostDiagnostics = int(min(most, math.MaxInt32))
	}
	return c
}

// folders returns those of the workspace.
func (g greeting) folders() (paths []string) {
	folders, _ := g.at("workspaceFolders").([]any)
	if len(folders) == 0 {
		folders = []any{map[string]any{"uri": g.at("rootUri")}}
	}
	for _, folder := range folders {
		table, _ := folder.(map[string]any)
		if uri, _ := table["uri"].(string); protocol.Path(uri) != "" {
			paths = append(paths, protocol.Path(uri))
		}
	}
	return paths
}

// completionKind returns a kind that the editor knows. Every editor has those up to Reference.
func (c *client) completionKind(kind lsp.CompletionItemKind) lsp.CompletionItemKind {
	if kind > lsp.CompletionItemKindReference && !slices.Contains(c.completionKinds, any(float64(kind))) {
		return lsp.CompletionItemKindValue
	}
	return kind
}

func (c *client) recordKind() lsp.SymbolKind {
	if slices.Contains(c.symbolKinds, any(float64(lsp.SymbolKindObject))) {
		return lsp.SymbolKindObject
	}
	return lsp.SymbolKindClass
}
