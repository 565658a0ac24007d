package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// UsageError is a fault in the command line itself. Its report ends with the command's usage.
type UsageError struct{ error }

// Usagef formats a [UsageError].
func Usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

// Operands demands exactly these arguments.
func Operands(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) < len(names) {
			return Usagef("missing %s", strings.Join(names[len(args):], " and "))
		}
		if len(args) == len(names) {
			return nil
		}
		text := fmt.Sprintf("unexpected argument %q", args[len(names)])
		if slices.Contains(names, "RIGHT") {
			text += "; put a resource with a space or a * in quotes, as in '2*five + ten'"
		}
		return UsageError{errors.New(text)}
	}
}
