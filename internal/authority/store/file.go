package store

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"go.etcd.io/bbolt"
)

var bucketName = []byte("blocks")

// Unfinished ends the names of the files of a table that is being written.
const Unfinished = ".tmp"

// The memory that a build takes is a few times the sum of these.
const (
	runSize         = 40 << 20
	transactionSize = 8 << 20
)

// InFile starts a table that gets the name path only once it is whole.
func InFile(path string) (*Builder, error) {
	db, err := bbolt.Open(path+Unfinished, 0o600, &bbolt.Options{NoSync: true, NoGrowSync: true, Timeout: time.Second})
	if err != nil {
		return nil, err
	}
	return &Builder{sink: &newFile{db: db, path: path}, keys: sorter{path: path + "-keys" + Unfinished, runSize: runSize}}, nil
}

type newFile struct {
	db      *bbolt.DB
	path    string
	pending memory
	size    int
}

func (f *newFile) put(last, block []byte) error {
	_ = f.pending.put(last, block)
	if f.size += len(block); f.size < transactionSize {
		return nil
	}
	return f.commit()
}

func (f *newFile) commit() error {
	defer func() { f.pending, f.size = memory{}, 0 }()
	return f.db.Update(func(tx *bbolt.Tx) error {
		bucket, err := tx.CreateBucketIfNotExists(bucketName)
		for i := 0; err == nil && i < len(f.pending.lasts); i++ {
			bucket.FillPercent = 1
			err = bucket.Put(f.pending.lasts[i], f.pending.blocks[i])
		}
		return err
	})
}

func (f *newFile) finish() (*Table, error) {
	if err := cmp.Or(f.commit(), f.db.Sync(), f.db.Close()); err != nil {
		return nil, err
	} else if err := os.Rename(f.path+Unfinished, f.path); err != nil {
		return nil, err
	}
	return Open(f.path)
}

func (f *newFile) discard() {
	_ = f.db.Close()
	_ = os.Remove(f.path + Unfinished)
}

// file is a table on disk. It is apart from its reader so that it can be collected, which closes that.
type file struct{ *reader }

// reader keeps its idle cursors, each in a transaction of its own, since starting one costs a fifth of a look-up.
type reader struct {
	db     *bbolt.DB
	lock   sync.Mutex
	idle   []*bbolt.Cursor
	closed bool
}

// Open opens a table, which any number of programs may do at once. It is closed when nothing refers to it.
func Open(path string) (t *Table, err error) {
	defer guard(debug.SetPanicOnFault(true), &err)
	if info, err := os.Stat(path); err != nil || info.Size() == 0 { // bbolt would take that for a new file
		return nil, cmp.Or(err, ErrDamaged)
	}
	db, err := bbolt.Open(path, 0o600, &bbolt.Options{ReadOnly: true, NoStatistics: true, Timeout: time.Second})
	if err != nil {
		return nil, err
	}
	f := &file{&reader{db: db}}
	runtime.AddCleanup(f, (*reader).close, f.reader)
	return &Table{f}, nil
}

func (f *file) visit(key []byte, use func(last, block []byte) error) (err error) {
	defer runtime.KeepAlive(f)
	defer guard(debug.SetPanicOnFault(true), &err)
	c := f.take()
	if c == nil {
		tx, err := f.db.Begin(false)
		if err != nil {
			return err
		}
		defer func() {
			if c == nil { // the bucket is damaged
				_ = tx.Rollback()
			}
		}()
		c = tx.Bucket(bucketName).Cursor()
	}
	defer f.give(c)
	return use(c.Seek(key))
}

func (r *reader) take() (c *bbolt.Cursor) {
	r.lock.Lock()
	defer r.lock.Unlock()
	if n := len(r.idle); n > 0 {
		c, r.idle = r.idle[n-1], r.idle[:n-1]
	}
	return c
}

func (r *reader) give(c *bbolt.Cursor) {
	r.lock.Lock()
	defer r.lock.Unlock()
	if r.closed {
		_ = c.Bucket().Tx().Rollback()
	} else {
		r.idle = append(r.idle, c)
	}
}

func (r *reader) close() {
	r.lock.Lock()
	defer r.lock.Unlock()
	for _, c := range r.idle {
		_ = c.Bucket().Tx().Rollback()
	}
	r.idle, r.closed = nil, true
	go r.db.Close() // it waits for the look-ups under way
}

// guard turns into an error what bbolt does with a damaged page: it panics, or reads beyond the file.
func guard(panickedOnFault bool, err *error) {
	debug.SetPanicOnFault(panickedOnFault)
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w (%v)", ErrDamaged, cause)
	}
}

// Close lets go of the table's file, which Windows cannot remove while it is open. Look-ups fail from then on.
func (t *Table) Close() {
	if f, ok := t.blocks.(*file); ok {
		f.close()
	}
}
