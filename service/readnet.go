package service

import (
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/service/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

func readNet(c *call, request *pb.ReadNetRequest) (reply, error) {
	ctx, _, err := c.budget(nil, 0)
	if err != nil {
		return nil, err
	}
	file, err := c.load(ctx, request)
	if err != nil {
		return nil, err
	}
	prepared, err := c.relabel(ctx, file.Net, convert.Rules(request.GetRelabel()))
	if err != nil {
		return nil, err
	}
	net := prepared.Net()
	c.warnIfDistinct(net)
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
		response.Net = netfile.ToMessage(net)
	}
	return reply{response}, nil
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
