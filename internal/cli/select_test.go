package cli

import (
	"strings"
	"testing"

	"marcls/internal/tools/testkit"
)

const toSelect = "=001  a\n=500  \\\\$a=1+1\x1b[2J\n=650  \\0$aLakes.\n=650  \\0$aMoors.\n\n=001  b\n\n=001  c\n=650  \\0$aLakes.\n"

func TestSelectValues(t *testing.T) {
	for command, want := range map[string]string{
		"650$a":                          "Lakes.\nMoors.\nLakes.\n",
		"500$a":                          "=1+1␛[2J\n",
		"--count 650$a":                  "         2  Lakes.\n         1  Moors.\n",
		"--count --format json 650[1]$a": `{"count":1,"spec":"650[1]$a","value":"Moors."}` + "\n",
		"--format csv 650$a 500$a":       "\ufefffile,record,id,650$a,500$a\r\n'-,1,a,Lakes. | Moors.,'=1+1␛[2J\r\n'-,2,b,,\r\n'-,3,c,Lakes.,\r\n",
		"--format json --where 650[1] -s 650$a -s 020": `{"file":"-","id":"a","record":1,"values":{"020":[],"650$a":["Lakes.","Moors."]}}` + "\n",
		"--invert 650":          "=001  b\n\n",
		"--records --where 500": toSelect[:strings.Index(toSelect, "=001  b")],
		"--to oclc 001{=\\c}":   "001 c\n650 #0 $a Lakes.\n\n",
	} {
		if r := run(toSelect, append(strings.Fields("select "+command), "-")...).expect(t, 0); r.out != want {
			t.Errorf("%s gave %q", command, r.out)
		}
	}
	run(toSelect, "select", "650$a{^2=0}", "-").expect(t, 2, "character 10", "\n    650$a{^2=0}\n             ^\n")
	run(toSelect, "select", "001", "650$A", "-").expect(t, 2, "650$A\n        ^")
	run(toSelect, "select", "001", "nothing.mrc", "-").expect(t, 2, "nothing.mrc: there is no such file")
	run(toSelect, "select", "001").expect(t, 2, "then a file")
}

// In every form, the records that match and the others are sound files, whose records are the original's byte for byte.
func TestSelectRecords(t *testing.T) {
	for name, content := range testkit.Forms(t) {
		records := testkit.Records(t, content)
		for i, flag := range []string{"--records", "--invert"} {
			got := testkit.Records(t, run(content, "select", flag, "245$a{=\\"+strings.ReplaceAll(records[0].First(245).Get('a'), " ", `\s`)+"}", "-").expect(t, 0, "Selected 1 of 2").out)
			if len(got) != 1 || got[0].Source != records[i].Source {
				t.Errorf("%s: %s gave %d records", name, flag, len(got))
			}
		}
		if out := run(content, "select", "--records", "999", "-").out; run(out, "check", "--select", "syntax", "-").status > 1 && !strings.Contains(out, "<") {
			t.Errorf("%s: no match gave %q", name, out)
		}
	}
}
