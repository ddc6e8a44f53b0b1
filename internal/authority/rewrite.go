package authority

import (
	"slices"
	"strings"
	"unicode"

	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

// TagFor returns the tag that the field takes with a record's heading in place of its first n parts, or "" if no field of its group can hold that.
func (a *Access) TagFor(n int, r *Record) string {
	hundred, kind, hasTitle := a.Field.Num/100, r.Kind, titleAt(r.Subs) >= 0
	isSubdivided := slices.ContainsFunc(r.Subs, func(s marc.Subfield) bool { return isSubdivision(s.Code) })
	if kind == Place && a.Field.Num != 751 && (hundred != 6 || a.hasTitleAfter(n)) {
		kind = Body
	} else if kind == Topic && a.fits(Topic, n) {
		kind = a.kind
	}
	switch {
	case hundred != 6 && (isSubdivided || !r.isAgentOrWork()), a.Field.Num == 751 && kind != Place:
		return ""
	case a.name != nil && hasTitle:
		return a.Field.Tag
	case a.name != nil, hundred == 1 && hasTitle, hundred == 1 && kind == Title && a.rec.First(240) != nil:
		return ""
	case titleAt(a.parts[n:]) >= 0 && (hasTitle || !kind.isName()), hundred == 8 && kind != Title && !hasTitle && !a.hasTitleAfter(n):
		return ""
	case kind == Title && hundred != 6 && a.kind != Title && slices.ContainsFunc(a.Field.Subs, func(s marc.Subfield) bool { return isRelator(a.Field, s.Code) }):
		return "" // its relator would be lost
	}
	return kind.Tag(hundred)
}

// Rewrite returns the changes that put a record's heading in place of the first n parts, or nil if the field cannot hold it. Relators,
// numbering, subdivisions and closing punctuation stay. With punctuated, a mark that the old ending made needless is supplied.
func (a *Access) Rewrite(n int, r *Record, punctuated bool) []marc.Change {
	tag := a.TagFor(n, r)
	if tag == "" {
		return nil
	}
	to := a.inOwnManner(n, r.Subs)
	n += repeated(to, a.parts[n:])
	f, own, t := a.Field.Clone(), titleAt(a.parts[:n]), titleAt(to)
	var changes []marc.Change
	switch isApart := own > 0 && t > 0 && (a.name != nil || a.at[own] != a.at[own-1]+1); {
	case !isApart:
		splice(&f, a.at[:n], to, punctuated)
	case a.name == nil: // a relator stands between the name and the title
		splice(&f, a.at[own:n], to[t:], punctuated)
		splice(&f, a.at[:own], bared(to[:t]), punctuated)
	default:
		to[t].Code = 'a'
		if splice(&f, a.at[own:n], to[t:], punctuated && n < len(a.parts)); Key(a.parts[:own]) != Key(to[:t]) {
			name := a.name.Clone()
			splice(&name, a.at[:own], bared(to[:t]), punctuated)
			changes = a.retagged(a.name, name, r.Kind.Tag(1), r)
		}
	}
	return append(a.retagged(a.Field, f, tag, r), changes...)
}

// inOwnManner returns a heading with the field's own choice of $v or $x, and without marks between subfields if it has none.
func (a *Access) inOwnManner(n int, established []marc.Subfield) []marc.Subfield {
	to := slices.Clone(established)
	isUnmarked := a.omitsPunctuation() && n > 1 && !isSubdivision(a.parts[1].Code) && heading.Bare(a.parts[0].Value) == marc.Trim(a.parts[0].Value)
	for i := range to {
		if i < n && sameCode(a.parts[i].Code, to[i].Code) && Key(a.parts[i:i+1]) == Key(to[i:i+1]) {
			to[i].Code = a.parts[i].Code
		}
		if isUnmarked {
			to[i].Value = heading.Bare(to[i].Value)
		}
	}
	return to
}

// repeated counts the first of some parts that a heading ends in already.
func repeated(to, rest []marc.Subfield) int {
	for n := min(len(to)-1, len(rest)); n > 0; n-- {
		if Key(to[len(to)-n:]) == Key(rest[:n]) {
			return n
		}
	}
	return 0
}

// Doubles names the kind of subdivision, "place" or "period", that a record's heading in place of the first n parts would bring to a field that has its own. It may be "".
func (a *Access) Doubles(n int, r *Record) string {
	has := func(subs []marc.Subfield, code byte) bool {
		return slices.ContainsFunc(subs, func(s marc.Subfield) bool { return s.Code == code })
	}
	rest := a.parts[n+repeated(r.Subs, a.parts[n:]):]
	for i, code := range []byte("zy") {
		if has(r.Subs, code) && has(rest, code) && !has(a.parts[:n], code) {
			return []string{"place", "period"}[i]
		}
	}
	return ""
}

func bared(subs []marc.Subfield) []marc.Subfield {
	subs = slices.Clone(subs)
	subs[len(subs)-1].Value = heading.BareHeading(subs[len(subs)-1].Value)
	return subs
}

// splice puts subfields in place of those at some places, and gives the last the closing punctuation of the old.
func splice(f *marc.Field, at []int, to []marc.Subfield, punctuated bool) {
	end := at[len(at)-1]
	subs := make([]marc.Subfield, len(to))
	for i, s := range to {
		if i < len(at) && f.Subs[at[i]].Code == s.Code { // it keeps its place, and so its layout
			subs[i] = f.Subs[at[i]]
		}
		subs[i].Code, subs[i].Value = s.Code, s.Value
	}
	last := &subs[len(subs)-1]
	last.Value += closingAfter(last.Value, f, end, punctuated)
	for _, i := range slices.Backward(at) {
		f.Subs = slices.Delete(f.Subs, i, i+1)
	}
	f.Subs = slices.Insert(f.Subs, at[0], subs...)
}

// closingAfter returns the punctuation that closes a subfield of a heading, as it goes after a new ending.
func closingAfter(ending string, f *marc.Field, sub int, punctuated bool) string {
	next := byte(0)
	if i := slices.IndexFunc(f.Subs[sub+1:], func(s marc.Subfield) bool { return heading.IsText(s.Code) }); i >= 0 {
		next = f.Subs[sub+1+i].Code
	}
	endsIn := func(text, marks string) bool { return text != "" && strings.IndexByte(marks, text[len(text)-1]) >= 0 }
	absorbs := func(text, mark string) bool {
		return mark == "," && endsIn(text, "-") || mark == "." && (endsIn(text, ".-?!") || next == 0 && endsIn(text, ")"))
	}
	whole := f.Subs[sub].Value
	old := heading.BareHeading(whole)
	closing, due := whole[strings.Index(whole, old)+len(old):], ""
	switch {
	case isRelator(f, next):
		due = ","
	case next == 0 || strings.IndexByte("tfkls", next) >= 0:
		due = "."
	case f.As/100 == 6 && isSubdivision(next) && strings.Trim(closing, ".,،") == "": // no mark comes before a subdivision
		return ""
	}
	if !strings.ContainsFunc(ending, func(r rune) bool { return unicode.Is(unicode.Arabic, r) }) {
		closing = strings.Replace(closing, "،", ",", 1)
	}
	if closing != "" && absorbs(old, closing[:1]) { // the record has it so on purpose
		return strings.TrimPrefix(closing, ending[max(len(ending)-1, 0):])
	} else if closing == "" && punctuated && absorbs(old, due) {
		closing = due
	}
	if closing != "" && absorbs(ending, closing[:1]) {
		return closing[1:]
	}
	return closing
}

// retagged gives a changed field a tag and the indicators of a record's heading. Its 880s follow a change of tag.
func (a *Access) retagged(old *marc.Field, f marc.Field, tag string, r *Record) []marc.Change {
	f.SetTag(tag)
	setIndicators(&f, old, r)
	for i := range f.Subs {
		if s := &f.Subs[i]; isRelator(old, s.Code) && !slices.ContainsFunc(r.Subs, func(own marc.Subfield) bool { return own.Code == s.Code && strings.HasPrefix(s.Value, own.Value) }) {
			s.Code = map[bool]byte{true: 'j', false: 'e'}[f.Num%100 == int(Meeting)]
		}
	}
	changes := []marc.Change{marc.Replace(f)}
	for _, partner := range a.rec.Partners(old) {
		if link, _ := partner.Link(); f.Num != old.Num {
			other := partner.Clone()
			link.Tag = f.Num
			other.Subs[other.Find('6')].Value, other.Ind = link.String(), f.Ind
			changes = append(changes, marc.Replace(other))
		}
	}
	return changes
}

func setIndicators(f, old *marc.Field, r *Record) {
	if f.Num != old.Num {
		if f.Ind[0] = ' '; f.Num/100 == 1 || f.Num/100 == 8 {
			f.Ind[1] = ' '
		}
	}
	switch kind, which := Kind(f.Num%100), nonfiling(f.Num); {
	case which >= 0 && r.Kind == Title && marc.IsDigit(r.Indicator):
		f.Ind[which] = r.Indicator
	case which >= 0:
		f.Ind[which] = '0'
	case !kind.isName():
	case r.Kind == Place || kind == Person && r.Indicator == '2': // multiple surnames were once told apart
		f.Ind[0] = '1'
	case r.Indicator >= '0' && r.Indicator <= '3':
		f.Ind[0] = r.Indicator
	case f.Num != old.Num && kind == Person:
		f.Ind[0] = map[bool]byte{true: '1', false: '0'}[strings.Contains(strings.TrimRight(r.Subs[0].Value, ","), ",")]
	case f.Num != old.Num:
		f.Ind[0] = '2'
	}
}

// Relink has changes, whose first is to the field, also put a record's identifier in place of each $0 that isStale accepts.
// It reports whether there was one.
func Relink(changes []marc.Change, r *Record, isStale func(Link) bool) (found bool) {
	f := &changes[0].Field
	for i := len(f.Subs) - 1; i >= 0; i-- {
		if s := &f.Subs[i]; s.Code != '0' || !isStale(LinkOf(s.Value)) {
			continue
		} else if r.URI == "" || slices.ContainsFunc(f.Subs, func(o marc.Subfield) bool { return o.Code == '0' && r.Has(LinkOf(o.Value)) }) {
			f.Subs = slices.Delete(f.Subs, i, i+1)
		} else if strings.HasPrefix(marc.Trim(s.Value), "https:") { // the library's own spelling
			s.Value = strings.Replace(r.URI, "http:", "https:", 1)
		} else {
			s.Value = r.URI
		}
		found = true
	}
	return found
}

// WithLink returns the field with a record's identifier in a new $0.
func (a *Access) WithLink(r *Record) marc.Change {
	f := a.Field.Clone()
	at := len(f.Subs)
	for at > 1 && strings.IndexByte("159", f.Subs[at-1].Code) >= 0 {
		at--
	}
	f.Subs = slices.Insert(f.Subs, at, marc.Subfield{Code: '0', Value: r.URI})
	return marc.Replace(f)
}

// Chosen returns the changes that write a record which a person has chosen for the first n parts, or nil.
// A subject of another vocabulary stays, and gets the record's heading as a new field after it.
func (a *Access) Chosen(n int, r *Record, punctuated bool) []marc.Change {
	changes := a.Rewrite(n, r, punctuated)
	if changes == nil {
		return nil
	} else if !a.isSubject() || a.Takes(r) || a.Vocabulary == lcsh && r.vocabulary == lcsh {
		if n == len(a.parts) { // or a $0 may be that of a subdivision
			Relink(changes, r, r.IsOtherLCCN)
		}
		return changes
	}
	f := changes[0].Field
	f.Subs = slices.Clone(r.Subs)
	if last := &f.Subs[len(f.Subs)-1]; punctuated && !heading.IsClosed(last.Value) {
		last.Value += "."
	}
	f.Ind[1] = map[string]byte{lcsh: '0', children: '1'}[r.vocabulary]
	if f.Ind[1] == 0 {
		f.Ind[1] = '7'
		f.Add('2', r.vocabulary)
	}
	if a.Vocabulary == "" && n == len(a.parts) && len(a.parts) == len(a.Field.Subs) { // it named no vocabulary, and has nothing else to lose
		return []marc.Change{marc.Replace(f)}
	}
	return []marc.Change{marc.Insert(a.Field.Index+1, f)}
}
