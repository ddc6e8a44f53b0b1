package server

import (
	"github.com/tliron/glsp"
	lsp "github.com/tliron/glsp/protocol_3_16"
)

// maxDocument is the size of the largest text that the server takes.
const maxDocument = 512 << 20

func (s *server) didOpen(_ *glsp.Context, params *lsp.DidOpenTextDocumentParams) error {
	item := params.TextDocument
	s.close(item.URI)
	if len(item.Text) > maxDocument {
		s.tell(lsp.MessageTypeError, "this file is larger than 512 MB, which is the limit in an editor. Check it with marcls check.")
		return nil
	}
	d := newDocument(s, item.URI)
	d.configure(s.settingsFor(d.path))
	d.change(item.Version, []lsp.TextDocumentContentChangeEvent{{Text: item.Text}})
	s.mu.Lock()
	s.documents[item.URI] = d
	s.mu.Unlock()
	go d.work()
	return nil
}

func (s *server) didChange(_ *glsp.Context, params *lsp.DidChangeTextDocumentParams) error {
	d := s.document(params.TextDocument.URI)
	if d == nil {
		return nil
	}
	var changes []lsp.TextDocumentContentChangeEvent
	for _, change := range params.ContentChanges {
		if event, ok := change.(lsp.TextDocumentContentChangeEvent); ok {
			changes = append(changes, event)
		}
	}
	d.change(params.TextDocument.Version, changes)
	return nil
}

func (s *server) didClose(_ *glsp.Context, params *lsp.DidCloseTextDocumentParams) error {
	if s.close(params.TextDocument.URI) {
		s.conn.Notify(lsp.ServerTextDocumentPublishDiagnostics, lsp.PublishDiagnosticsParams{URI: params.TextDocument.URI, Diagnostics: []lsp.Diagnostic{}})
	}
	return nil
}

// close forgets a document, and reports whether it was open. Nothing is published for it afterwards.
func (s *server) close(uri lsp.DocumentUri) bool {
	s.mu.Lock()
	d := s.documents[uri]
	delete(s.documents, uri)
	s.mu.Unlock()
	if d != nil {
		d.publishing.Lock()
		d.stop()
		d.publishing.Unlock()
	}
	return d != nil
}
