package cli

import (
	"io"
	"os"
	"path/filepath"
	"testing"
)

// BenchmarkCheck is for profiling: add -cpuprofile. MARCLS_CORPUS names a file or a folder of records.
func BenchmarkCheck(b *testing.B) {
	path := os.Getenv("MARCLS_CORPUS")
	if path == "" {
		b.Skip("set MARCLS_CORPUS to run this")
	} else if _, err := os.Stat(filepath.Join(path, "bib")); err == nil {
		path = filepath.Join(path, "bib")
	}
	b.ReportAllocs()
	for b.Loop() {
		if Main([]string{"check", path}, nil, io.Discard, io.Discard) == exitFailed {
			b.Fatal("the check failed")
		}
	}
}
