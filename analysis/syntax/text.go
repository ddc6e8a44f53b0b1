package syntax

import (
	"marcls/analysis"
	"marcls/internal/marc"
)

var brokenField = &analysis.Rule{
	Name:    "broken-field",
	Level:   analysis.Error,
	Summary: "A field cannot be read: a bad tag, no indicators, no subfield code, or two fields on one line.",
	Doc:     "The field is left alone by other rules and their fixes until it is mended. The rest of the record is still checked.",
	Source:  sourceMARCMaker,
	Example: analysis.Example{Bad: `=500  \\Includes index.`, Good: `=500  \\$aIncludes index.`},
	Record:  faults(marc.BrokenField),
}

var fieldLayout = &analysis.Rule{
	Name:    "field-layout",
	Level:   analysis.Warning,
	Summary: "In mnemonic text, the tag and the indicators are not spaced rightly.",
	Doc:     "marcls can read the field, but MarcEdit goes by columns: two spaces after the tag, then two indicators. The fix is unsafe where an indicator is missing.",
	Source:  sourceMARCMaker,
	Example: analysis.Example{Bad: `=650 \0$aLakes.`, Good: `=650  \0$aLakes.`},
	Record:  faults(marc.FieldLayout),
}

var strayText = &analysis.Rule{
	Name:    "stray-text",
	Level:   analysis.Warning,
	Summary: "Text stands outside any field.",
	Doc:     "It may be a heading that came with a paste, or a field that has lost its tag. In text files, a line that starts with `#` is a comment.",
	Source:  sourceMARCMaker,
	Example: analysis.Example{
		Bad:  "Exported on Monday\n=LDR  00000nz  a2200000n  4500\n=008  260101n|\\aznaaaaan\\\\\\\\\\\\\\\\\\\\|a\\ana\\\\\\\\\\c\n=130  \\0$aLake notes",
		Good: "# Exported on Monday\n=LDR  00000nz  a2200000n  4500\n=008  260101n|\\aznaaaaan\\\\\\\\\\\\\\\\\\\\|a\\ana\\\\\\\\\\c\n=130  \\0$aLake notes",
	},
	Record: faults(marc.StrayText),
}

var missingLeader = &analysis.Rule{
	Name:    "missing-leader",
	Level:   analysis.Info,
	Summary: "A record has no leader.",
	Doc:     "It is checked as a fragment of a bibliographic record. In a file of whole records, the usual cause is a stray blank line. OCLC-style text often has no leader, and is not reported.",
	Source:  sourceStructure,
	Record: func(p *analysis.Pass) {
		if p.Leader != "" || len(p.Fields) == 0 || p.First(0) != nil || p.Loss() != nil {
			return
		}
		first := &p.Fields[0]
		if !p.Notation.IsText() {
			p.Report(first, first.TagSpan, "This record has no leader.")
		} else if p.Source[first.Span.Start] == '=' {
			p.Report(first, first.TagSpan, "This record has no leader. If it is the rest of the record above, delete the blank line between them.")
		}
	},
}
