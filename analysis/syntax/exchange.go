package syntax

import (
	"marcls/analysis"
	"marcls/internal/marc"
)

var damagedRecord = &analysis.Rule{
	Name:    "damaged-record",
	Level:   analysis.Error,
	Summary: "A record in binary MARC, MARCXML or JSON cannot be read, or the file is cut short.",
	Doc:     "Reading goes on with the next record. `fix` passes the damaged one through untouched, and `convert` names it and leaves it out. Export it again from its source.",
	Source:  sourceStructure,
	Record:  faults(marc.Damaged),
}

var recordLength = &analysis.Rule{
	Name:    "record-length",
	Level:   analysis.Error,
	Summary: "The lengths in a binary record's leader or directory do not match its data.",
	Doc:     "marcls reads it by its terminators, but other programs may reject it or lose their place. It happens when binary MARC is edited or re-encoded as text.",
	Source:  sourceStructure,
	Record:  faults(marc.WrongLength),
}

var encodingMismatch = &analysis.Rule{
	Name:    "encoding-mismatch",
	Level:   analysis.Error,
	Summary: "Leader/09 of a binary record names one character encoding, and its data is in the other.",
	Doc:     "marcls reads the data as what it is. The fix changes the leader, not the data.",
	Source:  "MARC 21 Specifications: Character Sets and Encoding Options",
	Record:  faults(marc.WrongEncoding),
}
