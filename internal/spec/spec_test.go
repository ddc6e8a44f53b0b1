package spec

import "testing"

func TestDefinitions(t *testing.T) {
	bib := Standard(Bibliographic)
	for name, ok := range map[string]bool{
		"490 $x repeats":                   bib.Field("490").Sub('x').Repeatable,
		"490 has $y and no $p":             bib.Field("490").Sub('y') != nil && bib.Field("490").Sub('p') == nil,
		"490 first indicator 1 is traced":  bib.Field("490").Ind[0].Value('1').Name == "Series traced",
		"440 is obsolete":                  bib.Field("440").Obsolete && bib.Field("440").Replacement == "490 and 830",
		"830 counts in its second":         bib.Field("830").Nonfiling == 2 && bib.Field("730").Nonfiling == 1,
		"856 $g is current":                !bib.Field("856").Sub('g').Obsolete,
		"260 first indicator 0 is old":     bib.Field("260").Ind[0].Value('0').Obsolete,
		"866 comes from holdings":          bib.Field("866").Sub('a') != nil,
		"590 is a live local field":        bib.Field("590").Local && !bib.Field("590").Obsolete,
		"an authority 400 is a reference":  !Standard(Authority).Field("400").Obsolete,
		"holdings 868 has no item codes":   Standard(Holdings).Field("868").Sub('b') == nil,
		"ai is Armenia, not an old code":   !CodeList("country").Get("ai").Obsolete,
		"an old language names its heir":   CodeList("language").Get("scr").Replacement == "hrv",
		"OCLC's encoding levels are known": bib.Layout("LDR", "", "").At(17).Code("I") != nil,
	} {
		if !ok {
			t.Error("not so: " + name)
		}
	}
}

func TestLayoutsHaveNoGaps(t *testing.T) {
	lengths := map[string]int{"LDR": 24, "006": 18, "008": 40}
	for _, kind := range Kinds {
		for _, tag := range []string{"LDR", "006", "007", "008"} {
			for _, l := range Standard(kind).Layouts(tag) {
				if kind == Bibliographic && tag != "LDR" && l.Material == "" {
					continue // only the shared positions
				}
				next := 0
				for _, p := range l.Positions {
					if p.Start != next {
						t.Errorf("%s %s %s: position %s follows %d", kind, tag, l.Material, p.Label(), next-1)
					}
					next = p.End
				}
				want := lengths[tag]
				if kind == Holdings && tag == "008" {
					want = 32
				}
				if want != 0 && next != want {
					t.Errorf("%s %s %s is %d long, want %d", kind, tag, l.Material, next, want)
				}
			}
		}
	}
}

func TestLayoutFollowsTheMaterial(t *testing.T) {
	bib := Standard(Bibliographic)
	for _, c := range []struct {
		tag, leader, value string
		at                 int
		want               string
	}{
		{"008", "00000nam", "", 18, "Illustrations"},
		{"008", "00000nas", "", 18, "Frequency"},
		{"008", "00000nem", "", 35, "Language"},
		{"006", "00000nam", "m", 9, "Type of computer file"},
		{"007", "00000nam", "v", 4, "Videorecording format"},
	} {
		if got := bib.Layout(c.tag, c.leader, c.value).At(c.at).Name; got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}
