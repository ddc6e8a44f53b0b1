package server

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"
	lsp "github.com/tliron/glsp/protocol_3_16"

	"marcls/analysis"
	"marcls/internal/format/notation"
	"marcls/internal/marc"
	"marcls/internal/rules"
	"marcls/internal/wording"
)

const commandFix = "marcls.applySafeFixes"

// inlineFixes is the size of a document, in records, up to which its fix-all is worked out for every code action request.
const inlineFixes = 24

// fileAction returns the action that fixes the whole file. Editors ask at every move of the cursor, so in a
// large file it is a command, unless it was asked for by kind.
func (s *server) fileAction(d *document, kind string, askedFor bool) ([]action, error) {
	const title = "Fix all safe problems in this file"
	if askedFor {
		s.lookAgain(false)
	}
	d.mu.Lock()
	large, byCommand := d.count() > inlineFixes, s.client.byCommand(d.version)
	fixable := slices.ContainsFunc(d.pages, func(p *page) bool { return p.fixable > 0 }) || d.busy
	d.mu.Unlock()
	command := []action{commandAction(title, kind, commandFix, object{"uri": d.uri})}
	if large && (byCommand || !askedFor) {
		if !fixable || !byCommand && !s.client.applyEdit {
			return nil, nil
		}
		return command, nil
	}
	snap, ctx := s.snapshot(d.uri, mayBeFixable), s.ctx
	if large {
		ctx = s.conn.Detach()
	}
	fixed, err := s.fixRecords(ctx, snap, nil, false)
	if err = cmp.Or(err, d.unchangedSince(snap.version)); err != nil || len(fixed.edits) == 0 {
		return nil, err
	} else if byCommand {
		return command, nil
	}
	return []action{{Title: title, Kind: kind, Edit: s.workspaceEdit(d.uri, snap.version, fixed.edits)}}, nil
}

func mayBeFixable(r *record) bool { return r.fixable || !r.checked }

// applySafeFixes fixes the record on a line or, with no line, the file. With a rule it makes only that rule's fixes,
// and then with unsafe those to verify too. With preview it returns the edits, and makes none.
func (s *server) applySafeFixes(d *document, t target) (any, error) {
	var only *analysis.Rule
	var err error
	want := mayBeFixable
	if t.Rule != "" || t.Unsafe {
		if only, err = d.rule(t); err != nil {
			return nil, err
		}
		want = func(r *record) bool {
			return !r.checked || slices.ContainsFunc(r.diagnostics, func(d diagnostic) bool { return d.rule == only })
		}
	}
	d.mu.Lock()
	version := *cmp.Or(t.Version, new(d.version))
	if t.Line != nil {
		at, _ := d.find(int(*t.Line))
		want = func(r *record) bool { return r == at.record }
	}
	d.mu.Unlock()
	ctx := s.conn.Detach()
	if err := s.awaitIndexes(ctx, d); err != nil {
		return nil, err
	}
	snap := s.learnedSnapshot(d, want)
	if t.Line == nil && t.Version == nil {
		version = snap.version
	}
	fixed, err := s.fixRecords(ctx, snap, only, t.Unsafe)
	if err != nil {
		return nil, err
	}
	if len(fixed.refusals) > 0 {
		s.tell(lsp.MessageTypeWarning, "%s", asText(strings.Join(fixed.refusals[:min(len(fixed.refusals), 3)], " ")))
	}
	result := object{"fixed": len(fixed.applied), "version": version, "summary": fixed.summary(t.Unsafe)}
	if t.Preview {
		result["edits"] = append([]lsp.TextEdit{}, fixed.edits...)
		return result, d.unchangedSince(version)
	}
	answer, err := s.deliver(ctx, d, version, "Fix problems", fixed.edits, result)
	if err == nil && len(fixed.applied) == 0 {
		s.tell(lsp.MessageTypeInfo, "there is nothing here that can be fixed safely.")
	} else if err == nil && s.client.applyEdit {
		s.tell(lsp.MessageTypeInfo, "made %s.", result["summary"])
	}
	return answer, err
}

