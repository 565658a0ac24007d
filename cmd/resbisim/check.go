package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

type checkCommand struct {
	question    questionFlags
	watch, json bool
	certificate output
	tree        treeFile
	budget      budgetFlags
	net         netFlags
	server      serverFlags
}

func newCheckCommand() *cobra.Command {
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
		ValidArgsFunction: c.net.completePair,
		RunE: func(command *cobra.Command, args []string) error {
			return c.server.runOnNet(command, &c.net, args[0], func(s *session, file *pb.NetFile) error {
				return c.run(s, args[0], c.request(file, args[1], args[2]))
			})
		},
	}
	c.question.declare(command)
	command.Flags().BoolVar(&c.watch, "watch", false, "print the search's tree as it grows")
	certificateFlag(command, &c.certificate)
	c.tree.declare(command)
	jsonFlag(command, &c.json)
	c.budget.declare(command, "never, but 10s if undecidable")
	c.net.declare(command)
	c.server.declare(command)
	return command
}

func (c *checkCommand) request(file *pb.NetFile, left, right string) *pb.CheckRequest {
	return &pb.CheckRequest{
		Source:           &pb.CheckRequest_File{File: file},
		Relabel:          c.net.relabel,
		Left:             resource(left),
		Right:            resource(right),
		Relation:         c.question.relation,
		Depth:            c.question.depth,
		Strategy:         c.question.strategy,
		Budget:           c.budget.message(defaultTime(c.question.relation, c.question.depth)),
		OmitCertificate:  c.certificate == "",
		Events:           pb.Events_EVENTS_PROGRESS,
		MaxResponseBytes: anySize,
	}
}

func (c *checkCommand) run(s *session, path string, request *pb.CheckRequest) error {
	if err := s.reserve(c.certificate, path); err != nil {
		return err
	}
	observers, err := c.tree.prepare(s, request.GetFile(), path)
	if err != nil {
		return err
	}
	if c.watch {
		watcher, err := s.watcher(request.GetFile(), c.json)
		if err != nil {
			return err
		}
		observers = append(observers, watcher)
	}
	result, certificate, err := s.search(request, observers)
	if err != nil {
		return err
	}
	if c.watch && !c.json {
		s.Print(console.Plain, "")
	}
	code, style := judge(result.GetVerdict())
	s.Warn(result.GetWarnings()...)
	if !c.json {
		s.printExplanation(style, result.GetExplanation().GetLines())
	} else if err := s.printMessage(result); err != nil {
		return err
	}
	if code == exitUnknown {
		s.noteStop(result.GetReason(), result.GetStatistics())
	}
	ending := s.saveCertificate(c.certificate, certificate, code)
	return cmp.Or(c.tree.write(result), ending)
}

func judge(verdict pb.Verdict) (exitCode, console.Style) {
	switch verdict {
	case pb.Verdict_VERDICT_EQUIVALENT:
		return exitYes, console.Good
	case pb.Verdict_VERDICT_NOT_EQUIVALENT:
		return exitNo, console.Bad
	default:
		return exitUnknown, console.Unsure
	}
}
