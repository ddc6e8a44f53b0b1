package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"marcls/internal/atomicfile"
	"marcls/internal/format"
)

// Load lays a settings file over the settings. An error names the file, and the line if there is one.
func (c *Config) Load(path string) error {
	text, err := readText(path)
	if err != nil {
		return err
	}
	c.file = path
	return inFile(path, c.Parse(text, filepath.Dir(path)))
}

// fileError is a fault in a file of policies, which it names.
type fileError struct{ error }

func inFile(path string, err error) error {
	if other, ok := errors.AsType[fileError](err); ok {
		return other
	} else if err != nil {
		return fmt.Errorf("%s:%w", path, err)
	}
	return nil
}

// Parse is Load for the text of a file in a folder. An error begins with the number of the line.
func (c *Config) Parse(text, dir string) error { return parse(text, c.setters(dir)) }

func parse(text string, keys setters) error {
	text = withLF(text)
	var values map[string]any
	err := toml.Unmarshal([]byte(text), &values)
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		row, _ := syntax.Position()
		advice, lines := "", strings.Split(text, "\n")
		if line := lines[min(row, len(lines))-1]; isPolicyLine(line) {
			advice = `; put single quotes around a line of a policy, as in require = '008/23 is "o"', or three of them if it has an apostrophe`
		} else if strings.Contains(line, `\`) {
			advice = `; write a Windows path in single quotes, as in 'C:\records\series.mrc'`
		} else if strings.Contains(line, "\u00a0") {
			advice = "; this line has a no-break space, as text copied from a web page does, so type it again"
		} else if _, value, _ := strings.Cut(line, "="); value != "" && !strings.ContainsAny(value, `"'`) {
			advice = `; a word needs straight quotes around it, as in profile = "pcc"`
		}
		return fmt.Errorf("%d: %s%s", row, strings.TrimPrefix(syntax.Error(), "toml: "), advice)
	} else if err != nil {
		return fmt.Errorf(" %w", err)
	}
	err = keys.apply(values)
	if other, ok := errors.AsType[fileError](err); ok {
		return other
	} else if bad, ok := errors.AsType[*policyError](err); ok {
		return fmt.Errorf("%d: %w", bad.lineIn(text), bad)
	} else if bad, ok := errors.AsType[*keyError](err); ok {
		return fmt.Errorf("%d: %w", lineOf(text, bad.path), err)
	}
	return err
}

// lineOf finds a key by looking for each part of its path in turn.
func lineOf(text string, path []string) int {
	at := 0
	for _, key := range path {
		if found := regexp.MustCompile(`(?m)^[^#\n]*?(^|[\s.{,\["'])(` + regexp.QuoteMeta(key) + `)["']?\s*[=.\]]`).FindStringSubmatchIndex(text[at:]); found != nil {
			at += found[4]
		}
	}
	return 1 + strings.Count(text[:at], "\n")
}

func readText(path string) (string, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	text, err := format.ReadText(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

func withLF(text string) string { return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text) }

// appendTo replaces a file with its old text and more, in its own line ends. compose reads it once no change can go unnoticed.
func appendTo(path string, compose func() (old, more string, err error)) error {
	return rewrite(path, func() (string, error) {
		old, more, err := compose()
		if err != nil || more == "" {
			return "", err
		}
		return joined(old, more), nil
	})
}

// joined starts more on a line of its own, in the line ends of old.
func joined(old, more string) string {
	if old != "" && !strings.HasSuffix(old, "\n") {
		more = "\n" + more
	}
	if strings.Contains(old, "\r\n") {
		more = strings.ReplaceAll(more, "\n", "\r\n")
	}
	return old + more
}

// rewrite replaces a file with what compose returns, unless that is "".
func rewrite(path string, compose func() (string, error)) error {
	_, missing := os.Stat(path)
	file, err := atomicfile.Create(path)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	defer file.Discard()
	text, err := compose()
	if err != nil || text == "" {
		return err
	}
	if _, err = file.Write([]byte(text)); err == nil {
		if _, now := os.Stat(path); missing != nil && now == nil {
			return fmt.Errorf("cannot write %s: another program made the file meanwhile; try again", path)
		}
		err = file.Commit()
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}
