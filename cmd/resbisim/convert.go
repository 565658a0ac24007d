package main

import (
	"github.com/spf13/cobra"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

type convertCommand struct {
	output netOutput
	net    netFlags
	server serverFlags
}

func newConvertCommand() *cobra.Command {
	var c convertCommand
	command := &cobra.Command{
		Use:   "convert NET -o FILE",
		Short: "Write a net in another format",
		Long: `Write a net in another format, with any relabelling applied.

A failed write leaves an existing file untouched.`,
		Example: `  resbisim convert model.lola -o model.pnml
  resbisim convert model.pnml -o - --format json`,
		Args: operands("NET"),
		RunE: func(command *cobra.Command, args []string) error {
			if err := c.output.settle(); err != nil {
				return err
			}
			return c.server.runOnNet(command, &c.net, args[0], c.run)
		},
	}
	c.output.declare(command)
	c.net.declare(command)
	c.server.declare(command)
	return command
}

func (c *convertCommand) run(s *session, file *pb.NetFile) error {
	if err := s.reserve(c.output.path); err != nil {
		return err
	}
	response, err := wait(s, "Reading", s.client.ReadNet, &pb.ReadNetRequest{Source: &pb.ReadNetRequest_File{File: file}, Relabel: c.net.relabel})
	if err != nil {
		return err
	}
	s.Warn(response.GetWarnings()...)
	return c.output.write(response.GetNet())
}
