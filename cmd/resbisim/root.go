package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/commands"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/serve"
)

func newRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "resbisim COMMAND",
		Short: "Decide whether one resource of a Petri net can replace another",
		Long: `Decide whether one resource of a labelled Petri net can replace another.

A NET is a PNML, Tina, LoLA, APT, .aut or JSON file, or - for standard input.
A resource is written '2*five + ten', '@initial + fork' or 0.

Exit codes: 0 equivalent, valid or done; 1 not equivalent, or invalid;
2 bad usage, bad input or a failure; 3 unknown.`,
		Example: `  resbisim info shop.pnml                  what is in this net?
  resbisim basis shop.pnml                 what is interchangeable?
  resbisim check shop.pnml ten '2*five'    can one replace the other?
  resbisim compare old.pnml new.pnml       do two nets behave alike?`,
		Version:                    releaseVersion(),
		SilenceUsage:               true,
		SilenceErrors:              true,
		DisableFlagsInUseLine:      true,
		SuggestionsMinimumDistance: 2,
		Args:                       cobra.ArbitraryArgs,
		RunE:                       missingCommand,
	}
	root.SetVersionTemplate("resbisim {{.Version}}\n")
	root.SetUsageFunc(cli.PrintUsage)
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return cli.Usagef("%w", err) })
	root.AddCommand(commands.Check(), commands.Compare(), commands.Verify(), commands.Level(), commands.Basis(),
		commands.Simplify(), commands.Batch(), commands.Info(), commands.Convert(), serve.Command())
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
		return cli.ExitFailure
	}
	if near := root.SuggestionsFor(args[0]); len(near) > 0 {
		return cli.Usagef("there is no command %q; did you mean %s?", args[0], strings.Join(near, " or "))
	}
	return cli.Usagef("there is no command %q", args[0])
}
