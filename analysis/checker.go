package analysis

import (
	"slices"
	"sync"

	"marcls/analysis/internal/sign"
	"marcls/internal/authority"
	"marcls/internal/series/precedent"
	"marcls/internal/spec"
)

// Options are a library's choices.
type Options struct {
	// Levels overrides the levels of rules, by name.
	Levels map[string]Severity
	// Profile is pcc, conser, lc or copy.
	Profile     string
	KeepArticle bool
	// AlwaysFinalPeriod asks for a final period under Leader/18 i too.
	AlwaysFinalPeriod bool
	// Institution is the library's code in the $5 of authority records.
	Institution string
	Formats     spec.Set
	Authorities *authority.Index
	Precedents  *precedent.Index
	Accepted    Accepted
	// Unloaded means that some of the authority records or precedents that the settings name are not at hand.
	Unloaded bool
	// Complete names the vocabularies of which Authorities has every heading, or is AllLoaded.
	Complete []string
}

// AllLoaded stands for every vocabulary that the authority files hold.
const AllLoaded = "*"

// active is a rule as one Checker runs it.
type active struct {
	*Rule
	level Severity
	set   bool // the user chose the level, so the rule cannot vary it
	order int
}

// plan is the rules for one format, arranged for speed.
type plan struct {
	sole, record []*active
	gates, every [traitCombinations][]*active // by the traits of the field
	byTag        [1000][]*step
}

// step is the check of a rule, or one row of it.
type step struct {
	sign.Row[*Pass]
	*active
}

// Checker is a set of rules with their options. It does not change, and is safe for concurrent use.
type Checker struct {
	options  Options
	rules    []*active
	plans    [3]func() *plan // by kind, each made when it is first needed
	stepwise int             // the number of such rules
}

// NewChecker prepares rules. Where the fixes of two collide, that of the earlier is made first.
func NewChecker(rules []*Rule, options Options) *Checker {
	c := &Checker{options: options}
	for i, r := range rules {
		a := &active{Rule: r, level: r.DefaultLevel(), order: i}
		if level, set := options.Levels[r.Name]; set {
			a.level, a.set = level, true
		}
		if c.rules = append(c.rules, a); r.Stepwise {
			c.stepwise++
		}
	}
	for _, kind := range spec.Kinds {
		c.plans[kind] = sync.OnceValue(func() *plan {
			p := new(plan)
			for _, a := range c.rules {
				if a.Kinds == nil || slices.Contains(a.Kinds, kind) {
					p.add(a, options.Formats.For(kind))
				}
			}
			return p
		})
	}
	return c
}

func (p *plan) add(a *active, format *spec.Format) {
	switch {
	case a.Sole:
		p.sole = append(p.sole, a)
		return
	case a.Gate:
		addByTraits(&p.gates, a)
		return
	case a.level == Off:
		return
	case a.Field != nil && a.Tags == nil:
		addByTraits(&p.every, a)
	case a.Rows != nil:
		for _, row := range a.Rows {
			s := &step{row, a}
			for _, tag := range row.Tags {
				if def := format.Numbered(tag); tag == 0 || def != nil && !def.Local {
					p.byTag[tag] = append(p.byTag[tag], s)
				}
			}
		}
	case a.Field != nil:
		s := &step{sign.Row[*Pass]{Codes: sign.CodesOf(""), Check: a.Field}, a}
		for _, tag := range a.Tags {
			p.byTag[tag] = append(p.byTag[tag], s)
		}
	}
	if a.Record != nil {
		p.record = append(p.record, a)
	}
}

func addByTraits(lists *[traitCombinations][]*active, a *active) {
	for traits := range Trait(traitCombinations) {
		if a.When == 0 || a.When&traits != 0 {
			lists[traits] = append(lists[traits], a)
		}
	}
}

// Options returns the checker's options.
func (c *Checker) Options() *Options { return &c.options }

// With returns a checker that consults other indexes.
func (c *Checker) With(authorities *authority.Index, precedents *precedent.Index) *Checker {
	other := *c
	other.options.Authorities, other.options.Precedents = authorities, precedents
	return &other
}

// Unloaded returns a checker that knows its indexes to be incomplete.
func (c *Checker) Unloaded() *Checker {
	other := *c
	other.options.Unloaded = true
	return &other
}

// Runs reports whether a rule that matches is turned on.
func (c *Checker) Runs(match func(*Rule) bool) bool {
	return slices.ContainsFunc(c.rules, func(a *active) bool { return a.level != Off && match(a.Rule) })
}

// Rules returns all the checker's rules, those that are off too.
func (c *Checker) Rules() []*Rule {
	rules := make([]*Rule, len(c.rules))
	for i, a := range c.rules {
		rules[i] = a.Rule
	}
	return rules
}
