package config

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/internal/authority"
	"marcls/internal/format/charset"
	"marcls/internal/rules"
	"marcls/internal/wording"
)

// keyError is a fault in the setting at a path.
type keyError struct {
	path []string
	err  error
}

func (e *keyError) Error() string { return strings.Join(e.path, ".") + ": " + e.err.Error() }

func (e *keyError) Unwrap() error { return e.err }

// each calls visit for the entries of a table, in order of key, and adds the key to any error.
func each(table any, visit func(key string, value any) error) error {
	entries, ok := table.(map[string]any)
	if list, isList := table.([]any); !ok && (!isList || len(list) > 0) { // Lua sends an empty table as a list
		return errors.New("it must be a table")
	}
	for _, key := range slices.Sorted(maps.Keys(entries)) {
		if entries[key] == nil {
			continue
		}
		err := visit(key, entries[key])
		if inner, ok := err.(*keyError); ok { //nolint:errorlint // one that is wrapped has its own message
			return &keyError{append([]string{key}, inner.path...), inner.err}
		} else if err != nil {
			return &keyError{[]string{key}, err}
		}
	}
	return nil
}

// setters maps the keys of a table to what takes their values.
type setters map[string]func(value any) error

func (s setters) apply(table any) error {
	return each(table, func(key string, value any) error {
		if set := s[key]; set != nil {
			return set(value)
		}
		return wording.Unknown("setting", key, slices.Sorted(maps.Keys(s)))
	})
}

func boolean(target *bool) func(any) error {
	return func(value any) error {
		b, ok := value.(bool)
		if !ok {
			return errors.New("it must be true or false, without quotes")
		}
		*target = b
		return nil
	}
}

// word takes a string, which must be one of the choices if there are any.
func word(target *string, choices ...string) func(any) error {
	return func(value any) error {
		s, ok := value.(string)
		if !ok {
			return errors.New("it must be text in quotes")
		} else if len(choices) > 0 && !slices.Contains(choices, s) {
			return wording.Unknown("value", s, choices)
		}
		*target = s
		return nil
	}
}

// paths takes a path or a list of them. A relative one starts at dir.
func paths(target *[]string, dir string) func(any) error {
	return func(value any) error {
		list, ok := value.([]any)
		if !ok {
			list = []any{value}
		}
		*target = nil
		for _, item := range list {
			path, ok := item.(string)
			if !ok {
				return errors.New("it must be a list of file names in quotes")
			}
			if rest, ok := strings.CutPrefix(path, "~/"); ok {
				home, _ := os.UserHomeDir()
				path = filepath.Join(home, rest)
			} else if !filepath.IsAbs(path) {
				path = filepath.Join(dir, path)
			}
			*target = append(*target, path)
		}
		return nil
	}
}

// IsSetting reports whether a name is that of a setting.
func IsSetting(name string) bool { return new(Config).setters("")[name] != nil }

// Set lays settings, as TOML or JSON decodes them, over the present ones. Relative paths start at dir.
func (c *Config) Set(values map[string]any, dir string) error { return c.setters(dir).apply(values) }

func (c *Config) setters(dir string) setters {
	return setters{
		"inlay-hints":          boolean(&c.InlayHints),
		"policies":             func(value any) error { return c.loadPolicies(value, dir) },
		"policy":               c.addPolicies,
		"version":              knownVersion,
		"profile":              word(&c.Profile, rules.Profiles...),
		"keep-article":         boolean(&c.KeepArticle),
		"final-period":         word(&c.FinalPeriod, "auto", "always"),
		"institution":          word(&c.Institution),
		"authorities":          paths(&c.Authorities, dir),
		"authorities-complete": c.setComplete,
		"learn-from":           paths(&c.LearnFrom, dir),
		"max-diagnostics":      c.setMaxDiagnostics,
		"input-encoding":       c.setInputEncoding,
		"rules":                c.setLevels,
		"fields":               func(table any) error { return each(table, c.defineField) },
	}
}

func (c *Config) setComplete(value any) error {
	list, isList := value.([]any)
	if c.Complete = nil; value == true {
		c.Complete = []string{analysis.AllLoaded}
	} else if !isList && value != false {
		return errors.New(`it must be true, false, or a list of vocabularies such as ["names", "lcsh"]`)
	}
	for _, item := range list {
		var name string
		if err := word(&name)(item); err != nil {
			return err
		}
		c.Complete = append(c.Complete, authority.Vocabulary(name))
	}
	return nil
}

func (c *Config) setInputEncoding(value any) error {
	var name string
	err := word(&name)(value)
	if c.InputEncoding = nil; err == nil && name != "auto" {
		c.InputEncoding, err = charset.Named(name)
	}
	return err
}

func (c *Config) setMaxDiagnostics(value any) error {
	n, _ := value.(int64)
	if f, ok := value.(float64); ok && f == math.Trunc(f) {
		n = int64(f)
	}
	if n < 1 {
		return errors.New("it must be a whole number, 1 or more")
	}
	c.MaxDiagnostics = int(min(n, math.MaxInt32))
	return nil
}

var levelNames = []string{"off", "hint", "info", "warning", "error"}

// setLevels sets families first, so that a rule's own level wins over its family's.
func (c *Config) setLevels(table any) error {
	for _, families := range []bool{true, false} {
		err := each(table, func(name string, value any) error {
			var level string
			named, err := namedIn(withPolicies(c.Rules(), c.Foreseen), name)
			if err = cmp.Or(err, word(&level, levelNames...)(value)); err != nil {
				return err
			}
			for _, r := range named {
				if (r.Family == name) == families && !(families && r.OptIn) {
					c.levels[r.Name] = analysis.Severity(slices.Index(levelNames, level))
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}
