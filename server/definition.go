package server

import (
	"context"
	"fmt"

	"github.com/tliron/glsp"
	lsp "github.com/tliron/glsp/protocol_3_16"

	"marcls/internal/authority"
	"marcls/internal/format/charset"
	"marcls/internal/format/notation"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/spec"
	"marcls/internal/wording"
	"marcls/internal/workspace"
	"marcls/protocol"
)

// fieldAt returns the field at a position, and the record's series. The field is nil if there is none.
func (s *server) fieldAt(where lsp.TextDocumentPositionParams) (v *view, f *marc.Field, series *heading.View) {
	if v = s.viewAt(where.TextDocument.URI, where.Position.Line, false); v == nil {
		return nil, nil, nil
	}
	if series = new(heading.View); v.rec.Kind == spec.Bibliographic {
		series.Read(v.rec)
	} else {
		series.Record = v.rec
	}
	return v, v.rec.FieldAt(v.offset(where.Position)), series
}

// counterparts returns the entries of a statement, or the statements of an entry.
func counterparts(series *heading.View, f *marc.Field) (fields []*marc.Field) {
	if statement := series.StatementOf(f); statement != nil {
		for _, pair := range statement.Entries {
			fields = append(fields, pair.Entry.Field)
		}
	} else if entry := series.EntryOf(f); entry != nil {
		for _, pair := range entry.Statements {
			fields = append(fields, pair.Statement.Field)
		}
	}
	return fields
}

// definition goes from an 880 or a $6 to the linked field, from a heading to its authority record, and from a series field to its counterpart too.
func (s *server) definition(_ *glsp.Context, params *lsp.DefinitionParams) (any, error) {
	v, f, series := s.fieldAt(params.TextDocumentPositionParams)
	locations := []lsp.Location{}
	if f == nil {
		return locations, nil
	}
	targets := v.rec.Partners(f)
	sub := f.SubAt(v.offset(params.Position))
	if onLink := f.Num == 880 || sub >= 0 && f.Subs[sub].Code == '6'; !onLink || len(targets) == 0 {
		if others := counterparts(series, f); len(others) > 0 {
			targets = others
		}
		if record := authorityOf(v.checker.Options().Authorities, series, f); record != nil {
			location, err := authorityLocation(s.conn.Detach(), record, v.encoding)
			if err != nil {
				return nil, err
			}
			locations = append(locations, location)
		}
	}
	for _, target := range targets {
		locations = append(locations, lsp.Location{URI: v.uri, Range: v.rangeOf(target.Span)})
	}
	return locations, nil
}

// authorityOf returns the authority record of a series field or a heading, or nil.
func authorityOf(index *authority.Index, series *heading.View, f *marc.Field) *authority.Whole {
	if found := index.ForField(series, f); found != nil {
		return found.Whole()
	} else if a := authority.AccessOf(series.Record, f); a != nil {
		if r := index.RecordFor(new(index.Verify(a))); r != nil {
			return r.Whole()
		}
	}
	return nil
}

// authorityLocation finds an authority record in its file. One that is not plain text is copied, as mnemonic text, to the user's cache.
func authorityLocation(ctx context.Context, w *authority.Whole, encoding *charset.Encoding) (lsp.Location, error) {
	if w.Line == 0 {
		start := lsp.Position{Line: lsp.UInteger(authority.MainField(&w.Record).Index + 1)}
		path, err := cacheCopy(w)
		return lsp.Location{URI: protocol.URI(path), Range: lsp.Range{Start: start, End: start}}, err
	}
	rec, line, err := workspace.RecordAt(ctx, w.File, w.Number, encoding)
	if err != nil {
		return lsp.Location{}, err
	}
	main := authority.MainField(rec)
	if main == nil {
		return lsp.Location{}, fmt.Errorf("%s: %w", w.File, workspace.ErrChanged)
	}
	return lsp.Location{URI: protocol.URI(w.File), Range: protocol.Range(rec.Source, line-1, main.Span.Start, main.Span.End)}, nil
}

func cacheCopy(w *authority.Whole) (string, error) {
	text := fmt.Appendf(nil, "# A copy of record %d of %s. Changes here are not saved there.\n", w.Number, wording.Printable(w.File))
	if len(w.Leader) == 24 {
		w.First(0).Value = w.Leader[:9] + "a" + w.Leader[10:]
	}
	text = notation.AppendMnemonic(text, w.Fields, marc.UTF8, "\n")
	name := heading.Key(authority.IDOf(&w.Record))
	return cached("authority-"+name[:min(len(name), 40)], ".mrk", text)
}

func (s *server) highlight(_ *glsp.Context, params *lsp.DocumentHighlightParams) ([]lsp.DocumentHighlight, error) {
	v, f, series := s.fieldAt(params.TextDocumentPositionParams)
	if f == nil {
		return nil, nil
	}
	var highlights []lsp.DocumentHighlight
	if others := append(v.rec.Partners(f), counterparts(series, f)...); len(others) > 0 {
		for _, field := range append(others, f) {
			highlights = append(highlights, lsp.DocumentHighlight{Range: v.rangeOf(field.Span)})
		}
	}
	return highlights, nil
}
