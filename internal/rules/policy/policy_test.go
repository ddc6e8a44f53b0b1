package policy_test

import (
	"io"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"marcls/internal/cli"
	"marcls/internal/marc"
	"marcls/internal/tools/testkit"
	"marcls/internal/workspace/config"
)

func run(stdin string, args ...string) (out, said string, status int) {
	var stdout, stderr strings.Builder
	status = cli.Main(args, strings.NewReader(stdin), &stdout, &stderr)
	return stdout.String(), stderr.String(), status
}

func convert(text, to string) (string, bool) {
	var out strings.Builder
	status := cli.Main([]string{"convert", "--to", to, "-"}, strings.NewReader(text), &out, io.Discard)
	return out.String(), status == 0
}

func whole(example string) string {
	if example = strings.TrimSpace(example) + "\n"; !strings.Contains(example, "=LDR") {
		return "=LDR  00000nam a2200000 i 4500\n" + example
	}
	return example
}

// Each policy passes its examples. Its fix gives the same fields in every format, and a second run changes nothing.
func TestPoliciesAndEdits(t *testing.T) {
	texts := regexp.MustCompile("(?s)```toml\n(.*?)```").FindAllStringSubmatch(testkit.Read(t, filepath.Join(testkit.Root(), "docs", "policies.md")), -1)
	shipped, _ := filepath.Glob(filepath.Join(testkit.Root(), "docs", "policies", "*.toml"))
	for _, path := range append(shipped, "testdata/policies.toml", "testdata/edits.toml") {
		for text := range strings.SplitSeq(testkit.Read(t, path), "# ---\n") {
			texts = append(texts, []string{path, text})
		}
	}
	for _, text := range texts {
		dir, c := t.TempDir(), config.Default()
		path, settings := testkit.Write(t, dir, "p.toml", text[1]), testkit.Write(t, dir, "s.toml", "policies = ['p.toml']")
		if out, said, status := run("", "policies", path); status != 0 || c.LoadPolicies(path) != nil {
			t.Error(out, said)
		}
		for _, p := range c.Policies {
			for _, to := range []string{"mrk", "oclc", "connexion", "mrc", "xml", "json"} {
				bad, ok := convert(whole(p.Bad), to)
				if !ok || p.Fixed == "" {
					continue
				}
				args := []string{"fix", "--config", settings, "--select", p.Name, "-"}
				got, said, _ := run(bad, args...)
				fields := func(text string) string {
					return strings.SplitN(testkit.Fields(testkit.Records(t, text)[0]), "\n", 2)[1]
				}
				if again, _, _ := run(got, args...); fields(got) != fields(whole(p.Fixed)) || got == bad || again != got {
					t.Errorf("%s in %s: %s\n%s", p.Name, to, said, got)
				}
			}
		}
	}
}

func settingsWith(t *testing.T, policies ...string) string {
	text := "# Ours\n"
	for i, lines := range policies {
		text += "[[policy]]\nname = 'p" + string(rune('1'+i)) + "'\nmessage = 'No.'\n" + lines + "\n"
	}
	return testkit.Write(t, t.TempDir(), "s.toml", text)
}

