package commands

import (
	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

type verifyCommand struct {
	json   bool
	budget client.BudgetFlags
	net    client.NetFlags
	server client.ServerFlags
}

// Verify returns the command "verify".
func Verify() *cobra.Command {
	var c verifyCommand
	command := &cobra.Command{
		Use:   "verify NET CERTIFICATE",
		Short: "Check a certificate against a net, and print what it proves",
		Long: `Check a certificate against a net, without a search, and print what it proves.

The certificate records its own relabelling. With --relabel or --hide, it is
valid only if it records exactly those rules.
Exit codes: 0 valid, 1 invalid, 2 failure, 3 unknown.`,
		Example: "  resbisim verify shop.pnml proof.json",
		Args:    cli.Operands("NET", "CERTIFICATE"),
		RunE: func(command *cobra.Command, args []string) error {
			request, err := c.request(args[0], args[1])
			if err != nil {
				return err
			}
			return c.server.Run(command, func(s *client.Session) error {
				s.NameFile("certificate_file", args[1])
				s.NameFile("certificate.relabel", args[1])
				return c.run(s, request)
			})
		},
	}
	jsonFlag(command, &c.json)
	c.budget.DeclareTimeAndMemory(command, "never")
	c.net.Declare(command)
	c.server.Declare(command)
	return command
}

func (c *verifyCommand) request(netPath, certificatePath string) (*pb.VerifyRequest, error) {
	if netPath == client.StandardStream && certificatePath == client.StandardStream {
		return nil, cli.Usagef("NET and CERTIFICATE cannot both be standard input")
	}
	file, err := c.net.Read(netPath)
	if err != nil {
		return nil, err
	}
	certificate, err := client.ReadInput(certificatePath)
	if err != nil {
		return nil, err
	}
	return &pb.VerifyRequest{
		Source:  &pb.VerifyRequest_File{File: file},
		Relabel: c.net.Relabel,
		Proof:   &pb.VerifyRequest_CertificateFile{CertificateFile: certificate},
		Budget:  c.budget.Message(0),
	}, nil
}

func (c *verifyCommand) run(s *client.Session, request *pb.VerifyRequest) error {
	response, err := client.Wait(s, "Verifying", s.Client.Verify, request)
	if err != nil {
		return err
	}
	s.Warn(response.GetWarnings()...)
	code, style, lines := describeValidity(response)
	if !c.json {
		s.PrintExplanation(style, lines)
	} else if err := s.PrintMessage(response); err != nil {
		return err
	}
	s.NoteStop(response.GetReason(), nil)
	return code.OrNil()
}

func describeValidity(response *pb.VerifyResponse) (cli.ExitCode, console.Style, []string) {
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
		return cli.ExitYes, console.Good, lines
	case pb.Validity_VALIDITY_INVALID:
		return cli.ExitNo, console.Bad, []string{"The certificate is invalid for this net.", "  " + response.GetFault()}
	default:
		return cli.ExitUnknown, console.Unsure, []string{
			"It is unknown whether the certificate is valid: " + client.StopCause(response.GetReason()) + ".",
		}
	}
}
