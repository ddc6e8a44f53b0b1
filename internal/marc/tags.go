package marc

import (
	"strings"

	"marcls/internal/spec"
)

// TagSet is a set of numeric tags.
type TagSet [1000]bool

// NewTagSet returns the set of the given tags.
func NewTagSet(tags ...int) *TagSet {
	var s TagSet
	for _, t := range tags {
		s[t] = true
	}
	return &s
}

// Decades is a rough set of tags, by their first two digits. It is small enough to keep for each record.
type Decades [2]uint64

// Note adds the tag that a text starts with, if it starts with one.
func (d *Decades) Note(text string) {
	if len(text) > 2 && IsDigit(text[0]) && IsDigit(text[1]) {
		n := 10*(text[0]-'0') + text[1] - '0'
		d[n/64] |= 1 << (n % 64)
	}
}

// TagFilter passes over the records that lack some tags, without parsing them.
type TagFilter struct {
	Tags     *TagSet
	decades  Decades
	hundreds [10]bool
}

// NewTagFilter returns the filter for the given tags.
func NewTagFilter(tags ...int) *TagFilter {
	f := &TagFilter{Tags: NewTagSet(tags...)}
	for _, tag := range tags {
		f.decades[tag/10/64] |= 1 << (tag / 10 % 64)
		f.hundreds[tag/100] = true
	}
	return f
}

// MayBeIn reports false if a record with some decades has none of the tags.
func (f *TagFilter) MayBeIn(d Decades) bool { return f.decades[0]&d[0]|f.decades[1]&d[1] != 0 }

// MayBeQuotedIn reports false if markup has none of the tags after a quotation mark.
func (f *TagFilter) MayBeQuotedIn(markup string) bool {
	for digit, isWanted := range f.hundreds {
		for at := 1; isWanted && at < len(markup); at++ {
			next := strings.IndexByte(markup[at:], '0'+byte(digit))
			if at += next; next < 0 || at+3 > len(markup) {
				break
			} else if n := spec.TagNumber(markup[at : at+3]); (markup[at-1] == '"' || markup[at-1] == '\'') && n >= 0 && f.Tags[n] {
				return true
			}
		}
	}
	return false
}
