package service

import (
	"cmp"
	"context"
	"errors"
	"unicode/utf8"

	"github.com/resbisim/resbisim/service/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// maxNameBytes bounds an id, a name or a label. A file may spell one out once, where proofs and events
// hash and copy it at every use, and the meters count uses, not bytes.
const maxNameBytes = 128 << 10

// read returns a net within some room in memory, and the size of the text that its names keep alive.
func (l Limits) read(ctx context.Context, source netSource, room proof.Bytes) (*netfile.File, proof.Bytes, error) {
	switch {
	case source.file != nil:
		return l.readFile(ctx, source, room)
	case source.net != nil:
		net, err := l.readMessage(source)
		return &netfile.File{Net: net}, 0, err // its text is part of the request
	default:
		return nil, 0, invalidf(source.netField, "the request has no net; give %s or %s", source.netField,
			source.fileField)
	}
}

func (l Limits) readMessage(source netSource) (*petri.Net, error) {
	field, places, transitions := source.netField, len(source.net.GetPlaces()), len(source.net.GetTransitions())
	if places > orUnlimited(l.MaxPlaces) {
		return nil, overLimit(field+".places", "the net has %d places, and this server's limit is %d", places,
			l.MaxPlaces)
	}
	if transitions > orUnlimited(l.MaxTransitions) {
		return nil, overLimit(field+".transitions", "the net has %d transitions, and this server's limit is %d",
			transitions, l.MaxTransitions)
	}
	net, err := netfile.FromMessage(source.net)
	if fault, ok := errors.AsType[*netfile.FieldError](err); ok {
		return nil, invalid(field+"."+fault.Field, fault.Err)
	} else if err != nil {
		return nil, invalid(field, err)
	}
	return net, nil
}

func (l Limits) readFile(ctx context.Context, source netSource, room proof.Bytes) (*netfile.File, proof.Bytes, error) {
	file := source.file
	if file.GetContent() == nil {
		return nil, 0, invalidf(source.fileField,
			"it has no content; give text or data, since the server never opens a file by its name")
	}
	options := netfile.Options{
		Net:            file.GetNet(),
		IgnoreTime:     file.GetIgnoreTime(),
		HideUnnamed:    file.GetHideUnnamed(),
		MaxBytes:       orUnlimited(l.MaxRequestBytes),
		MaxPlaces:      orUnlimited(l.MaxPlaces),
		MaxTransitions: orUnlimited(l.MaxTransitions),
		MaxMemory:      int(room),
	}
	data := file.GetData()
	if file.GetText() != "" {
		data, options.Decoded = []byte(file.GetText()), true
	}
	read, err := netfile.Read(ctx, data, options)
	if err != nil {
		return nil, 0, cmp.Or(ctx.Err(), invalidf(source.fileField, "%s%w", prefix(file.GetName()), err))
	}
	text := proof.Bytes(len(data))
	if !utf8.Valid(data) {
		text *= 3 // the most that a byte of another encoding becomes
	}
	return read, text, nil
}

// checkNames leaves alone a server with no limit on memory, such as a user's own.
func (l Limits) checkNames(net *petri.Net, field string) error {
	longest := ""
	consider := func(names ...string) {
		for _, name := range names {
			if len(name) > len(longest) {
				longest = name
			}
		}
	}
	for _, p := range net.Places {
		consider(p.ID, p.Name)
	}
	for _, t := range net.Transitions {
		consider(t.ID, t.Name, string(t.Label))
	}
	if l.MaxMemory > 0 && len(longest) > maxNameBytes {
		return overLimit(field, "the name or label %.40q has %d bytes, and this server's limit is %d",
			longest, len(longest), maxNameBytes)
	}
	return nil
}
