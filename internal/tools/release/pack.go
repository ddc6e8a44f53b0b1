package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
)

// pack returns the files as the kind of archive that a system opens without help, and its extension.
func pack(files fs.FS, system string) ([]byte, string, error) {
	var archive bytes.Buffer
	if system == "windows" {
		w := zip.NewWriter(&archive)
		err := errors.Join(w.AddFS(files), w.Close())
		return archive.Bytes(), ".zip", err
	}
	compressed := gzip.NewWriter(&archive)
	w := tar.NewWriter(compressed)
	err := errors.Join(w.AddFS(files), w.Close(), compressed.Close())
	return archive.Bytes(), ".tar.gz", err
}
