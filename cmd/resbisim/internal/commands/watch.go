package commands

import (
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/outline"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/phrase"
	"github.com/resbisim/resbisim/tableau/petri"
)

// watchJSON returns an observer that prints each event as a line.
func watchJSON(s *client.Session) client.Observer {
	return func(events []*pb.Event) error {
		for _, event := range events {
			if err := s.PrintMessage(event); err != nil {
				return err
			}
		}
		return s.Flush()
	}
}

// watchOutline returns an observer that draws the tree. Events have only ids, so it needs the nets.
func watchOutline(s *client.Session, nets []*petri.Net) client.Observer {
	if len(nets) > 1 {
		s.PrintProse(console.Faint, phrase.TogetherLegend)
	}
	drawing := outline.New(phrase.Together(nets...), s.Print)
	return func(events []*pb.Event) error {
		if err := drawing.Draw(events); err != nil {
			return err
		}
		return s.Flush()
	}
}
