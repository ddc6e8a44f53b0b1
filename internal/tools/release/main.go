// Command release builds an archive of marcls for each platform, and a list of their checksums.
// Run it from the top of the checkout, with no arguments for all six, or with some such as linux/amd64.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"marcls/internal/cli"
)

var platforms = []string{"windows/amd64", "windows/arm64", "darwin/amd64", "darwin/arm64", "linux/amd64", "linux/arm64"}

func main() {
	log.SetFlags(0)
	out := flag.String("o", "dist", "the `folder` to write to")
	unpacked := flag.Bool("unpacked", false, "write a folder for each platform, in place of an archive")
	if flag.Parse(); flag.NArg() > 0 {
		platforms = flag.Args()
	}
	if err := release(*out, *unpacked); err != nil {
		log.Fatalf("release: %v", err)
	}
}

func release(out string, unpacked bool) error {
	stage, err := os.MkdirTemp("", "marcls-release")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(stage) }()
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums []byte
	for _, platform := range platforms {
		system, processor, _ := strings.Cut(platform, "/")
		name := strings.Join([]string{"marcls", cli.Version, system, processor}, "_")
		if unpacked {
			if err := assemble(filepath.Join(out, name), system, processor); err != nil {
				return err
			}
			continue
		}
		root := filepath.Join(stage, name)
		if err := assemble(filepath.Join(root, name), system, processor); err != nil {
			return err
		}
		archive, extension, err := pack(os.DirFS(root), system)
		if err != nil {
			return err
		}
		path := filepath.Join(out, name+extension)
		if err := os.WriteFile(path, archive, 0o644); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name+extension)
		fmt.Println(path)
	}
	if unpacked {
		return nil
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums, 0o644)
}

// assemble puts the program in a folder, with the manual, the example, and the plugins that need no building.
func assemble(dir, system, processor string) error {
	goCommand := func(args ...string) ([]byte, error) {
		command := exec.Command("go", args...)
		command.Env, command.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor), os.Stderr
		return command.Output()
	}
	program := "marcls"
	if system == "windows" {
		program += ".exe"
	}
	if _, err := goCommand("build", "-trimpath", "-ldflags=-s -w", "-o", filepath.Join(dir, program), "."); err != nil {
		return fmt.Errorf("building for %s/%s: %w", system, processor, err)
	}
	for _, path := range []string{"README.md", "docs", "testdata/example.mrk", "editors/neovim", "editors/emacs"} {
		if err := copyInto(dir, path); err != nil {
			return err
		}
	}
	modules, err := goCommand("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{else}}Go {{.Root}}{{end}}", ".")
	if err != nil {
		return err
	}
	text, err := notices(string(modules))
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, "NOTICES.txt"), text, 0o644)
}

func copyInto(dir, source string) error {
	return filepath.WalkDir(source, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		if err := os.MkdirAll(filepath.Join(dir, filepath.Dir(path)), 0o755); err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(dir, path), content, 0o644)
	})
}

// notices gathers the licences of modules, given a line for each with its name and its folder.
func notices(modules string) ([]byte, error) {
	text := []byte("marcls includes the software below.\n")
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(modules))) {
		name, dir, found := strings.Cut(strings.TrimSpace(line), " ")
		if !found {
			continue
		}
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if upper := strings.ToUpper(entry.Name()); entry.IsDir() || !strings.HasPrefix(upper, "LICEN") && !strings.HasPrefix(upper, "NOTICE") {
				continue
			}
			licence, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return nil, err
			}
			text = fmt.Appendf(text, "\n==== %s: %s ====\n\n%s", name, entry.Name(), licence)
		}
	}
	return text, nil
}
