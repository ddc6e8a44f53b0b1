// Package syntax reports what the parsers found wrong with the way that a record is written.
// Rules returns the family.
package syntax

import (
	"marcls/analysis"
	"marcls/internal/marc"
)

func Rules() []*analysis.Rule { return all }

var all = analysis.Family("syntax", nil, damagedRecord, brokenField, fieldLayout, blankSign, strayText, missingLeader, recordLength, encodingMismatch)

const (
	sourceMARCMaker = "MARCMaker and MARCBreaker User's Manual"
	sourceStructure = "MARC 21 Specifications: Record Structure (ISO 2709)"
)

func faults(kind marc.FaultKind) func(*analysis.Pass) {
	return func(p *analysis.Pass) { p.ReportFaults(kind) }
}
