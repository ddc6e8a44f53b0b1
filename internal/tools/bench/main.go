// Command bench measures a fresh build of marcls on the records in the folder that
// MARCLS_CORPUS names (or in its bib subfolder), and prints Markdown.
//
//	go run ./internal/tools/bench [speed|server|growth|headings|new-series|authorities|marclint]
package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"marcls/internal/batch"
	"marcls/internal/format"
	"marcls/internal/marc"
	"marcls/internal/wording"
)

// bench is the program under test, the records, and a folder to work in.
type bench struct {
	binary, dir string
	files       []string
}

func main() {
	if err := run(cmp.Or(strings.Join(os.Args[1:], " "), "speed")); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// failure carries an error out of a measurement, in which any error is the end.
type failure struct{ error }

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func run(name string) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			f, ok := cause.(failure)
			if err = f.error; !ok {
				panic(cause)
			}
		}
	}()
	parts := map[string]func(*bench){"speed": speed, "server": serverSpeed, "growth": growth,
		"headings": headings, "new-series": newSeries, "authorities": authorities, "marclint": compareWithMarclint}
	check(wording.Check("benchmark", name, slices.Sorted(maps.Keys(parts))))
	corpus := os.Getenv("MARCLS_CORPUS")
	if corpus == "" {
		return errors.New("set MARCLS_CORPUS to a folder of bibliographic records in binary MARC")
	} else if _, err := os.Stat(filepath.Join(corpus, "bib")); err == nil {
		corpus = filepath.Join(corpus, "bib")
	}
	b := &bench{dir: must(os.MkdirTemp("", "marcls-bench"))}
	defer os.RemoveAll(b.dir)
	check(os.Setenv("MARCLS_CACHE", filepath.Join(b.dir, "cache")))
	inputs, _, err := batch.Expand(corpus)
	check(err)
	for _, in := range inputs {
		b.files = append(b.files, in.Path)
	}
	b.binary = filepath.Join(b.dir, "marcls")
	build := exec.Command("go", "build", "-o", b.binary, "marcls")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	check(build.Run())
	parts[name](b)
	return nil
}

// eachRecord calls visit for each readable record of a file.
func eachRecord(path string, visit func(piece *format.Piece, rec *marc.Record)) {
	check(must(batch.File(path)).Read(false, func(r *format.Reader) error {
		var rec marc.Record
		for {
			piece, err := r.Next()
			if errors.Is(err, io.EOF) {
				return nil
			} else if check(err); piece.IsRecord && piece.Parse(&rec) && !rec.IsDamaged() {
				visit(&piece, &rec)
			}
		}
	}))
}

func (b *bench) write(name string, data []byte) string {
	path := filepath.Join(b.dir, name)
	check(os.WriteFile(path, data, 0o600))
	return path
}

// output runs a program, whose exit status may be 1, and returns what it prints.
func output(program string, args ...string) []byte {
	command := exec.Command(program, args...)
	out, err := command.Output()
	if exit, ran := errors.AsType[*exec.ExitError](err); !ran {
		check(err)
	} else if exit.ExitCode() != 1 {
		check(fmt.Errorf("%s: %w: %s", command, err, exit.Stderr))
	}
	return out
}

func table(columns ...string) {
	row(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }
