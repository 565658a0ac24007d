// Command resbisim decides whether one resource of a Petri net can replace another.
package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"
)

// exitFailure is the exit code for bad usage, bad input or a failure.
const exitFailure = 2

func main() {
	root := &cobra.Command{
		Use:           "resbisim",
		Short:         "Decide whether one resource of a Petri net can replace another",
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(newServeCommand())
	if err := root.Execute(); err != nil {
		fmt.Fprintln(os.Stderr, "resbisim:", err)
		os.Exit(exitFailure)
	}
}
