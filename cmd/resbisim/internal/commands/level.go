package commands

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/words"
)

type levelCommand struct {
	relation    pb.Relation
	certificate client.Output
	weak, json  bool
	budget      client.BudgetFlags
	net         client.NetFlags
	server      client.ServerFlags
}

// Level returns the command "level".
func Level() *cobra.Command {
	var c levelCommand
	command := &cobra.Command{
		Use:   "level NET LEFT RIGHT",
		Short: "Find for how many firings two resources stay equivalent",
		Long: `Find for how many firings two resources stay equivalent.

The first line is the number, "infinite", or "unknown". When a budget ends,
the bounds that were reached follow it.
Exit codes: 0 the level is known, 2 failure, 3 only bounds are known.`,
		Example:           "  resbisim level shop.pnml ten five",
		Args:              pairOperands,
		ValidArgsFunction: c.net.CompletePair,
		RunE: func(command *cobra.Command, args []string) error {
			if c.weak {
				return cli.Usagef("a level counts firings, so it has no weak form; use check --weak")
			}
			return c.server.RunOnNet(command, &c.net, args[0], func(s *client.Session, file *pb.NetFile) error {
				return c.run(s, args[0], c.request(file, args[1], args[2]))
			})
		},
	}
	cli.EnumFlag(command, "relation", words.Relations, &c.relation, []string{"resource-bisimilarity", "bisimilarity"})
	weakFlag(command, &c.weak)
	cobra.CheckErr(command.Flags().MarkHidden("weak")) // it is there only to be refused with a reason
	client.CertificateFlag(command, &c.certificate)
	jsonFlag(command, &c.json)
	c.budget.Declare(command, "never, but 10s for bisimilarity")
	c.net.Declare(command)
	c.server.Declare(command)
	return command
}

func (c *levelCommand) request(file *pb.NetFile, left, right string) *pb.LevelRequest {
	return &pb.LevelRequest{
		Source:           &pb.LevelRequest_File{File: file},
		Relabel:          c.net.Relabel,
		Left:             resource(left),
		Right:            resource(right),
		Relation:         c.relation,
		Budget:           c.budget.Message(client.DefaultTime(c.relation, nil)),
		OmitCertificate:  c.certificate == "",
		MaxResponseBytes: client.AnySize,
	}
}

func (c *levelCommand) run(s *client.Session, path string, request *pb.LevelRequest) error {
	if err := s.Reserve(c.certificate, path); err != nil {
		return err
	}
	response, err := client.Wait(s, "Searching", s.Client.Level, request)
	if s.Interrupted(err) {
		response = interruptedLevel(s.Progress())
	} else if err != nil {
		return err
	}
	certificate := response.GetCertificate()
	response.Certificate = nil
	code, style, headline := describeLevel(response)
	s.Warn(response.GetWarnings()...)
	if !c.json {
		s.PrintExplanation(style, append([]string{headline}, response.GetExplanation().GetLines()...))
	} else if err := s.PrintMessage(response); err != nil {
		return err
	}
	if code == cli.ExitUnknown {
		s.NoteStop(response.GetReason(), response.GetStatistics())
	}
	return s.SaveCertificate(c.certificate, certificate, code)
}

// describeLevel never puts a bound on the first line, where a script would take it for the level.
func describeLevel(response *pb.LevelResponse) (cli.ExitCode, console.Style, string) {
	switch response.GetKind() {
	case pb.LevelKind_LEVEL_KIND_EXACT:
		return cli.ExitYes, console.Strong, strconv.FormatInt(response.GetAtLeast(), 10)
	case pb.LevelKind_LEVEL_KIND_INFINITE:
		return cli.ExitYes, console.Good, "infinite"
	default:
		return cli.ExitUnknown, console.Unsure, "unknown"
	}
}

func interruptedLevel(work *client.Progress) *pb.LevelResponse {
	return &pb.LevelResponse{
		Kind:    pb.LevelKind_LEVEL_KIND_BOUNDS,
		AtLeast: new(int64(0)), // every pair is equivalent to depth 0
		Reason:  pb.Reason_REASON_CANCELLED,
		Explanation: &pb.Explanation{Lines: []string{
			"The search was interrupted. Stop it with --timeout instead to get bounds.",
		}},
		Statistics: work.Statistics(),
	}
}
