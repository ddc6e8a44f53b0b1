package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"marcls/internal/wording"
	"marcls/internal/workspace/config"
)

func (a *app) policiesCommand() *cobra.Command {
	var s settings
	c := &cobra.Command{
		Use:   "policies [flags] [FILE ...]",
		Short: "Verify your policies against their examples",
		Long: "Read the policies of the settings, or of some files of policies, and run the bad and the good example of each.\n\n" +
			"The exit status is 0 if all is well, 1 if an example fails, and 2 if a policy cannot be read.",
		RunE: func(_ *cobra.Command, files []string) error {
			c := config.Default()
			if len(files) == 0 {
				loaded, err := s.config("")
				if err != nil {
					return err
				}
				c = loaded.Config
			}
			for _, file := range files {
				if err := c.LoadPolicies(file); err != nil {
					return err
				}
			}
			return a.verifyPolicies(c)
		},
	}
	s.addConfigFlag(c)
	return c
}

func (a *app) verifyPolicies(c *config.Config) error {
	if len(c.Policies) == 0 {
		return errors.New("there are no policies here; write them in " + config.FileName + ", or name their file")
	}
	all, _ := c.Checker(nil, nil) // with no names given, none can be unknown
	var b strings.Builder
	failed := 0
	for _, p := range c.Policies {
		faults, verdict := p.Verify(all), "ok"
		if len(faults) > 0 {
			verdict, failed, a.status = "FAILED", failed+1, exitFaults
		} else if !p.HasExamples() {
			verdict = "no example"
		}
		fmt.Fprintf(&b, "%-11s %s\n", verdict, p.Name)
		for _, fault := range faults {
			b.WriteString("    " + strings.ReplaceAll(printableLines(fault), "\n", "\n        ") + "\n")
		}
	}
	defer a.say("Read %s; %s failed.", wording.Count(len(c.Policies), "policy"), wording.Number(failed))
	return a.print(b.String())
}
