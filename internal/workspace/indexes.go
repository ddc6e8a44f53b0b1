package workspace

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"marcls/internal/authority"
	"marcls/internal/series/precedent"
	"marcls/internal/workspace/config"
)

// Indexes loads and keeps the indexes of other files. The zero value loads each once, and at once.
type Indexes struct {
	// Warn is told why some records of an index are missing.
	Warn func(warning string)
	// Watcher, if set, has an index loaded again when its files change, and a large one in the background.
	Watcher Watcher
	// Progress, if set, is told how far an index of authority records has been built, when there is no Watcher.
	Progress func(share float64)

	mu      sync.Mutex
	held    map[string]*index
	fetched fetched
}

// Watcher follows loads that go on while the user works.
type Watcher interface {
	// Begin returns the context of a load in the background, what ends it, and what shows how far it is.
	Begin(what string) (context.Context, context.CancelFunc, func(share float64))
	// Ended follows a load in the background.
	Ended()
	// Failed is told of any load that fails, unless it was cancelled.
	Failed(err error)
}

// index is one of the two kinds. Until a load ends, it holds what it had before.
type index struct {
	stamp       string
	nextLook    time.Time // at the files: a large folder is not walked every second
	last        *Load
	renewed     *authority.Index // the last that proved to be damaged
	authorities atomic.Pointer[authority.Index]
	precedents  atomic.Pointer[precedent.Index]
	learned     map[string]bool // the files of those
}

// Load is one reading of an index's files.
type Load struct {
	ctx      context.Context
	cancel   context.CancelFunc
	progress func(share float64)
	done     chan struct{}
	err      error // once it is done
}

// Done is closed when the load ends.
func (l *Load) Done() <-chan struct{} { return l.done }

// Err waits for the load, and returns why it failed. With no load it returns nil.
func (l *Load) Err() error {
	if l == nil {
		return nil
	}
	<-l.done
	return l.err
}

func (l *Load) ended() bool {
	select {
	case <-l.done:
		return true
	default:
		return false
	}
}

func (l *Load) cancelled() bool {
	return l.ctx.Err() != nil && (!l.ended() || errors.Is(l.err, context.Canceled))
}

// quickLoad is a size of files that loads in a few milliseconds, and so need not go to the background.
const quickLoad = 1 << 20

// source is the files of an index, and how they are read.
type source struct {
	what  string
	paths []string
	skip  string
	read  func(*Load, *index) error
}

// Authorities returns the authority records that the settings name and those that have been fetched, or nil. Unless
// they are whole and current, it also returns the load that is under way, was cancelled or has failed.
func (x *Indexes) Authorities(ctx context.Context, c *config.Config) (*authority.Index, *Load) {
	held, waiting := x.get(ctx, c, source{"authority records", c.Authorities, "", func(l *Load, into *index) error {
		warn := x.Warn
		if warn == nil {
			warn = func(string) {}
		}
		loaded, err := authorityLoad{l.ctx, c.InputEncoding, l.progress, warn, x.Watcher == nil}.load(c.Authorities)
		if err == nil {
			into.authorities.Store(loaded)
		}
		return err
	}})
	x.mu.Lock()
	defer x.mu.Unlock()
	if own := held.authorities.Load(); own.Err() != nil && waiting == nil && x.Watcher != nil && own != held.renewed {
		held.stamp, held.nextLook, held.renewed = "", time.Time{}, own // the next call loads it again
	}
	return x.fetched.beside(ctx, held.authorities.Load(), x.Watcher != nil), waiting
}

// Precedents is like Authorities, for the learn-from files. It leaves out the file at self, which is being edited.
func (x *Indexes) Precedents(ctx context.Context, c *config.Config, self string) (*precedent.Index, *Load) {
	held, waiting := x.precedents(ctx, c, self)
	return held.precedents.Load(), waiting
}

// HasLearned reports whether a file is among those of Precedents, with no file left out.
func (x *Indexes) HasLearned(ctx context.Context, c *config.Config, path string) bool {
	held, waiting := x.precedents(ctx, c, "")
	return waiting == nil && len(held.learned) > 0 && held.learned[realPath(path)]
}

func (x *Indexes) precedents(ctx context.Context, c *config.Config, self string) (*index, *Load) {
	if len(c.LearnFrom) == 0 || self == "" || !includes(c.LearnFrom, self) {
		self = ""
	}
	return x.get(ctx, c, source{"learn-from records", c.LearnFrom, self, func(l *Load, into *index) error {
		loaded, files, err := loadPrecedents(l.ctx, c.LearnFrom, self, c.InputEncoding)
		if err == nil {
			into.precedents.Store(loaded)
			into.learned = files
		}
		return err
	}})
}

func (x *Indexes) get(ctx context.Context, c *config.Config, from source) (*index, *Load) {
	x.mu.Lock()
	defer x.mu.Unlock()
	key := fmt.Sprint(from.what, c.InputEncoding, from.skip, "\x00", strings.Join(from.paths, "\x00"))
	held := x.held[key]
	if held == nil {
		if held = new(index); x.held == nil {
			x.held = map[string]*index{}
		}
		x.held[key] = held
	}
	switch began := time.Now(); {
	case len(from.paths) == 0:
		return held, nil
	case x.Watcher == nil && held.last == nil:
		x.load(ctx, held, from, false)
	case x.Watcher != nil && !began.Before(held.nextLook):
		stamp, size := Stamp(from.paths, from.skip)
		if took := time.Since(began); took > 20*time.Millisecond {
			held.nextLook = began.Add(50 * took)
		}
		if held.stamp != stamp {
			held.stamp = stamp
			x.load(ctx, held, from, size >= quickLoad)
		}
	}
	if held.last.ended() && held.last.err == nil {
		return held, nil
	}
	return held, held.last
}

func (x *Indexes) load(ctx context.Context, held *index, from source, inBackground bool) {
	previous, l := held.last, &Load{ctx: ctx, cancel: func() {}, progress: x.Progress, done: make(chan struct{})}
	if l.progress == nil {
		l.progress = func(float64) {}
	}
	if held.last = l; previous != nil {
		previous.cancel()
	}
	run := func() {
		defer close(l.done)
		_ = previous.Err() // or it might store its index after this one
		if err := from.read(l, held); err != nil {
			if l.err = fmt.Errorf("cannot load the %s: %w", from.what, err); x.Watcher != nil && l.ctx.Err() == nil {
				x.Watcher.Failed(l.err)
			}
		}
	}
	if !inBackground {
		run()
		return
	}
	l.ctx, l.cancel, l.progress = x.Watcher.Begin(from.what)
	go func() {
		defer l.cancel()
		run()
		x.Watcher.Ended()
	}()
}

// LookAgain has the next call for each index look at its files, however many they are. With retry, a load that was cancelled starts again.
func (x *Indexes) LookAgain(retry bool) {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.fetched.nextLook = time.Time{}
	for _, held := range x.held {
		if held.nextLook = (time.Time{}); retry && held.last != nil && held.last.cancelled() {
			held.stamp = ""
		}
	}
}
