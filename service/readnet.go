package service

import (
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/service/netfile"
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
	net, err := c.relabel(ctx, file.Net, convert.Rules(request.GetRelabel()))
	if err != nil {
		return nil, err
	}
	c.warnIfDistinct(net)
	response := &pb.ReadNetResponse{
		Format:      string(file.Format),
		Places:      int64(len(net.Places)),
		Transitions: int64(len(net.Transitions)),
		Tokens:      int64(net.Initial.Size()),
		Labels:      int64(len(net.Labels())),
		Warnings:    c.warnings,
	}
	if !request.GetOmitNet() {
		response.Net = netfile.ToMessage(net)
	}
	return reply{response}, nil
}
