package commands

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/tableau/petri"
)

type verifyCommand struct {
	noRelabel, json bool
	budget          client.BudgetFlags
	net             client.NetFlags
	server          client.ServerFlags
}

// Verify returns the command "verify".
func Verify() *cobra.Command {
	var c verifyCommand
	command := &cobra.Command{
		Use:   "verify NET [SECOND] CERTIFICATE",
		Short: "Check a certificate against its nets, and print what it proves",
		Long: `Check a certificate against a net, without a search, and print what it proves.
A certificate from compare needs both nets, in the same order.

The certificate records its own relabelling. With --relabel, --hide or
--observe, it is valid only if it records exactly those rules.
Exit codes: 0 valid, 1 invalid, 2 failure, 3 unknown.`,
		Example: `  resbisim verify shop.pnml proof.json --no-relabel
  resbisim verify old.pnml new.net proof.json`,
		Args: verifyOperands,
		RunE: func(command *cobra.Command, args []string) error {
			netPaths, certificatePath := args[:len(args)-1], args[len(args)-1]
			request, err := c.request(netPaths, certificatePath)
			if err != nil {
				return err
			}
			return c.server.Run(command, func(s *client.Session) error {
				s.NameFile("certificate_file", certificatePath)
				s.NameFile("certificate.relabel", certificatePath)
				return c.run(s, request)
			})
		},
	}
	command.Flags().BoolVar(&c.noRelabel, "no-relabel", false, "find the certificate invalid if it relabels anything")
	jsonFlag(command, &c.json)
	c.budget.DeclareTimeAndMemory(command, "never")
	c.net.Declare(command)
	c.server.Declare(command)
	return command
}

func verifyOperands(command *cobra.Command, args []string) error {
	if len(args) > 2 {
		return fileOperands("FIRST", "SECOND", "CERTIFICATE")(command, args)
	}
	return fileOperands("NET", "CERTIFICATE")(command, args)
}

func (c *verifyCommand) request(netPaths []string, certificatePath string) (*pb.VerifyRequest, error) {
	if c.noRelabel && len(c.net.Relabel) > 0 {
		return nil, cli.Usagef("--no-relabel cannot go with --relabel, --hide or --observe")
	}
	files, err := c.net.ReadAll(netPaths...)
	if err != nil {
		return nil, err
	}
	certificate, err := client.ReadInput(certificatePath)
	if err != nil {
		return nil, err
	}
	request := &pb.VerifyRequest{
		Source:    &pb.VerifyRequest_File{File: files[0]},
		Relabel:   c.net.Relabel,
		NoRelabel: c.noRelabel,
		Proof:     &pb.VerifyRequest_CertificateFile{CertificateFile: certificate},
		Budget:    c.budget.Message(0),
	}
	if len(files) == 2 {
		request.Second = &pb.VerifyRequest_SecondFile{SecondFile: files[1]}
	}
	return request, nil
}

func (c *verifyCommand) run(s *client.Session, request *pb.VerifyRequest) error {
	response, err := client.Wait(s, "Verifying", s.Client.Verify, request)
	if err != nil {
		return err
	}
	s.Warn(response.GetWarnings()...)
	code, style, lines := describeValidity(response, request.GetSecond() != nil)
	if !c.json {
		s.PrintExplanation(style, lines)
	} else if err := s.PrintMessage(response); err != nil {
		return err
	}
	s.NoteStop(response.GetReason(), nil)
	return code.OrNil()
}

// describeProof puts the conditions before the claims, or a reader would take those for the net as it is.
func describeProof(response *pb.VerifyResponse, subject string, compares bool) []string {
	lines := []string{"The certificate is valid. It proves:"}
	if len(response.GetRelabel()) > 0 {
		lines = []string{"The certificate is valid. It relabels " + subject + " by:"}
		for _, rule := range response.GetRelabel() {
			lines = append(lines, "  "+rule.GetPattern()+"="+rule.GetLabel())
		}
		lines = append(lines, "With those labels, it proves:")
	}
	for _, claim := range response.GetClaims() {
		lines = append(lines, "  "+claim.GetText())
	}
	everyMarking := func(c *pb.ProvedClaim) bool { return c.GetRelation() != pb.Relation_RELATION_BISIMILARITY }
	if compares && slices.ContainsFunc(response.GetClaims(), everyMarking) {
		lines = append(lines, describeMatches(response.GetMatches()))
	}
	if slices.ContainsFunc(response.GetClaims(), (*pb.ProvedClaim).GetWeak) {
		lines = append(lines, "The transitions labelled tau are silent, as with --weak.")
	}
	if response.GetFinish() {
		lines = append(lines, "Reaching the final marking is visible, as with --finish.")
	}
	return lines
}

// describeMatches says how much a claim about every marking covers, which is its author's choice.
func describeMatches(matches []*pb.Match) string {
	if len(matches) == 0 {
		return "No places are matched, so that is only the empty marking."
	}
	var pairs []string
	for _, match := range matches[:min(len(matches), maxListed)] {
		pairs = append(pairs, petri.Quote(match.GetFirst())+" = "+petri.Quote(match.GetSecond()))
	}
	if len(matches) > maxListed {
		pairs = append(pairs, "and "+wording.Number(len(matches)-maxListed)+" more, which --json lists")
	}
	return "The matched places are " + strings.Join(pairs, ", ") + ". All others are empty."
}

func describeValidity(response *pb.VerifyResponse, compares bool) (cli.ExitCode, console.Style, []string) {
	subject := "this net"
	if compares {
		subject = "these nets"
	}
	switch response.GetValidity() {
	case pb.Validity_VALIDITY_VALID:
		return cli.ExitYes, console.Good, describeProof(response, subject, compares)
	case pb.Validity_VALIDITY_INVALID:
		lines := []string{"The certificate is invalid for " + subject + ".", "  " + response.GetFault()}
		return cli.ExitNo, console.Bad, lines
	default:
		return cli.ExitUnknown, console.Unsure, []string{
			"It is unknown whether the certificate is valid: " + client.StopCause(response.GetReason()) + ".",
		}
	}
}
