package protocol

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"strconv"
	"strings"
	"sync"

	"go.lsp.dev/jsonrpc2"
)

// maxFrame leaves room for the escapes in a document of 512 MB.
const maxFrame = 768 << 20

// stream is a jsonrpc2.Stream that survives bad input. The library's own ends the connection
// at the first malformed message, and keeps its largest buffer for good; it still does the writing.
type stream struct {
	jsonrpc2.Stream
	in    *bufio.Reader
	atEnd func()

	writing sync.Mutex
	out     io.Writer

	answered sync.Map // by id: what to call once that answer is written
}

func newStream(in io.Reader, out io.Writer, atEnd func()) *stream {
	return &stream{Stream: jsonrpc2.NewHeaderStream(writeOnly{out}), in: bufio.NewReaderSize(in, 64<<10), out: out, atEnd: atEnd}
}

type writeOnly struct{ io.Writer }

func (writeOnly) Read([]byte) (int, error) { return 0, io.EOF }

func (writeOnly) Close() error { return nil }

func (s *stream) afterAnswer(id jsonrpc2.ID, do func()) {
	if earlier, again := s.answered.Swap(id, do); again { // a client that reuses an id
		earlier.(func())()
	}
}

func (s *stream) Write(ctx context.Context, message jsonrpc2.Message) (int64, error) {
	if response, ok := message.(*jsonrpc2.Response); ok {
		if do, waiting := s.answered.LoadAndDelete(response.ID()); waiting {
			defer do.(func())()
		}
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	return s.Stream.Write(ctx, message)
}

func (s *stream) writeNotification(method string, params []byte) error {
	start := `{"jsonrpc":"2.0","method":"` + method + `","params":`
	head := fmt.Appendf(nil, "Content-Length: %d\r\n\r\n%s", len(start)+len(params)+1, start)
	s.writing.Lock()
	defer s.writing.Unlock()
	for _, part := range [][]byte{head, params, []byte("}")} {
		if _, err := s.out.Write(part); err != nil {
			return err
		}
	}
	return nil
}

func (s *stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		body, err := s.frame()
		if err != nil {
			s.atEnd()
			return nil, 0, err
		}
		message, err := jsonrpc2.DecodeMessage(body)
		if err == nil {
			return message, int64(len(body)), nil
		}
		id, failure := jsonrpc2.ID{}, jsonrpc2.NewError(jsonrpc2.ParseError, "the message is not valid JSON")
		if body == nil {
			failure = jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the message is too large: the limit for a document is 512 MB")
		} else if json.Valid(body) {
			id, _ = readID(body)
			failure = jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the message is not a JSON-RPC 2.0 request")
		}
		slog.Warn(failure.Message)
		if _, err := s.Write(ctx, jsonrpc2.NewResponse(id, nil, failure)); err != nil {
			return nil, 0, err
		}
	}
}

// frame reads the body of the next message, which is nil if it is too large. It passes
// over whatever comes before a Content-Length, and so finds its footing after a bad header.
func (s *stream) frame() ([]byte, error) {
	const header = "content-length:"
	for length := -1; ; {
		line, err := s.in.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return nil, err
		}
		text := strings.ToLower(strings.TrimSpace(string(line)))
		if at := strings.LastIndex(text, header); at >= 0 {
			if length, err = strconv.Atoi(strings.TrimSpace(text[at+len(header):])); err != nil {
				length = -1
			}
		} else if text == "" && length > maxFrame {
			_, err := io.CopyN(io.Discard, s.in, int64(length))
			return nil, err
		} else if text == "" && length >= 0 {
			body := make([]byte, length)
			_, err := io.ReadFull(s.in, body)
			return body, err
		}
	}
}
