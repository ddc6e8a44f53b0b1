package headings_test

import (
	"testing"

	"marcls/internal/tools/ruletest"
)

func TestRules(t *testing.T) { ruletest.Family(t, "headings") }
