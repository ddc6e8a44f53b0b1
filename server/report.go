package server

import (
	"cmp"
	"errors"
	"path/filepath"
	"strconv"
	"strings"

	"marcls/internal/format"
	"marcls/internal/marc"
	"marcls/internal/report"
	"marcls/internal/series/census"
	"marcls/internal/series/heading"
	"marcls/internal/spec"
)

// report returns the HTML report or the series list of a document as it stands, saved or not.
func (s *server) report(d *document, t target) (any, error) {
	write := map[string]func(snapshot, string, *strings.Builder) error{"html": s.writeHTML, "series": writeSeries}[t.Kind]
	if write == nil {
		return nil, errors.New(`marcls.report needs a kind, "html" or "series"`)
	} else if err := s.awaitIndexes(s.conn.Detach(), d); err != nil {
		return nil, err
	}
	var text strings.Builder
	err := write(s.learnedSnapshot(d, nil), filepath.Base(cmp.Or(d.path, d.uri)), &text)
	return object{"text": text.String()}, err
}

func (s *server) writeHTML(snap snapshot, name string, out *strings.Builder) error {
	page, err := report.New("html", false, out, s.version, nil)
	if err != nil {
		return err
	}
	var totals report.Totals
	pass, rec := snap.checker.NewPass(), new(marc.Record)
	for _, at := range snap.spots {
		at.parse(snap.notation, rec)
		findings := pass.Check(rec)
		totals.Accepted += pass.AcceptedCount()
		if totals.Add(true, findings); len(findings) > 0 {
			part := report.NewPart()
			page.Add(part, &report.Checked{File: name, Piece: &format.Piece{IsRecord: true, Number: at.number, Line: at.line + 1, Column: 1}, Record: rec, Findings: findings})
			err = cmp.Or(err, page.Write(part))
			part.Release()
		}
	}
	return cmp.Or(err, page.EndFile(name, totals.Elements.Habits(totals.Records)), page.Close(&totals))
}

func writeSeries(snap snapshot, _ string, out *strings.Builder) error {
	var all census.Census
	var view heading.View
	rec := new(marc.Record)
	for _, at := range snap.spots {
		if at.parse(snap.notation, rec); rec.Kind == spec.Bibliographic {
			view.Read(rec)
			all.Add(census.Sight(&view, cmp.Or(rec.ID(), "record "+strconv.Itoa(at.number))))
		}
	}
	return census.Write(out, all.List(), "text")
}
