package main

import (
	"github.com/spf13/cobra"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

type simplifyCommand struct {
	output      netOutput
	maxSize     int64
	certificate output
	json        bool
	budget      budgetFlags
	net         netFlags
	server      serverFlags
}

func newSimplifyCommand() *cobra.Command {
	var c simplifyCommand
	command := &cobra.Command{
		Use:   "simplify NET -o FILE",
		Short: "Remove the places that laws make redundant",
		Long: `Remove the places that laws make redundant, and write the smaller net.

The mapping of markings goes to standard output: ten = 2*five means that each
token on the removed place ten becomes 2*five. The smaller net is correct even
if the search for laws was cut short.
Exit codes: 0 the net was written, 2 failure, 3 stopped before there was a net.`,
		Example: "  resbisim simplify shop.pnml -o small.pnml --certificate laws.json > mapping.txt",
		Args:    operands("NET"),
		RunE: func(command *cobra.Command, args []string) error {
			if err := c.output.settle(); err != nil {
				return err
			}
			return c.server.runOnNet(command, &c.net, args[0], func(s *session, file *pb.NetFile) error {
				return c.run(s, args[0], c.request(file))
			})
		},
	}
	c.output.declare(command)
	positiveFlag(command, "max-size", &c.maxSize, "let up to `K` tokens replace a place (default 1 to 4, by the net's size)")
	certificateFlag(command, &c.certificate)
	jsonFlag(command, &c.json)
	c.budget.declare(command, "8s")
	c.net.declare(command)
	c.server.declare(command)
	return command
}

func (c *simplifyCommand) request(file *pb.NetFile) *pb.SimplifyRequest {
	return &pb.SimplifyRequest{
		Source:           &pb.SimplifyRequest_File{File: file},
		Relabel:          c.net.relabel,
		MaxSize:          c.maxSize,
		Budget:           c.budget.message(0),
		OmitCertificate:  c.certificate == "",
		MaxResponseBytes: anySize,
	}
}

func (c *simplifyCommand) run(s *session, path string, request *pb.SimplifyRequest) error {
	if err := s.reserve(c.output.path); err != nil {
		return err
	}
	if err := s.reserve(c.certificate, path); err != nil {
		return err
	}
	response, err := wait(s, "Searching", s.client.Simplify, request)
	if status.Code(err) == codes.DeadlineExceeded {
		s.Notef("The time ran out before the net was read, so %s was not written.", c.output.path)
		s.noteStop(pb.Reason_REASON_TIME, nil)
		return exitUnknown
	} else if err != nil {
		return err
	}
	s.Warn(response.GetWarnings()...)
	// The net is last, since it may replace the original, which nothing else should fail after.
	if err := s.saveCertificate(c.certificate, response.GetCertificate(), exitYes); err != nil {
		return err
	}
	if err := c.output.write(response.GetNet()); err != nil {
		return err
	}
	if c.json {
		response.Net, response.Certificate = nil, nil
		return s.printMessage(response)
	}
	describeSimplification(s, response)
	return nil
}

func describeSimplification(s *session, response *pb.SimplifyResponse) {
	for _, replacement := range response.GetReplacements() {
		s.Print(console.Plain, replacement.GetText())
	}
	s.Notef("Removed %s. The net now has %s and %s.", console.Count(len(response.GetReplacements()), "place"),
		console.Count(len(response.GetNet().GetPlaces()), "place"), console.Count(len(response.GetNet().GetTransitions()), "transition"))
	if isCutShort(response.GetCompleteness()) {
		s.Notef("It is correct, but may not be the smallest: %s.", shortfall(response.GetReason()))
		s.noteStop(response.GetReason(), response.GetStatistics())
	}
}
