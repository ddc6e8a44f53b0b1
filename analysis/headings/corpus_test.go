package headings_test

import (
	"slices"
	"strings"
	"testing"

	"marcls/analysis"
	"marcls/internal/authority"
	"marcls/internal/format/notation"
	"marcls/internal/marc"
	"marcls/internal/tools/ruletest"
	"marcls/internal/tools/testkit"
	"marcls/internal/workspace/config"
)

// plant returns a record that has a field of an authority record as an added entry with a relator, or as a subdivided subject.
// It returns nil if the heading cannot stand there.
func plant(of *marc.Record, from *marc.Field, asSubject bool) *marc.Record {
	f, kind, fixed := marc.Field{Ind: [2]byte{from.Ind[0], ' '}}, from.Tag[1:], of.Control(8)
	f.Subs = slices.DeleteFunc(slices.Clone(from.Subs), func(s marc.Subfield) bool { return !marc.IsLower(s.Code) || s.Code == 'w' || s.Code == 'i' })
	if kind == "30" {
		f.Ind[0] = from.Ind[1]
	}
	switch source := of.First(40); {
	case len(fixed) != 40 || len(f.Subs) == 0 || f.Subs[0].Code != 'a' || !slices.Contains(authority.AccessTags, 600+from.Num%100):
		return nil
	case strings.Contains(from.Join("adgk"), "subg") || strings.Contains(from.Join("b"), "subb") || of.First(100, 110) != nil && of.First(100, 110).Find('e') >= 0:
		return nil // a tester has filled in every subfield
	case !asSubject && authority.MainField(of).Join("vxyz") != "":
		return nil
	case !asSubject && (fixed[14] != 'a' || kind > "30" && kind != "51"), asSubject && fixed[15] != 'a':
		return nil
	case !asSubject && kind == "51":
		kind, f.Ind[0] = "10", '1'
		fallthrough
	case !asSubject:
		f.SetTag("7" + kind)
		f.Add('4', "oth")
	case fixed[11] == 'z' && source != nil:
		f.SetTag("6" + kind)
		f.Ind[1] = '7'
		f.Add('2', source.Get('f'))
	default:
		f.SetTag("6" + kind)
		f.Ind[1] = '0' + fixed[11] - 'a'
		f.Add('v', "Zzz.")
	}
	return ruletest.Parse(ruletest.Clean + strings.TrimRight(string(notation.AppendMnemonic(nil, []marc.Field{f}, marc.UTF8, "\n")), "\n") + "\n")
}

func headingIn(rec *marc.Record) string {
	f := rec.Fields[len(rec.Fields)-1]
	text := f.Tag
	for _, s := range f.Subs {
		text += "$" + string(s.Code) + strings.TrimRight(marc.Composed(marc.Trim(s.Value)), ".")
	}
	return strings.Replace(text, ",$4", "$4", 1) // a variant's own closing mark stays
}

// No authorized form in real authority records is reported, and each variant of one heading alone is restored.
func TestRealAuthorities(t *testing.T) {
	for _, path := range testkit.Corpus(t, "authority/*", "../samples/authority/*authorities.xml.gz", "../samples/authority/*.mrc.gz", "../samples/authority/*.xml") {
		records := testkit.Records(t, testkit.Read(t, path))
		checker, _ := config.Default().Checker([]string{"headings"}, nil)
		pass := checker.With(authority.Of(records...), nil).NewPass()
		claims := map[string]int{}
		for _, rec := range records {
			own := map[string]bool{}
			for i := range rec.Fields {
				if f := &rec.Fields[i]; f.Num/100 == 1 || f.Num/100 == 4 {
					own[authority.Key(authority.HeadingOf(f).Subs)] = true
				}
			}
			for key := range own {
				claims[key]++
			}
		}
		authorized, restored := 0, 0
		for _, rec := range records {
			r := authority.Describe(rec)
			for _, asSubject := range []bool{false, true} {
				if r == nil || r.IsDeleted() || plant(rec, authority.MainField(rec), asSubject) == nil {
					continue
				}
				right := plant(rec, authority.MainField(rec), asSubject)
				if found := pass.Check(right); len(found) > 0 {
					t.Errorf("%s: %s", path, found[0].Message)
				}
				authorized++
				for i := range rec.Fields {
					if f := &rec.Fields[i]; f.Num/100 == 4 && claims[authority.Key(authority.HeadingOf(f).Subs)] == 1 {
						restored += restore(t, pass, plant(rec, f, asSubject), right)
					}
				}
			}
		}
		t.Logf("%s: %d authorized forms, %d variants restored", path, authorized, restored)
	}
}

func restore(t *testing.T, pass *analysis.Pass, planted, right *marc.Record) int {
	if planted == nil {
		return 0
	} else if got := headingIn(pass.Fix(planted, true).Record); got != headingIn(right) {
		t.Errorf("%s became %s, not %s", headingIn(planted), got, headingIn(right))
		return 0
	}
	return 1
}
