package marcspec

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"marcls/internal/marc"
)

// Error is a mistake at a place in a spec.
type Error struct {
	Spec  string
	At    int // in bytes
	Cause string
}

// Column counts characters from 1.
func (e *Error) Column() int { return utf8.RuneCountInString(e.Spec[:e.At]) + 1 }

func (e *Error) Error() string {
	return fmt.Sprintf("the MARCspec has a mistake at character %d: %s\n    %s\n    %s^", e.Column(), e.Cause, e.Spec, strings.Repeat(" ", e.Column()-1))
}

type parser struct {
	text string
	at   int
	err  *Error
}

// Parse reads a MARCspec. Beyond its grammar, it takes 9XX for 9.., and a position with a leading zero.
func Parse(text string) (*Spec, error) {
	s, n, err := ParseStart(text, false)
	if err == nil && n < len(text) {
		cause := "expected $ and a code, [ and an index, / and a position, ^1, ^2, or { and a condition"
		if text[n] == ' ' {
			cause = "a MARCspec has no spaces"
		} else if n == 3 && marc.IsLower(text[n]) {
			cause = "a subfield code needs a $ before it. If you typed one, the shell has taken it: put the spec in single quotes"
		}
		return nil, &Error{text, n, cause}
	}
	return s, err
}

// ParseStart reads the MARCspec that text starts with, and returns its length. With relative, it may lack its tag, as in $a, ^2 or /6.
func ParseStart(text string, relative bool) (*Spec, int, error) {
	p, first := &parser{text: text}, path{number: -1}
	if first.sameField = relative && p.sees("$^/"); !first.sameField {
		p.tag(&first)
		first.index = p.index()
	}
	first.sameSub = first.sameField && p.sees("/")
	s, next := new(Spec), first
	for p.part(&next); ; p.part(&next) {
		for p.take("{") {
			next.conditions = append(next.conditions, p.alternatives(&next))
		}
		if s.paths = append(s.paths, next); next.codes[0] == 0 || !p.sees("$") {
			break
		}
		next = first
	}
	if p.err != nil {
		return nil, 0, p.err
	}
	return s, p.at, nil
}

// fail keeps the first mistake. From then on the parser sees nothing.
func (p *parser) fail(cause string) {
	if p.err == nil {
		p.err = &Error{p.text, p.at, cause}
	}
}

func (p *parser) sees(signs string) bool {
	return p.err == nil && p.at < len(p.text) && strings.IndexByte(signs, p.text[p.at]) >= 0
}

func (p *parser) take(token string) bool {
	if p.err != nil || !strings.HasPrefix(p.text[p.at:], token) {
		return false
	}
	p.at += len(token)
	return true
}

const digits = "0123456789"

func (p *parser) tag(into *path) {
	start, lower, upper := p.at, false, false
	for ; p.at < start+3; p.at++ {
		if p.at == len(p.text) || !marc.IsLetter(p.text[p.at]) && !p.sees(digits+".") {
			p.fail("a tag is three digits or letters, with . for any, as in 245, 6.. or LDR")
			return
		} else if lower, upper = lower || marc.IsLower(p.text[p.at]), upper || marc.IsUpper(p.text[p.at]); lower && upper {
			p.fail("a tag's letters are all capitals or all small")
			return
		}
	}
	into.tag, into.number = p.text[start:p.at], -1
	if strings.Trim(into.tag, digits+".Xx") == "" {
		into.tag = strings.NewReplacer("X", ".", "x", ".").Replace(into.tag)
	}
	if n, err := strconv.Atoi(into.tag); err == nil && n > 0 || into.tag == marc.LeaderTag {
		into.number = n
	}
}

func (p *parser) index() *interval {
	if !p.take("[") {
		return nil
	}
	r := p.interval()
	if !p.take("]") {
		p.fail("expected ] after the index")
	}
	return r
}

func (p *parser) interval() *interval {
	r := &interval{from: p.position()}
	if r.to = r.from; p.take("-") {
		start := p.at
		if r.to = p.position(); r.to != last && r.to < r.from {
			p.at = start
			p.fail("this range ends before it starts")
		}
	}
	return r
}

func (p *parser) position() int {
	start := p.at
	if p.take("#") {
		return last
	}
	for p.sees(digits) {
		p.at++
	}
	n, err := strconv.ParseInt(p.text[start:p.at], 10, 31)
	if err != nil {
		p.at = start
		p.fail("expected a number from 0, or # for the last")
	}
	return int(n)
}

