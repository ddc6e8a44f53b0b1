package server

import (
	"errors"
	"slices"
	"strings"

	lsp "github.com/tliron/glsp/protocol_3_16"

	"marcls/analysis"
	"marcls/internal/spec"
	"marcls/internal/workspace/config"
	"marcls/protocol"
)

const (
	commandAccept  = "marcls.acceptFinding"
	commandDeclare = "marcls.declareLocal"
	commandTurnOff = "marcls.turnOffRule"
)

// element is analysis.Element in a command.
type element struct {
	Format string `json:"format"`
	Tag    string `json:"tag"`
	Code   string `json:"code,omitempty"`
}

func elementOf(e analysis.Element) *element {
	if e.Tag == "" {
		return nil
	}
	return &element{e.Kind.String(), e.Tag, strings.TrimSuffix(string(e.Code), "\x00")}
}

// quietingActions returns the ways to stop a finding being reported without changing the record. They need a folder to write in.
func (s *server) quietingActions(v *view, pass *analysis.Pass, f *analysis.Finding) (actions []action) {
	if protocol.Path(v.uri) == "" && s.workspace.rootOf("") == "" {
		return nil
	}
	add := func(title, command, key string, value any) {
		actions = append(actions, commandAction(title, lsp.CodeActionKindQuickFix, command, object{"uri": v.uri, key: value}))
	}
	if e := f.Element; e.Tag != "" {
		add("Declare "+e.String()+" as local in "+config.FileName, commandDeclare, "element", elementOf(e))
	}
	note, where := config.NoteOf(pass, f), ""
	if f.Field >= 0 {
		where = " in the " + v.rec.Fields[f.Field].Name()
	}
	if note.Which != "" {
		where += ", " + note.Which
	}
	add("Accept this finding for good ("+f.Rule.Name+where+")", commandAccept, "finding", note)
	add("Turn off the rule "+f.Rule.Name+" in "+config.FileName, commandTurnOff, "rule", f.Rule.Name)
	return actions
}

func (s *server) acceptFinding(d *document, t target) (any, error) {
	place := s.placeOf(d.path)
	if place.Files() == nil {
		return nil, errNoFolder
	} else if n := t.Finding; n == nil || n.Record == "" || n.Rule == "" || n.Field == "" {
		return nil, errors.New(commandAccept + " needs a finding, with its record, rule and field")
	}
	path := place.Accepted[0]
	if _, err := config.Accept(path, []config.Note{*t.Finding}); err != nil {
		return nil, err
	}
	s.refreshAll()
	return map[string]string{"file": path}, nil
}

func (s *server) declareLocal(d *document, t target) (any, error) {
	place := s.placeOf(d.path)
	if place.Files() == nil {
		return nil, errNoFolder
	} else if e := t.Element; e == nil || !slices.Contains(spec.KindNames, e.Format) || !config.IsTag(e.Tag) || len(e.Code) > 1 {
		return nil, errors.New(commandDeclare + " needs an element, with its format and tag")
	}
	e := analysis.Element{Kind: spec.Kind(slices.Index(spec.KindNames, t.Element.Format)), Tag: t.Element.Tag, Code: (t.Element.Code + "\x00")[0]}
	path := place.FileToChange()
	if err := config.Declare(path, e); err != nil {
		return nil, err
	}
	s.refreshAll()
	s.tell(lsp.MessageTypeInfo, "%s is now declared in %s, where you can give it a name.", e, path)
	return map[string]string{"file": path}, nil
}

func (s *server) turnOffRule(d *document, t target) (any, error) {
	place := s.placeOf(d.path)
	rule, err := d.rule(t)
	if place.Files() == nil {
		return nil, errNoFolder
	} else if err != nil {
		return nil, err
	}
	path := place.FileToChange()
	if err := config.TurnOff(path, rule); err != nil {
		return nil, err
	}
	s.refreshAll()
	s.tell(lsp.MessageTypeInfo, "%s is now turned off in %s. Delete its line there to turn it on again.", rule.Name, path)
	return map[string]string{"file": path}, nil
}

var errNoFolder = errors.New("save the file first, so that there is a folder to keep this in")
