package commands

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/petri"
)

// inquiry is a question of check, about one net, or of compare, about two.
type inquiry struct {
	paths  []string
	files  []*pb.NetFile
	search client.Search
	asked  *pb.Result // the fields of a result that repeat the question
}

// nets fetches the nets for the sake of their names, since events have only ids.
func (q inquiry) nets(s *client.Session) ([]*petri.Net, error) {
	var nets []*petri.Net
	for _, file := range q.files {
		net, err := client.ReadNet(s.Ctx, s.Client, file)
		if err != nil {
			return nil, err
		}
		nets = append(nets, net)
	}
	return nets, nil
}

// searchOutput is how check and compare show a search and its result.
type searchOutput struct {
	watch, json bool
	certificate client.Output
	tree        treeFile
}

func (o *searchOutput) declare(command *cobra.Command) {
	command.Flags().BoolVar(&o.watch, "watch", false, "print the search's tree as it grows")
	client.CertificateFlag(command, &o.certificate)
	o.tree.declare(command)
	jsonFlag(command, &o.json)
}

func (o *searchOutput) run(s *client.Session, q inquiry) error {
	observers, err := o.prepare(s, q)
	if err != nil {
		return err
	}
	result, err := s.Search(q.search, q.asked, observers)
	if err != nil {
		return err
	}
	certificate := result.GetCertificate()
	result.Certificate = nil
	if o.watch && !o.json {
		s.Print(console.Plain, "")
	}
	code, style := judge(result.GetVerdict())
	s.Warn(result.GetWarnings()...)
	if !o.json {
		s.PrintExplanation(style, result.GetExplanation().GetLines())
	} else if err := s.PrintMessage(result); err != nil {
		return err
	}
	if code == cli.ExitUnknown {
		s.NoteStop(result.GetReason(), result.GetStatistics())
	}
	ending := s.SaveCertificate(o.certificate, certificate, code)
	return cmp.Or(o.tree.write(result), ending)
}

// prepare reserves the files, and returns the observers that the flags call for.
func (o *searchOutput) prepare(s *client.Session, q inquiry) ([]client.Observer, error) {
	if err := s.Reserve(o.certificate, q.paths...); err != nil {
		return nil, err
	}
	observers, err := o.tree.prepare(s, q.paths)
	if err != nil {
		return nil, err
	}
	if o.tree.drawn() || o.watch && !o.json {
		o.tree.nets, err = q.nets(s)
		if err != nil {
			return nil, err
		}
	}
	switch {
	case o.watch && o.json:
		observers = append(observers, watchJSON(s))
	case o.watch:
		observers = append(observers, watchOutline(s, o.tree.nets))
	}
	return observers, nil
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
