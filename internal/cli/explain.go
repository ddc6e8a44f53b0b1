package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"marcls/internal/explain"
	"marcls/internal/rules"
	"marcls/internal/spec"
	"marcls/internal/wording"
)

func (a *app) explainCommand() *cobra.Command {
	var s settings
	var kind string
	c := &cobra.Command{
		Use:     "explain TAG|RULE",
		Short:   "Describe a field, a subfield, an indicator, a position or a rule",
		Example: "  marcls explain 490\n  marcls explain '490$3'\n  marcls explain 490/ind1\n  marcls explain 008/23\n  marcls explain obsolete-440",
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("explain needs a tag or the name of a rule, as in: marcls explain 490")
			}
			loaded, err := s.config("")
			if err = cmp.Or(wording.Check("type", kind, spec.KindNames), err); err != nil {
				return err
			}
			var page explain.Page
			if err := page.Topic(strings.Join(args, " "), loaded.checker.Options().Formats.For(spec.Kind(slices.Index(spec.KindNames, kind))), loaded.Rules()); err != nil {
				return err
			}
			return a.print(printableLines(page.String()) + "\n")
		},
	}
	c.Flags().StringVar(&kind, "type", spec.KindNames[0], "the MARC 21 format: "+strings.Join(spec.KindNames, ", "))
	s.addConfigFlag(c)
	return c
}

func (a *app) rulesCommand() *cobra.Command {
	var s settings
	c := &cobra.Command{
		Use:   "rules",
		Short: "List the rules and your policies, with their default levels",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			all := rules.All
			if loaded, err := s.config(""); err == nil {
				all = loaded.Rules()
			} else if s.file != "" {
				return err
			} else {
				a.say("marcls: no policy is listed, because of %v", err)
			}
			var b strings.Builder
			for i, r := range all {
				if i == 0 || r.Family != all[i-1].Family {
					b.WriteString(r.Family + "\n")
				}
				fmt.Fprintf(&b, "  %-25s %-9s%s\n", r.Name, r.DefaultLevel(), wording.Printable(r.Summary))
			}
			return a.print(b.String())
		},
	}
	s.addConfigFlag(c)
	return c
}
