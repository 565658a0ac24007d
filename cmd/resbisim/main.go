// Command resbisim decides whether one resource of a Petri net can replace another.
//
// Every command but serve is a gRPC client: of a server in the same process, or of those that
// --server names.
package main

import (
	"errors"
	"os"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
)

func main() {
	command, err := newRootCommand().ExecuteC()
	if code, ok := errors.AsType[cli.ExitCode](err); ok || err == nil {
		os.Exit(int(code))
	}
	terminal := console.New(os.Stdout, os.Stderr)
	terminal.Notef("resbisim: %v", err)
	if errors.As(err, new(cli.UsageError)) {
		terminal.Notef("Usage: %s", command.UseLine())
		terminal.Notef("Run '%s --help' for more.", command.CommandPath())
	}
	os.Exit(int(cli.ExitFailure))
}
