package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

func newRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "resbisim COMMAND",
		Short: "Decide whether one resource of a Petri net can replace another",
		Long: `Decide whether one resource of a labelled Petri net can replace another.

A NET is a PNML, Tina, LoLA, APT or JSON file, or - for standard input.
A resource is written '2*five + ten', '@initial + fork' or 0.

Exit codes: 0 equivalent, valid or done; 1 not equivalent, or invalid;
2 bad usage, bad input or a failure; 3 unknown.`,
		Example: `  resbisim info shop.pnml                  what is in this net?
  resbisim basis shop.pnml                 what is interchangeable?
  resbisim check shop.pnml ten '2*five'    can one replace the other?`,
		Version:                    releaseVersion(),
		SilenceUsage:               true,
		SilenceErrors:              true,
		DisableFlagsInUseLine:      true,
		SuggestionsMinimumDistance: 2,
		Args:                       cobra.ArbitraryArgs,
		RunE:                       missingCommand,
	}
	root.SetVersionTemplate("resbisim {{.Version}}\n")
	root.SetUsageFunc(printUsage)
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return usageError{err} })
	root.AddCommand(newCheckCommand(), newVerifyCommand(), newLevelCommand(), newBasisCommand(), newSimplifyCommand(),
		newBatchCommand(), newInfoCommand(), newConvertCommand(), newServeCommand())
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.RunE = missingCommand // by default it prints its help as a success, for the shell to run
	}
	return root
}

// missingCommand fails, so that a script with a misspelt or empty command never reads a yes.
func missingCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		root.SetOut(root.ErrOrStderr())
		if err := root.Help(); err != nil {
			return err
		}
		return exitFailure
	}
	if near := root.SuggestionsFor(args[0]); len(near) > 0 {
		return usagef("there is no command %q; did you mean %s?", args[0], strings.Join(near, " or "))
	}
	return usagef("there is no command %q", args[0])
}

// usageError is a fault in the command line itself. Its report ends with the command's usage.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// operands demands exactly these arguments.
func operands(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) < len(names) {
			return usagef("missing %s", strings.Join(names[len(args):], " and "))
		}
		if len(args) == len(names) {
			return nil
		}
		text := fmt.Sprintf("unexpected argument %q", args[len(names)])
		if slices.Contains(names, "RIGHT") {
			text += "; put a resource with a space or a * in quotes, as in '2*five + ten'"
		}
		return usageError{errors.New(text)}
	}
}
