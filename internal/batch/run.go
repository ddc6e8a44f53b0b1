// Package batch streams the records of files through all cores, and keeps their order.
package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"

	"marcls/internal/format"
)

// groupSize is about how many bytes of input a worker takes at a time.
const groupSize = 96 << 10

// Run hands the pieces of a file, a group at a time, to functions that newWorker makes, one for
// each core. It calls emit with their results in the order of the input. If reading fails, all
// that came before is still emitted. A worker's panic becomes an error that names the records.
// The text of the pieces is overwritten once emit returns, so whatever is kept must be a copy.
func Run[T any](ctx context.Context, r *format.Reader, newWorker func() func([]format.Piece) T, emit func(T) error) error {
	type job struct {
		pieces []format.Piece
		spent  [][]byte
		result T
		err    error
		done   chan struct{}
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	workers := runtime.GOMAXPROCS(0)
	todo, inOrder := make(chan *job, 2*workers), make(chan *job, 4*workers)
	spare := make(chan []format.Piece, 8*workers)
	r.Recycling = true
	for range workers {
		work := newWorker() // here, since a worker that gets no job may start after Run has returned
		go func() {
			for j := range todo {
				j.err = guard(j.pieces, func() { j.result = work(j.pieces) })
				close(j.done)
			}
		}()
	}
	var readErr error
	go func() {
		defer close(inOrder)
		defer close(todo)
		for readErr == nil {
			j := &job{done: make(chan struct{})}
			j.pieces, readErr = readGroup(r, spare)
			j.spent = r.Spent()
			select {
			case inOrder <- j:
				todo <- j
			case <-ctx.Done():
				readErr = ctx.Err()
			}
		}
	}()
	for j := range inOrder {
		<-j.done
		if err := cmp.Or(j.err, ctx.Err()); err != nil {
			return err
		} else if err := emit(j.result); err != nil {
			return err
		}
		r.Recycle(j.spent)
		select {
		case spare <- j.pieces[:0]:
		default:
		}
	}
	if errors.Is(readErr, io.EOF) {
		return nil
	}
	return readErr
}

func readGroup(r *format.Reader, spare chan []format.Piece) (pieces []format.Piece, err error) {
	select {
	case pieces = <-spare:
	default:
	}
	for size := 0; size < groupSize && len(pieces) < 512; {
		p, err := r.Next()
		if err != nil {
			return pieces, err
		}
		pieces, size = append(pieces, p), size+len(p.Text)
	}
	return pieces, nil
}

func guard(pieces []format.Piece, work func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a fault in marcls stopped it between %s and %s; please report it: %v\n%s", pieces[0].Place(), pieces[len(pieces)-1].Place(), cause, debug.Stack())
		}
	}()
	work()
	return nil
}
