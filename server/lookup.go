package server

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	lsp "github.com/tliron/glsp/protocol_3_16"

	"marcls/analysis/headings"
	"marcls/internal/authority/loc"
	"marcls/internal/marc"
	"marcls/internal/wording"
	"marcls/internal/workspace"
)

const (
	commandLookUp = "marcls.lookUp"
	titleLookUp   = "Look up at the Library of Congress"
)

// fieldOn returns the field that a line is part of, or nil.
func (v *view) fieldOn(line lsp.UInteger) *marc.Field {
	return v.rec.FieldAt(v.offset(lsp.Position{Line: line, Character: 1}))
}

func lookUpActions(v *view, line lsp.UInteger) []action {
	if f := v.fieldOn(line); f == nil || len(loc.ForField(v.rec, f)) == 0 {
		return nil
	}
	return []action{commandAction(titleLookUp, lsp.CodeActionKindRefactorRewrite, commandLookUp, object{"uri": v.uri, "line": line})}
}

// lookUp searches for the heading on a line, has the user choose a match, and writes it. The result's status
// is written, unchanged, not-found, not-checked, refused or cancelled.
func (s *server) lookUp(d *document, t target) (any, error) {
	var f *marc.Field
	var queries []loc.Query
	if t.Line == nil {
		return nil, errors.New(commandLookUp + " needs a line")
	} else if v := s.viewAt(d.uri, *t.Line, false); v != nil && v.fieldOn(*t.Line) != nil {
		f = v.fieldOn(*t.Line)
		queries = loc.ForField(v.rec, f)
	}
	ends := func(status string, kind lsp.MessageType, format string, args ...any) (any, error) {
		s.tell(kind, "%s", asText(fmt.Sprintf(format, args...)))
		return object{"status": status}, nil
	}
	if len(queries) == 0 {
		return ends("refused", lsp.MessageTypeInfo, "put the cursor in a heading or a 490 to look it up.")
	}
	ctx := s.conn.Detach()
	answer, chosen, err := s.searchAndChoose(ctx, queries)
	_, unanswered := errors.AsType[loc.NotChecked](err)
	switch {
	case unanswered:
		return ends("not-checked", lsp.MessageTypeWarning, `"%s" was %v.`, queries[0].Text, err)
	case errors.Is(err, context.Canceled) || err == nil && len(answer.Matches) > 0 && chosen == nil:
		return object{"status": "cancelled"}, nil
	case err != nil:
		return ends("refused", lsp.MessageTypeWarning, "nothing was changed: %v.", err)
	case chosen == nil:
		return ends("not-found", lsp.MessageTypeInfo, `id.loc.gov has no heading like "%s". That does not make it wrong: many headings have no record.`, queries[0].Text)
	}
	s.lookAgain(false)
	v := s.viewAt(d.uri, *t.Line, false) // the user may have typed elsewhere meanwhile
	if v == nil || v.fieldOn(*t.Line) == nil || !v.fieldOn(*t.Line).Identical(f) {
		return ends("refused", lsp.MessageTypeWarning, "nothing was changed, because the field was edited or moved meanwhile. Look it up again.")
	}
	title, edits, err := written(v, v.fieldOn(*t.Line), answer.Length, chosen)
	if err != nil {
		return ends("refused", lsp.MessageTypeWarning, "nothing was changed: %s.", strings.TrimSuffix(err.Error(), "."))
	} else if len(edits) == 0 {
		return ends("unchanged", lsp.MessageTypeInfo, "the record needs no change: %s.", title)
	}
	return s.deliver(ctx, d, v.version, title, edits, object{"status": "written"})
}

// written returns the edits that put a chosen record in a field.
func written(v *view, f *marc.Field, length int, chosen *marc.Record) (title string, changes []lsp.TextEdit, err error) {
	if doubt := v.rec.Loss(); doubt != nil {
		return "", nil, errors.New(doubt.Message)
	}
	fix, err := headings.Choose(v.checker.NewPass().On(v.rec), f, length, chosen)
	if err != nil {
		return "", nil, err
	}
	var result marc.Record
	edits, err := v.rec.Apply(fix.Changes, &result)
	if err != nil || result.Source == v.text {
		return fix.Title, nil, err
	} else if changes = v.textEdits(edits); carriesLoneCR(changes) {
		return "", nil, marc.ErrCannotWrite
	}
	return fix.Title, changes, nil
}

// searchAndChoose returns no record if there is no match, or if the user chooses none.
func (s *server) searchAndChoose(ctx context.Context, queries []loc.Query) (answer loc.Answer, chosen *marc.Record, err error) {
	client, err := workspace.Lookup(s.version)
	if err != nil {
		return answer, nil, err
	}
	client.Waiting = func(wait time.Duration) {
		s.tell(lsp.MessageTypeInfo, "LC allows 10 requests a minute, so this one waits %.0f s.", wait.Seconds())
	}
	task := s.startProgress(ctx, "Searching at the Library of Congress")
	answer, err = client.Search(task.ctx, queries)
	if task.end(); err != nil || len(answer.Matches) == 0 {
		return answer, nil, err
	}
	at, err := s.pick(ctx, answer)
	if err != nil || at < 0 || at >= len(answer.Matches) {
		return answer, nil, err
	}
	task = s.startProgress(ctx, "Fetching "+answer.Matches[at].ID)
	defer task.end()
	chosen, err = client.Fetch(task.ctx, answer.Matches[at].ID)
	return answer, chosen, err
}

// pick returns the place of the match that the user chooses, or -1.
func (s *server) pick(ctx context.Context, answer loc.Answer) (int, error) {
	title := fmt.Sprintf(`Library of Congress: headings like "%s"`, answer.Text)
	if answer.Total > len(answer.Matches) {
		title += fmt.Sprintf(" (%d of about %s)", len(answer.Matches), wording.Number(answer.Total))
	}
	var items []object
	var actions []lsp.MessageActionItem
	for _, m := range answer.Matches {
		items = append(items, object{"label": wording.Printable(m.Heading), "description": wording.Printable(m.Remark()), "detail": wording.Printable(m.Note)})
		actions = append(actions, lsp.MessageActionItem{Title: wording.Printable(m.Heading + " (" + m.Remark() + ")")})
	}
	if s.client.picks {
		var at *int
		if err := s.conn.Call(ctx, "marcls/pick", object{"title": wording.Printable(title), "items": items}, &at); err != nil || at == nil {
			return -1, err
		}
		return *at, nil
	}
	var taken lsp.MessageActionItem
	err := s.conn.Call(ctx, lsp.ServerWindowShowMessageRequest, lsp.ShowMessageRequestParams{Type: lsp.MessageTypeInfo, Message: asText(title), Actions: actions}, &taken)
	return slices.Index(actions, taken), err
}

// asText keeps record text in a message from becoming a link, which VS Code makes of [text](address).
func asText(message string) string {
	return strings.ReplaceAll(wording.Printable(message), "](", "] (")
}
