package commands

import (
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/words"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

func depthFlag(command *cobra.Command, depth **int64) {
	cli.ParsedFlag(command, "depth", "look only `K` firings ahead", words.Count, func(k int64) { *depth = &k })
}

// questionFlags say what is asked about a pair, and how.
type questionFlags struct {
	relation pb.Relation
	depth    *int64
	strategy pb.Strategy
}

func (f *questionFlags) declare(command *cobra.Command) {
	cli.EnumFlag(command, "relation", words.Relations, &f.relation, words.Relations.Words())
	depthFlag(command, &f.depth)
	cli.EnumFlag(command, "strategy", words.Strategies, &f.strategy, words.Strategies.Words())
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
