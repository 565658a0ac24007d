package commands

import (
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/outline"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// watchJSON prints each event as a line.
func watchJSON(s *client.Session, events []*pb.Event) error {
	for _, event := range events {
		if err := s.PrintMessage(event); err != nil {
			return err
		}
	}
	return s.Flush()
}

// watchOutline returns an observer that draws the tree. Events have only ids, so it first fetches the net.
func watchOutline(s *client.Session, file *pb.NetFile) (client.Observer, error) {
	net, err := client.ReadNet(s.Ctx, s.Client, file)
	if err != nil {
		return nil, err
	}
	drawing := outline.New(net, s.Print)
	return func(events []*pb.Event) error {
		if err := drawing.Draw(events); err != nil {
			return err
		}
		return s.Flush()
	}, nil
}

func watcher(s *client.Session, file *pb.NetFile, json bool) (client.Observer, error) {
	if json {
		return func(events []*pb.Event) error { return watchJSON(s, events) }, nil
	}
	return watchOutline(s, file)
}
