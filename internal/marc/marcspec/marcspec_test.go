package marcspec_test

import (
	"archive/tar"
	"compress/gzip"
	"encoding/json"
	"errors"
	"path"
	"strings"
	"testing"

	"marcls/internal/marc"
	"marcls/internal/marc/marcspec"
	"marcls/internal/tools/testkit"
)

const record = `=LDR  00000nas a2200000 i 4500
=001  a1
=007  ta
=007  vd
=020  \\$a111$qLeeds$qpaperback$c{dollar}4
=020  \\$z222$qhardcover
=100  1\$6880-01$aDoe, Ann.
=245  10$aThe caf{acute}e /$cAnn Doe.
=650  \0$aLakes$xHistory$xSources.
=651  \7$aWales.$2fast
=880  1\$6100-01$aДоу
=880  10$6245-02$aКафе
`

func TestWhatIsSelected(t *testing.T) {
	rec := testkit.Records(t, record)[0]
	for line := range strings.Lines(`LDR/6-7 → as
LDR/06 → a
00. → a1|ta|vd
...$2 → fast
6XX$a → Lakes|Wales.
007[#] → vd
007[#-1]/0 → t|v
007[1-#] → vd
007[2] → 
007/1-# → a|d
007/5 → 
020[0] → \\$a111$qLeeds$qpaperback$c{dollar}4
020$c → $4
020$q[0] → Leeds|hardcover
020[0]$q[#] → paperback
020$c$a → 111|$4
245$a-c → The café /|Ann Doe.
245$a/#-2 → é /
65.^2 → 0|7
007^1 → 
650$a{^2=\0} → Lakes
65.$a{^1=\_}{^2!=\0} → Wales.
65.$a{$2!=\mesh} → Wales.
65.$a{!$2} → Lakes
020$q{$c} → Leeds|paperback
020$q{?020$z} → hardcover
020$c{$q=\paperback} → $4
020$c{$q!=\paperback} → 
020$c{=\\$4} → $4
020$z{020[0]$a} → 222
650$x{$x~\Hist} → History
650$x[0]{[1]~\Sou} → History
650$a{$z}$x{/0=\S} → Sources.
245$a{/#=\/} → The café /
245$a{~\he\scafé} → The café /
245$c{007/0=\a|007/0=\t} → Ann Doe.
001{LDR/7=\s}{LDR/6=\a} → a1
001{LDR/7=\s}{LDR/6=\t} → 
007[1]/1{/0=\v} → d
880$a{100$6~$6/3-5}{100$6~\880} → Доу
001{\xa1x~001} → a1
001{999!$a} → 
`) {
		text, want, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " → ")
		spec, err := marcspec.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		spec.Each(rec, marcspec.Nowhere, func(m marcspec.Match) bool { got = append(got, marc.Composed(m.Shown(rec))); return true })
		if strings.Join(got, "|") != want {
			t.Errorf("%s selects %q", text, got)
		}
	}
}

func TestAMistakeIsPointedAt(t *testing.T) {
	for _, marked := range []string{"«", "24«", "245«a", "245« $a", "245$«A", "245$a-«9", "245[2-«1]", "245[1«", "245^«3", "245/«", "245/1«^1", "245{$a«", "245{«}",
		"245{^2=«1}", `245{$a=\a« b}`, `245{$a=\a«?}`, "245^1{«/0}", "008/0{«^1}", "a«Bc", "245/«99999999999"} {
		_, err := marcspec.Parse(strings.Replace(marked, "«", "", 1))
		if mistake, ok := errors.AsType[*marcspec.Error](err); !ok || mistake.At != strings.Index(marked, "«") {
			t.Errorf("%s: %v", marked, err)
		}
	}
}

func TestTheSuiteOfMARCspec(t *testing.T) {
	unzipped, err := gzip.NewReader(strings.NewReader(testkit.Read(t, testkit.Corpus(t, "../samples/marcspec/*.tar.gz")[0])))
	if err != nil {
		t.Fatal(err)
	}
	files, tried := tar.NewReader(unzipped), 0
	for header, err := files.Next(); err == nil; header, err = files.Next() {
		var group struct {
			Tests []struct {
				Data  string
				Valid bool
			}
		}
		if name := path.Base(header.Name); !strings.HasPrefix(name, "wildCombination_") && !strings.HasSuffix(name, "FieldTag.json") { // the others are fragments
			continue
		} else if err := json.NewDecoder(files).Decode(&group); err != nil {
			t.Fatal(err)
		}
		for _, c := range group.Tests {
			if _, err := marcspec.Parse(c.Data); (err == nil) != c.Valid {
				t.Errorf("%s: %v", c.Data, err)
			}
			tried++
		}
	}
	if tried < 2870 {
		t.Errorf("only %d were tried", tried)
	}
}
