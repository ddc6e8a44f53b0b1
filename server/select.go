package server

import (
	"strings"

	"marcls/internal/marc"
	"marcls/internal/rules/policy"
)

// selectRecords returns the text of the records that a query chooses, as they stand.
func (s *server) selectRecords(d *document, t target) (any, error) {
	query, err := policy.ParseQuery(strings.TrimSpace(t.Query))
	if err != nil {
		return nil, err
	}
	snap := s.snapshot(d.uri, nil)
	ctx, rec := s.conn.Detach(), new(marc.Record)
	var text strings.Builder
	count := 0
	for _, at := range snap.spots {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		} else if at.parse(snap.notation, rec); query.Takes(rec) {
			text.WriteString(at.text)
			count++
		}
	}
	return object{"text": strings.ReplaceAll(text.String(), string(marc.LoneCR), "\r"), "count": count, "records": len(snap.spots)}, nil
}
