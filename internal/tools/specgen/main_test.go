package main

import (
	"strings"
	"testing"
)

func TestConvert(t *testing.T) {
	list := `008 - FIXED DATA (NR)
  008--BOOKS
    Character Positions
      29 - Conference
         0 - No
      32 - Old position [OBSOLETE]
         1 - Yes
599 - SAMPLE NOTE--LC ONLY (R) (BK SE) [OBSOLETE]
   Indicators
      First - Kind
         # -Plain
         0-9 Count
   Subfield Codes
      $a - Text (NR)
         abc - A code of the subfield, not of the indicator
      $b Unstated
`
	want := `
field 008 NR Fixed data

layout 008 books
  at 29 Conference
    0 No
  at 32 Old position [obsolete]
    1 Yes [obsolete]

field 599 R Sample note - LC only [obsolete]
  ind1 Kind
    # Plain
    0-9 Count
  $a NR Text
  $b R Unstated
`
	if got := convert(list); !strings.HasSuffix(got, want) {
		t.Errorf("got\n%s\nwant it to end in\n%s", got, want)
	}
}
