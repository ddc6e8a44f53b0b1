package workspace

import (
	"fmt"
	"os"
	"path/filepath"
)

// CacheDir returns a folder, which may not exist yet, for files that can be made or fetched again.
func CacheDir(name string) (string, error) {
	if dir := os.Getenv("MARCLS_CACHE"); dir != "" {
		return filepath.Abs(filepath.Join(dir, name))
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("there is no cache folder; set MARCLS_CACHE to one (%w)", err)
	}
	return filepath.Join(dir, "marcls", name), nil
}
