package explain

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"marcls/analysis"
	"marcls/internal/format/mnemonic"
	"marcls/internal/marc"
	"marcls/internal/rules"
	"marcls/internal/spec"
)

// Rule writes a rule's page.
func (p *Page) Rule(r *analysis.Rule) {
	if p.Markdown {
		p.block("## " + r.Name)
	} else {
		p.block(r.Name)
	}
	p.para(p.text(r.Summary), " ", fmt.Sprintf("Family: %s. Default level: %s.", r.Family, r.DefaultLevel()))
	p.block(r.Doc)
	for _, part := range [...][2]string{{"With these settings:", r.Example.Settings}, {"Given these other records:", r.Example.Context}, {"Reported:", r.Example.Bad}, {"Right:", r.Example.Good}} {
		if part[1] != "" {
			p.block(part[0])
			p.example(strings.TrimRight(part[1], "\n"))
		}
	}
	if r.Practice {
		p.para("This is LC and PCC practice, and is not asked of a record whose 040 declares other conventions.")
	}
	p.para("Source: ", p.text(r.Source), ".")
}

const elementName = `^(?i)=?([0-9a-z]{3}|leader)(?:\s*\$(.)|/(\d\d)(?:-\d\d)?|[ /]?ind([12]))?$`

// Topic writes about what a user names: a rule, a family, a tag, "490$3", "490/ind1", "008/23" or "{acute}".
func (p *Page) Topic(name string, defs *spec.Format, all []*analysis.Rule) error {
	if m, n := mnemonic.At(name); n > 0 {
		p.Mnemonic(m)
		return nil
	}
	parts := regexp.MustCompile(elementName).FindStringSubmatch(name)
	if named, err := rules.NamedIn(all, name); parts == nil || err == nil {
		for _, r := range named {
			p.Rule(r)
		}
		return err
	}
	tag := strings.NewReplacer("LEADER", marc.LeaderTag, "000", marc.LeaderTag).Replace(strings.ToUpper(parts[1]))
	def := cmp.Or(defs.Field(tag), defs.Field(parts[1]))
	switch {
	case def == nil && spec.IsLocalTag(tag):
		return fmt.Errorf("%s is a local field, which you can define in .marcls.toml", tag)
	case def == nil:
		return fmt.Errorf("%s is not a field of the MARC 21 %s format; --type chooses another format", tag, defs.Kind)
	case parts[2] != "":
		if def.Sub(parts[2][0]) == nil {
			return fmt.Errorf("%s has no subfield $%s; marcls explain %[1]s lists those that it has", tag, parts[2])
		}
		p.Subfield(def, parts[2][0])
		p.notes(defs, def)
	case parts[4] != "":
		p.Indicator(def, int(parts[4][0]-'1'), 0)
		p.notes(defs, def)
	case parts[3] != "":
		at, _ := strconv.Atoi(parts[3])
		return p.positionTopic(defs, tag, at)
	default:
		p.fieldHead(def)
		for _, layout := range defs.Layouts(tag) {
			p.Layout(layout)
		}
		p.fieldBody(defs, def, nil)
	}
	return nil
}

func (p *Page) positionTopic(defs *spec.Format, tag string, at int) error {
	var seen []*spec.Position
	for _, layout := range defs.Layouts(tag) {
		if pos := layout.At(at); pos != nil && !slices.Contains(seen, pos) {
			seen = append(seen, pos)
			p.Position(defs, layout, pos, "", "")
		}
	}
	if seen == nil {
		return fmt.Errorf("%s has no position %02d", tag, at)
	}
	return nil
}
