package config

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"marcls/analysis"
	"marcls/internal/rules"
	"marcls/internal/rules/policy"
	"marcls/internal/spec"
)

// policyVersion is that of the notation. A file of policies may state it, and so may the settings, since such a file can serve as those.
const policyVersion = 1

func knownVersion(value any) error {
	if fmt.Sprint(value) != fmt.Sprint(policyVersion) {
		return fmt.Errorf("this marcls knows only version %d", policyVersion)
	}
	return nil
}

// Rules returns marcls's own rules, and then the policies.
func (c *Config) Rules() []*analysis.Rule { return withPolicies(rules.All, c.Policies) }

func withPolicies(all []*analysis.Rule, policies []*policy.Policy) []*analysis.Rule {
	all = slices.Clip(all)
	for _, p := range policies {
		all = append(all, p.Rule)
	}
	return all
}

// namedIn knows the family of policies even where it is empty.
func namedIn(all []*analysis.Rule, name string) ([]*analysis.Rule, error) {
	named, err := rules.NamedIn(all, name)
	if name == policy.Family {
		return named, nil
	}
	return named, err
}

func (c *Config) loadPolicies(value any, dir string) error {
	var files []string
	err := paths(&files, dir)(value)
	for i := 0; err == nil && i < len(files); i++ {
		err = c.LoadPolicies(files[i])
	}
	return err
}

// LoadPolicies adds the policies of a file, which may hold nothing else.
func (c *Config) LoadPolicies(path string) error {
	if slices.Contains(c.PolicyFiles, path) {
		return nil
	}
	c.PolicyFiles = append(c.PolicyFiles, path)
	text, err := readText(path)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: there is no such file", path)
	} else if err != nil {
		return err
	}
	defer func(outer string) { c.file = outer }(c.file)
	c.file = path
	var head struct{ Version int }
	if _ = toml.Unmarshal([]byte(text), &head); head.Version > policyVersion { // any other fault comes up again
		return fileError{fmt.Errorf("%s: these policies are of version %d, which needs a later marcls", path, head.Version)}
	} else if err := parse(text, setters{"policy": c.addPolicies, "version": knownVersion}); err != nil {
		return fileError{inFile(path, err)}
	}
	return nil
}

// policyError is a fault in the number-th policy of a file, from 0.
type policyError struct {
	number int
	name   string
	policy.Mistake
}

func (e *policyError) Error() string {
	text := strings.TrimSpace("policy "+e.name) + ": " + e.Key + ": " + e.Err.Error()
	if e.Line != "" {
		text += "\n    " + e.Line
	}
	return text
}

// lineIn finds the faulty line of the faulty key, or else the start of the policy.
func (e *policyError) lineIn(text string) int {
	var p unstable.Parser
	number, at, end := -1, 0, len(text)
	for p.Reset([]byte(text)); p.NextExpression(); {
		node := p.Expression()
		key := node.Key()
		key.Next()
		name, offset := string(key.Node().Data), int(key.Node().Raw.Offset)
		if node.Kind == unstable.ArrayTable && name == "policy" {
			number++
		}
		if number == e.number && (node.Kind == unstable.ArrayTable || name == e.Key) {
			at, end = offset, len(text)
		} else if number >= e.number && end == len(text) {
			end = offset
		}
	}
	if number < 0 {
		return lineOf(text, []string{"policy"})
	}
	return 1 + strings.Count(text[:at+max(0, strings.Index(text[at:end], e.Line))], "\n")
}

func isPolicyLine(line string) bool {
	return regexp.MustCompile(`^\s*(when|require|forbid|fix|bad|good|fixed)\s*=`).MatchString(line)
}

func (c *Config) addPolicies(value any) error {
	tables, ok := value.([]any)
	if !ok {
		return errors.New("begin each policy with [[policy]], in two pairs of brackets")
	}
	for i, table := range tables {
		source := policy.Source{Safe: true, File: filepath.Base(cmp.Or(c.file, "the settings"))}
		err := readPolicy(&source, table)
		var p *policy.Policy
		if err == nil {
			p, err = policy.New(source)
		}
		if _, unknown := rules.NamedIn(c.Rules(), source.Name); err == nil && (unknown == nil || source.Name == policy.Family) {
			err = &policy.Mistake{Key: "name", Err: errors.New("another rule or a family has this name")}
		}
		if mistake, ok := errors.AsType[*policy.Mistake](err); ok {
			return &policyError{i, source.Name, *mistake}
		} else if bad, ok := errors.AsType[*keyError](err); ok {
			return &policyError{i, source.Name, policy.Mistake{Key: bad.path[0], Err: bad.err}}
		} else if err != nil {
			return err
		}
		c.Policies = append(c.Policies, p)
	}
	return nil
}

func readPolicy(s *policy.Source, table any) error {
	entries, _ := table.(map[string]any)
	s.Name, _ = entries["name"].(string)
	level, kind := "warning", spec.KindNames[0]
	err := setters{
		"name": word(&s.Name), "message": word(&s.Message), "description": word(&s.Description), "level": word(&level, levelNames...),
		"format": word(&kind, spec.KindNames...), "when": lines(&s.When), "require": lines(&s.Require), "forbid": lines(&s.Forbid),
		"fix": lines(&s.Fix), "safe": boolean(&s.Safe), "bad": word(&s.Bad), "good": word(&s.Good), "fixed": word(&s.Fixed),
	}.apply(table)
	s.Level, s.Kind = analysis.Severity(slices.Index(levelNames, level)), spec.Kind(slices.Index(spec.KindNames, kind))
	s.Message = strings.Join(strings.Fields(s.Message), " ")
	return err
}

// lines takes a text of one or more lines, or a list of them. Blank lines and comments are left out.
func lines(target *[]string) func(any) error {
	return func(value any) error {
		list, ok := value.([]any)
		if !ok {
			list = []any{value}
		}
		for _, item := range list {
			var text string
			if err := word(&text)(item); err != nil {
				return err
			}
			for line := range strings.Lines(text) {
				if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
					*target = append(*target, line)
				}
			}
		}
		return nil
	}
}
