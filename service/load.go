package service

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

// load reads a request's net.
func (c *call) load(ctx context.Context, request netRequest) (*netfile.File, error) {
	switch {
	case request.GetFile() != nil:
		return c.loadFile(ctx, request.GetFile())
	case request.GetNet() != nil:
		net, err := loadMessage(request.GetNet(), c.server.config.Limits)
		return &netfile.File{Net: net}, err
	default:
		return nil, invalidf("net", "the request has no net; give net or file")
	}
}

func loadMessage(message *pb.Net, limits Limits) (*petri.Net, error) {
	if places := len(message.GetPlaces()); places > orUnlimited(limits.MaxPlaces) {
		return nil, invalidf("net.places", "the net has %d places, and this server's limit is %d", places, limits.MaxPlaces)
	}
	if transitions := len(message.GetTransitions()); transitions > orUnlimited(limits.MaxTransitions) {
		return nil, invalidf("net.transitions", "the net has %d transitions, and this server's limit is %d", transitions, limits.MaxTransitions)
	}
	net, err := netfile.FromMessage(message)
	if fault, ok := errors.AsType[*netfile.FieldError](err); ok {
		return nil, invalid("net."+fault.Field, fault.Err)
	} else if err != nil {
		return nil, invalid("net", err)
	}
	return net, nil
}

func (c *call) loadFile(ctx context.Context, file *pb.NetFile) (*netfile.File, error) {
	if file.GetContent() == nil {
		return nil, invalidf("file", "it has no content; give text or data, since the server never opens a file by its name")
	}
	limits := c.server.config.Limits
	options := netfile.Options{
		Net:            file.GetNet(),
		IgnoreTime:     file.GetIgnoreTime(),
		HideUnnamed:    file.GetHideUnnamed(),
		MaxBytes:       orUnlimited(limits.MaxRequestBytes),
		MaxPlaces:      orUnlimited(limits.MaxPlaces),
		MaxTransitions: orUnlimited(limits.MaxTransitions),
	}
	data := file.GetData()
	if file.GetText() != "" {
		data, options.Decoded = []byte(file.GetText()), true
	}
	read, err := netfile.Read(ctx, data, options)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), invalidf("file", "%s%w", prefix(file.GetName()), err))
	}
	for _, warning := range read.Warnings {
		c.warn("%s%s", prefix(file.GetName()), warning)
	}
	return read, nil
}

// prefix puts a file's name in front of a message, quoted if it could upset a terminal or a log.
func prefix(name string) string {
	if name == "" {
		return ""
	}
	if quoted := fmt.Sprintf("%.200q", name); strings.ReplaceAll(quoted, `\\`, `\`) != `"`+name+`"` {
		name = quoted
	}
	return name + ": "
}
