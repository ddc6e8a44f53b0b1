package workspace

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"marcls/internal/batch"
	"marcls/internal/format"
	"marcls/internal/format/charset"
	"marcls/internal/marc"
	"marcls/internal/series/heading"
	"marcls/internal/series/precedent"
)

// Learn adds the precedents in a file to an index.
func Learn(ctx context.Context, r *format.Reader, index *precedent.Index) error {
	return batch.Run(ctx, r, func() func([]format.Piece) []precedent.Use {
		rec, view := heading.SeriesOnly(), new(heading.View)
		return func(pieces []format.Piece) (uses []precedent.Use) {
			for i := range pieces {
				if pieces[i].MayHave(heading.EntryFilter) && pieces[i].Parse(rec) && !rec.HasFault(marc.GuessedEncoding) {
					uses = append(uses, precedent.UsesIn(view, rec)...)
				}
			}
			return uses
		}
	}, func(uses []precedent.Use) error {
		index.Add(uses, 1)
		return nil
	})
}

// EachInput reads every file that the paths name. encoding, if set, is the library's own code page.
func EachInput(paths []string, encoding *charset.Encoding, use func(*batch.Input, *format.Reader) error) error {
	for _, path := range paths {
		inputs, _, err := batch.Expand(path)
		if err != nil {
			return err
		}
		for _, in := range inputs {
			in.Options.Encoding = encoding
			if err := in.Read(false, func(r *format.Reader) error { return use(in, r) }); err != nil {
				return batch.Named(in.Name, err)
			}
		}
	}
	return nil
}

// loadPrecedents learns from files and folders, each file once, except the one at the path skip, whose records count anyway.
// It also returns the files that it has read, by realPath.
func loadPrecedents(ctx context.Context, paths []string, skip string, encoding *charset.Encoding) (*precedent.Index, map[string]bool, error) {
	index, files := new(precedent.Index), map[string]bool{}
	return index, files, EachInput(paths, encoding, func(in *batch.Input, r *format.Reader) error {
		if sameFile(in.Path, skip) || in.Path != "" && files[realPath(in.Path)] {
			return nil
		}
		files[realPath(in.Path)] = in.Path != ""
		return Learn(ctx, r, index)
	})
}

func realPath(path string) string {
	if path == "" {
		return ""
	} else if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	path, _ = filepath.Abs(path)
	return path
}

// includes reports whether the paths name a file, or a folder above it.
func includes(paths []string, file string) bool {
	file, err := filepath.Abs(file)
	for ; err == nil && filepath.Dir(file) != file; file = filepath.Dir(file) {
		if slices.ContainsFunc(paths, func(path string) bool { return sameFile(path, file) }) {
			return true
		}
	}
	return false
}

// sameFile reports whether two paths lead to one file.
func sameFile(a, b string) bool {
	x, errX := os.Stat(a)
	y, errY := os.Stat(b)
	return errX == nil && errY == nil && os.SameFile(x, y)
}

// RecordAt reads the record with some number in a file again, and returns the line where it starts.
func RecordAt(ctx context.Context, path string, number int, encoding *charset.Encoding) (rec *marc.Record, line int, err error) {
	rec = new(marc.Record)
	err = EachInput([]string{path}, encoding, func(_ *batch.Input, r *format.Reader) error {
		piece, err := r.Next()
		for ; err == nil && (!piece.IsRecord || piece.Number < number); piece, err = r.Next() {
			if ctx.Err() != nil {
				return ctx.Err()
			}
		}
		if err != nil || !piece.Parse(rec) {
			return ErrChanged
		}
		line = piece.Line
		return nil
	})
	return rec, line, err
}

// ErrChanged means that a file no longer has what its index says.
var ErrChanged = errors.New("the file has changed since it was loaded")
