package server

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tliron/glsp"
	lsp "github.com/tliron/glsp/protocol_3_16"
	"go.lsp.dev/jsonrpc2"

	"marcls/analysis"
	"marcls/internal/format/notation"
	"marcls/internal/workspace/config"
)

// commands are what editor plugins run through workspace/executeCommand. Each takes one object, a target.
var commands = map[string]func(*server, *document, target) (any, error){
	commandFix:            (*server).applySafeFixes,
	commandAccept:         (*server).acceptFinding,
	commandDeclare:        (*server).declareLocal,
	commandEdit:           (*server).applyEdits,
	commandTurnOff:        (*server).turnOffRule,
	commandExplain:        (*server).explainRule,
	commandLookUp:         (*server).lookUp,
	"marcls.select":       (*server).selectRecords,
	"marcls.view":         (*server).setView,
	"marcls.findings":     (*server).findings,
	"marcls.report":       (*server).report,
	"marcls.convertPaste": (*server).convertPaste,
	"marcls.fixedFields":  (*server).fixedFields,
	"marcls.setFixed":     (*server).setFixed,
	"marcls.applyFlips":   (*server).applyFlips,
	"marcls.locate":       (*server).locate,
	"marcls.findRecord":   (*server).findRecord,
}

type target struct {
	URI     lsp.DocumentUri `json:"uri"`
	Line    *lsp.UInteger   `json:"line"`
	Query   string          `json:"query"`
	Finding *config.Note    `json:"finding"`
	Element *element        `json:"element"`
	Version *lsp.Integer    `json:"version"`
	Edits   []lsp.TextEdit  `json:"edits"`
	Rule    string          `json:"rule"`
	Unsafe  bool            `json:"unsafe"`
	Preview bool            `json:"preview"`
	Lines   []lineRange     `json:"lines"`
	From    int             `json:"from"`
	Kind    string          `json:"kind"`
	Text    string          `json:"text"`
	Field   int             `json:"field"`
	Start   int             `json:"start"`
}

func (s *server) executeCommand(message *glsp.Context, params *lsp.ExecuteCommandParams) (any, error) {
	var typed struct{ Arguments []target }
	run := commands[params.Command]
	if run == nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, "marcls has no command "+params.Command)
	} else if json.Unmarshal(message.Params, &typed) != nil || len(typed.Arguments) != 1 {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, params.Command+" takes one argument, an object with a uri")
	}
	d := s.document(typed.Arguments[0].URI)
	if d == nil {
		return nil, errors.New("that file is not open in marcls")
	}
	return run(s, d, typed.Arguments[0])
}

// rule returns the rule that a target names.
func (d *document) rule(t target) (*analysis.Rule, error) {
	d.mu.Lock()
	all := d.checker.Rules()
	d.mu.Unlock()
	if at := slices.IndexFunc(all, func(r *analysis.Rule) bool { return r.Name == t.Rule }); at >= 0 {
		return all[at], nil
	}
	return nil, fmt.Errorf("this command needs the name of a rule, and %q is none", t.Rule)
}

// locate answers what a status bar shows, and which delimiter the record uses.
func (s *server) locate(d *document, t target) (any, error) {
	line, delimiter := *cmp.Or(t.Line, new(lsp.UInteger)), "$"
	if v := s.viewAt(d.uri, line, false); v != nil {
		delimiter = notation.MannerOf(v.rec).Delimiter
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	at, _ := d.find(int(line))
	return map[string]any{"record": max(at.number, min(d.count(), 1)), "records": d.count(), "profile": d.settings.config.Profile, "delimiter": delimiter}, nil
}

// findRecord returns where a record starts, or null. The query is a 001, or else a record's number; "#12" is only a number.
func (s *server) findRecord(d *document, t target) (any, error) {
	snap := s.snapshot(d.uri, nil)
	ctx, query := s.conn.Detach(), strings.TrimSpace(t.Query)
	number, _ := strconv.Atoi(strings.TrimPrefix(query, "#"))
	var found *lsp.Position
	err := snap.eachOutline(ctx, func(at spot, o *outline) {
		if byID := o.id == query && query != ""; byID || at.number == number && found == nil {
			if found = new(at.rangeOf(o.whole).Start); byID {
				query, number = "", 0
			}
		}
	})
	return found, err
}
