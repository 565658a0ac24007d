// Command resbisim decides whether one resource of a Petri net can replace another.
//
// Every command but serve is a gRPC client: of a server in the same process, or of those that
// --server names.
package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
)

// exitCode is how a command ended. It is an error so that it can pass through cobra, but one that
// has been reported already.
type exitCode int

const (
	exitYes     exitCode = 0 // equivalent, valid or done
	exitNo      exitCode = 1 // not equivalent, or invalid
	exitFailure exitCode = 2 // bad usage, bad input or a failure
	exitUnknown exitCode = 3 // a budget ended, or the user interrupted
)

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

func (c exitCode) orNil() error {
	if c == exitYes {
		return nil
	}
	return c
}

func main() {
	command, err := newRootCommand().ExecuteC()
	if code, ok := errors.AsType[exitCode](err); ok || err == nil {
		os.Exit(int(code))
	}
	terminal := console.New(os.Stdout, os.Stderr)
	terminal.Notef("resbisim: %v", err)
	if errors.As(err, new(usageError)) {
		terminal.Notef("Usage: %s", command.UseLine())
		terminal.Notef("Run '%s --help' for more.", command.CommandPath())
	}
	os.Exit(int(exitFailure))
}
