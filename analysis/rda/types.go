package rda

import (
	"slices"
	"strconv"
	"strings"

	"marcls/analysis"
	"marcls/analysis/internal/table"
	"marcls/internal/marc"
	"marcls/internal/spec"
)

// contents gives, for each type of record, the content types that fit it. The first, before a space, is the usual one; a * follows it if it is too unsure to propose.
var contents = map[byte]string{'a': "txt tct sti tci cri crd crt crn", 't': "txt tct sti", 'c': "ntm tcm txt", 'd': "ntm tcm", 'e': "cri crd crm crt crn crf", 'f': "cri crt crf",
	'g': "* tdi tdm sti crm", 'i': "spw snd prm", 'j': "prm snd spw", 'k': "sti tci txt cri", 'r': "tdf tcf crf sti txt"}

// carriers gives the carrier type for the start of an 007.
var carriers = map[string]string{"cr": "cr", "co": "cd", "vd": "vd", "vf": "vf", "sd": "sd", "ss": "ss", "he": "he", "hd": "hd", "mr": "mr", "gs": "gs"}

// mediaOf gives the media type of a carrier. Film is projected.
func mediaOf(carrier string) string { return strings.ReplaceAll(carrier[:1], "m", "g") }

// codesOf returns the RDA codes in the fields with a tag, by their codes or else their terms. It reports false if one cannot be told.
func codesOf(p *analysis.Pass, tag int) (codes []string, sure bool) {
	for i := range p.Fields {
		f := &p.Fields[i]
		if f.Num != tag {
			continue
		}
		list, before := spec.CodeList(spec.RDAList(f.Tag)), len(codes)
		for j := range f.Subs {
			if s := &f.Subs[j]; s.Code == 'b' && list.Get(marc.Trim(s.Value)) != nil {
				codes = append(codes, marc.Trim(s.Value))
			} else if s.Code == 'a' && f.Find('b') < 0 && list.Named(marc.Trim(s.Value)) != nil {
				codes = append(codes, list.Named(marc.Trim(s.Value)).Code)
			}
		}
		if len(codes) == before {
			return nil, false
		}
	}
	isVague := func(code string) bool { return code[0] == 'z' || code[0] == 'x' }
	return codes, len(codes) > 0 && !slices.ContainsFunc(codes, isVague)
}

func typeField(p *analysis.Pass, tag, code string) []marc.Change {
	list := spec.RDAList(tag)
	return table.NewField(p, tag, "a"+spec.CodeList(list).Get(code).Name, "b"+code, "2"+list)
}

// carrierOf works out the carrier type from the 007, the extent and the 008, or gives "".
func carrierOf(p *analysis.Pass) string {
	physical, fixed := p.Control(7), p.Control(8)
	isPrint := p.LeaderAt(spec.RecordType) == 'a' && len(fixed) == spec.Length008 && spec.FormOfItem.In(fixed) == " "
	switch {
	case table.IsOnline(p):
		return "cr"
	case len(physical) > 1 && !isPrint:
		return carriers[physical[:2]]
	case isPrint && physical == "":
		return "nc"
	}
	return ""
}

// missingTypes adds those of the three fields that the record lacks and implies.
func missingTypes(p *analysis.Pass, _ *marc.Field) (changes []marc.Change) {
	content, _, _ := strings.Cut(contents[p.LeaderAt(spec.RecordType)], " ")
	carrier := carrierOf(p)
	if strings.HasPrefix(p.Control(7), "v") {
		content = "tdi"
	}
	if !table.IsInEnglish(p) || len(content) != 3 || carrier == "" {
		return nil
	}
	for i, code := range [...]string{content, mediaOf(carrier), carrier} {
		if p.First(336+i) == nil {
			changes = append(changes, typeField(p, strconv.Itoa(336+i), code)...)
		}
	}
	return changes
}

var typesMissing = table.Rule(&analysis.Rule{
	Name:    "rda-types-missing",
	Level:   analysis.Warning,
	Summary: "An RDA record has no content type (336) or no carrier type (338).",
	Doc:     "Both are core. The fix works out the 336, 337 and 338 from the leader, the 007 and the extent, where those allow it.",
	Source:  source,
	Example: analysis.Example{Bad: head, Good: head + types},
}, table.Field{Tags: "040", Mend: missingTypes, Says: "says RDA, but the record lacks a 336 (content type) or a 338 (carrier type).",
	When: func(p *analysis.Pass, f *marc.Field) bool {
		return f == p.First(40) && p.IsWhole() && table.IsRDA(p) && (p.First(336) == nil || p.First(338) == nil)
	},
	Remedy: table.Remedy{Title: "Add the 336, 337 and 338 that the record implies", Verify: "them against the item"}})

var typeSource = table.Rule(&analysis.Rule{
	Name:    "rda-type-source",
	Level:   analysis.Warning,
	Summary: "A 336, 337 or 338 does not name its vocabulary in $2.",
	Doc:     "A field that has a URI in `$0` is left, since that names it.",
	Source:  source,
	Example: analysis.Example{Bad: `=336  \\$atext$btxt`, Good: `=336  \\$atext$btxt$2rdacontent`},
}, table.Field{Tags: "336-338", Has: "ab", Lacks: "20", Says: "has no $2 to name its vocabulary.", Remedy: table.Remedy{Title: "Add RDA's $2", Verify: "that the term is RDA's"},
	Mend: func(_ *analysis.Pass, f *marc.Field) []marc.Change {
		mended := f.Clone()
		mended.Add('2', spec.RDAList(f.AsTag()))
		return []marc.Change{marc.Replace(mended)}
	}})

var typesDisagree = table.Rule(&analysis.Rule{
	Name:    "rda-types-disagree",
	Level:   analysis.Warning,
	Summary: "The content, media and carrier types disagree with one another, with the leader or with the extent.",
	Doc:     "Each carrier belongs to one media type. Some 336 fits the type of record; since the leader has fewer types to choose from, that is only noted. An online resource has that carrier.",
	Source:  source,
	Example: analysis.Example{Bad: strings.Replace(types, "unmediated$bn", "computer$bc", 1), Good: types},
},
	table.Field{Tags: "338", When: onFirst(lacksItsMedia), Says: "has a carrier that belongs to none of the media types in the 337."},
	table.Field{Tags: "338", When: onFirst(isNotOnline), Says: "does not say online resource, though the 300 does."},
	table.Field{Tags: "336", When: onFirst(fitsNoLeader), Says: "has no content type that fits the type of record in Leader/06.", Remedy: table.Remedy{Level: analysis.Info}})

// onFirst makes a test of the whole record speak once, at the first field of a tag.
func onFirst(test func(*analysis.Pass) bool) func(*analysis.Pass, *marc.Field) bool {
	return func(p *analysis.Pass, f *marc.Field) bool { return f == p.First(f.As) && test(p) }
}

func lacksItsMedia(p *analysis.Pass) bool {
	media, sureOfMedia := codesOf(p, 337)
	all, sure := codesOf(p, 338)
	return sure && sureOfMedia && slices.ContainsFunc(all, func(carrier string) bool { return !slices.Contains(media, mediaOf(carrier)) })
}

func isNotOnline(p *analysis.Pass) bool {
	if !table.IsOnline(p) {
		return false
	}
	all, sure := codesOf(p, 338)
	return sure && !slices.Contains(all, "cr")
}

func fitsNoLeader(p *analysis.Pass) bool {
	all, sure := codesOf(p, 336)
	fitting := contents[p.LeaderAt(spec.RecordType)]
	return sure && fitting != "" && !slices.ContainsFunc(all, func(code string) bool { return strings.Contains(fitting, code) })
}