func TestAMistakeIsNamedWithItsLine(t *testing.T) {
	for lines, want := range map[string]string{
		`require = 'every 856$u strats with "x"'`:                    `:9: policy p2: require: unknown word "strats with"; did you mean "starts with"?`,
		"forbid = '9XX'\nfix = '''\nsort\n\ndelte 9XX'''":            `:13: policy p2: fix: unknown word "delte"; did you mean "delete"?`,
		"require = [\n'245',\n'evry 650 has $a']":                    `:11: policy p2: require: unknown word "evry"; did you mean "every"?`,
		`requires = '245'`:                                           `:9: policy p2: requires: unknown setting "requires"; did you mean "require"?`,
		"forbid = '9XX'\nlevel = 'eror'":                             `:10: policy p2: level: unknown value "eror"; did you mean "error"?`,
		`fix = 'delete 9XX'`:                                         `:6: policy p2: require: a policy needs require or forbid`,
		`require = '856$u starts with "x"'`:                          `begin with "every" or with "some"`,
		`require = '506, 538'`:                                       `join the tags`,
		`require = '245 and 260 or 264'`:                             `both "and" and "or"`,
		`forbid = '245 and 260'`:                                     `could mean each or both`,
		`forbid = 'no 245'`:                                          `say this with require`,
		`forbid = '24$a'`:                                            `a tag is three digits`,
		`forbid = '245a'`:                                            `245a is no tag or subfield`,
		`forbid = '$a'`:                                              `$a needs a tag`,
		`forbid = '245$a is lakes'`:                                  `expected text in quotation marks, as in "lakes"`,
		`forbid = '245$a is "lakes'`:                                 `is not closed`,
		`forbid = '245$a matches "("'`:                               `not a regular expression`,
		`forbid = '650 where 245$a'`:                                 `with no tag`,
		`require = '=506  $aFor members.'`:                           `two indicators`,
		`require = '=035  \\$a{001'`:                                 `:9: policy p2: require: {001 is not a value`,
		`require = '=035  \\$a{035a}'`:                               `{035a} is not a value`,
		`require = '001 is "{title}"'`:                               `{title} is not a value`,
		`require = '001 is "{0}"'`:                                   `{0} is not a value`,
		`require = '=035  \\$a{1}'`:                                  `only replace pattern`,
		"forbid = '500'\nfix = 'replace \"a\" with \"{1}\"'":         `only replace pattern`,
		"require = '=506  1?$a*'\nfix = 'add'":                       `add by itself`,
		"forbid = '500'\nfix = 'remove 500'":                         `use delete`,
		"forbid = '500'\nfix = 'delete 008/23'":                      `use set`,
		"forbid = '500'\nfix = 'if 245 delete'":                      `a colon`,
		"forbid = '500'\nfix = 'replace pattern \"a\" with \"{1}\"'": `only 0 parts`,
		`require = "008/23 is "o""`:                                  `:9: `,
	} {
		if _, said, status := run("=001  a\n", "check", "--config", settingsWith(t, "forbid = '029'", lines), "-"); status != 2 || !strings.Contains(said, want) {
			t.Errorf("%s\ngave %d: %s", lines, status, said)
		}
	}
	dir := t.TempDir()
	shared := testkit.Write(t, dir, "shared.toml", "version = 1\n[[policy]]\nname = 'obsolete-440'\nmessage = 'No.'\nforbid = '440'\n")
	if _, said, _ := run("", "policies", "--config", testkit.Write(t, dir, "s.toml", "policies = ['shared.toml']")); !strings.HasPrefix(said, "marcls: "+shared+":3: policy obsolete-440: name:") {
		t.Error(said)
	} else if _, said, _ := run("", "policies", testkit.Write(t, dir, "later.toml", "version = 2\nnew = 1\n")); !strings.Contains(said, "needs a later marcls") {
		t.Error(said)
	}
	for version, want := range map[string]string{"1": "1 policy", "2": ".toml:1: version: this marcls knows only version 1"} {
		settings := testkit.Write(t, dir, "own.toml", "version = "+version+"\n[[policy]]\nname = 'no-440'\nmessage = 'No.'\nforbid = '440'\n")
		if out, said, _ := run("", "policies", "--config", settings); !strings.Contains(out+said, want) {
			t.Error(out, said)
		}
	}
}

const book = "=LDR  00000nam a2200000 a 4500\n=001  b1\n=245  00$aLakes.\n=949  \\\\$aOne\n=949  \\\\$aTwo\n"

func TestFixesThatFailOrFightAreRefused(t *testing.T) {
	const dropped = "forbid = '949'\nfix = 'delete'"
	for _, c := range []struct {
		policies []string
		says     string
	}{
		{[]string{dropped, "require = '506'\nfix = 'add =500  \\\\$aNote.'"}, "The fix of the policy p2 is refused, because the record would still break that policy (506)."},
		{[]string{dropped, "require = '=500  \\\\$aNote.'\nfix = 'add'", "forbid = '5XX'\nfix = 'delete'"}, "The fixes of p2 and p3 are refused, because they undo each other."},
		{[]string{dropped, `require = '001 ends with "x"'` + "\nfix = 'suffix with \"x\"'", `require = '001 ends with "y"'` + "\nfix = 'suffix with \"y\"'"}, "p2 and p3 are refused"},
		{[]string{dropped, `forbid = '245$a ends with "."'` + "\nfix = 'remove suffix \".\"'"}, "p2 and title-period are refused"},
		{[]string{dropped, `require = 'LDR/05 is "dd"'` + "\nfix = 'set to \"dd\"'"}, `"dd" is not as long as the "n"`},
	} {
		got, said, status := run(book, "fix", "--config", settingsWith(t, c.policies...), "-")
		if status != 2 || !strings.Contains(said, c.says) || got != book[:strings.Index(book, "=949")] {
			t.Errorf("%d: %s%s", status, said, got)
		}
	}
	if out, _, _ := run(book, "check", "--config", settingsWith(t, "require = '=035  \\\\$a({003}){001}'\nfix = 'add'"), "-"); !strings.Contains(out, "There is no fix, because the record has no 003.") {
		t.Error(out)
	}
}

func TestExamplesThatFail(t *testing.T) {
	for lines, want := range map[string]string{
		"bad = '=245  00$aA.'":                "bad is not reported",
		"good = '=949  \\\\$aA'":              "good is reported: No.",
		"bad = '=949  \\\\$aA'\nfix = 'sort'": "bad is not mended",
		"bad = '=949  \\\\$aA'\nfix = 'retag as 599'\nfixed = '=590  \\\\$aA'": "does not become fixed",
		"bad = '=949  \\\\$aA'\nfix = 'retag as 598'":                          "p1 and p2 are refused",
	} {
		if out, _, status := run("", "policies", "--config", settingsWith(t, "forbid = '598'\nfix = 'retag as 949'", "forbid = '949'\n"+lines)); status != 1 || !strings.Contains(out, want) {
			t.Errorf("%d: %s", status, out)
		}
	}
}

