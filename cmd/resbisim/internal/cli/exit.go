// Package cli holds what all the commands share, serve among them: exit codes, usage errors, help,
// kinds of flag, and credentials.
package cli

import "fmt"

// ExitCode is how a command ended. It is an error so that it can pass through cobra, but one that
// has been reported already.
type ExitCode int

// The exit codes.
const (
	ExitYes     ExitCode = 0 // equivalent, valid or done
	ExitNo      ExitCode = 1 // not equivalent, or invalid
	ExitFailure ExitCode = 2 // bad usage, bad input or a failure
	ExitUnknown ExitCode = 3 // a budget ended, or the user interrupted
)

func (c ExitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

// OrNil returns the code as the error of a command, which for [ExitYes] is none.
func (c ExitCode) OrNil() error {
	if c == ExitYes {
		return nil
	}
	return c
}
