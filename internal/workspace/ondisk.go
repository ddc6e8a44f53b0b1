package workspace

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"marcls/internal/authority"
	"marcls/internal/authority/store"
	"marcls/internal/batch"
)

// An index's file is named FILES-STATE-RANDOM.db, by the paths of its sources and by their state. It never changes, and a
// new one never takes the name of an old one, so any number of programs may read while one builds, on Windows too.
const indexSuffix = ".db"

// unusedFor is how long an index that nobody opens is kept.
const unusedFor = 90 * 24 * time.Hour

// cacheError is a failure of the cache folder, not of an authority file.
type cacheError struct{ error }

func (e cacheError) Error() string { return "cannot keep an index in the cache: " + e.error.Error() }
func (e cacheError) Unwrap() error { return e.error }

func inCache(err error) error {
	if err == nil {
		return nil
	}
	return cacheError{err}
}

func asCacheError(err error) (cacheError, bool) { return errors.AsType[cacheError](err) }

// shelf is the indexes of one set of files.
type shelf struct {
	authorityLoad
	inputs     []*batch.Input
	dir        string
	files, now string // the starts of the names of all of them, and of a current one
	inUse      string // the path of the last that was opened
}

func (l authorityLoad) onDisk(inputs []*batch.Input) (*authority.Part, error) {
	dir, err := CacheDir("indexes")
	if err != nil {
		return nil, inCache(err)
	}
	files, state := sha256.New(), sha256.New()
	_, _ = fmt.Fprintln(files, authority.Version, l.encoding)
	for _, in := range inputs {
		_, _ = fmt.Fprintln(files, in.Path)
		if err := describe(state, in.Path); err != nil {
			return nil, batch.Named(in.Name, err)
		}
	}
	s := &shelf{authorityLoad: l, inputs: inputs, dir: dir, files: fmt.Sprintf("%.8x-", files.Sum(nil))}
	s.now = fmt.Sprintf("%s%.8x-", s.files, state.Sum(nil))
	table, err := s.table()
	if err != nil {
		return nil, err
	}
	part, err := authority.NewPart(table)
	if err == nil {
		part.Renew = s.renew
	}
	return part, err
}

// describe writes what changes with a file. Its two ends count too, since a copy may keep the date of what it replaces.
func describe(w io.Writer, path string) error {
	const end = 16 << 10
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	_, _ = fmt.Fprintln(w, info.Size(), info.ModTime().UnixNano())
	_, err = io.Copy(w, io.MultiReader(io.NewSectionReader(file, 0, end), io.NewSectionReader(file, max(0, info.Size()-end), end)))
	return err
}

// table opens the current index, or builds it. Of two programs that find none, one builds and the other waits.
func (s *shelf) table() (*store.Table, error) {
	if table := s.open(); table != nil {
		return table, nil
	} else if err := os.MkdirAll(s.dir, 0o700); err != nil {
		return nil, inCache(err)
	}
	lock := flock.New(filepath.Join(s.dir, s.files+"lock")) // which the system releases if its holder is killed
	defer lock.Close()
	s.progress(0)
	if _, err := lock.TryLockContext(s.ctx, 100*time.Millisecond); err != nil {
		return nil, inCache(err)
	} else if table := s.open(); table != nil {
		return table, nil
	}
	s.sweep()
	s.inUse = filepath.Join(s.dir, fmt.Sprintf("%s%08x%s", s.now, rand.Uint32(), indexSuffix))
	builder, err := store.InFile(s.inUse)
	if err != nil {
		return nil, inCache(err)
	}
	return s.build(builder, s.inputs)
}

func (s *shelf) open() *store.Table {
	entries, _ := os.ReadDir(s.dir)
	for _, entry := range entries {
		path := filepath.Join(s.dir, entry.Name())
		if _, err := os.Stat(path + damagedSuffix); err == nil || !strings.HasPrefix(entry.Name(), s.now) || !strings.HasSuffix(path, indexSuffix) {
			continue
		}
		if table, err := store.Open(path); err != nil {
			continue
		} else if _, err := authority.NewPart(table); err != nil {
			table.Close()
		} else {
			s.inUse = path
			_ = os.Chtimes(path, time.Time{}, time.Now())
			return table
		}
	}
	return nil
}

// damagedSuffix names a mark beside an index that cannot be removed yet, because a program has it open.
const damagedSuffix = ".damaged"

// sweep removes the other indexes of these files, what killed builds have left, and indexes that nobody uses.
func (s *shelf) sweep() {
	entries, _ := os.ReadDir(s.dir)
	for _, entry := range entries {
		path, isOwn := filepath.Join(s.dir, entry.Name()), strings.HasPrefix(entry.Name(), s.files)
		info, err := entry.Info()
		if err != nil || !strings.HasSuffix(path, indexSuffix) && !strings.HasSuffix(path, store.Unfinished) {
			continue
		}
		if age := time.Since(info.ModTime()); (isOwn || age > unusedFor || age > 24*time.Hour && strings.HasSuffix(path, store.Unfinished)) && os.Remove(path) == nil {
			_ = os.Remove(path + damagedSuffix)
		}
	}
}

func (s *shelf) renew(damaged *store.Table) (*store.Table, error) {
	if damaged.Close(); os.Remove(s.inUse) != nil {
		if _, err := os.Stat(s.inUse); err == nil {
			_ = os.WriteFile(s.inUse+damagedSuffix, nil, 0o600)
		}
	}
	if s.warn("the index of " + s.inputs[0].Name + " is damaged, and is being made again"); !s.patient {
		return nil, store.ErrDamaged
	}
	return s.table()
}
