// Package table makes rules of tables that a cataloger can read.
package table

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"marcls/analysis"
	"marcls/analysis/internal/sign"
	"marcls/internal/marc"
	"marcls/internal/spec"
)

var lists sync.Map // several rows name the same hundreds of tags

// Tags reads a list such as "100 6XX 700-711".
func Tags(list string) (tags []int) {
	if known, ok := lists.Load(list); ok {
		return known.([]int)
	}
	for word := range strings.FieldsSeq(list) {
		from, to, isRange := strings.Cut(word, "-")
		if !isRange {
			from, to = strings.ReplaceAll(word, "X", "0"), strings.ReplaceAll(word, "X", "9")
		}
		first, last := spec.TagNumber(from), spec.TagNumber(to)
		for tags = slices.Grow(tags, max(0, last-first+1)); first >= 0 && first <= last; first++ {
			tags = append(tags, first)
		}
	}
	lists.Store(list, slices.Clip(tags))
	return slices.Clip(tags)
}

// row is a line of any table.
type row interface {
	prepare() sign.Row[*analysis.Pass]
}

// Rule gives a rule its check. Its rows see only the fields that the format defines.
func Rule(r *analysis.Rule, rows ...row) *analysis.Rule {
	var has [900]bool
	for _, one := range rows {
		r.Rows = append(r.Rows, one.prepare())
		for _, tag := range r.Rows[len(r.Rows)-1].Tags {
			has[tag] = true
		}
	}
	if r.Tags = r.Rows[0].Tags; len(rows) > 1 {
		r.Tags = nil
		for tag := range has {
			if has[tag] {
				r.Tags = append(r.Tags, tag)
			}
		}
	}
	r.Field = func(p *analysis.Pass, f *marc.Field) {
		for i := 0; i < len(r.Rows) && p.Def(f) != nil; i++ {
			if slices.Contains(r.Rows[i].Tags, f.As) {
				r.Rows[i].Check(p, f)
			}
		}
	}
	return r
}

// Lazy compiles a pattern when it is first used, so that starting stays quick.
func Lazy(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// Remedy is the fix of a row, and the level of its findings if that is not the rule's.
type Remedy struct {
	Title string
	// Verify says what to check. A fix without it is safe.
	Verify string
	Level  analysis.Severity
}

func (r Remedy) offer(finding *analysis.Finding, changes ...marc.Change) {
	if r.Level != analysis.Off {
		finding.Severity = r.Level
	}
	finding.Manual = finding.Severity == analysis.Hint // a batch run leaves a hint, unless its level is raised
	if r.Title != "" && len(changes) > 0 {
		finding.Offer(r.Title, r.Verify, changes...)
	}
}

// Check is a row that is a function, for the fields that have one of some signs.
type Check struct {
	Tags  string
	Signs sign.Set
	Field func(*analysis.Pass, *marc.Field)
}

func (r Check) prepare() sign.Row[*analysis.Pass] {
	return sign.Row[*analysis.Pass]{Tags: Tags(r.Tags), Codes: sign.CodesOf(""), Signs: r.Signs, Check: r.Field}
}
