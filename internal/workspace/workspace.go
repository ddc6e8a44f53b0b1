// Package workspace finds the settings of a file and loads the indexes that they name, in one way for the server and the command line.
package workspace

import (
	"cmp"
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"marcls/internal/batch"
	"marcls/internal/workspace/config"
)

// Place is where the settings of some records come from.
type Place struct {
	Root     string   // the folder that the user works in, or ""
	File     string   // the settings file, or ""
	Accepted []string // the files of accepted findings; new ones go in the first

	dir string
}

// Locate returns the place of the records in a folder. chosen, if given, is the settings file to use. With no folder there are no files.
func Locate(dir, root, chosen string) Place {
	p := Place{Root: root, File: chosen, dir: dir}
	if dir != "" {
		if p.File == "" {
			p.File = config.Find(dir)
		}
		p.Accepted = config.AcceptedFiles(p.File, dir, root)
	}
	return p
}

// Files returns all that the settings are read from. Some may not exist.
func (p Place) Files() []string {
	if p.File == "" {
		return p.Accepted
	}
	return append([]string{p.File}, p.Accepted...)
}

// Key is the same for places with the same settings.
func (p Place) Key() string {
	return p.File + "\x00" + strings.Join(p.Accepted, "\x00") + "\x00" + p.Root
}

// FileToChange returns the settings file, or where a new one goes.
func (p Place) FileToChange() string {
	return cmp.Or(p.File, filepath.Join(config.Home(p.dir, p.Root), config.FileName))
}

// Faults says which sources of settings could not be used.
type Faults struct{ Editor, File, Accepted error }

// Load returns an editor's settings, if any, with the file's over them, and the accepted findings. It goes on without a source that is faulty.
func (p Place) Load(editor map[string]any) (c *config.Config, faults Faults) {
	var own config.Config
	fromEditor := func() *config.Config {
		c := config.Default()
		c.Foreseen = own.Policies
		if faults.Editor = c.Set(editor, p.Root); faults.Editor != nil {
			return config.Default()
		}
		return c
	}
	if c = fromEditor(); faults.Editor != nil && p.File != "" { // it may set the level of a policy that the file has
		own = *config.Default()
		_ = own.Load(p.File)
		c = fromEditor()
	}
	if p.File != "" {
		if faults.File = c.Load(p.File); faults.File != nil {
			read := c.PolicyFiles
			c = fromEditor()
			c.PolicyFiles = read // so that they are watched until they are mended
		}
		if errors.Is(faults.File, fs.ErrNotExist) {
			faults.File = batch.Named(p.File, faults.File)
		}
	}
	faults.Accepted = c.LoadAccepted(p.Accepted)
	return c, faults
}
