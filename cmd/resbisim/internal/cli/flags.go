package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/internal/words"
)

// ParsedFlag declares a flag whose text goes through parse, and then to set.
func ParsedFlag[T any](
	command *cobra.Command, name, usage string, parse func(string) (T, error), set func(T), choices ...string,
) {
	command.Flags().Func(name, usage, func(text string) error {
		value, err := parse(text)
		if err == nil {
			set(value)
		}
		return err
	})
	CompleteFlag(command, name, choices...)
}

// EnumFlag declares a flag with a few choices, of which the first is the default.
func EnumFlag[E ~int32](command *cobra.Command, name string, enum words.Enum[E], value *E, choices []string) {
	usage := fmt.Sprintf("the `name` of the %s: %s (default %s)", name, words.Or(choices), choices[0])
	ParsedFlag(command, name, usage, enum.Parse, func(v E) { *value = v }, choices...)
}

// PositiveFlag refuses 0, which stands for the default.
func PositiveFlag(command *cobra.Command, name string, value *int64, usage string) {
	ParsedFlag(command, name, usage, func(text string) (int64, error) {
		if k, err := words.Count(text); err == nil && k > 0 {
			return k, nil
		}
		return 0, errors.New("expected a whole number, 1 or more")
	}, func(k int64) { *value = k })
}

// CompleteFlag offers these values, and no file names.
func CompleteFlag(command *cobra.Command, name string, values ...string) {
	cobra.CheckErr(command.RegisterFlagCompletionFunc(name,
		cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}
