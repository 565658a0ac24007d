package commands

import (
	"time"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/words"
)

func depthFlag(command *cobra.Command, depth **int64) {
	cli.ParsedFlag(command, "depth", "look only `K` firings ahead", words.Count, func(k int64) { *depth = &k })
}

// weakFlag adds --weak.
func weakFlag(command *cobra.Command, weak *bool) {
	command.Flags().BoolVar(weak, "weak", false, "look through silent steps: the transitions labelled tau")
}

func finishFlag(command *cobra.Command, finish *bool) {
	command.Flags().BoolVar(finish, "finish", false, "in comparing nets, make reaching the final marking visible")
}

// questionFlags say what is asked about a pair, and how.
type questionFlags struct {
	relation pb.Relation
	depth    *int64
	strategy pb.Strategy
	weak     bool
}

func (f *questionFlags) declare(command *cobra.Command) {
	cli.EnumFlag(command, "relation", words.Relations, &f.relation, words.Relations.Words())
	weakFlag(command, &f.weak)
	depthFlag(command, &f.depth)
	cli.EnumFlag(command, "strategy", words.Strategies, &f.strategy, words.Strategies.Words())
}

// defaultTime makes a weak question end by itself, since no weak relation is known to be decidable.
func (f *questionFlags) defaultTime() time.Duration {
	if f.weak {
		return client.UnattendedTime
	}
	return client.DefaultTime(f.relation, f.depth)
}

func jsonFlag(command *cobra.Command, json *bool) {
	command.Flags().BoolVar(json, "json", false, "print the result as JSON")
}

// pairOperands demands NET LEFT RIGHT. To the API an empty text is the empty resource, but here it is
// far more likely an unset shell variable, and two of those would be equivalent.
func pairOperands(command *cobra.Command, args []string) error {
	names := []string{"NET", "LEFT", "RIGHT"}
	if err := cli.Operands(names...)(command, args); err != nil {
		return err
	}
	for i := 1; i < len(names); i++ {
		if args[i] == "" {
			return cli.Usagef("%s is empty; the empty resource is written 0", names[i])
		} else if !utf8.ValidString(args[i]) {
			return cli.Usagef("%s is not UTF-8: %q", names[i], args[i])
		}
	}
	return nil
}

func resource(text string) *pb.Resource { return &pb.Resource{Text: text} }
