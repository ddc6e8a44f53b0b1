// Package cli is the command line.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"marcls/internal/batch"
	"marcls/internal/format"
	"marcls/internal/spec"
	"marcls/internal/wording"
)

// The exit statuses.
const (
	exitClean  = 0
	exitFaults = 1 // check found an error or a warning
	exitFailed = 2 // the job could not be done, or not for every record
)

// Version is that of the program. The VS Code extension's manifest has it too.
const Version = "0.1.0"

// app is one run of the program.
type app struct {
	ctx            context.Context
	stdin          io.Reader
	stdout, stderr io.Writer
	status         int
	bar            *progressBar
}

// Main runs the program with its arguments, and returns the exit status.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{ctx: context.Background(), stdin: stdin, stdout: stdout, stderr: stderr}
	root := &cobra.Command{
		Use:           "marcls",
		Short:         "marcls checks and fixes MARC 21 records, in an editor and in batch.",
		Version:       Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.CompletionOptions.HiddenDefaultCmd = true
	root.SetVersionTemplate("marcls {{.Version}}\n")
	root.SetFlagErrorFunc(func(c *cobra.Command, err error) error { return fmt.Errorf("%w; see %s --help", err, c.CommandPath()) })
	root.AddCommand(a.checkCommand(), a.fixCommand(), a.initCommand(), a.convertCommand(), a.textCommand(), a.seriesCommand(), a.selectCommand(), a.lookupCommand(), a.policiesCommand(), a.explainCommand(), a.rulesCommand(), a.serveCommand())
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(stderr)
	if err := root.Execute(); err != nil {
		a.fail(err)
	}
	return a.status
}

// fail reports that some or all of the job was not done. A reader that has closed its pipe wants no word.
func (a *app) fail(err error) {
	if a.status = exitFailed; !isClosedPipe(err) {
		a.say("marcls: %v", err)
	}
}

// say writes a line to stderr.
func (a *app) say(format string, args ...any) {
	a.bar.clear()
	for line := range strings.SplitSeq(strings.TrimRight(fmt.Sprintf(format, args...), "\n"), "\n") {
		_, _ = fmt.Fprintln(a.stderr, wording.Printable(strings.ReplaceAll(line, "\t", "  ")))
	}
}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = 109, 232 // Windows's numbers
	code, _ := errors.AsType[syscall.Errno](err)
	return errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (code == brokenPipe || code == noData)
}

func needFiles(c *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("%s needs a file, a folder, or - for standard input; see %s --help", c.Name(), c.CommandPath())
	}
	return nil
}

// inputs resolves the arguments. One that fails is reported, and the rest go on.
func (a *app) inputs(args []string) (all []*batch.Input) {
	paceCollector()
	go spec.Standard(spec.Bibliographic) // while the first file is opened
	for i, arg := range args {
		if arg == batch.Stdin {
			if !slices.Contains(args[:i], arg) {
				all = append(all, batch.Stream(arg, a.stdin))
			}
			continue
		}
		inputs, skipped, err := batch.Expand(arg)
		if all = append(all, inputs...); err != nil {
			a.fail(err)
		} else if skipped > 0 {
			a.say("%s: passed over %s that marcls does not take for MARC", arg, wording.Count(skipped, "file"))
		}
	}
	return all
}

// each calls do for each input, and reports what goes wrong with one. It stops only when the output fails.
func (a *app) each(inputs []*batch.Input, do func(*batch.Input) error) error {
	defer a.bar.clear()
	for _, in := range inputs {
		err := do(in)
		in.Close()
		if _, fatal := errors.AsType[*outputError](err); fatal {
			return err
		} else if err != nil {
			a.fail(batch.Named(displayName(in), err))
		}
	}
	return nil
}

func displayName(in *batch.Input) string {
	if in.Name == batch.Stdin {
		return "standard input"
	}
	return in.Name
}

// pass runs workers over the records of an input, and shows its progress. It fails if the input has content but no record.
func pass[T any](a *app, in *batch.Input, label string, again bool, start func(*format.Reader) error, newWorker func() func([]format.Piece) T, emit func(T) error) error {
	a.bar.start(in, label)
	return in.Read(again, func(r *format.Reader) error {
		if start != nil {
			if err := start(r); err != nil {
				return err
			}
		}
		if err := batch.Run(a.ctx, r, newWorker, emit); err != nil {
			return err
		}
		return r.Foreign()
	})
}
