package main

import (
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/words"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// parsedFlag declares a flag whose text goes through parse, and then to set.
func parsedFlag[T any](command *cobra.Command, name, usage string, parse func(string) (T, error), set func(T)) {
	command.Flags().Func(name, usage, func(text string) error {
		value, err := parse(text)
		if err == nil {
			set(value)
		}
		return err
	})
	completeFlag(command, name)
}

func relationFlag(command *cobra.Command, relation *pb.Relation, choices ...string) {
	command.Flags().Func("relation", "the `relation`: "+listChoices(choices), func(text string) (err error) {
		*relation, err = words.Relations.Parse(text)
		return err
	})
	completeFlag(command, "relation", choices...)
}

// listChoices takes the default first.
func listChoices(choices []string) string {
	text := choices[0] + " (default)"
	for i, choice := range choices[1:] {
		if i == len(choices)-2 {
			return text + " or " + choice
		}
		text += ", " + choice
	}
	return text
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
	relationFlag(command, &f.relation, words.Relations.Words()...)
	depthFlag(command, &f.depth)
	strategies := words.Strategies.Words()
	command.Flags().Func("strategy", "the `strategy`: "+listChoices(strategies), func(text string) (err error) {
		f.strategy, err = words.Strategies.Parse(text)
		return err
	})
	completeFlag(command, "strategy", strategies...)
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
