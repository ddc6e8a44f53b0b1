package batch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marcls/internal/format"
	"marcls/internal/marc"
)

// Expand returns the inputs that a path names: the file; the MARC files in a folder and below it; or,
// since the Windows shells leave that to programs, those that match a pattern. It also counts the files that it passed over.
func Expand(path string) (inputs []*Input, skipped int, err error) {
	return ExpandWith(path, func(*Input) bool { return false })
}

// ExpandWith is Expand, but from a folder it also takes the files that also accepts.
func ExpandWith(path string, also func(*Input) bool) (inputs []*Input, skipped int, err error) {
	info, err := os.Stat(path)
	if matches := glob(path, err); len(matches) > 0 {
		for _, match := range matches {
			more, n, err := ExpandWith(match, also)
			if inputs, skipped = append(inputs, more...), skipped+n; err != nil {
				return inputs, skipped, err
			}
		}
		return inputs, skipped, nil
	} else if err != nil || !info.IsDir() {
		in, err := File(path)
		if err != nil {
			return nil, 0, err
		}
		return []*Input{in}, 0, nil
	}
	err = filepath.WalkDir(path+string(filepath.Separator), func(name string, entry fs.DirEntry, err error) error {
		name = filepath.Clean(name)
		hidden := err == nil && name != filepath.Clean(path) && strings.HasPrefix(entry.Name(), ".")
		switch {
		case err != nil:
			return Named(name, err)
		case hidden && entry.IsDir():
			return filepath.SkipDir
		case hidden || entry.IsDir():
			return nil
		}
		if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
			if in := (&Input{Name: name, Path: name, Size: info.Size()}); also(in) || holdsMARC(in) {
				inputs = append(inputs, in)
				return nil
			}
		}
		skipped++
		return nil
	})
	if err == nil && len(inputs) == 0 {
		err = fmt.Errorf("%s: this folder holds no MARC files", path)
	}
	return inputs, skipped, err
}

func glob(pattern string, statErr error) []string {
	if statErr == nil || !strings.ContainsAny(pattern, "*?") {
		return nil
	}
	matches, _ := filepath.Glob(pattern)
	return slices.DeleteFunc(matches, func(m string) bool { return m == pattern })
}

// holdsMARC looks at the start of a file. A document that merely quotes a record is not a
// MARC file, and must not be rewritten. One with a MARC file's name gets the benefit of the doubt.
func holdsMARC(in *Input) bool {
	if slices.Contains([]string{".mrk", ".mrk8", ".mrc", ".marc"}, strings.ToLower(filepath.Ext(in.Path))) {
		return true
	}
	holds := false
	err := in.Read(false, func(r *format.Reader) error {
		var rec marc.Record
		for {
			p, err := r.Next()
			if err != nil || p.Offset > 1<<20 {
				return err
			} else if p.IsRecord && p.Parse(&rec) {
				holds = r.Format != format.Text || len(rec.Fields) > 1 && !slices.ContainsFunc(rec.Faults, func(f marc.Fault) bool { return f.Kind == marc.StrayText && !f.Lossy }) ||
					rec.Leader != "" && strings.EqualFold(filepath.Ext(in.Path), ".txt")
				return nil
			}
		}
	})
	return holds || errors.Is(err, fs.ErrPermission) // so that it is reported
}
