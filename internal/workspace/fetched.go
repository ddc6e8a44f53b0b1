package workspace

import (
	"context"
	"os"
	"time"

	"marcls/internal/authority"
	"marcls/internal/authority/loc"
	"marcls/internal/authority/store"
)

const lookupFolder = "id.loc.gov"

// Lookup returns the client for id.loc.gov. It is for a person's request alone.
func Lookup(version string) (*loc.Client, error) {
	dir, err := CacheDir(lookupFolder)
	return loc.New(dir, version), err
}

// fetched holds the records that look-ups have brought, which count beside any authority files.
type fetched struct {
	stamp    string
	nextLook time.Time
	items    map[loc.File]authority.Item
	index    *authority.Index
	joined   map[*authority.Index]*authority.Index
}

// beside returns an index with the fetched records in it: the same one, as long as neither changes. With watch, it looks for new ones.
func (f *fetched) beside(ctx context.Context, own *authority.Index, watch bool) *authority.Index {
	if began := time.Now(); f.stamp == "" || watch && !began.Before(f.nextLook) {
		f.refresh(ctx)
		f.nextLook = began.Add(20 * time.Since(began))
	}
	if f.index == nil {
		return own
	} else if f.joined[own] == nil {
		f.joined[own] = own.With(f.index)
	}
	return f.joined[own]
}

// refresh passes over a file that has gone or is damaged, which is fetched again when it is next asked for.
func (f *fetched) refresh(ctx context.Context) {
	dir, err := CacheDir(lookupFolder)
	if err != nil {
		return
	}
	files, stamp := loc.Cached(dir)
	if stamp == f.stamp {
		return
	}
	known := f.items
	if *f = (fetched{stamp: stamp}); len(files) == 0 {
		return
	}
	f.items, f.joined = map[loc.File]authority.Item{}, map[*authority.Index]*authority.Index{}
	b := authority.NewBuilder(store.InMemory())
	for _, file := range files {
		item, ok := known[file]
		if !ok {
			data, _ := os.ReadFile(file.Path)
			if rec := loc.Parse(data); rec != nil {
				item, ok = authority.Read(rec, 1, 0)
			}
		}
		if ok {
			f.items[file] = item
			_ = b.Add(file.Path, item) // in memory, nothing fails
		}
	}
	if table, err := b.Finish(ctx, nil); err == nil {
		part, _ := authority.NewPart(table)
		part.Fetched, f.index = true, authority.Join(nil, part)
	}
}
