package loc

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"marcls/internal/atomicfile"
	"marcls/internal/authority"
	"marcls/internal/format"
	"marcls/internal/marc"
)

// The folders of the cache, whose names carry the version of what they hold: the answers as they came, dated by their files.
const (
	recordFolder = "records-1"
	searchFolder = "searches-1"
)

// A record is kept as long as LC's own Cache-Control says. A search is kept a day, so that a new heading is soon found.
const (
	recordLife = 28 * 24 * time.Hour
	searchLife = 24 * time.Hour
)

// File is a fetched record.
type File struct {
	Path    string
	Fetched int64 // in nanoseconds since 1970
}

// Cached returns the fetched records that still count, and a text that changes with them.
func Cached(dir string) (files []File, stamp string) {
	entries, _ := os.ReadDir(filepath.Join(dir, recordFolder))
	latest := int64(0)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && filepath.Ext(entry.Name()) == ".xml" && time.Since(info.ModTime()) < recordLife {
			file := File{filepath.Join(dir, recordFolder, entry.Name()), info.ModTime().UnixNano()}
			files, latest = append(files, file), max(latest, file.Fetched)
		}
	}
	return files, fmt.Sprint(len(files), latest)
}

// kept returns a file of the cache, or nil if it is missing or too old.
func kept(path string, life time.Duration) []byte {
	if info, err := os.Stat(path); err != nil || time.Since(info.ModTime()) >= life {
		return nil
	}
	data, _ := os.ReadFile(path)
	return data
}

// keep adds a file to a folder of the cache, and removes those that are too old.
func keep(path string, data []byte, life time.Duration) error {
	dir := filepath.Dir(path)
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) >= life {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	return write(path, data)
}

func write(path string, data []byte) error {
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	if _, err := file.Write(data); err != nil {
		return err
	}
	return file.Commit()
}

// Parse returns the authority record in an answer, or nil if it holds no sound one.
func Parse(data []byte) *marc.Record {
	r, err := format.NewReader(bytes.NewReader(data))
	for err == nil && r.Format == format.XML {
		var piece format.Piece
		if piece, err = r.Next(); err == nil && piece.IsRecord {
			rec := new(marc.Record)
			if piece.Parse(rec); rec.Loss() != nil || authority.MainField(rec) == nil {
				return nil
			}
			return rec
		}
	}
	return nil
}

// Fetch returns the record with an LCCN, from the cache if it is there. From then on it counts as a loaded authority record.
func (c *Client) Fetch(ctx context.Context, lccn string) (*marc.Record, error) {
	scheme := authority.SchemeOf(lccn)
	if scheme == "" {
		return nil, fmt.Errorf("%q is not the number of one of LC's authority records", lccn)
	}
	path := filepath.Join(c.dir, recordFolder, lccn+".xml")
	if rec := Parse(kept(path, recordLife)); rec != nil {
		return rec, nil
	}
	data, err := c.get(ctx, "/authorities/"+scheme+"/"+lccn+".marcxml.xml", "application/xml")
	if err != nil {
		return nil, err
	}
	rec := Parse(data)
	if rec == nil {
		return nil, errNotData
	} else if r := authority.Describe(rec); r == nil {
		return nil, fmt.Errorf("%s is a reference or a subdivision, not an established heading", lccn)
	} else if link := authority.LinkOf(lccn); !r.Has(link) && !authority.Cancels(rec, link) {
		return nil, notChecked("id.loc.gov sent record %s in place of %s", r.ID, lccn)
	} else if err := keep(path, data, recordLife); err != nil {
		return nil, fmt.Errorf("cannot keep record %s in the cache: %w", lccn, err)
	}
	return rec, nil
}
