package main

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/words"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// parsedFlag declares a flag whose text goes through parse, and then to set.
func parsedFlag[T any](command *cobra.Command, name, usage string, parse func(string) (T, error), set func(T), choices ...string) {
	command.Flags().Func(name, usage, func(text string) error {
		value, err := parse(text)
		if err == nil {
			set(value)
		}
		return err
	})
	completeFlag(command, name, choices...)
}

// enumFlag declares a flag with a few choices, of which the first is the default.
func enumFlag[E ~int32](command *cobra.Command, name string, enum words.Enum[E], value *E, choices []string) {
	usage := fmt.Sprintf("the `name` of the %s: %s (default %s)", name, words.Or(choices), choices[0])
	parsedFlag(command, name, usage, enum.Parse, func(v E) { *value = v }, choices...)
}

// positiveFlag refuses 0, which stands for the default.
func positiveFlag(command *cobra.Command, name string, value *int64, usage string) {
	parsedFlag(command, name, usage, func(text string) (int64, error) {
		if k, err := words.Count(text); err == nil && k > 0 {
			return k, nil
		}
		return 0, errors.New("expected a whole number, 1 or more")
	}, func(k int64) { *value = k })
}

func depthFlag(command *cobra.Command, depth **int64) {
	parsedFlag(command, "depth", "look only `K` firings ahead", words.Count, func(k int64) { *depth = &k })
}

// questionFlags say what is asked about a pair, and how.
type questionFlags struct {
	relation pb.Relation
	depth    *int64
	strategy pb.Strategy
}

func (f *questionFlags) declare(command *cobra.Command) {
	enumFlag(command, "relation", words.Relations, &f.relation, words.Relations.Words())
	depthFlag(command, &f.depth)
	enumFlag(command, "strategy", words.Strategies, &f.strategy, words.Strategies.Words())
}

func jsonFlag(command *cobra.Command, json *bool) {
	command.Flags().BoolVar(json, "json", false, "print the result as JSON")
}

// pairOperands demands NET LEFT RIGHT. To the API an empty text is the empty resource, but here it is
// far more likely an unset shell variable, and two of those would be equivalent.
func pairOperands(command *cobra.Command, args []string) error {
	names := []string{"NET", "LEFT", "RIGHT"}
	if err := operands(names...)(command, args); err != nil {
		return err
	}
	for i := 1; i < len(names); i++ {
		if args[i] == "" {
			return usagef("%s is empty; the empty resource is written 0", names[i])
		} else if !utf8.ValidString(args[i]) {
			return usagef("%s is not UTF-8: %q", names[i], args[i])
		}
	}
	return nil
}

func resource(text string) *pb.Resource { return &pb.Resource{Text: text} }
