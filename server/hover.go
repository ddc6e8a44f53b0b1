package server

import (
	"github.com/tliron/glsp"
	lsp "github.com/tliron/glsp/protocol_3_16"

	"marcls/internal/explain"
)

func (s *server) hover(_ *glsp.Context, params *lsp.HoverParams) (*lsp.Hover, error) {
	v := s.viewAt(params.TextDocument.URI, params.Position.Line, true)
	if v == nil {
		return nil, nil
	}
	page := explain.Page{Markdown: s.client.markdown}
	span, ok := page.Hover(v.rec, v.offset(params.Position), v.checker.Options())
	if !ok {
		return nil, nil
	}
	return &lsp.Hover{Contents: markup(&page), Range: new(v.rangeOf(span))}, nil
}

func markup(page *explain.Page) lsp.MarkupContent {
	if page.Markdown {
		return lsp.MarkupContent{Kind: lsp.MarkupKindMarkdown, Value: page.String()}
	}
	return lsp.MarkupContent{Kind: lsp.MarkupKindPlainText, Value: page.String()}
}
