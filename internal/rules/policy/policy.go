// Package policy makes rules of a library's own policies. docs/policies.md teaches the notation.
package policy

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync"

	"marcls/analysis"
	"marcls/internal/marc"
	"marcls/internal/spec"
)

// Family is that of every policy.
const Family = "policy"

// Source is a policy as its file gives it.
type Source struct {
	Name, Message, Description string
	Level                      analysis.Severity
	Kind                       spec.Kind
	When, Require, Forbid, Fix []string // a line in each
	Safe                       bool
	Bad, Good, Fixed           string
	File                       string
}

// Mistake is a fault in one of a policy's keys.
type Mistake struct {
	Key  string
	Line string // the one at fault, if it is known
	Err  error
}

func (m *Mistake) Error() string { return m.Err.Error() }

// Policy is a rule with its source.
type Policy struct {
	Source
	Rule *analysis.Rule

	when, required []condition
	steps          []*step
	title          string
	messages       map[*condition]string
}

var namePattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[a-z0-9]+([-_][a-z0-9]+)*$`) })

// New reads a policy. Its error is a *Mistake.
func New(source Source) (*Policy, error) {
	p := &Policy{Source: source, messages: map[*condition]string{}}
	var mistake error
	read := func(key string, lines []string, parse func(*scanner)) {
		for _, line := range lines {
			s := newScanner(line)
			if parse(s); s.err != nil && mistake == nil {
				mistake = &Mistake{key, line, s.err}
			}
		}
	}
	read("when", p.When, func(s *scanner) { p.when = append(p.when, s.conditions()...) })
	read("require", p.Require, func(s *scanner) { p.required = append(p.required, s.require(spec.Standard(p.Kind))...) })
	requirements := len(p.required)
	read("forbid", p.Forbid, func(s *scanner) { p.required = append(p.required, s.forbid()...) })
	read("fix", p.Fix, func(s *scanner) { p.steps = append(p.steps, s.step()) })
	if err := cmp.Or(mistake, p.validate()); err != nil {
		return nil, err
	}
	for i := range p.required {
		c := &p.required[i]
		if p.messages[c] = p.Message; len(p.required) > 1 && i < requirements {
			p.messages[c] += " Required: " + c.text
		} else if len(p.required) > 1 {
			p.messages[c] += " Forbidden: " + c.text
		}
	}
	if p.title = "Follow the policy " + p.Name; len(p.steps) == 1 && len(p.steps[0].text) < 100 {
		p.title += ": " + p.steps[0].text
	}
	p.Rule = &analysis.Rule{Name: p.Name, Family: Family, Level: max(p.Level, analysis.Hint), OptIn: p.Level == analysis.Off, Summary: p.Message, Doc: p.doc(), Source: p.File,
		Kinds: []spec.Kind{p.Kind}, Record: p.check, Stepwise: true, Example: analysis.Example{Bad: p.Bad, Good: cmp.Or(p.Good, p.Fixed)}}
	if p.Rule.OptIn {
		p.Rule.Level = analysis.Warning
	}
	return p, nil
}

func (p *Policy) validate() error {
	addsRequired := slices.IndexFunc(p.steps, func(st *step) bool {
		return strings.HasSuffix(" "+st.text, " add") || strings.HasSuffix(" "+st.text, " add it")
	})
	isAddable := func(c condition) bool {
		m := c.tests[0].model
		return m != nil && c.tests[0].least > 0 && m.isComplete() && !m.value.hasWildcard() && !slices.ContainsFunc(m.subs, func(s modelSub) bool { return s.value.hasWildcard() })
	}
	switch {
	case !namePattern().MatchString(p.Name):
		return &Mistake{Key: "name", Err: errors.New(`a policy needs a name of small letters, digits and hyphens, such as "proxy-link"`)}
	case strings.TrimSpace(p.Message) == "":
		return &Mistake{Key: "message", Err: errors.New("a policy needs a message that says what is wrong")}
	case len(p.required) == 0:
		return &Mistake{Key: "require", Err: errors.New("a policy needs require or forbid, so that marcls can tell which records to report and when a fix is done")}
	case addsRequired >= 0 && !slices.ContainsFunc(p.required, isAddable):
		return &Mistake{"fix", p.steps[addsRequired].text, errors.New(`add by itself adds a field that require gives in full, with no * or ?; or give the field after it`)}
	case p.Fixed != "" && (p.Bad == "" || len(p.steps) == 0):
		return &Mistake{Key: "fixed", Err: errors.New("fixed is what the fix makes of bad, so it needs both")}
	}
	return nil
}

func (p *Policy) doc() string {
	text := p.Description
	for i, lines := range [][]string{p.When, p.Require, p.Forbid, p.Fix} {
		if len(lines) > 0 {
			text += "\n\n" + [...]string{"When", "Required", "Forbidden", "Fix"}[i] + ":\n    " + strings.Join(lines, "\n    ")
		}
	}
	return strings.TrimSpace(text)
}

// breaches appends those of a record. A field that could not be read is not held against it.
func (p *Policy) breaches(all []breach, rec *marc.Record) []breach {
	for i := 0; i < len(p.required) && (i > 0 || allHold(p.when, rec)); i++ {
		all = p.required[i].breaches(all, rec)
	}
	return slices.DeleteFunc(all, func(b breach) bool { return b.at.Field >= 0 && rec.Fields[b.at.Field].Broken })
}

func (p *Policy) check(pass *analysis.Pass) {
	if len(pass.Fields) == 0 {
		return
	}
	var few [8]breach
	found := p.breaches(few[:0], pass.Record)
	m := mending{Policy: p, pass: pass}
	for _, b := range found {
		if b.at.Field < 0 && pass.Loss() != nil { // what is missing may be on a line that could not be read
			continue
		} else if finding := p.report(pass, b); len(p.steps) > 0 {
			m.offerFor(finding, found, b)
		}
	}
}

// anchor returns the field to report a breach in. What is missing is reported in the one field that could hold it, or else in the first.
func (c *condition) anchor(rec *marc.Record, field int) *marc.Field {
	if field >= 0 {
		return &rec.Fields[field]
	}
	holder := &rec.Fields[0]
	if specs := c.tests[0].specs; len(c.tests) == 1 && len(specs) == 1 && specs[0].Shape().Subfield {
		for i, n := 0, 0; i < len(rec.Fields); i++ {
			if f := &rec.Fields[i]; f.Tag == specs[0].Tag() && !f.Broken {
				if n, holder = n+1, f; n > 1 {
					return &rec.Fields[0]
				}
			}
		}
	}
	return holder
}

func (p *Policy) report(pass *analysis.Pass, b breach) *analysis.Finding {
	f := b.anchor(pass.Record, b.at.Field)
	span := f.TagSpan
	switch {
	case b.at.Field < 0:
	case b.at.Indicator > 0:
		span = pass.Indicator(f, b.at.Indicator-1)
	case b.at.Sub >= 0:
		span = f.Subs[b.at.Sub].Data
	case b.at.IsRange() && f.Control:
		from, to := b.at.Bounds(f.Value)
		span = pass.Positions(f, from, to)
	}
	finding := pass.Say(f, span, p.messages[b.condition])
	if finding.Vouched = true; len(p.required) > 1 && b.at.Sub < 0 {
		finding.About = b.text
	}
	return finding
}
