package config

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"marcls/analysis"
	"marcls/internal/marc"
	"marcls/internal/rules/habit"
	"marcls/internal/spec"
)

const starterHead = `# Settings for marcls. They count for the records in this folder and below it.
# A line that starts with # is a comment. Take the # away to put a setting in force.

# Series practice: "pcc", "conser", "lc" or "copy".
# profile = "pcc"

# Authority records, and other records whose series headings count as precedent.
# authorities = ['authorities.mrc']
# learn-from = ['catalog.mrc']

# The code page of files that are neither Unicode nor MARC-8.
%s

# The level of a rule or a family: "error", "warning", "info", "hint" or "off". marcls rules lists them.
# [rules]
# title-period = "off"
`

// Starter returns the text of a new settings file that declares some habits. encoding is the name of the library's code page, or "".
func Starter(habits habit.Tally, encoding string) string {
	line := `# input-encoding = "windows-1250"`
	if encoding != "" {
		line = fmt.Sprintf("input-encoding = %q", encoding)
	}
	text := fmt.Sprintf(starterHead, line)
	if len(habits) > 0 {
		text += "\n# MARC 21 does not define what follows, but it recurs throughout your records, and so is taken to be your own.\n" +
			"# Give each a name, which the editor will show. Delete any that is a mistake, and it is reported again.\n"
	}
	return text + Declarations(habits)
}

// Declarations returns the settings that define some elements, each with its count if it has one.
func Declarations(habits habit.Tally) (text string) {
	for elements := habits.Sorted(); len(elements) > 0; {
		n := slices.IndexFunc(elements, func(e analysis.Element) bool { return e.Tag != elements[0].Tag })
		if n < 0 {
			n = len(elements)
		}
		text, elements = text+declareField(elements[:n], habits), elements[n:]
	}
	return text
}

// declareField writes the elements of one tag. One table serves all the formats that they are in.
func declareField(elements []analysis.Element, habits habit.Tally) string {
	tag := elements[0].Tag
	var formats []string
	var codes []byte
	records := map[byte]int{}
	for _, e := range elements {
		formats, codes = append(formats, `"`+e.Kind.String()+`"`), append(codes, e.Code)
		records[e.Code] += habits[e].Records
	}
	slices.Sort(formats)
	counted := func(code byte) string {
		if records[code] == 0 {
			return "\n"
		}
		return fmt.Sprintf("  # in %d records\n", records[code])
	}
	lines := ""
	if formats = slices.Compact(formats); len(formats) > 1 {
		lines = "format = [" + strings.Join(formats, ", ") + "]\n"
	} else if elements[0].Kind != spec.Bibliographic {
		lines = "format = " + formats[0] + "\n"
	}
	if codes = slices.Compact(codes); codes[0] == 0 && len(codes) == 1 {
		lines += `name = "Local field"` + counted(0)
	}
	text := ""
	if lines != "" {
		text = "\n[fields." + tag + "]\n" + lines
	}
	for _, code := range codes {
		if code != 0 {
			text += subfieldTable(tag, code) + counted(code)
		}
	}
	return text
}

// subfieldTable gives each subfield a table of its own, since one more of those can always follow.
func subfieldTable(tag string, code byte) string {
	key := string(code)
	if !marc.IsLetter(code) && !marc.IsDigit(code) {
		key = fmt.Sprintf("%q", key)
	}
	return "\n[fields." + tag + ".subfields." + key + "]\n" + `name = "Local subfield"`
}

// Declare adds one element to a settings file, which it makes if need be. All that the file had stays as it is.
func Declare(path string, e analysis.Element) error {
	return appendTo(path, func() (old, more string, err error) {
		one := habit.Tally{e: {}}
		if old, err = readText(path); errors.Is(err, fs.ErrNotExist) {
			old, more = "", fmt.Sprintf(starterHead, `# input-encoding = "windows-1250"`)
		} else if err != nil {
			return "", "", err
		}
		before, after := Default(), Default()
		if err := before.Parse(old, filepath.Dir(path)); err != nil {
			return "", "", fmt.Errorf("%s:%w", path, err)
		} else if before.defines(e) {
			return old, "", nil
		}
		if kinds := before.kindsOf(e.Tag); len(kinds) == 0 {
			more += Declarations(one)
		} else if slices.Contains(kinds, e.Kind) && e.Code != 0 {
			more += subfieldTable(e.Tag, e.Code) + "\n"
		}
		if err := after.Parse(old+"\n"+more, filepath.Dir(path)); err != nil || !after.defines(e) {
			return "", "", fmt.Errorf("%s has a definition of %s already, which marcls cannot add to; add %s (%s format) there yourself", path, e.Tag, e, e.Kind)
		}
		return old, more, nil
	})
}

// kindsOf returns the formats in which the settings define a tag.
func (c *Config) kindsOf(tag string) []spec.Kind {
	return slices.DeleteFunc(slices.Clone(spec.Kinds), func(k spec.Kind) bool { return !c.defines(analysis.Element{Kind: k, Tag: tag}) })
}

func (c *Config) defines(e analysis.Element) bool {
	return slices.ContainsFunc(c.fields[e.Kind], func(f *spec.Field) bool { return f.Tag == e.Tag && (e.Code == 0 || f.Sub(e.Code) != nil) })
}
