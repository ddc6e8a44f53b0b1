// Package config reads .marcls.toml, and an editor's settings, which have the same names.
package config

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/internal/format/charset"
	"marcls/internal/rules"
	"marcls/internal/rules/policy"
	"marcls/internal/spec"
)

// FileName is the name of the settings file.
const FileName = ".marcls.toml"

// Config is the settings in force.
type Config struct {
	Profile        string
	KeepArticle    bool
	FinalPeriod    string
	Institution    string
	Authorities    []string
	Complete       []string // the vocabularies of which Authorities have every heading
	LearnFrom      []string
	MaxDiagnostics int
	InlayHints     bool
	InputEncoding  *charset.Encoding
	Policies       []*policy.Policy
	PolicyFiles    []string // as far as they were read

	levels   map[string]analysis.Severity
	fields   [3][]*spec.Field
	accepted analysis.Accepted
	file     string // that is being read
	// Foreseen are policies that are not loaded yet, but that a level may be set for.
	Foreseen []*policy.Policy
}

// Default returns the settings that hold when nothing is set.
func Default() *Config {
	return &Config{Profile: rules.Profiles[0], FinalPeriod: "auto", MaxDiagnostics: 499, InlayHints: true, levels: map[string]analysis.Severity{}}
}

// Find returns the nearest settings file, in a folder or above it, or "".
func Find(dir string) string { return findUp(dir, FileName) }

// Home returns the folder for a new file about the records in dir: workspace, the folder that the user works in, if they are inside it.
func Home(dir, workspace string) string {
	dir, _ = filepath.Abs(dir)
	if rel, err := filepath.Rel(workspace, dir); err == nil && workspace != "" && filepath.IsLocal(rel) {
		return workspace
	}
	return dir
}

func findUp(dir, name string) string {
	dir, err := filepath.Abs(dir)
	for err == nil {
		path := filepath.Join(dir, name)
		if _, err := os.Stat(path); err == nil {
			return path
		} else if filepath.Dir(dir) == dir {
			break
		}
		dir = filepath.Dir(dir)
	}
	return ""
}

// Checker returns the checker that the settings ask for. selected and ignored hold
// names of rules or families; with any selected, only those run.
func (c *Config) Checker(selected, ignored []string) (*analysis.Checker, error) {
	levels, all := map[string]analysis.Severity{}, c.Rules()
	for _, name := range rules.OffIn[c.Profile] {
		levels[name] = analysis.Off
	}
	maps.Copy(levels, c.levels)
	runs := map[*analysis.Rule]bool{}
	for i, name := range slices.Concat(selected, ignored) {
		named, err := namedIn(all, strings.TrimSpace(name))
		if err != nil {
			return nil, err
		} else if len(named) == 0 && len(selected) == 1 && i == 0 {
			return nil, errors.New("there are no policies to select; write them in " + FileName)
		}
		for _, r := range named {
			runs[r] = i < len(selected)
			if r.Name == name && levels[name] == analysis.Off { // asked for by name, it runs even if it is off
				if delete(levels, name); r.OptIn {
					levels[name] = r.Level
				}
			}
		}
	}
	for _, r := range all {
		if run, named := runs[r]; !run && (named || len(selected) > 0) {
			levels[r.Name] = analysis.Off
		}
	}
	options := analysis.Options{Levels: levels, Profile: c.Profile, KeepArticle: c.KeepArticle, AlwaysFinalPeriod: c.FinalPeriod == "always", Institution: c.Institution,
		Accepted: c.accepted, Complete: c.Complete}
	for _, kind := range spec.Kinds {
		if len(c.fields[kind]) > 0 {
			options.Formats[kind] = spec.Standard(kind).With(c.fields[kind])
		}
	}
	return analysis.NewChecker(all, options), nil
}
