package server

import (
	"context"
	"encoding/json"
	"strconv"
	"sync/atomic"

	"github.com/tliron/glsp"
	lsp "github.com/tliron/glsp/protocol_3_16"
)

// progress is a long task that the editor shows, and that the user can cancel.
type progress struct {
	ctx     context.Context // ends if the user cancels
	end     func()
	percent chan int
	last    int
}

var progressTokens atomic.Int64

// startProgress never waits for the editor: the task is announced, reported and ended by a goroutine of its own.
func (s *server) startProgress(ctx context.Context, title string) *progress {
	p := &progress{percent: make(chan int, 1)}
	p.ctx, p.end = context.WithCancel(ctx)
	if !s.client.progress {
		return p
	}
	token := "marcls-" + strconv.FormatInt(progressTokens.Add(1), 10)
	s.tasks.Store(token, p)
	send := func(value map[string]any) {
		s.conn.Notify(lsp.MethodProgress, map[string]any{"token": token, "value": value})
	}
	go func() {
		defer s.tasks.Delete(token)
		if s.conn.Call(s.ctx, lsp.ServerWindowWorkDoneProgressCreate, map[string]any{"token": token}, nil) != nil {
			return
		}
		send(map[string]any{"kind": "begin", "title": title, "cancellable": true, "percentage": 0})
		for {
			select {
			case percent := <-p.percent:
				send(map[string]any{"kind": "report", "percentage": percent})
			case <-p.ctx.Done():
				send(map[string]any{"kind": "end"})
				return
			}
		}
	}()
	return p
}

// report passes on every fifth per cent, unless the editor is behind.
func (p *progress) report(done, total int) {
	if percent := 100 * done / max(total, 1); percent >= p.last+5 {
		select {
		case p.percent <- percent:
			p.last = percent
		default:
		}
	}
}

func (s *server) cancelProgress(message *glsp.Context, _ *lsp.WorkDoneProgressCancelParams) error {
	var params struct{ Token string } // glsp loses it
	err := json.Unmarshal(message.Params, &params)
	if task, ok := s.tasks.Load(params.Token); ok {
		task.(*progress).end()
	}
	return err
}
