// Command ruledocs writes docs/rules from the rules themselves. Run it at the top of the project.
package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"marcls/internal/explain"
	"marcls/internal/rules"
)

func main() {
	for name, text := range pages() {
		if err := os.WriteFile(filepath.Join("docs", "rules", name), []byte(text), 0o644); err != nil {
			fmt.Fprintln(os.Stderr, "ruledocs:", err)
			os.Exit(1)
		}
	}
}

const notice = "<!-- Written by `go run ./internal/tools/ruledocs`. Edit the rules, not this page. -->\n\n"

// pages returns the index, and a page for each family.
func pages() map[string]string {
	all := map[string]string{}
	index := notice + "# Rules\n\nAn error breaks the standard, and a warning current practice. [Settings](../settings.md) says how to change a level.\n"
	for _, family := range rules.Families() {
		named, _ := rules.Named(family)
		page := explain.Page{Markdown: true}
		index += "\n## " + family + "\n\n| Rule | Level | Finds |\n|---|---|---|\n"
		for _, r := range named {
			page.Rule(r)
			index += fmt.Sprintf("| [%s](%s.md#%[1]s) | %[3]s | %s |\n", r.Name, family, r.DefaultLevel(), strings.ReplaceAll(r.Summary, "$", `\$`))
		}
		all[family+".md"] = notice + "# The " + family + " rules\n\n" + page.String() + "\n"
	}
	all["README.md"] = index
	return all
}
