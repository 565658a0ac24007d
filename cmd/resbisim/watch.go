package main

import (
	"github.com/resbisim/resbisim/cmd/resbisim/internal/outline"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// watchJSON prints each event as a line.
func (s *session) watchJSON(events []*pb.Event) error {
	for _, event := range events {
		if err := s.printMessage(event); err != nil {
			return err
		}
	}
	return s.Flush()
}

// watchOutline returns an observer that draws the tree. Events have only ids, so it first fetches the net.
func (s *session) watchOutline(file *pb.NetFile) (observer, error) {
	net, err := readNet(s.ctx, s.client, file)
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

func (s *session) watcher(file *pb.NetFile, json bool) (observer, error) {
	if json {
		return s.watchJSON, nil
	}
	return s.watchOutline(file)
}
