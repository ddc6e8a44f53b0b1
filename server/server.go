// Package server is the language server: the open documents, and a file for each feature.
package server

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/tliron/glsp"
	lsp "github.com/tliron/glsp/protocol_3_16"

	"marcls/internal/spec"
	"marcls/protocol"
)

type server struct {
	conn    *protocol.Conn
	version string
	client  client
	ctx     context.Context // ends with the server

	mu        sync.Mutex
	documents map[lsp.DocumentUri]*document

	workspace  workspace
	refreshing sync.Mutex // held while new settings go out, so that older ones cannot overtake them
	tasks      sync.Map   // the running *progress, by token
}

// client is what the editor can do.
type client struct {
	markdown, snippets, versionedEdits, nestedSymbols, progress bool
}

// Serve speaks the Language Server Protocol on in and out until the editor is done, and returns the exit status.
func Serve(in io.Reader, out io.Writer, version string) int {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	s := &server{version: version, ctx: ctx, documents: map[lsp.DocumentUri]*document{}}
	s.conn = protocol.NewConn(in, out, &lsp.Handler{
		Initialize:                      s.initialize,
		Initialized:                     s.initialized,
		Shutdown:                        s.shutdown,
		SetTrace:                        func(*glsp.Context, *lsp.SetTraceParams) error { return nil },
		WindowWorkDoneProgressCancel:    s.cancelProgress,
		WorkspaceDidChangeConfiguration: s.didChangeConfiguration,
		WorkspaceDidChangeWatchedFiles:  func(*glsp.Context, *lsp.DidChangeWatchedFilesParams) error { s.refreshAll(); return nil },
		WorkspaceExecuteCommand:         s.executeCommand,
		TextDocumentDidOpen:             s.didOpen,
		TextDocumentDidChange:           s.didChange,
		TextDocumentDidClose:            s.didClose,
		TextDocumentHover:               s.hover,
		TextDocumentCompletion:          s.completion,
		TextDocumentCodeAction:          s.codeAction,
		TextDocumentDefinition:          s.definition,
		TextDocumentDocumentHighlight:   s.highlight,
		TextDocumentReferences:          s.references,
		TextDocumentDocumentSymbol:      s.symbols,
		TextDocumentFoldingRange:        s.folding,
	})
	return s.conn.Serve()
}

func (s *server) initialize(message *glsp.Context, params *lsp.InitializeParams) (any, error) {
	var raw map[string]any
	_ = json.Unmarshal(message.Params, &raw)
	can := func(path string) any {
		value := raw["capabilities"]
		for key := range strings.SplitSeq(path, ".") {
			table, _ := value.(map[string]any)
			value = table[key]
		}
		return value
	}
	formats, said := can("textDocument.hover.contentFormat").([]any)
	s.client = client{
		markdown:       !said || slices.Contains(formats, any("markdown")),
		snippets:       can("textDocument.completion.completionItem.snippetSupport") == true,
		versionedEdits: can("workspace.workspaceEdit.documentChanges") == true,
		nestedSymbols:  can("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport") == true,
		progress:       can("window.workDoneProgress") == true,
	}
	if len(params.WorkspaceFolders) > 0 {
		s.workspace.root = protocol.Path(params.WorkspaceFolders[0].URI)
	} else if params.RootURI != nil {
		s.workspace.root = protocol.Path(*params.RootURI)
	}
	s.workspace.setEditorSettings(params.InitializationOptions)
	return lsp.InitializeResult{
		ServerInfo: &lsp.InitializeResultServerInfo{Name: "marcls", Version: &s.version},
		Capabilities: lsp.ServerCapabilities{
			TextDocumentSync:          lsp.TextDocumentSyncOptions{OpenClose: new(true), Change: new(lsp.TextDocumentSyncKindIncremental)},
			HoverProvider:             true,
			CompletionProvider:        &lsp.CompletionOptions{TriggerCharacters: []string{"=", "$", "ǂ", "‡", "{"}},
			CodeActionProvider:        lsp.CodeActionOptions{CodeActionKinds: []lsp.CodeActionKind{lsp.CodeActionKindQuickFix, lsp.CodeActionKindRefactorRewrite, kindFixAll}},
			DefinitionProvider:        true,
			DocumentHighlightProvider: true,
			ReferencesProvider:        true,
			DocumentSymbolProvider:    true,
			FoldingRangeProvider:      true,
			ExecuteCommandProvider:    &lsp.ExecuteCommandOptions{Commands: slices.Sorted(maps.Keys(commands))},
		},
	}, nil
}

func (s *server) initialized(*glsp.Context, *lsp.InitializedParams) error {
	go s.watch()
	go spec.Standard(spec.Bibliographic) // so that the first hover does not wait for it
	return nil
}

// shutdown lets small checks finish, so that a client that sends all its messages at once gets its diagnostics.
func (s *server) shutdown(*glsp.Context) error {
	for _, d := range s.openDocuments() {
		d.await(func() bool { return d.busy && len(d.unchecked) < longJob })
	}
	return nil
}

func (s *server) document(uri lsp.DocumentUri) *document {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.documents[uri]
}

func (s *server) openDocuments() []*document {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Collect(maps.Values(s.documents))
}

func (s *server) tell(kind lsp.MessageType, format string, args ...any) {
	s.conn.Notify(lsp.ServerWindowShowMessage, lsp.ShowMessageParams{Type: kind, Message: "marcls: " + fmt.Sprintf(format, args...)})
}
