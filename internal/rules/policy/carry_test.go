package policy_test

import (
	"strings"
	"testing"
)

// A fix that copies a value and deletes its source is made whole or not at all, field by field.
func TestAFixLeavesNoValueBehind(t *testing.T) {
	const (
		head    = "=LDR  00000nam a2200000 i 4500\n=001  b1\n=245  00$aLakes.$n3\n"
		bare    = `=949  \\$i1` + "\n"
		twice   = `=949  \\$i2$i3$lmain` + "\n"
		regular = `=949  \\$i4$lmain` + "\n"
		items   = bare + twice + regular
	)
	for _, c := range []struct{ forbid, fix, want, says string }{
		{"949", `'add =952  \\$p{$i}$c{$l}', 'delete'`, bare + twice + `=952  \\$p4$cmain` + "\n", "because the record has no $l."},
		{"949", `'add =952  \\$p{$i}', 'delete'`, twice + `=952  \\$p1` + "\n" + `=952  \\$p4` + "\n", `because it would copy only the first $i, and lose another.`},
		{"949", `'add =952  \\$p{$i[0]}', 'delete'`, `=952  \\$p1` + "\n" + `=952  \\$p2` + "\n" + `=952  \\$p4` + "\n", ""},
		{"949$i", `'add =952  \\$p{$i}', 'delete'`, `=949  \\$lmain` + "\n" + `=949  \\$lmain` + "\n" + `=952  \\$p1` + "\n" + `=952  \\$p2` + "\n" + `=952  \\$p3` + "\n" + `=952  \\$p4` + "\n", ""},
		{"949", `'if 852: add $p "{$i}" to 852', 'delete'`, "", ""},
		{"949", `'add $p "{949$i}" to 852', 'delete'`, items, "because the record has no 852."},
		{"949", `'set 852$p to "{949$i}"', 'delete'`, items, "because the record has no 852$p."},
		{"949", `'suffix 500$a with "{949$i}"', 'delete'`, items, "because the record has no 500$a."},
		{"949", `'copy 949$z to 599', 'delete'`, items, "because the record has no 949$z."},
		{"949", `'add $p "{949$i}" to 001', 'delete'`, items, "because the 001 cannot have subfields."},
		{"949", `'delete', 'copy to 599'`, items, "what an earlier one has deleted."},
		{"001", `'add =035  \\$a({003}){001}', 'delete'`, items, "because the record has no 003."},
	} {
		settings := settingsWith(t, "forbid = '"+c.forbid+"'\nfix = ["+c.fix+"]")
		got, _, _ := run(head+items, "fix", "--config", settings, "--select", "p1", "-")
		again, _, _ := run(got, "fix", "--config", settings, "--select", "p1", "-")
		left, _, status := run(got, "check", "--config", settings, "--select", "p1", "-")
		if got != head+c.want || again != got || !strings.Contains(left, c.says) || c.says == "" && status != 0 {
			t.Errorf("%s gave\n%s%s", c.fix, got, left)
		}
	}
}

func TestAMovedFieldKeepsIts880(t *testing.T) {
	const linked = "=LDR  00000nam a2200000 i 4500\n=500  \\\\$6880-01$aOzera\n=880  \\\\$6500-01$aОзера\n"
	for fix, isMade := range map[string]bool{
		`'copy to 590', 'delete'`:              false,
		`'add =590  \\$a{$a}', 'delete'`:       false,
		`'add =591  \\$a{$a}', 'retag as 590'`: true,
	} {
		got, _, _ := run(linked, "fix", "--config", settingsWith(t, "forbid = '500'\nfix = ["+fix+"]"), "--select", "p1", "-")
		if !strings.Contains(got, "Озера") || (got != linked) != isMade {
			t.Errorf("%s gave\n%s", fix, got)
		}
	}
}
