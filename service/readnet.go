package service

import (
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

func readNet(c *call, request *pb.ReadNetRequest) (reply, error) {
	ctx, _, err := c.budget(nil, 0)
	if err != nil {
		return nil, err
	}
	loaded, err := c.load(ctx, sourceOf(request))
	if err != nil {
		return nil, err
	}
	file, net := loaded.file, loaded.Net()
	labels, silent := countLabels(net, file.Silent)
	response := &pb.ReadNetResponse{
		Format:      string(file.Format),
		Places:      int64(len(net.Places)),
		Transitions: int64(len(net.Transitions)),
		Tokens:      int64(net.Initial.Size()),
		Labels:      int64(labels),
		Silent:      int64(silent),
		Warnings:    c.warnings,
	}
	if !request.GetOmitNet() {
		response.Net, err = c.netMessage(sourceOf(request).field(), net)
	}
	return reply{response}, err
}

// netMessage converts a net for a response, if the call has the memory.
func (c *call) netMessage(field string, net *petri.Net) (*pb.Net, error) {
	if err := c.memory.hold(field, "the net in the response", messageBytes(net)); err != nil {
		return nil, err
	}
	return netfile.ToMessage(net), nil
}

// countLabels leaves out the transitions that the file marks as silent, unless a rule has named them.
func countLabels(net *petri.Net, marked []petri.Transition) (labels, silent int) {
	for _, t := range marked {
		if net.Transitions[t].Label == petri.Tau {
			silent++
		}
	}
	uses := map[petri.Label]int{}
	for _, t := range net.Transitions {
		uses[t.Label]++
	}
	if uses[petri.Tau] == silent {
		delete(uses, petri.Tau)
	}
	return len(uses), silent
}
