package protocol

import (
	"net/url"
	"path/filepath"
	"runtime"
	"strings"
)

// Path returns the file that a URI names, or "" if it names none.
func Path(uri string) string { return filepath.FromSlash(slashPath(uri, runtime.GOOS == "windows")) }

func slashPath(uri string, windows bool) string {
	u, err := url.Parse(uri)
	switch {
	case err != nil || u.Scheme != "file":
		return ""
	case windows && u.Host != "" && u.Host != "localhost":
		return "//" + u.Host + u.Path
	case windows && len(u.Path) > 2 && u.Path[2] == ':': // file:///c%3A/records
		return u.Path[1:]
	}
	return u.Path
}

// URI returns the URI of a file.
func URI(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return slashURI(filepath.ToSlash(path))
}

func slashURI(path string) string {
	u := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(path, "/")}
	if share, ok := strings.CutPrefix(path, "//"); ok {
		host, rest, _ := strings.Cut(share, "/")
		u.Host, u.Path = host, "/"+rest
	}
	return u.String()
}
