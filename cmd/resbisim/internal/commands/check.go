package commands

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

type checkCommand struct {
	question questionFlags
	output   searchOutput
	budget   client.BudgetFlags
	net      client.NetFlags
	server   client.ServerFlags
}

// Check returns the command "check".
func Check() *cobra.Command {
	var c checkCommand
	command := &cobra.Command{
		Use:   "check NET LEFT RIGHT",
		Short: "Decide whether two resources are equivalent, and say why",
		Long: `Decide whether two resources are equivalent, and say why.

A resource is written '2*five + ten', '@initial + fork' or 0.
Exit codes: 0 equivalent, 1 not equivalent, 2 failure, 3 unknown.`,
		Example: `  resbisim check shop.pnml ten '2*five' --certificate proof.json
  resbisim check net.pnml @initial '@initial + fork' --relabel 'take_.*=take'`,
		Args:              checkOperands,
		ValidArgsFunction: c.net.CompletePair,
		RunE: func(command *cobra.Command, args []string) error {
			return c.server.RunOnNet(command, &c.net, args[0], func(s *client.Session, file *pb.NetFile) error {
				return c.output.run(s, inquiry{
					paths:  args[:1],
					files:  []*pb.NetFile{file},
					search: client.Checking(c.request(file, args[1], args[2])),
					asked:  &pb.Result{Relation: c.question.relation, Depth: c.question.depth, Weak: c.question.weak},
				})
			})
		},
	}
	c.question.declare(command)
	c.output.declare(command)
	c.budget.Declare(command, "never, but 10s if undecidable or weak")
	c.net.Declare(command)
	c.server.Declare(command)
	return command
}

func (c *checkCommand) request(file *pb.NetFile, left, right string) *pb.CheckRequest {
	return &pb.CheckRequest{
		Source:           &pb.CheckRequest_File{File: file},
		Relabel:          c.net.Relabel,
		Left:             resource(left),
		Right:            resource(right),
		Relation:         c.question.relation,
		Depth:            c.question.depth,
		Strategy:         c.question.strategy,
		Weak:             c.question.weak,
		Budget:           c.budget.Message(c.question.defaultTime()),
		OmitCertificate:  c.output.certificate == "",
		MaxResponseBytes: client.AnySize,
	}
}

// checkOperands knows what someone means who gives two files.
func checkOperands(command *cobra.Command, args []string) error {
	if len(args) == 2 {
		info, err := os.Stat(args[1])
		if err == nil && !info.IsDir() {
			return cli.Usagef("check asks about two resources of one net; "+
				"to compare two nets, use 'resbisim compare %s %s'", args[0], args[1])
		}
	}
	return pairOperands(command, args)
}
