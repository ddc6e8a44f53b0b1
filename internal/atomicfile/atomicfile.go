// Package atomicfile writes a file so that it is replaced whole or not at all.
// The libraries that do this either leave out Windows or cannot stream.
package atomicfile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// File is a new version of a file, which takes its place on Commit.
type File struct {
	temp *os.File
	path string
	old  fs.FileInfo // nil if there was no file

	discarding sync.Once
}

// ErrReadOnly refuses a file that is marked read-only. Renaming would replace it regardless.
var ErrReadOnly = errors.New("the file is read-only")

// pending holds the files that are neither committed nor discarded.
var pending sync.Map

// Create starts a new version of the file at path, in the same folder. A symbolic link is followed.
func Create(path string) (*File, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	f := &File{path: path}
	mode := fs.FileMode(0o666)
	if old, err := os.Stat(path); err == nil {
		if f.old, mode = old, 0o600; old.Mode().Perm()&0o200 == 0 {
			return nil, ErrReadOnly
		}
	}
	name := filepath.Join(filepath.Dir(path), fmt.Sprintf(".marcls-%016x.tmp", rand.Uint64()))
	var err error
	if f.temp, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
		return nil, err
	}
	pending.Store(f, nil)
	return f, nil
}

func (f *File) Write(p []byte) (int, error) { return f.temp.Write(p) }

// Commit puts the new version in place, with the old one's mode and owner. It refuses if
// something else has changed the file meanwhile, since that change would be lost.
func (f *File) Commit() error {
	defer f.Discard()
	if f.old != nil {
		keepOwner(f.temp, f.old)
		_ = f.temp.Chmod(f.old.Mode()) // some file systems, such as a memory stick's, have no modes
	}
	if err := cmp.Or(f.temp.Sync(), f.temp.Close()); err != nil {
		return err
	}
	if now, err := os.Stat(f.path); err == nil && f.old != nil && (!now.ModTime().Equal(f.old.ModTime()) || now.Size() != f.old.Size()) {
		return errors.New("another program changed the file meanwhile")
	}
	return os.Rename(f.temp.Name(), f.path)
}

// Discard drops the new version. After Commit it does nothing. A second caller
// waits for the first, so that neither can end the program with the file still there.
func (f *File) Discard() {
	f.discarding.Do(func() {
		_ = f.temp.Close()
		_ = os.Remove(f.temp.Name())
		pending.Delete(f)
	})
}

// DiscardAll drops every unfinished file, for a program that is being interrupted.
func DiscardAll() {
	for f := range pending.Range {
		if file, ok := f.(*File); ok {
			file.Discard()
		}
	}
}
