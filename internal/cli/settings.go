package cli

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"marcls/analysis"
	"marcls/internal/batch"
	"marcls/internal/format"
	"marcls/internal/rules"
	"marcls/internal/series/precedent"
	"marcls/internal/wording"
	"marcls/internal/workspace"
	"marcls/internal/workspace/config"
)

// settings are the flags that override .marcls.toml, and what has been loaded for them.
type settings struct {
	file, profile, encoding string
	selected, ignored       []string
	authorities, learnFrom  []string

	checks  bool     // the run looks at findings
	read    []string // the files and folders that the run reads besides its inputs
	configs map[string]*loaded
	indexes workspace.Indexes
}

type loaded struct {
	*config.Config
	checker      *analysis.Checker
	acceptedFile string // the one to add to
}

func (s *settings) addFlags(c *cobra.Command) {
	flags := c.Flags()
	s.checks = true
	flags.StringSliceVar(&s.selected, "select", nil, "run only these rules or families, as in series,invalid-isbn")
	flags.StringSliceVar(&s.ignored, "ignore", nil, "leave out these rules or families")
	flags.StringVar(&s.profile, "profile", "", "series practice: "+strings.Join(rules.Profiles, ", "))
	flags.StringArrayVar(&s.authorities, "authorities", nil, "a `FILE` or folder of authority records (may be repeated)")
	flags.StringArrayVar(&s.learnFrom, "learn-from", nil, "a `FILE` or folder of records whose series headings count as precedent (may be repeated)")
	s.addReadingFlags(c)
}

// addReadingFlags adds those of every command that reads records.
func (s *settings) addReadingFlags(c *cobra.Command) {
	s.addEncodingFlag(c)
	s.addConfigFlag(c)
}

func (s *settings) addEncodingFlag(c *cobra.Command) {
	c.Flags().StringVar(&s.encoding, "input-encoding", "", "the encoding of input that is not UTF-8, such as windows-1250 or marc-8; without it, marcls judges")
}

func (s *settings) addConfigFlag(c *cobra.Command) {
	c.Flags().StringVar(&s.file, "config", "", "a settings `FILE` to use in place of the nearest "+config.FileName)
}

// config returns the settings for a file, or with no path for the current folder.
func (s *settings) config(path string) (*loaded, error) {
	current, _ := os.Getwd()
	place := workspace.Locate(filepath.Dir(path), current, s.file)
	key := place.Key()
	if s.configs == nil {
		s.configs = map[string]*loaded{}
	} else if s.configs[key] != nil {
		return s.configs[key], nil
	}
	c, faults := place.Load(nil)
	if s.read = slices.Concat(s.read, place.Files(), c.PolicyFiles); faults.File != nil || s.checks && faults.Accepted != nil {
		return nil, cmp.Or(faults.File, faults.Accepted)
	}
	if s.encoding != "" {
		if err := c.Set(map[string]any{"input-encoding": s.encoding}, ""); err != nil {
			return nil, fmt.Errorf("--%w", err)
		}
	}
	if c.Profile = cmp.Or(s.profile, c.Profile); s.authorities != nil {
		c.Authorities = s.authorities
	}
	if s.learnFrom != nil {
		c.LearnFrom = s.learnFrom
	}
	checker, err := c.Checker(s.selected, s.ignored)
	if err = cmp.Or(wording.Check("profile", c.Profile, rules.Profiles), err); err != nil {
		return nil, err
	}
	s.configs[key] = &loaded{c, checker, place.Accepted[0]}
	return s.configs[key], nil
}

// prepareReading tells each input what the settings say of its encoding.
func (s *settings) prepareReading(inputs []*batch.Input) error {
	for _, in := range inputs {
		c, err := s.config(in.Path)
		if err != nil {
			return err
		}
		in.Options.Encoding, in.Options.Insist = c.InputEncoding, s.encoding != ""
	}
	return nil
}

// prepare loads all that the inputs need, so that a mistake in the settings stops the job before it starts.
func (s *settings) prepare(a *app, inputs []*batch.Input) error {
	if err := s.prepareReading(inputs); err != nil {
		return err
	}
	s.indexes.Warn = func(warning string) { a.say("marcls: %s", warning) }
	indexing := &indexProgress{app: a}
	s.indexes.Progress = indexing.show
	defer indexing.end()
	for _, c := range s.configsInOrder() {
		s.read = slices.Concat(s.read, c.Authorities, c.LearnFrom)
		if _, load := s.indexes.Authorities(a.ctx, c.Config); load.Err() != nil {
			return load.Err()
		} else if _, load := s.indexes.Precedents(a.ctx, c.Config, ""); load.Err() != nil {
			return load.Err()
		}
	}
	return nil
}

func (s *settings) configsInOrder() (all []*loaded) {
	for _, file := range slices.Sorted(maps.Keys(s.configs)) {
		all = append(all, s.configs[file])
	}
	return all
}

// rules returns those of all the settings that are loaded, each name once.
func (s *settings) rules() (all []*analysis.Rule) {
	for _, c := range s.configsInOrder() {
		for _, r := range c.Rules() {
			if !slices.ContainsFunc(all, func(other *analysis.Rule) bool { return other.Name == r.Name }) {
				all = append(all, r)
			}
		}
	}
	return all
}

// checker returns the checker for an input. With learn, it first reads the input for its precedents.
func (s *settings) checker(a *app, in *batch.Input, learn bool) (*analysis.Checker, error) {
	c, err := s.config(in.Path)
	if err != nil {
		return nil, err
	}
	var index *precedent.Index
	if learn && c.checker.Runs(func(r *analysis.Rule) bool { return r.Family == "series" }) {
		if index, err = s.precedents(a, c, in); err != nil {
			return nil, err
		}
	}
	authorities, load := s.indexes.Authorities(a.ctx, c.Config)
	return c.checker.With(authorities, index), load.Err()
}

// precedents returns those of the learn-from files and of an input, which may be one of them.
func (s *settings) precedents(a *app, c *loaded, in *batch.Input) (*precedent.Index, error) {
	base, load := s.indexes.Precedents(a.ctx, c.Config, "")
	if load.Err() != nil || s.indexes.HasLearned(a.ctx, c.Config, in.Path) {
		return base, load.Err()
	}
	index := new(precedent.Index)
	index.SetBase(base)
	a.bar.start(in, "Learning")
	// The next reading meets any fault of the input again, and reports it after the records before it.
	err := in.Read(true, func(r *format.Reader) error { _ = workspace.Learn(a.ctx, r, index); return nil })
	return index, err
}

// indexFault returns why a checker has lost its authority records on the way, or nil.
func indexFault(checker *analysis.Checker) error {
	if err := checker.Options().Authorities.Err(); err != nil {
		return fmt.Errorf("its headings were not all verified: %w", err)
	}
	return nil
}
