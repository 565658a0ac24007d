package commands

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

type checkCommand struct {
	question    questionFlags
	watch, json bool
	certificate client.Output
	tree        treeFile
	budget      client.BudgetFlags
	net         client.NetFlags
	server      client.ServerFlags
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
		Args:              pairOperands,
		ValidArgsFunction: c.net.CompletePair,
		RunE: func(command *cobra.Command, args []string) error {
			return c.server.RunOnNet(command, &c.net, args[0], func(s *client.Session, file *pb.NetFile) error {
				return c.run(s, args[0], c.request(file, args[1], args[2]))
			})
		},
	}
	c.question.declare(command)
	command.Flags().BoolVar(&c.watch, "watch", false, "print the search's tree as it grows")
	client.CertificateFlag(command, &c.certificate)
	c.tree.declare(command)
	jsonFlag(command, &c.json)
	c.budget.Declare(command, "never, but 10s if undecidable")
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
		Budget:           c.budget.Message(client.DefaultTime(c.question.relation, c.question.depth)),
		OmitCertificate:  c.certificate == "",
		Events:           pb.Events_EVENTS_PROGRESS,
		MaxResponseBytes: client.AnySize,
	}
}

func (c *checkCommand) run(s *client.Session, path string, request *pb.CheckRequest) error {
	if err := s.Reserve(c.certificate, path); err != nil {
		return err
	}
	observers, err := c.tree.prepare(s, request.GetFile(), path)
	if err != nil {
		return err
	}
	if c.watch {
		watch, err := watcher(s, request.GetFile(), c.json)
		if err != nil {
			return err
		}
		observers = append(observers, watch)
	}
	result, certificate, err := s.Search(request, observers)
	if err != nil {
		return err
	}
	if c.watch && !c.json {
		s.Print(console.Plain, "")
	}
	code, style := judge(result.GetVerdict())
	s.Warn(result.GetWarnings()...)
	if !c.json {
		s.PrintExplanation(style, result.GetExplanation().GetLines())
	} else if err := s.PrintMessage(result); err != nil {
		return err
	}
	if code == cli.ExitUnknown {
		s.NoteStop(result.GetReason(), result.GetStatistics())
	}
	ending := s.SaveCertificate(c.certificate, certificate, code)
	return cmp.Or(c.tree.write(result), ending)
}

func judge(verdict pb.Verdict) (cli.ExitCode, console.Style) {
	switch verdict {
	case pb.Verdict_VERDICT_EQUIVALENT:
		return cli.ExitYes, console.Good
	case pb.Verdict_VERDICT_NOT_EQUIVALENT:
		return cli.ExitNo, console.Bad
	default:
		return cli.ExitUnknown, console.Unsure
	}
}
