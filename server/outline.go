package server

import (
	"cmp"
	"context"
	"runtime"
	"strconv"
	"strings"

	"github.com/tliron/glsp"
	lsp "github.com/tliron/glsp/protocol_3_16"

	"marcls/internal/marc"
)

// outline is what the outline and the folds show of a record. Editors ask for all of them after every edit, so it is kept.
type outline struct {
	id, title   string
	whole, name marc.Span
}

var outlineTags = marc.NewTagSet(1, 100, 110, 111, 130, 147, 148, 150, 151, 155, 245)

func (snap snapshot) eachOutline(ctx context.Context, visit func(spot, *outline)) error {
	rec := &marc.Record{Only: outlineTags}
	for i, at := range snap.spots {
		if i%smallJob == 0 {
			if runtime.Gosched(); ctx.Err() != nil {
				return ctx.Err()
			}
		}
		if at.outline.Load() == nil {
			snap.notation.Parse(at.text, rec)
			o := &outline{id: rec.ID(), title: rec.Title()}
			o.whole = marc.Span{Start: len(at.text) - len(strings.TrimLeft(at.text, " \t\r\n")), End: len(strings.TrimRight(at.text, " \t\r\n"))}
			if o.name = (marc.Span{Start: o.whole.Start, End: o.whole.Start}); len(rec.Fields) > 0 {
				o.name = rec.Fields[0].TagSpan
			}
			at.outline.Store(o)
		}
		visit(at, at.outline.Load())
	}
	return nil
}

func (s *server) symbols(_ *glsp.Context, params *lsp.DocumentSymbolParams) (any, error) {
	snap := s.snapshot(params.TextDocument.URI, nil)
	symbols := []any{}
	err := snap.eachOutline(s.conn.Detach(), func(at spot, o *outline) {
		name := cmp.Or(strings.TrimSpace(o.id+" "+o.title), "Record "+strconv.Itoa(at.number))
		if s.client.nestedSymbols {
			symbols = append(symbols, lsp.DocumentSymbol{Name: name, Detail: new("record " + strconv.Itoa(at.number)), Kind: lsp.SymbolKindObject,
				Range: at.rangeOf(o.whole), SelectionRange: at.rangeOf(o.name)})
		} else {
			symbols = append(symbols, lsp.SymbolInformation{Name: name, Kind: lsp.SymbolKindObject, Location: lsp.Location{URI: snap.uri, Range: at.rangeOf(o.whole)}})
		}
	})
	return symbols, err
}

func (s *server) folding(_ *glsp.Context, params *lsp.FoldingRangeParams) ([]lsp.FoldingRange, error) {
	snap := s.snapshot(params.TextDocument.URI, nil)
	folds := []lsp.FoldingRange{}
	err := snap.eachOutline(s.conn.Detach(), func(at spot, o *outline) {
		if whole := at.rangeOf(o.whole); whole.End.Line > whole.Start.Line {
			folds = append(folds, lsp.FoldingRange{StartLine: whole.Start.Line, EndLine: whole.End.Line})
		}
	})
	return folds, err
}
