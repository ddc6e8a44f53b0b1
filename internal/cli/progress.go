package cli

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"marcls/internal/batch"
	"marcls/internal/wording"
)

// progressBar shows a long run on a terminal. A nil one shows nothing.
type progressBar struct {
	out     io.Writer
	started time.Time

	mu  sync.Mutex
	bar *progressbar.ProgressBar
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// showProgress turns the bar on if stderr is a terminal that the output will not write over.
func (a *app) showProgress(printing bool) {
	if isTerminal(a.stderr) && (!printing || !isTerminal(a.stdout)) {
		a.bar = &progressBar{out: a.stderr, started: time.Now()}
	}
}

// start follows one reading of an input. The bar appears once the run has taken a second.
func (p *progressBar) start(in *batch.Input, label string) {
	if p == nil {
		return
	}
	p.clear()
	read, size := int64(0), cmp.Or(in.Size, -1)
	in.OnRead = func(n int) {
		p.mu.Lock()
		defer p.mu.Unlock()
		if read += int64(n); p.bar == nil && time.Since(p.started) > time.Second {
			p.bar = newBar(p.out, size, label+" "+wording.Printable(filepath.Base(displayName(in))), true)
		}
		if p.bar != nil {
			_ = p.bar.Set64(read)
		}
	}
}

func (p *progressBar) clear() {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}

// indexProgress shows how far an index has been built: as a bar on a terminal, and elsewhere as a line for each tenth.
type indexProgress struct {
	*app
	mu      sync.Mutex
	started time.Time
	shown   int // per cent
	meter   *progressbar.ProgressBar
}

func (p *indexProgress) show(share float64) {
	const label = "Indexing the authority records, for this run and later ones"
	p.mu.Lock()
	defer p.mu.Unlock()
	percent := int(100 * share)
	switch {
	case p.started.IsZero() || percent < p.shown:
		p.started, p.shown = time.Now(), 0
	case time.Since(p.started) < time.Second || percent == p.shown:
	case isTerminal(p.stderr):
		if p.meter == nil {
			p.meter = newBar(p.stderr, 100, label, false)
		}
		p.shown, _ = percent, p.meter.Set(percent)
	case percent/10 > p.shown/10 || p.shown == 0:
		p.shown = percent
		p.say("%s: %d%%", label, percent)
	}
}

func (p *indexProgress) end() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.meter != nil {
		_ = p.meter.Clear()
		p.meter = nil
	}
}

func newBar(out io.Writer, size int64, label string, inBytes bool) *progressbar.ProgressBar {
	return progressbar.NewOptions64(size, progressbar.OptionSetWriter(out), progressbar.OptionShowBytes(inBytes), progressbar.OptionSetWidth(20),
		progressbar.OptionSetDescription(label), progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish(), progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSetTheme(progressbar.ThemeASCII))
}
