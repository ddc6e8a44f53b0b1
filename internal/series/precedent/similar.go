package precedent

import (
	"slices"
	"strings"

	"marcls/internal/marc"
	"marcls/internal/series/heading"
)

// wordsOf returns the words that count in comparing a statement with a heading, each without a plural s.
func wordsOf(text string) []string {
	words := slices.DeleteFunc(strings.Fields(heading.Fold(text)), func(w string) bool { return filler[w] })
	for i, w := range words {
		if len(w) > 3 {
			words[i] = strings.TrimSuffix(w, "s")
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}

var filler = map[string]bool{"the": true, "a": true, "of": true, "and": true, "for": true, "series": true,
	"united": true, "states": true, "u": true, "s": true, "us": true, "department": true, "dept": true}

// wordIndex finds the forms of headings by the words of their titles. A nil one takes no note.
type wordIndex struct {
	byWord map[uint64][]int32
	masks  []uint64 // by form, a bit for each word of its title and context
}

func maskOf(words []string) (mask uint64) {
	for _, w := range words {
		mask |= 1 << (hashOf(w) % 64)
	}
	return mask
}

// wordsIn returns those of a form as the table keeps it. A tracing with several headings has none.
func wordsIn(kept string) (title, context []string) {
	identity, form := cutForm(kept)
	if kept == "" || strings.Contains(identity, between) {
		return nil, nil
	}
	h := heading.Unpack(form)
	return wordsOf(h.Title()), wordsOf(h.Context())
}

func (x *wordIndex) add(form int32, kept string) {
	if x == nil {
		return
	} else if int(form) == len(x.masks) {
		x.masks = append(x.masks, 0)
	}
	title, context := wordsIn(kept)
	x.masks[form] = maskOf(title) | maskOf(context)
	for _, w := range title {
		x.byWord[hashOf(w)] = append(x.byWord[hashOf(w)], form)
	}
}

func (x *wordIndex) remove(form int32, kept string) {
	if x == nil {
		return
	}
	title, _ := wordsIn(kept)
	for _, w := range title {
		key := hashOf(w)
		if x.byWord[key] = slices.DeleteFunc(x.byWord[key], func(other int32) bool { return other == form }); len(x.byWord[key]) == 0 {
			delete(x.byWord, key)
		}
	}
}

// having returns the forms that share a word with a title, and may have no word beyond a mask.
func (x *Index) having(title []string, mask uint64) (forms []string) {
	x.mu.RLock()
	if x.words == nil {
		x.mu.RUnlock()
		x.indexWords()
		x.mu.RLock()
	}
	defer x.mu.RUnlock()
	for _, w := range title {
		list := x.words.byWord[hashOf(w)]
		for i := 0; i < len(list) && len(list) <= commonWord; i++ {
			if x.words.masks[list[i]]&^mask == 0 {
				forms = append(forms, x.table.forms.all[list[i]])
			}
		}
	}
	return forms
}

func (x *Index) indexWords() {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.words == nil {
		x.words = &wordIndex{byWord: map[uint64][]int32{}}
		for form, kept := range x.table.forms.all {
			x.words.add(int32(form), kept)
		}
	}
}

// commonWord is the number of headings past which a word is no help in finding one.
const commonWord = 2000

// similar returns the headings that are a statement in other words: neither has a word that the other
// lacks, apart from the name of a body that the record gives. So "Bulletin of the Women's Bureau" finds
// "Bulletin (United States. Women's Bureau)", and "Circular", issued by that body, its "Circular (…)".
func (x *Index) similar(rec *marc.Record, s *heading.Statement) []tracing {
	var titles, responsible []string
	for _, p := range s.Levels() {
		titles, responsible = append(titles, p.Title), append(responsible, p.Responsibility)
	}
	title, named := wordsOf(strings.Join(titles, " ")), wordsOf(strings.Join(responsible, " "))
	bodies := wordsOf(strings.Join(slices.DeleteFunc(heading.Bodies(rec), func(b string) bool { return !isIssuer(b) }), " "))
	generic := s.IsGeneric()
	if generic && len(named) > 0 {
		bodies = nil // the statement says whose it is, and nothing else can outweigh that
	}
	given := slices.Concat(title, named, bodies, wordsOf(s.Letters()))
	within := func(words, pool []string) bool {
		return !slices.ContainsFunc(words, func(w string) bool { return !slices.Contains(pool, w) })
	}
	var forms []string
	for layer := x; layer != nil; layer = layer.base.Load() {
		forms = append(forms, layer.having(title, maskOf(given))...)
	}
	var found []tracing
	for _, kept := range slices.Compact(slices.Sorted(slices.Values(forms))) {
		own, context := wordsIn(kept)
		identity, _ := cutForm(kept)
		spoken := slices.DeleteFunc(slices.Clone(title), func(w string) bool { return !slices.Contains(own, w) })
		specific := len(context) > 0 || !heading.IsGeneric(strings.Join(own, " "))
		isNew := len(found) == 0 || found[len(found)-1].identity != identity
		// What the two titles share must be more than the body's name.
		if isNew && specific && within(own, given) && within(context, given) && within(title, slices.Concat(own, context, bodies)) && !within(spoken, bodies) {
			found = append(found, x.under(ofIdentity(identity))...)
		}
	}
	return sorted(found)
}

// Known is a heading that some records use.
type Known struct {
	heading.Heading
	Records int
}

// Complete returns up to limit headings with a tag whose normalized text starts with prefix, the commonest first.
func (x *Index) Complete(tag, prefix string, limit int) []Known {
	identities := map[string]bool{}
	for layer := x; layer != nil; layer = layer.base.Load() {
		layer.mu.RLock()
		for _, kept := range layer.table.forms.all {
			if !strings.HasPrefix(kept, tag) || !strings.HasPrefix(kept[3:], prefix) {
				continue
			} else if identity, _ := cutForm(kept); !strings.Contains(identity, between) {
				identities[identity] = true
			}
		}
		layer.mu.RUnlock()
	}
	var found counts
	for identity := range identities {
		records := 0
		x.each(ofIdentity(identity), func(_, _, _ string, n int) { records += n })
		found = append(found, count{identity, records})
	}
	slices.SortFunc(found, commonestFirst)
	var list []Known
	for _, c := range found[:min(limit, len(found))] {
		for _, t := range x.under(ofIdentity(c.text)) {
			list = append(list, Known{heading.Unpack(slices.MinFunc(t.forms, commonestFirst).text), t.n})
		}
	}
	return list
}
