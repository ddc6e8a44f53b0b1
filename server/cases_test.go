package server_test

import (
	"slices"
	"strings"
	"testing"

	"marcls/internal/rules"
	"marcls/internal/tools/testkit"
)

func TestCases(t *testing.T) {
	for _, c := range testkit.Cases(t) {
		t.Run(c.Name, func(t *testing.T) {
			levels := object{}
			for _, family := range rules.Families() {
				if !slices.Contains(c.Select, family) {
					levels[family] = "off"
				}
			}
			if !slices.Contains(rules.Families(), c.Select[0]) {
				levels[c.Select[0]] = "warning"
			}
			e := start(t, object{"profile": c.Profile, "rules": levels, "authorities": strings.FieldsFunc(c.Authority, func(rune) bool { return false })}, nil)
			defer e.close()
			e.open(c.In)
			list, found, messages := e.diagnostics(), map[string]bool{}, ""
			for _, d := range list {
				found[d.Code] = found[d.Code] || d.Severity <= 2
				messages += d.Message + "\n"
			}
			c.Verify(t, found, messages)
			if c.Manual && !slices.ContainsFunc(list, func(d diagnostic) bool { return len(e.actions(d.Range.Start, "quickfix")) > 0 }) {
				t.Error("no fix is offered")
			}
			if c.Offers != nil {
				titles := []string{}
				for _, a := range e.actions(e.position(len(c.In)-1), "quickfix", "refactor") {
					if !strings.HasPrefix(a.Title, "Rewrite this record") && !strings.HasPrefix(a.Title, "Look up at") {
						titles = append(titles, a.Title)
					}
				}
				if !slices.Equal(titles, c.Offers) {
					t.Errorf("offered %q, want %q", titles, c.Offers)
				}
			}
			// With unsafe fixes the cataloger takes the first fix of the first diagnostic that has one, until none is left.
			for rounds := 0; c.Unsafe && !c.Manual && rounds < 20; rounds++ {
				var actions []codeAction
				for i := 0; i < len(list) && len(actions) == 0; i++ {
					if list[i].Severity < 4 {
						actions = e.actions(list[i].Range.Start, "quickfix")
					}
				}
				if len(actions) == 0 {
					break
				}
				e.apply(actions[0].Edit.edits())
				list = e.diagnostics()
			}
			for _, a := range e.actions(position{}, "source.fixAll") {
				e.apply(a.Edit.edits())
			}
			if e.text != c.Out {
				t.Errorf("got\n%swant\n%s", e.text, c.Out)
			}
		})
	}
}