// applyFlips flips every 440 that can be flipped safely, whatever the profile says of leaving them.
func (s *server) applyFlips(d *document, _ target) (any, error) {
	ctx := s.conn.Detach()
	if err := s.awaitIndexes(ctx, d); err != nil {
		return nil, err
	}
	snap := s.learnedSnapshot(d, nil)
	options := *snap.checker.Options()
	options.Levels = map[string]analysis.Severity{}
	for _, r := range rules.All {
		options.Levels[r.Name] = analysis.Off
	}
	options.Levels["obsolete-440"] = analysis.Warning
	snap.checker = analysis.NewChecker(rules.All, options)
	fixed, err := s.fixRecords(ctx, snap, nil, false)
	if err != nil {
		return nil, err
	}
	flipped := wording.Count(len(fixed.applied), "440")
	answer, err := s.deliver(ctx, d, snap.version, "Flip every 440", fixed.edits, object{"fixed": len(fixed.applied), "left": fixed.left})
	if err == nil && fixed.left > 0 && s.client.applyEdit {
		s.tell(lsp.MessageTypeWarning, "flipped %s, and left %s for you to verify with the quick fix.", flipped, wording.Number(fixed.left))
	} else if err == nil && s.client.applyEdit {
		s.tell(lsp.MessageTypeInfo, "flipped %s.", flipped)
	}
	return answer, err
}

// learnedSnapshot waits until all of the document's own precedents are known.
func (s *server) learnedSnapshot(d *document, want func(*record) bool) snapshot {
	d.await(func() bool { return d.learning || len(d.edited)+len(d.unlearned) > 0 })
	return s.snapshot(d.uri, want)
}

// outcome is the fixing of some records.
type outcome struct {
	edits    []lsp.TextEdit
	applied  []*analysis.Rule // for each fix
	refusals []string
	left     int // the findings that remain
}

// summary words the fixes by rule, the commonest first.
func (o outcome) summary(unsafe bool) string {
	counts := map[string]int{}
	for _, rule := range o.applied {
		counts[rule.Name]++
	}
	names := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], strings.Compare(a, b)) })
	for i, name := range names {
		names[i] = wording.Number(counts[name]) + " " + name
	}
	noun := "safe fix"
	if unsafe {
		noun = "fix"
	}
	return strings.TrimSuffix(wording.Count(len(o.applied), noun)+": "+strings.Join(names, ", "), ": ")
}

// fixRecords works out the fixes of a snapshot: of all rules, or only of one.
func (s *server) fixRecords(ctx context.Context, snap snapshot, only *analysis.Rule, unsafe bool) (total outcome, err error) {
	var task *progress
	if len(snap.spots) >= longJob {
		task = s.startProgress(ctx, "Fixing records")
		defer task.end()
		ctx = task.ctx
	}
	done := 0
	for spots := range slices.Chunk(snap.spots, 4*smallJob) {
		if ctx.Err() != nil {
			return outcome{}, ctx.Err()
		}
		outcomes := make([]outcome, len(spots))
		spread(len(spots), func() func(int) {
			pass, rec := snap.checker.NewPass(), new(marc.Record)
			pass.FixOnly = only
			return func(i int) { outcomes[i] = fixRecord(pass, snap.notation, rec, spots[i], unsafe) }
		})
		for _, o := range outcomes {
			total.edits, total.applied, total.left = append(total.edits, o.edits...), append(total.applied, o.applied...), total.left+o.left
			for _, refusal := range o.refusals {
				if !slices.Contains(total.refusals, refusal) {
					total.refusals = append(total.refusals, refusal)
				}
			}
		}
		if done += len(spots); task != nil {
			task.report(done, len(snap.spots))
		}
	}
	return total, nil
}

// fixRecord works out a record's fixes, as edits of a line at a time, so that the cursor keeps its place.
func fixRecord(pass *analysis.Pass, text *notation.Text, rec *marc.Record, at spot, unsafe bool) outcome {
	at.parse(text, rec)
	fixed := pass.Fix(rec, unsafe)
	if len(fixed.Applied) == 0 {
		return outcome{left: len(fixed.Left), refusals: fixed.Refusals}
	}
	var edits []marc.Edit
	for _, e := range udiff.Lines(at.text, fixed.Record.Source) {
		if last := len(edits) - 1; last >= 0 && edits[last].End == e.Start {
			edits[last].End, edits[last].Text = e.End, edits[last].Text+e.New
		} else {
			edits = append(edits, marc.Edit{Span: marc.Span{Start: e.Start, End: e.End}, Text: e.New})
		}
	}
	for i, e := range edits {
		edits[i] = marc.Smallest(at.text, e.Span, e.Text)
	}
	if changes := at.textEdits(edits); !carriesLoneCR(changes) {
		return outcome{changes, fixed.Applied, fixed.Refusals, len(fixed.Left)}
	}
	return outcome{left: len(fixed.Applied) + len(fixed.Left)}
}
