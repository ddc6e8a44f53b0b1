package batch

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"marcls/internal/format"
)

// Input is a file or a stream of records, which can be read more than once.
type Input struct {
	Name string // as messages give it
	Path string // "" for a stream
	Size int64  // 0 if it is not known
	// Options say what is known of its encoding.
	Options format.Options
	// OnRead, if set, is told of each stretch of bytes that is read.
	OnRead func(n int)

	memory format.Memory
	stream io.Reader
	spool  *os.File // what has been read of the stream, if it is to be read again
	err    error    // what ended the stream
}

// Stdin is the name of standard input, in arguments and in findings.
const Stdin = "-"

// Stream returns an input that reads from r.
func Stream(name string, r io.Reader) *Input { return &Input{Name: name, stream: r} }

// File returns the input at a path.
func File(path string) (*Input, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, Named(path, err)
	} else if info.Mode().IsRegular() {
		return &Input{Name: path, Path: path, Size: info.Size()}, nil
	}
	pipe, err := os.Open(path)
	return Stream(path, pipe), Named(path, err)
}

// Named puts a file's name before the cause of an error, in place of any name that the system gave.
func Named(name string, err error) error {
	if err == nil {
		return nil
	} else if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: there is no such file or folder", name)
	} else if system, ok := errors.AsType[*fs.PathError](err); ok && err.Error() == system.Error() {
		err = system.Err
	} else if system, ok := errors.AsType[*os.LinkError](err); ok {
		err = system.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// Read calls use with a reader of the input from its start. With again, a stream is kept in a
// temporary file for the next Read, so that memory does not grow with it. Call Close after the last.
func (in *Input) Read(again bool, use func(*format.Reader) error) error {
	source, err := in.open(again)
	if err != nil {
		return err
	}
	defer source.Close()
	options := in.Options
	if options.Memory = &in.memory; in.Path != "" {
		options.Reopen = func() (io.ReadCloser, error) { return os.Open(in.Path) }
	}
	r, err := options.NewReader(in.Counted(source))
	if err != nil {
		return err
	}
	return use(r)
}

func (in *Input) open(again bool) (io.ReadCloser, error) {
	switch {
	case in.Path != "":
		return os.Open(in.Path)
	case in.spool != nil:
		return io.NopCloser(io.MultiReader(io.NewSectionReader(in.spool, 0, in.Size), failure{in.err})), nil
	case !again:
		return io.NopCloser(in.stream), nil
	}
	var err error
	if in.spool, err = os.CreateTemp("", "marcls-*.spool"); err != nil {
		return nil, fmt.Errorf("cannot keep a temporary copy of it: %w", err)
	}
	_ = os.Remove(in.spool.Name()) // where an open file can be removed, nothing is left after a kill
	return io.NopCloser(spooler{in}), nil
}

// Close removes the copy of a stream.
func (in *Input) Close() {
	if in.spool != nil {
		_ = in.spool.Close()
		_ = os.Remove(in.spool.Name())
	}
}

// Counted returns a reader that tells OnRead what is read from r.
func (in *Input) Counted(r io.Reader) io.Reader { return counter{r, in} }

type counter struct {
	io.Reader
	in *Input
}

func (c counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	if c.in.OnRead != nil {
		c.in.OnRead(n)
	}
	return n, err
}

type spooler struct{ in *Input }

func (s spooler) Read(p []byte) (int, error) {
	n, err := s.in.stream.Read(p)
	if _, writeErr := s.in.spool.Write(p[:n]); writeErr != nil {
		n, err = 0, fmt.Errorf("cannot keep a temporary copy of it: %w", writeErr)
	}
	s.in.Size, s.in.err = s.in.Size+int64(n), err
	return n, err
}

// failure ends the copy of a stream as the stream ended, so that a part is never taken for the whole.
type failure struct{ err error }

func (f failure) Read([]byte) (int, error) {
	return 0, cmp.Or(f.err, errors.New("it was not read to its end"))
}