// part reads what follows a tag and its index.
func (p *parser) part(into *path) {
	if p.take("^") {
		if !p.sees("12") {
			p.fail("an indicator is ^1 or ^2")
			return
		}
		into.indicator, p.at = int(p.text[p.at]-'0'), p.at+1
		return
	} else if p.take("$") {
		p.codes(into)
		into.subIndex = p.index()
	}
	if p.take("/") {
		into.chars = p.interval()
	}
}

func (p *parser) codes(into *path) {
	if p.at == len(p.text) || p.text[p.at] <= ' ' || p.text[p.at] > '~' || marc.IsUpper(p.text[p.at]) || p.sees("@|") {
		p.fail("a subfield code is a small letter, a digit or a sign")
		return
	}
	first := p.text[p.at]
	into.codes, p.at = [2]byte{first, first}, p.at+1
	if !p.take("-") {
		return
	} else if p.at == len(p.text) || p.text[p.at] < first || !(marc.IsLower(first) && marc.IsLower(p.text[p.at]) || marc.IsDigit(first) && p.sees(digits)) {
		p.fail("a range of subfields goes from a letter to a later letter, or from a digit to a later digit")
		return
	}
	into.codes[1], p.at = p.text[p.at], p.at+1
}

// alternatives reads what stands between braces.
func (p *parser) alternatives(outer *path) (all []comparison) {
	for more := true; more; more = p.take("|") {
		var c comparison
		if c.operator = p.operator(); c.operator == "" {
			c.left = p.term(outer, true)
			if c.operator = p.operator(); c.operator == "" {
				all = append(all, comparison{right: c.left, operator: "?"})
				continue
			}
		}
		c.right = p.term(outer, false)
		all = append(all, c)
	}
	if !p.take("}") {
		p.fail("expected =, !=, ~, !~, | or the closing }")
	}
	return all
}

func (p *parser) operator() string {
	for _, operator := range []string{"!=", "!~", "=", "~", "!", "?"} {
		if p.take(operator) {
			return operator
		}
	}
	return ""
}

func (p *parser) term(outer *path, isLeft bool) term {
	if p.take(`\`) {
		return term{literal: p.literal(isLeft)}
	}
	start, own := p.at, path{tag: outer.tag, number: outer.number}
	abbreviated := p.sees("[/$^")
	if !abbreviated {
		p.tag(&own)
	}
	own.index = p.index()
	if p.part(&own); !abbreviated && (p.err != nil && p.err.At <= start+3 || p.at == start+3 && !p.sees("=!~?|}")) {
		p.err, p.at = nil, start
		p.fail(`expected a tag, a subfield, or text with a backslash before it, as in {^2=\0}`)
	}
	hasPart := own.codes[0] != 0 || own.indicator > 0
	switch {
	case abbreviated && own.chars != nil && !hasPart && own.index == nil && outer.indicator > 0:
		p.at = start
		p.fail("an indicator has no positions")
	case abbreviated && own.indicator > 0 && outer.chars != nil && outer.codes[0] == 0:
		p.at = start
		p.fail("a field with positions has no indicators")
	case abbreviated && !hasPart && outer.codes[0] != 0: // an index or a position of the subfield
		own.codes, own.subIndex, own.index = outer.codes, own.index, nil
	}
	own.sameField = own.index == nil && own.tag == outer.tag
	own.sameSub = own.sameField && own.codes[0] != 0 && own.codes == outer.codes && own.subIndex == nil
	return term{spec: &Spec{[]path{own}}}
}

func (p *parser) literal(isLeft bool) *string {
	const special = `${}!=~?|`
	var b strings.Builder
	for start := p.at; p.err == nil && p.at < len(p.text) && !p.sees("|}"); p.at++ {
		switch {
		case strings.HasPrefix(p.text[p.at:], `\s`):
			p.at++
			b.WriteByte(' ')
			continue
		case p.sees(`\`) && p.at+1 < len(p.text) && strings.IndexByte(special+`\`, p.text[p.at+1]) >= 0:
			p.at++
		case p.sees(" "):
			p.fail(`write a space as \s`)
		case p.at == start && !p.sees("{"):
		case isLeft && p.sees("=!~?"):
			return new(marc.Composed(b.String()))
		case p.sees(special):
			p.fail(`in text, write this sign with a backslash before it`)
		}
		b.WriteByte(p.text[p.at])
	}
	return new(marc.Composed(b.String()))
}
