package commands

import (
	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

type compareCommand struct {
	weak, finish bool
	output       searchOutput
	budget       client.BudgetFlags
	net          client.NetFlags
	server       client.ServerFlags
}

// Compare returns the command "compare".
func Compare() *cobra.Command {
	var c compareCommand
	command := &cobra.Command{
		Use:   "compare FIRST SECOND",
		Short: "Decide whether two nets behave alike, and say why",
		Long: `Decide whether the initial markings of two nets are bisimilar, and say why.

The files may have different formats. Only labels are compared, and the flags
that read and relabel a net apply to both.
Exit codes: 0 equivalent, 1 not equivalent, 2 failure, 3 unknown.`,
		Example: `  resbisim compare old.pnml new.net --certificate proof.json
  resbisim compare model.pnml specification.aut --weak --observe 'pay|ship'`,
		Args: fileOperands("FIRST", "SECOND"),
		RunE: func(command *cobra.Command, args []string) error {
			files, err := c.net.ReadAll(args...)
			if err != nil {
				return err
			}
			q := inquiry{
				paths:  args,
				files:  files,
				search: client.Comparing(c.request(files[0], files[1])),
				asked:  &pb.Result{Relation: pb.Relation_RELATION_BISIMILARITY, Weak: c.weak, Finish: c.finish},
			}
			return c.server.Run(command, func(s *client.Session) error { return c.output.run(s, q) })
		},
	}
	weakFlag(command, &c.weak)
	finishFlag(command, &c.finish)
	c.output.declare(command)
	c.budget.Declare(command, "10s")
	c.net.Declare(command)
	c.server.Declare(command)
	return command
}

func (c *compareCommand) request(first, second *pb.NetFile) *pb.CompareRequest {
	return &pb.CompareRequest{
		First:            &pb.CompareRequest_FirstFile{FirstFile: first},
		Second:           &pb.CompareRequest_SecondFile{SecondFile: second},
		Relabel:          c.net.Relabel,
		Weak:             c.weak,
		Finish:           c.finish,
		Budget:           c.budget.Message(client.UnattendedTime),
		OmitCertificate:  c.output.certificate == "",
		MaxResponseBytes: client.AnySize,
	}
}

// fileOperands demands these files, of which one at most is standard input.
func fileOperands(names ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if err := cli.Operands(names...)(command, args); err != nil {
			return err
		}
		var piped []string
		for i, path := range args {
			if path == client.StandardStream {
				piped = append(piped, names[i])
			}
		}
		if len(piped) > 1 {
			return cli.Usagef("%s and %s cannot both be standard input", piped[0], piped[1])
		}
		return nil
	}
}
