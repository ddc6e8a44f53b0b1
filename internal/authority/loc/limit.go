package loc

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"
)

// mostRequests is what LC allows a program in a minute.
const mostRequests = 10

// ledger is the recent requests of all of a user's programs. A token bucket would allow a burst and then more within the minute.
type ledger struct {
	Version   int         `json:"version"`
	Sent      []time.Time `json:"sent"`
	NotBefore time.Time   `json:"notBefore,omitzero"`
}

// withLedger changes the ledger while no other program can. One that cannot be read counts as full.
func (c *Client) withLedger(ctx context.Context, change func(*ledger)) error {
	if err := os.MkdirAll(c.dir, 0o700); err != nil {
		return err
	}
	path := filepath.Join(c.dir, "requests.json")
	lock := flock.New(path + ".lock")
	defer lock.Close()
	if _, err := lock.TryLockContext(ctx, 10*time.Millisecond); err != nil {
		return err
	}
	l := ledger{Version: 1}
	if data, err := os.ReadFile(path); err == nil && json.Unmarshal(data, &l) != nil {
		if info, err := os.Stat(path); err == nil {
			l = ledger{Version: 1, Sent: slices.Repeat([]time.Time{info.ModTime()}, mostRequests)}
		}
	}
	change(&l)
	data, err := json.Marshal(l)
	if err != nil {
		return err
	}
	return write(path, data)
}

// awaitTurn counts a request, once the limit allows one. It does not wait out a pause that the service has asked for, which may be long.
func (c *Client) awaitTurn(ctx context.Context) error {
	for {
		var wait time.Duration
		var held time.Time
		err := c.withLedger(ctx, func(l *ledger) {
			now := time.Now()
			for i, sent := range l.Sent {
				if sent.After(now) { // the clock has been put back
					l.Sent[i] = now
				}
			}
			switch l.Sent = slices.DeleteFunc(l.Sent, func(sent time.Time) bool { return now.Sub(sent) >= c.window }); {
			case now.Before(l.NotBefore):
				held = l.NotBefore
			case len(l.Sent) >= mostRequests:
				wait = l.Sent[0].Add(c.window).Sub(now)
			default:
				l.Sent = append(l.Sent, now)
			}
		})
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			return notChecked("the requests cannot be counted, so none is sent (%v)", err)
		case !held.IsZero():
			return notChecked("id.loc.gov has asked for a pause; try again %s", when(held))
		case wait == 0:
			return nil
		case c.Waiting != nil:
			c.Waiting(wait)
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
		}
	}
}
