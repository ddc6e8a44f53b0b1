// Command specgen turns one of the Library of Congress's MARC 21 field lists,
// saved as plain text, into a definitions table for internal/spec.
//
//	go run ./internal/tools/specgen FIELD-LIST.txt > internal/spec/data/bibliographic.def
package main

import (
	"fmt"
	"os"
	"regexp"
	"strings"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: specgen FIELD-LIST.txt")
		os.Exit(2)
	}
	list, err := os.ReadFile(os.Args[1])
	if err != nil {
		fmt.Fprintln(os.Stderr, "specgen:", err)
		os.Exit(2)
	}
	fmt.Print(convert(string(list)))
}

var (
	fieldLine     = regexp.MustCompile(`^ {0,3}(\d{3}) - (.*)`)
	layoutLine    = regexp.MustCompile(`^ +(00[678])--(.*)`)
	positionLine  = regexp.MustCompile(`^ {1,7}(\d\d(?:-\d\d)?) - (.*)`)
	indicatorLine = regexp.MustCompile(`^ +(First|Second) - (.*)`)
	subfieldLine  = regexp.MustCompile(`^ +\$([a-z0-9](?:-[a-z0-9])?) (?:- )?(.*)`)
	valueLine     = regexp.MustCompile(`^ {7,}(\d+-\d+|[a-z0-9#|]{1,4}|---|\[yymm\])(?: - | -|- | +)(.*)`)
	markers       = regexp.MustCompile(`\(N?R\)|\[[^\]]*\]|\((?:(?:BK|AM|CF|MP|MU|VM|SE|MX),? ?)+\)`)
	acronyms      = regexp.MustCompile(`\b(lc|issn|coden|gpo|marc|aacr)\b`)
	properNames   = strings.NewReplacer("--", " - ", "library of congress", "Library of Congress", "canada", "Canada",
		"dewey", "Dewey", "national library of medicine", "National Library of Medicine",
		"national agricultural library", "National Agricultural Library", "general information", "")
)

// section says which kind of line the indented values below belong to.
type section int

const (
	skipping section = iota
	positions
	indicators
	subfields
)

type converter struct {
	out      strings.Builder
	tag      string
	section  section
	obsolete bool // the indicator or position being read is obsolete as a whole
}

func convert(list string) string {
	var c converter
	c.out.WriteString("# Written by internal/tools/specgen from the Library of Congress's MARC 21 field list.\n" +
		"# Corrections belong in the amendments file, where an update does not overwrite them.\n")
	for line := range strings.Lines(list) {
		c.line(strings.TrimRight(line, " \r\n"))
	}
	return c.out.String()
}

func (c *converter) printf(format string, args ...any) { fmt.Fprintf(&c.out, format+"\n", args...) }

func (c *converter) line(line string) {
	trimmed := strings.TrimSpace(line)
	if m := fieldLine.FindStringSubmatch(line); m != nil {
		c.field(m[1], m[2])
	} else if m := layoutLine.FindStringSubmatch(line); m != nil {
		c.layout(m[1], m[2])
	} else if trimmed == "LEADER" {
		c.printf("\nfield LDR NR Leader\n\nlayout LDR")
		c.section = positions
	} else if trimmed == "DIRECTORY" || strings.HasSuffix(trimmed, "--GENERAL INFORMATION") {
		c.tag, c.section = "", skipping // a preamble to several fields, which repeat what it says
	} else if strings.EqualFold(trimmed, "Character positions") && c.tag == "008" && c.section == skipping {
		c.layout("008", "ALL MATERIALS")
	} else if m := positionLine.FindStringSubmatch(line); m != nil && c.section == positions {
		c.obsolete = isObsolete(m[2])
		c.printf("  at %s %s", m[1], label(m[2], false))
	} else if m := indicatorLine.FindStringSubmatch(line); m != nil && c.tag != "" {
		c.section, c.obsolete = indicators, isObsolete(m[2])
		c.printf("  %s %s", map[string]string{"First": "ind1", "Second": "ind2"}[m[1]], label(m[2], false))
	} else if m := subfieldLine.FindStringSubmatch(line); m != nil && c.tag != "" {
		c.section = subfields
		c.printf("  $%s %s %s", m[1], repeatability(m[2]), label(m[2], false))
	} else if m := valueLine.FindStringSubmatch(line); m != nil && (c.section == positions || c.section == indicators) {
		c.printf("    %s %s", m[1], label(m[2], c.obsolete))
	}
}

func (c *converter) field(tag, text string) {
	c.tag, c.section = tag, skipping
	if strings.Contains(text, "[DELETED]") {
		return
	}
	name := label(text, false)
	name = properNames.Replace(acronyms.ReplaceAllStringFunc(strings.ToLower(name), strings.ToUpper))
	name = strings.ToUpper(name[:1]) + strings.TrimRight(name[1:], " -")
	c.printf("\nfield %s %s %s", tag, repeatability(text), name)
}

func (c *converter) layout(tag, material string) {
	switch {
	case tag == "006": // its positions are those of 008/18-34
		c.section = skipping
		return
	case material == "ALL MATERIALS":
		c.printf("\nlayout %s", tag)
	default:
		c.printf("\nlayout %s %s", tag, strings.ToLower(material))
	}
	c.section = positions
}

func isObsolete(text string) bool {
	return strings.Contains(text, "[OBSOLETE]") || strings.Contains(text, "[   ]")
}

// repeatability is lenient where the list is silent.
func repeatability(text string) string {
	if strings.Contains(text, "(NR)") {
		return "NR"
	}
	return "R"
}

func label(text string, obsolete bool) string {
	name := strings.Join(strings.Fields(markers.ReplaceAllString(text, "")), " ")
	name = strings.TrimSuffix(name, " -")
	if obsolete || isObsolete(text) {
		name += " [obsolete]"
	}
	return name
}
