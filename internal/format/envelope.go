package format

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"marcls/internal/format/charset"
)

// Envelope is what a file's records are wrapped in, and must be wrapped in again.
type Envelope struct {
	Gzip  bool
	UTF16 binary.ByteOrder // nil unless the file is in UTF-16
}

// unwrap returns the content of a file, with UTF-16 turned into UTF-8.
func unwrap(in io.Reader, o Options) (io.Reader, Envelope, error) {
	var env Envelope
	buffered := bufio.NewReaderSize(in, 16)
	head, _ := buffered.Peek(8)
	if strings.HasPrefix(string(head), "\x1f\x8b") {
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, env, fmt.Errorf("the gzip data is damaged: %w", err)
		}
		env.Gzip, buffered = true, bufio.NewReaderSize(unzipped, 16)
		head, _ = buffered.Peek(8)
	}
	if err := refuse(string(head)); err != nil {
		return nil, env, err
	}
	switch {
	case len(head) < 2:
	case string(head[:2]) == "\xff\xfe" || len(head) > 3 && head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		env.UTF16 = binary.LittleEndian
	case string(head[:2]) == "\xfe\xff" || len(head) > 3 && head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		env.UTF16 = binary.BigEndian
	case o.Insist && o.Encoding == charset.UTF16LE:
		env.UTF16 = binary.LittleEndian
	case o.Insist && o.Encoding == charset.UTF16BE:
		env.UTF16 = binary.BigEndian
	}
	if env.UTF16 != nil {
		return transform.NewReader(buffered, strictUTF16{order: env.UTF16}), env, nil
	}
	return buffered, env, nil
}

// Wrap returns a writer that puts the envelope back. Closing it does not close out.
func (e Envelope) Wrap(out io.Writer) io.WriteCloser {
	w := &layers{Writer: out}
	if e.Gzip {
		w.push(gzip.NewWriter(w.Writer))
	}
	if e.UTF16 != nil {
		w.push(transform.NewWriter(w.Writer, unicode.UTF16(e.UTF16 == binary.LittleEndian, unicode.IgnoreBOM).NewEncoder()))
	}
	return w
}

type layers struct {
	io.Writer
	closers []io.Closer // outermost first
}

func (l *layers) push(w io.WriteCloser) {
	l.Writer, l.closers = w, append([]io.Closer{w}, l.closers...)
}

func (l *layers) Close() error {
	for _, c := range l.closers {
		if err := c.Close(); err != nil {
			return err
		}
	}
	return nil
}

// strictUTF16 decodes UTF-16. Unlike the decoder of x/text it stops at half a
// character, where that would put U+FFFD, and a later fix would write the loss back.
type strictUTF16 struct {
	transform.NopResetter
	order binary.ByteOrder
}

var errUTF16 = errors.New("the UTF-16 text holds half a character; the file is damaged or cut short")

func (t strictUTF16) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		r, size := rune(0), 2
		if read+2 <= len(src) {
			if r = rune(t.order.Uint16(src[read:])); utf16.IsSurrogate(r) {
				size = 4
			}
		}
		switch {
		case read+size > len(src) && atEOF:
			return written, read, errUTF16
		case read+size > len(src):
			return written, read, transform.ErrShortSrc
		case written+utf8.UTFMax > len(dst):
			return written, read, transform.ErrShortDst
		case size == 4:
			if r = utf16.DecodeRune(r, rune(t.order.Uint16(src[read+2:]))); r == utf8.RuneError {
				return written, read, errUTF16
			}
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}

// ReadText returns a small text file, however Notepad saved it, as UTF-8 without a byte-order mark.
func ReadText(data []byte) (string, error) {
	content, _, err := unwrap(bytes.NewReader(data), Options{})
	if err != nil {
		return "", err
	}
	if data, err = io.ReadAll(content); !utf8.Valid(data) {
		return charset.Windows1252.Decode(string(data)), err
	}
	return strings.TrimPrefix(string(data), bom), err
}

// Content returns what is inside a file's envelope, without a byte-order mark.
func Content(in io.Reader) (io.Reader, error) {
	content, _, err := unwrap(in, Options{})
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewReaderSize(content, 16)
	if head, _ := buffered.Peek(len(bom)); string(head) == bom {
		_, _ = buffered.Discard(len(bom))
	}
	return buffered, nil
}