func TestAPolicyIsARuleLikeAnyOther(t *testing.T) {
	settings := settingsWith(t, "forbid = '949'\nfix = 'delete'\nlevel = 'error'", "require = '506'\nfix = 'add =506  1\\$aNo.'\nsafe = false", "forbid = '245'\nlevel = 'off'")
	for command, want := range map[string]string{
		"check":                "-:4:2: record 1 (b1): error: No. [p1]",
		"check --format json":  `"rule":"p2"`,
		"check --format csv":   ",p1,error,No.,Follow the policy p1: delete,true,",
		"check --format sarif": `{"id":"p1"`,
		"check --format html":  "p2",
		"check --select p3":    "[p3]",
		"fix --diff":           "-=949  \\\\$aTwo",
		"fix --unsafe":         "=506  1\\$aNo.",
		"fix --ignore policy":  book,
	} {
		if out, _, _ := run(book, append(strings.Fields(command), "--config", settings, "-")...); !strings.Contains(out, want) || strings.Contains(out, "[p3]") != strings.Contains(command, "p3") {
			t.Errorf("%s: %s", command, out)
		}
	}
	rules, _, _ := run("", "rules", "--config", settings)
	if page, _, _ := run("", "explain", "--config", settings, "p1"); !strings.Contains(page, "Forbidden:\n    949") || !strings.Contains(rules, "policy\n  p1") {
		t.Error(page, rules)
	}
	run(strings.Replace(book, "=949  \\\\$aTwo\n", "", 1), "check", "--accept", "--select", "p1", "--config", settings, "-")
	if got, _, _ := run(book, "fix", "--config", settings, "-"); !strings.HasSuffix(got, "=245  00$aLakes.\n=949  \\\\$aOne\n") {
		t.Errorf("the accepted field did not stay, or the other did: %s", got)
	}
}

// On real records, the shipped policies and a sort are all mended at once, in every format, and lose no other field.
func TestRealRecords(t *testing.T) {
	settings := testkit.Write(t, t.TempDir(), "s.toml", "policies = ['"+filepath.Join(testkit.Root(), "docs", "policies", "vendor-ebooks.toml")+"']\n"+
		"[[policy]]\nname = 'order'\nmessage = 'No.'\nrequire = 'fields are sorted'\nfix = 'sort'\n")
	mayChange := regexp.MustCompile(`^(LDR|9\d\d|029|891|856|880|6..*‡2(bisacsh|bic|thema))`)
	for _, path := range testkit.Corpus(t, "world/*", "mrk/*.mrk", "dialects/*/*") {
		args := []string{"fix", "--config", settings, "--select", "policy"}
		got, said, status := run("", append(args, path)...)
		if status != 0 {
			if _, _, own := run("", "fix", "--select", "obsolete-440", path); own == 0 {
				t.Errorf("%s: %s", path, said)
			}
			continue
		} else if again, _, _ := run(got, append(args, "-")...); again != got {
			t.Errorf("%s: a second run changes it", path)
		}
		before, after := testkit.Records(t, testkit.Read(t, path)), testkit.Records(t, got)
		for i := range before {
			fields := testkit.Fields(after[i])
			for _, f := range before[i].Fields {
				line := testkit.Fields(&marc.Record{Fields: []marc.Field{f}})
				if !strings.Contains(fields, line) && !mayChange.MatchString(line) {
					t.Errorf("%s: record %d has lost %s", path, i+1, line)
				}
			}
		}
	}
}

// Any run of fields can be deleted, and others put in their place, in every form, with a last line end or without.
func TestRunsOfFieldsInEveryForm(t *testing.T) {
	for name, content := range testkit.Forms(t) {
		for _, tags := range []string{"0XX where $a", "1XX, 2XX", "4XX, 50X, 6XX, 7XX, 8XX, 9XX"} {
			for _, fix := range []string{"'delete'", `['add =590  \\$aA {dollar}', 'add =591  \\$aB', 'delete']`} {
				settings := settingsWith(t, "forbid = '"+tags+"'\nfix = "+fix)
				for _, text := range []string{content, strings.TrimRight(content, "\r\n")} {
					got, said, status := run(text, "fix", "--config", settings, "--select", "p1", "-")
					if _, _, left := run(got, "check", "--config", settings, "--select", "p1", "-"); status != 0 || left != 0 || len(testkit.Records(t, got)) != 2 {
						t.Errorf("%s, %s, %s: %s", name, tags, fix, said)
					}
				}
			}
		}
	}
}
