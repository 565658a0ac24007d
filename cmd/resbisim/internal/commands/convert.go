package commands

import (
	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

type convertCommand struct {
	output client.NetOutput
	net    client.NetFlags
	server client.ServerFlags
}

// Convert returns the command "convert".
func Convert() *cobra.Command {
	var c convertCommand
	command := &cobra.Command{
		Use:   "convert NET -o FILE",
		Short: "Write a net in another format",
		Long: `Write a net in another format, with any relabelling applied.

A failed write leaves an existing file untouched.`,
		Example: `  resbisim convert model.lola -o model.pnml
  resbisim convert model.pnml -o - --format json`,
		Args: cli.Operands("NET"),
		RunE: func(command *cobra.Command, args []string) error {
			if err := c.output.Settle(); err != nil {
				return err
			}
			return c.server.RunOnNet(command, &c.net, args[0], c.run)
		},
	}
	c.output.Declare(command)
	c.net.Declare(command)
	c.server.Declare(command)
	return command
}

func (c *convertCommand) run(s *client.Session, file *pb.NetFile) error {
	if err := s.Reserve(c.output.Path); err != nil {
		return err
	}
	response, err := client.Wait(s, "Reading", s.Client.ReadNet,
		&pb.ReadNetRequest{Source: &pb.ReadNetRequest_File{File: file}, Relabel: c.net.Relabel})
	if err != nil {
		return err
	}
	s.Warn(response.GetWarnings()...)
	return c.output.Write(response.GetNet())
}
