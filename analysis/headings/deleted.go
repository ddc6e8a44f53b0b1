package headings

import (
	"strings"

	"marcls/analysis"
	"marcls/internal/authority"
)

var headingDeleted = &analysis.Rule{
	Name:    "heading-deleted",
	Level:   analysis.Warning,
	Summary: "The authority record of a heading has been deleted, or split.",
	Doc: "Its successors are the records that its 682 names, that have its LCCN in 010 `$z`, or that have the heading as a 4XX. A batch run makes the fix " +
		"only if there is just one. A record that was deleted only because its subdivision is free-floating is not reported.",
	Source: "MARC 21 Authority, Leader/05 and field 682",
	Example: analysis.Example{
		Bad:  `=650  \0$aMere boats$zEngland.`,
		Good: `=650  \0$aLake boats$zEngland.`,
		Context: "=LDR  00000dz  a2200000n  4500\n" + topicFixed + `=010  \\$ash2099000001` + "\n" + `=150  \\$aMere boats` + "\n" + `=682  \\$iReplaced by$aLake boats$0(DLC)sh2099000002` +
			"\n\n" + nameLeader + topicFixed + `=010  \\$ash2099000002` + "\n" + `=150  \\$aLake boats`,
	},
	Hides:  []string{"heading-identifier"},
	Record: each(authority.Deleted, checkDeleted),
}

func checkDeleted(p *analysis.Pass, v *authority.Verdict) {
	old := v.Records[len(v.Records)-1]
	successors, note, more := p.Authorities.Successors(v.Access, old)
	fate := "deleted"
	if old.IsSplit() {
		fate = "split"
	}
	finding := p.Report(v.Field, v.Span(v.Length), "%s is from %s, which has been %s.", subject(v), cite(old), fate)
	switch {
	case len(successors) == 1 && !more:
		finding.Message += " Its successor is " + list(successors) + "."
	case len(successors) > 0:
		finding.Message += " Its successors include " + list(successors) + "."
	case note == "":
		finding.Message += " It names no successor, so search for the heading that is now in use."
	}
	if note != "" && (more || len(successors) == 0) {
		finding.Message += ` Its note says: "` + strings.TrimRight(note, " .") + `."`
	}
	finding.Manual = more || old.IsSplit() || len(v.Records) > 1
	offer(p, finding, v.Access, v.Length, successors, v.Records)
}
