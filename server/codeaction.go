package server

import (
	"encoding/json"
	"math"
	"slices"
	"strings"

	"github.com/tliron/glsp"
	lsp "github.com/tliron/glsp/protocol_3_16"

	"marcls/analysis"
	"marcls/internal/marc"
)

const (
	kindFixAll    = "source.fixAll"
	kindOwnFixAll = kindFixAll + ".marcls"
)

// action is lsp.CodeAction, with its diagnostics as the server writes them.
type action struct {
	Title       string             `json:"title"`
	Kind        string             `json:"kind"`
	Diagnostics []json.RawMessage  `json:"diagnostics,omitempty"`
	IsPreferred bool               `json:"isPreferred,omitempty"`
	Edit        *lsp.WorkspaceEdit `json:"edit,omitempty"`
	Command     *lsp.Command       `json:"command,omitempty"`
}

// mostRecords bounds the records of a selection whose actions are offered.
const mostRecords = 10

// codeAction works from the server's own findings and from whole lines. The
// diagnostics that editors send back lose their codes, and in Neovim 0.7 their ranges.
func (s *server) codeAction(message *glsp.Context, params *lsp.CodeActionParams) (any, error) {
	const automatic = 2 // the editor asks because the cursor has moved
	actions, err := s.actions(params, readGreeting(message.Params).at("context.triggerKind") != float64(automatic))
	if s.client.literals {
		return actions, err
	}
	bare := []*lsp.Command{}
	for _, a := range actions {
		bare = append(bare, a.Command)
	}
	return bare, err
}

func (s *server) actions(params *lsp.CodeActionParams, invoked bool) ([]action, error) {
	uri, only := params.TextDocument.URI, params.Context.Only
	wants := func(kind string) bool {
		return len(only) == 0 || slices.ContainsFunc(only, func(k string) bool { return strings.HasPrefix(kind+".", k+".") })
	}
	actions := []action{}
	d := s.document(uri)
	if d == nil {
		return actions, nil
	}
	d.awaitPrecedents()
	first, last := params.Range.Start.Line, params.Range.End.Line
	if last > first && params.Range.End.Character == 0 {
		last--
	}
	var whole []action // those of the first record as a whole
	for line, n := first, 0; line <= last && n < mostRecords && (wants(lsp.CodeActionKindQuickFix) || wants(lsp.CodeActionKindRefactorRewrite)); n++ {
		v := s.viewAt(uri, line, n == 0)
		if v == nil {
			break
		}
		offered, fixable := s.fieldActions(v, marc.Span{Start: v.offset(lsp.Position{Line: line}), End: v.offset(lsp.Position{Line: last, Character: math.MaxInt32})})
		actions = append(actions, offered...)
		// An editor that fixes on save asks by kind, and applies every action that it gets. So it gets the file's alone.
		if n == 0 && fixable && len(only) == 0 {
			if fixed := fixRecord(v.checker.NewPass(), v.notation, v.rec, v.spot, false); len(fixed.edits) > 0 {
				whole = append(whole, s.editAction("Fix all safe problems in this record", kindFixAll, v, fixed.edits))
			}
		}
		if n == 0 && invoked {
			whole = slices.Concat(whole, lookUpActions(v, line), s.rewriteActions(v))
		}
		next := lsp.UInteger(v.line + v.lines)
		if next <= line || next > last {
			break
		}
		line = next
	}
	actions = slices.DeleteFunc(append(actions, whole...), func(a action) bool { return !wants(a.Kind) })
	if !wants(kindOwnFixAll) {
		return actions, nil
	}
	kind := kindFixAll
	if !wants(kind) {
		kind = kindOwnFixAll
	}
	fileFix, err := s.fileAction(d, kind, len(only) > 0)
	return append(actions, fileFix...), err
}

// fieldActions returns the fixes and actions of the fields on some lines, and whether the record has any safe fix.
func (s *server) fieldActions(v *view, lines marc.Span) (actions []action, fixable bool) {
	pass := v.checker.NewPass()
	meets := func(span marc.Span) bool { return span.Start <= lines.End && span.End >= lines.Start }
	var fixed marc.Record
	var results []string
	offer := func(fix analysis.Fix, kind string, finding *analysis.Finding, preferred bool) {
		edits, err := v.rec.Apply(fix.Changes, &fixed)
		if err != nil || fixed.Source == v.text || finding == nil && slices.Contains(results, fixed.Source) {
			return
		}
		changes := v.textEdits(edits)
		if carriesLoneCR(changes) {
			return
		}
		a := s.editAction(fix.Title, kind, v, changes)
		if a.IsPreferred = preferred; finding != nil {
			a.Diagnostics = s.diagnosticsOf(v, finding)
		}
		actions, results = append(actions, a), append(results, fixed.Source)
	}
	var quieting []action
	findings := pass.Check(v.rec)
	for i := range findings {
		f := &findings[i]
		if fixable = fixable || f.BatchFix(false) != nil; meets(f.Span) || f.Field >= 0 && meets(v.rec.Fields[f.Field].Span) {
			for n, fix := range f.Fixes {
				offer(fix, lsp.CodeActionKindQuickFix, f, n == 0 && fix.Safe)
			}
			for _, a := range append(s.quietingActions(v, pass, f), s.explainActions(v, f)...) {
				if !slices.ContainsFunc(quieting, func(other action) bool { return other.Title == a.Title && a.Command.Command != commandAccept }) {
					a.Diagnostics = s.diagnosticsOf(v, f)
					quieting = append(quieting, a)
				}
			}
		}
	}
	for i := range v.rec.Fields {
		if f := &v.rec.Fields[i]; meets(f.Span) {
			for _, fix := range pass.Actions(f) {
				offer(fix, lsp.CodeActionKindRefactorRewrite, nil, false)
			}
		}
	}
	return append(actions, quieting...), fixable
}

func (s *server) diagnosticsOf(v *view, f *analysis.Finding) []json.RawMessage {
	return []json.RawMessage{new(diagnosticOf(v.spot, f)).appendTo(nil, v.uri, v.line, s.ruleLink(f.Rule))}
}
