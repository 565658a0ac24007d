package main

import (
	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

type verifyCommand struct {
	json   bool
	budget budgetFlags
	net    netFlags
	server serverFlags
}

func newVerifyCommand() *cobra.Command {
	var c verifyCommand
	command := &cobra.Command{
		Use:   "verify NET CERTIFICATE",
		Short: "Check a certificate against a net, and print what it proves",
		Long: `Check a certificate against a net, without a search, and print what it proves.

The certificate records its own relabelling. With --relabel or --hide, it is
valid only if it records exactly those rules.
Exit codes: 0 valid, 1 invalid, 2 failure, 3 unknown.`,
		Example: "  resbisim verify shop.pnml proof.json",
		Args:    operands("NET", "CERTIFICATE"),
		RunE: func(command *cobra.Command, args []string) error {
			request, err := c.request(args[0], args[1])
			if err != nil {
				return err
			}
			return c.server.run(command, func(s *session) error { return c.run(s, request) })
		},
	}
	jsonFlag(command, &c.json)
	c.budget.declareTimeAndMemory(command, "never")
	c.net.declare(command)
	c.server.declare(command)
	return command
}

func (c *verifyCommand) request(netPath, certificatePath string) (*pb.VerifyRequest, error) {
	if netPath == standardStream && certificatePath == standardStream {
		return nil, usagef("NET and CERTIFICATE cannot both be standard input")
	}
	file, err := c.net.read(netPath)
	if err != nil {
		return nil, err
	}
	certificate, err := readInput(certificatePath)
	if err != nil {
		return nil, err
	}
	return &pb.VerifyRequest{
		Source:  &pb.VerifyRequest_File{File: file},
		Relabel: c.net.relabel,
		Proof:   &pb.VerifyRequest_CertificateFile{CertificateFile: certificate},
		Budget:  c.budget.message(0),
	}, nil
}

func (c *verifyCommand) run(s *session, request *pb.VerifyRequest) error {
	response, err := wait(s, "Verifying", s.client.Verify, request)
	if err != nil {
		return err
	}
	s.Warn(response.GetWarnings()...)
	code, style, lines := describeValidity(response)
	if !c.json {
		s.printExplanation(style, lines)
	} else if err := s.printMessage(response); err != nil {
		return err
	}
	s.noteStop(response.GetReason(), nil)
	return code.orNil()
}

func describeValidity(response *pb.VerifyResponse) (exitCode, console.Style, []string) {
	switch response.GetValidity() {
	case pb.Validity_VALIDITY_VALID:
		lines := []string{"The certificate is valid. It proves:"}
		for _, claim := range response.GetClaims() {
			lines = append(lines, "  "+claim.GetText())
		}
		if len(response.GetRelabel()) > 0 {
			lines = append(lines, "This holds for the net as relabelled by:")
		}
		for _, rule := range response.GetRelabel() {
			lines = append(lines, "  "+rule.GetPattern()+"="+rule.GetLabel())
		}
		return exitYes, console.Good, lines
	case pb.Validity_VALIDITY_INVALID:
		return exitNo, console.Bad, []string{"The certificate is invalid for this net.", "  " + response.GetFault()}
	default:
		return exitUnknown, console.Unsure, []string{"It is unknown whether the certificate is valid: " + stopCause(response.GetReason()) + "."}
	}
}
