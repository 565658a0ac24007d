package commands

import (
	"fmt"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/apicert"
	"github.com/resbisim/resbisim/internal/wording"
)

type basisCommand struct {
	maxSize     int64
	depth       *int64
	weak        bool
	short       bool
	certificate client.Output
	json        bool
	budget      client.BudgetFlags
	net         client.NetFlags
	server      client.ServerFlags
}

// Basis returns the command "basis".
func Basis() *cobra.Command {
	var c basisCommand
	command := &cobra.Command{
		Use:   "basis NET",
		Short: "List the laws that say which resources are interchangeable",
		Long: `List the laws that say which resources are interchangeable.

Each law, such as 2*five = ten, goes to standard output as soon as it is proved.
How complete the list is goes to standard error. A communication-free net whose
places can all be emptied has a short form, with laws such as p3 = 3*p1.
Exit codes: 0 complete, or complete up to a size; 2 failure; 3 cut short.`,
		Example: `  resbisim basis shop.pnml
  resbisim basis net.pnml --max-size 1 --relabel '(.*)_[0-9]+=$1'
  resbisim basis mined.pnml --weak --observe 'pay|ship'`,
		Args: cli.Operands("NET"),
		RunE: func(command *cobra.Command, args []string) error {
			if !command.Flags().Changed("short") {
				c.short = !c.json // a program may rely on the larger side being on the left
			}
			return c.server.RunOnNet(command, &c.net, args[0], func(s *client.Session, file *pb.NetFile) error {
				return c.run(s, args[0], c.request(file))
			})
		},
	}
	cli.PositiveFlag(command, "max-size", &c.maxSize,
		"allow `K` tokens in a side of a law (default 1 to 4, by the net's size; with --depth, any)")
	depthFlag(command, &c.depth)
	weakFlag(command, &c.weak)
	command.Flags().BoolVar(&c.short, "short", false,
		"give the short form if there is one (default true, unless --json)")
	client.CertificateFlag(command, &c.certificate)
	jsonFlag(command, &c.json)
	c.budget.Declare(command, "8s")
	c.net.Declare(command)
	c.server.Declare(command)
	return command
}

func (c *basisCommand) request(file *pb.NetFile) *pb.BasisRequest {
	return &pb.BasisRequest{
		Source:           &pb.BasisRequest_File{File: file},
		Relabel:          c.net.Relabel,
		MaxSize:          c.maxSize,
		Depth:            c.depth,
		Weak:             c.weak,
		ShortForm:        c.short,
		Budget:           c.budget.Message(0),
		OmitCertificate:  c.certificate == "",
		MaxResponseBytes: client.AnySize,
	}
}

func (c *basisCommand) run(s *client.Session, path string, request *pb.BasisRequest) error {
	if err := s.Reserve(c.certificate, path); err != nil {
		return err
	}
	var whole pb.BasisResponse
	err := c.receive(s, request, &whole)
	if request.GetShortForm() && client.TooNew(err) {
		request.ShortForm = false // it is only a preference, and the long form says the same
		err = c.receive(s, request, &whole)
	}
	if s.Interrupted(err) {
		whole.CertificatePart, whole.Result = nil, &pb.BasisResult{
			Completeness: pb.Completeness_COMPLETENESS_CUT_SHORT,
			Reason:       pb.Reason_REASON_CANCELLED,
			Statistics:   s.Progress().Statistics(),
		}
	} else if err != nil {
		return err
	}
	result := whole.GetResult()
	certificate := apicert.Merge(whole.GetCertificatePart(), result.GetCertificate())
	whole.CertificatePart, result.Certificate = nil, nil
	s.Warn(result.GetWarnings()...)
	if !c.json {
		noteUnknown(s, result.GetUnknown())
		c.summarise(s, len(whole.GetLaws()), result)
	} else if err := s.PrintMessage(&whole); err != nil {
		return err
	}
	code := cli.ExitYes
	if isCutShort(result.GetCompleteness()) {
		code = cli.ExitUnknown
		s.NoteStop(result.GetReason(), result.GetStatistics())
	}
	return s.SaveCertificate(c.certificate, certificate, code)
}

// receive gathers the stream into one message, and prints the laws as they come.
func (c *basisCommand) receive(s *client.Session, request *pb.BasisRequest, whole *pb.BasisResponse) error {
	var laws atomic.Int64
	defer s.ShowStatus(func() string {
		return fmt.Sprintf("Searching for %s: %s", console.Seconds(time.Since(s.Started)),
			wording.Count(laws.Load(), "law"))
	})()
	return client.Receive(s, s.Client.Basis, request, func(response *pb.BasisResponse) (bool, error) {
		laws.Add(int64(len(response.GetLaws())))
		whole.Laws, whole.Result = append(whole.Laws, response.GetLaws()...), response.GetResult()
		whole.CertificatePart = apicert.Merge(whole.CertificatePart, response.GetCertificatePart())
		if !c.json {
			for _, law := range response.GetLaws() {
				s.Printf("%s = %s", law.GetLeft().GetText(), law.GetRight().GetText())
			}
		}
		return whole.Result != nil, s.Flush()
	})
}

func isCutShort(c pb.Completeness) bool {
	return c != pb.Completeness_COMPLETENESS_COMPLETE && c != pb.Completeness_COMPLETENESS_UP_TO_SIZE
}

func (c *basisCommand) summarise(s *client.Session, laws int, result *pb.BasisResult) {
	found, size := wording.Count(laws, "law"), wording.Count(result.GetSize(), "token")
	if c.weak {
		found = wording.Count(laws, "weak law")
	}
	if c.depth != nil {
		found += fmt.Sprintf(" to depth %d", *c.depth)
	}
	classes := wording.Count(result.GetClasses(), "class")
	if result.GetInfinitelyManyClasses() {
		classes = "infinitely many classes"
	}
	switch result.GetCompleteness() {
	case pb.Completeness_COMPLETENESS_COMPLETE:
		s.Notef("%s, and %s. The basis is complete.", found, classes)
	case pb.Completeness_COMPLETENESS_UP_TO_SIZE:
		s.Notef("%s, and %s. The basis is complete for resources of up to %s.", found, classes, size)
	default:
		s.Notef("%s. The basis was cut short: %s.", found, shortfall(result.GetReason()))
		if result.GetSize() > 0 {
			s.Notef("It is complete for resources of up to %s.", size)
		}
	}
}

func noteUnknown(s *client.Session, pairs []*pb.Pair) {
	const listed = 10
	if len(pairs) > 0 {
		s.Notef("Neither proved nor refuted:")
	}
	for _, pair := range pairs[:min(len(pairs), listed)] {
		s.Notef("  %s vs %s", pair.GetLeft().GetText(), pair.GetRight().GetText())
	}
	if len(pairs) > listed {
		s.Notef("  … and %s, which --json lists.", wording.Count(len(pairs)-listed, "more pair"))
	}
}

// shortfall says why a search for laws was cut short.
func shortfall(reason pb.Reason) string {
	if reason == pb.Reason_REASON_UNSPECIFIED {
		return "some pairs stayed unknown"
	}
	return client.StopCause(reason)
}
