package cli

import (
	"bufio"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"sync"
	"syscall"

	"marcls/internal/atomicfile"
	"marcls/internal/batch"
)

// outputError is a failure to write, after which there is no point in going on.
type outputError struct{ error }

func (e *outputError) Unwrap() error { return e.error }

// output is where a command writes: stdout, a device, or a file that appears whole or not at all.
type output struct {
	*bufio.Writer
	name   string
	file   *atomicfile.File
	closer io.Closer
}

// tagged marks the errors of a writer as those of the output.
type tagged struct {
	io.Writer
	name string
}

func (t tagged) Write(p []byte) (int, error) {
	n, err := t.Writer.Write(p)
	return n, writeError(t.name, err)
}

func writeError(name string, err error) error {
	if err == nil {
		return nil
	}
	return &outputError{fmt.Errorf("cannot write %w", batch.Named(name, err))}
}

// openOutput opens the file that -o names, or with no path stdout. It refuses to write over an input.
func (a *app) openOutput(path string, inputs []*batch.Input, advice string) (*output, error) {
	o := &output{name: path}
	var w io.Writer
	info, err := os.Stat(path)
	if path == "" || path == "-" {
		o.name, w = "standard output", a.stdout
		if file, ok := a.stdout.(*os.File); ok {
			info, err = file.Stat()
		}
	}
	for _, in := range inputs {
		if err == nil && info.Mode().IsRegular() && a.isSameFile(in, info) {
			return nil, fmt.Errorf("%s is also an input, and is left as it is; %s", o.name, advice)
		}
	}
	switch {
	case w != nil:
	case err == nil && !info.Mode().IsRegular():
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return nil, writeError(path, err)
		}
		w, o.closer = device, device
	default:
		discardOnInterrupt()
		if o.file, err = atomicfile.Create(path); err != nil {
			return nil, writeError(path, err)
		}
		w = o.file
	}
	o.Writer = bufio.NewWriterSize(tagged{w, o.name}, 64<<10)
	return o, nil
}

func (a *app) isSameFile(in *batch.Input, target fs.FileInfo) bool {
	info, err := os.Stat(in.Path)
	if file, ok := a.stdin.(*os.File); ok && in.Name == batch.Stdin {
		info, err = file.Stat()
	}
	return err == nil && os.SameFile(info, target)
}

// commit finishes the output.
func (o *output) commit() error {
	err := o.Flush()
	if err == nil && o.file != nil {
		err = writeError(o.name, o.file.Commit())
	} else if err == nil && o.closer != nil {
		err = writeError(o.name, o.closer.Close())
	}
	return err
}

// discard drops a file that was not committed. What went to stdout cannot be taken back, so it is flushed.
func (o *output) discard() {
	if o.file != nil {
		o.file.Discard()
	} else {
		_ = o.Flush()
	}
}

// discardOnInterrupt makes Ctrl-C remove unfinished files.
var discardOnInterrupt = sync.OnceFunc(func() {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		atomicfile.DiscardAll()
		fmt.Fprintln(os.Stderr, "\nmarcls: interrupted; the file that was being written is as it was before")
		os.Exit(exitFailed)
	}()
})
