package server

import (
	"context"

	lsp "github.com/tliron/glsp/protocol_3_16"
)

// loadWatcher shows the user how the loading of indexes goes.
type loadWatcher struct{ *server }

func (w loadWatcher) Begin(what string) (context.Context, context.CancelFunc, func(float64)) {
	task := w.startProgress(w.ctx, "Loading "+what)
	return task.ctx, task.end, func(share float64) { task.report(int(100*share), 100) }
}

func (w loadWatcher) Ended() { w.refreshAll() }

func (w loadWatcher) Failed(err error) {
	w.tell(lsp.MessageTypeError, "%v. Until it loads, no fix of a series or heading counts as safe.", err)
}

// lookAgain brings the settings up to date now. With retry, it starts again the loads that were cancelled.
func (s *server) lookAgain(retry bool) {
	s.indexes.LookAgain(retry)
	s.refreshAll()
}

// awaitIndexes waits until a document is checked against its indexes as their files now are, or until their loads have failed.
func (s *server) awaitIndexes(ctx context.Context, d *document) error {
	s.lookAgain(true)
	d.mu.Lock()
	waiting := d.settings.waiting
	d.mu.Unlock()
	for _, l := range waiting {
		select {
		case <-l.Done():
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	if len(waiting) > 0 {
		s.refreshAll()
	}
	return nil
}
