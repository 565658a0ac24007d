package commands

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/service/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

// maxListed is the length at which info cuts a list, without --all.
const maxListed = 20

type infoCommand struct {
	all, json bool
	net       client.NetFlags
	server    client.ServerFlags
}

// Info returns the command "info".
func Info() *cobra.Command {
	var c infoCommand
	command := &cobra.Command{
		Use:   "info NET",
		Short: "Show a net's size, places, initial marking and labels",
		Long: `Show a net's size, places, initial marking and labels.

Verdicts depend on the labels, so use this to try --relabel and --hide.`,
		Example: `  resbisim info net.pnml --relabel '(.*)_[0-9]+=$1'`,
		Args:    cli.Operands("NET"),
		RunE: func(command *cobra.Command, args []string) error {
			return c.server.RunOnNet(command, &c.net, args[0], c.run)
		},
	}
	command.Flags().BoolVar(&c.all, "all", false,
		fmt.Sprintf("list every place and label, not only the first %d", maxListed))
	jsonFlag(command, &c.json)
	c.net.Declare(command)
	c.server.Declare(command)
	return command
}

func (c *infoCommand) run(s *client.Session, file *pb.NetFile) error {
	request := &pb.ReadNetRequest{Source: &pb.ReadNetRequest_File{File: file}, Relabel: c.net.Relabel, OmitNet: c.json}
	response, err := client.Wait(s, "Reading", s.Client.ReadNet, request)
	if err != nil {
		return err
	}
	distinct := response.GetTransitions() > 1 && response.GetLabels() == response.GetTransitions()
	if distinct && !slices.Contains(response.GetWarnings(), wording.OwnLabels) { // an older server warns by itself
		response.Warnings = append(response.Warnings, wording.OwnLabels)
	}
	s.Warn(response.GetWarnings()...)
	if c.json {
		return printCounts(s, response)
	}
	net, err := netfile.FromMessage(response.GetNet())
	if err != nil {
		return err
	}
	c.describe(s, net, response)
	return nil
}

// printCounts writes a ReadNetResponse without its net, but with numbers where protobuf's JSON would
// have strings, and with the zeros.
func printCounts(s *client.Session, r *pb.ReadNetResponse) error {
	document, err := json.Marshal(struct {
		Format      string   `json:"format"`
		Places      int64    `json:"places"`
		Transitions int64    `json:"transitions"`
		Tokens      int64    `json:"tokens"`
		Labels      int64    `json:"labels"`
		Silent      int64    `json:"silent"`
		Warnings    []string `json:"warnings,omitempty"`
	}{r.GetFormat(), r.GetPlaces(), r.GetTransitions(), r.GetTokens(), r.GetLabels(), r.GetSilent(), r.GetWarnings()})
	if err == nil {
		s.PrintJSON(document)
	}
	return err
}

func (c *infoCommand) describe(s *client.Session, net *petri.Net, counts *pb.ReadNetResponse) {
	names := petri.NewNames(net)
	if net.Name != "" {
		s.Printf("name         %s", net.Name)
	}
	s.Printf("format       %s", counts.GetFormat())
	c.printList(s, "places", wording.Number(len(net.Places)), ",", len(net.Places), func(i int) string {
		return names.Place(petri.Place(i))
	})
	s.Printf("transitions  %s", wording.Number(len(net.Transitions)))
	c.printList(s, "tokens", wording.Number(counts.GetTokens()), " +", len(net.Initial), func(i int) string {
		return names.Format(net.Initial[i : i+1])
	})
	if len(net.Final) > 0 {
		c.printList(s, "final tokens", wording.Number(net.Final.Size()), " +", len(net.Final), func(i int) string {
			return names.Format(net.Final[i : i+1])
		})
	}
	labels := labelUses(net)
	count := wording.Number(counts.GetLabels())
	if int64(len(labels)) > counts.GetLabels() {
		count += ", and tau for the silent transitions"
	}
	c.printList(s, "labels", count, ",", len(labels), func(i int) string { return labels[i] })
}

// printList writes a count and its items, in lines that fit an ordinary terminal.
func (c *infoCommand) printList(
	s *client.Session, heading, count, separator string, length int, item func(int) string,
) {
	const indent, width = 13, 79
	line := fmt.Sprintf("%-*s%s", indent, heading, count)
	joint := ":"
	for i := range length {
		text, cut := item(i), !c.all && i == maxListed
		if cut {
			text = fmt.Sprintf("… (%s more; see --all)", wording.Number(length-i))
		}
		line += joint
		if len([]rune(line+" "+text+separator)) > width {
			s.Print(console.Plain, line)
			line = strings.Repeat(" ", indent-1)
		}
		line, joint = line+" "+text, separator
		if cut {
			break
		}
	}
	s.Print(console.Plain, line)
}

// labelUses lists the labels, the shared ones first: only they let one transition answer another.
func labelUses(net *petri.Net) []string {
	uses := map[petri.Label]int{}
	for _, t := range net.Transitions {
		uses[t.Label]++
	}
	labels := net.Labels()
	slices.SortStableFunc(labels, func(a, b petri.Label) int { return cmp.Compare(uses[b], uses[a]) })
	texts := make([]string, len(labels))
	for i, label := range labels {
		texts[i] = petri.Quote(string(label))
		if uses[label] > 1 {
			texts[i] += " (" + wording.Count(uses[label], "transition") + ")"
		}
	}
	return texts
}
