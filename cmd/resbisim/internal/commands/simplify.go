package commands

import (
	"github.com/spf13/cobra"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/wording"
)

type simplifyCommand struct {
	output      client.NetOutput
	maxSize     int64
	weak        bool
	keep        []string
	certificate client.Output
	json        bool
	budget      client.BudgetFlags
	net         client.NetFlags
	server      client.ServerFlags
}

// Simplify returns the command "simplify".
func Simplify() *cobra.Command {
	var c simplifyCommand
	command := &cobra.Command{
		Use:   "simplify NET -o FILE",
		Short: "Remove the places that laws make redundant",
		Long: `Remove the places that laws make redundant, and write the smaller net.

The mapping of markings goes to standard output: ten = 2*five means that each
token on the removed place ten becomes 2*five. The smaller net is correct even
if the search for laws was cut short. A workflow net keeps its final marking,
and finishes just when it did.
Exit codes: 0 the net was written, 2 failure, 3 stopped before there was a net.`,
		Example: `  resbisim simplify shop.pnml -o small.pnml --certificate laws.json > mapping.txt
  resbisim simplify mined.pnml -o small.pnml --weak --keep approved`,
		Args: cli.Operands("NET"),
		RunE: func(command *cobra.Command, args []string) error {
			if err := c.output.Settle(); err != nil {
				return err
			}
			return c.server.RunOnNet(command, &c.net, args[0], func(s *client.Session, file *pb.NetFile) error {
				return c.run(s, args[0], c.request(file))
			})
		},
	}
	c.output.Declare(command)
	cli.PositiveFlag(command, "max-size", &c.maxSize,
		"let up to `K` tokens replace a place (default 1 to 4, by the net's size)")
	weakFlag(command, &c.weak)
	command.Flags().StringArrayVar(&c.keep, "keep", nil,
		"keep this `place`, and count its tokens as visible; repeatable")
	cli.CompleteFlag(command, "keep")
	client.CertificateFlag(command, &c.certificate)
	jsonFlag(command, &c.json)
	c.budget.Declare(command, "8s")
	c.net.Declare(command)
	c.server.Declare(command)
	return command
}

func (c *simplifyCommand) request(file *pb.NetFile) *pb.SimplifyRequest {
	return &pb.SimplifyRequest{
		Source:           &pb.SimplifyRequest_File{File: file},
		Relabel:          c.net.Relabel,
		MaxSize:          c.maxSize,
		Weak:             c.weak,
		Keep:             c.keep,
		Budget:           c.budget.Message(0),
		OmitCertificate:  c.certificate == "",
		MaxResponseBytes: client.AnySize,
	}
}

func (c *simplifyCommand) run(s *client.Session, path string, request *pb.SimplifyRequest) error {
	if err := s.Reserve(c.output.Path); err != nil {
		return err
	}
	if err := s.Reserve(c.certificate, path); err != nil {
		return err
	}
	response, err := client.Wait(s, "Searching", s.Client.Simplify, request)
	if status.Code(err) == codes.DeadlineExceeded {
		s.Notef("The time ran out before the net was read, so %s was not written.", c.output.Path)
		s.NoteStop(pb.Reason_REASON_TIME, nil)
		return cli.ExitUnknown
	} else if err != nil {
		return err
	}
	s.Warn(response.GetWarnings()...)
	// The net is last, since it may replace the original, which nothing else should fail after.
	if err := s.SaveCertificate(c.certificate, response.GetCertificate(), cli.ExitYes); err != nil {
		return err
	}
	if err := c.output.Write(response.GetNet()); err != nil {
		return err
	}
	if c.json {
		response.Net, response.Certificate = nil, nil
		return s.PrintMessage(response)
	}
	describeSimplification(s, response)
	return nil
}

func describeSimplification(s *client.Session, response *pb.SimplifyResponse) {
	for _, replacement := range response.GetReplacements() {
		s.Print(console.Plain, replacement.GetText())
	}
	s.Notef("Removed %s. The net now has %s and %s.", wording.Count(len(response.GetReplacements()), "place"),
		wording.Count(len(response.GetNet().GetPlaces()), "place"),
		wording.Count(len(response.GetNet().GetTransitions()), "transition"))
	if isCutShort(response.GetCompleteness()) {
		s.Notef("It is correct, but may not be the smallest: %s.", shortfall(response.GetReason()))
		s.NoteStop(response.GetReason(), response.GetStatistics())
	}
}
