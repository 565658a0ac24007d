package service

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// netSource is a net as a request gives it, with the names of its fields there.
type netSource struct {
	net                 *pb.Net
	file                *pb.NetFile
	rules               []petri.RelabelRule
	netField, fileField string
	role                string // "first" or "second", in a request with two nets
	weak                bool   // the question takes tau for silent
}

// sourceOf returns the net of a request that has one.
func sourceOf(request netRequest) netSource {
	question, canBeWeak := request.(interface{ GetWeak() bool })
	return netSource{
		net:       request.GetNet(),
		file:      request.GetFile(),
		rules:     convert.Rules(request.GetRelabel()),
		netField:  "net",
		fileField: "file",
		weak:      canBeWeak && question.GetWeak(),
	}
}

// sideOf returns the "first" or the "second" net of a request.
func sideOf(role string, net *pb.Net, file *pb.NetFile) netSource {
	return netSource{net: net, file: file, netField: role + "_net", fileField: role + "_file", role: role}
}

// which begins a message with the net that it is about, if there are two.
func (s netSource) which() string {
	if s.role == "" {
		return ""
	}
	return cmp.Or(prefix(s.file.GetName()), "the "+s.role+" net: ")
}

// blame adds the name of a net's file to an error about it, if there are two.
func (s netSource) blame(err error) error {
	input, isInput := errors.AsType[*tableau.InputError](err)
	name := prefix(s.file.GetName())
	if !isInput || s.role == "" || input.Field == "relabel" || strings.HasPrefix(input.Err.Error(), name) {
		return err
	}
	return invalidf(input.Field, "%s%w", name, input.Err)
}

// field returns the name of the one that is set.
func (s netSource) field() string {
	if s.file != nil {
		return s.fileField
	}
	return s.netField
}

// loadedNet is a net that is ready for questions. Calls share it, so it never changes.
type loadedNet struct {
	*tableau.Prepared
	file        *netfile.File // its net is as it was given, before the rules
	size        proof.Bytes
	hasTau      bool
	looksSilent petri.Label // the first label that does, if any
	convert     func() convert.Net
	distinct    func() bool // every transition has a label of its own
}

// load is loadAll for one net.
func (c *call) load(ctx context.Context, source netSource) (*loadedNet, error) {
	nets, err := c.loadAll(ctx, source)
	if err != nil {
		return nil, err
	}
	return nets[0], nil
}

// loadAll reads and relabels nets that have the same rules, or finds them in the cache. Either way it
// warns alike, and enters the same memory in the call's account.
func (c *call) loadAll(ctx context.Context, sources ...netSource) (nets []*loadedNet, _ error) {
	rules, limit := sources[0].rules, c.server.config.Limits.MaxRelabelRules
	if limit > 0 && len(rules) > limit {
		return nil, overLimit("relabel", "%w: there are %d, and this server's limit is %d",
			petri.ErrCostlyRules, len(rules), limit)
	}
	for _, source := range sources {
		net, err := c.server.findNet(ctx, source, c.memory.room())
		if err == nil {
			err = c.memory.hold(source.field(), "the net", net.size)
		}
		if err != nil {
			return nil, source.blame(err)
		}
		if source.file != nil {
			source.file.Content = nil // or the request would keep it alive throughout the search
		}
		for _, warning := range net.file.Warnings {
			c.warn("%s%s", cmp.Or(source.which(), prefix(source.file.GetName())), warning)
		}
		nets = append(nets, net)
	}
	c.warnOfUnusedRules(nets)
	for i, net := range nets {
		c.warnOfSilence(sources[i], net)
	}
	return nets, nil
}

// netKey is a digest of all that a loaded net depends on.
type netKey [sha256.Size]byte

// findNet caches only files. To compute the key of a message would cost as much as to convert it.
func (s *Server) findNet(ctx context.Context, source netSource, room proof.Bytes) (*loadedNet, error) {
	build := func() (*loadedNet, int64, error) {
		s.metrics.netRead()
		net, err := s.config.Limits.prepare(ctx, source, room)
		if err != nil {
			return nil, 0, err
		}
		return net, int64(net.size), nil
	}
	if source.file == nil || s.config.Limits.NetCache == 0 {
		net, _, err := build()
		return net, err
	}
	return s.nets.Get(ctx, keyOf(source, room), build)
}

// keyOf goes through the file's fields by reflection, so that a new option cannot be forgotten.
func keyOf(source netSource, room proof.Bytes) netKey {
	digest := sha256.New()
	// Each part has its length in front, so that no two lists of parts give the same bytes.
	add := func(part []byte) {
		fmt.Fprintf(digest, "%d:", len(part))
		digest.Write(part)
	}
	add(fmt.Append(nil, int64(room), len(source.rules)))
	for _, rule := range source.rules {
		add([]byte(rule.Pattern))
		add([]byte(rule.Label))
	}
	file := source.file.ProtoReflect()
	fields := file.Descriptor().Fields()
	for i := range fields.Len() {
		field := fields.Get(i)
		if !file.Has(field) || field.Name() == "name" {
			continue
		}
		add([]byte(field.Name()))
		if field.Kind() == protoreflect.BytesKind {
			add(file.Get(field).Bytes())
		} else {
			add([]byte(file.Get(field).String()))
		}
	}
	return netKey(digest.Sum(nil))
}

func (l Limits) prepare(ctx context.Context, source netSource, room proof.Bytes) (*loadedNet, error) {
	file, text, err := l.read(ctx, source, room)
	if err != nil {
		return nil, err
	}
	for _, rule := range source.rules {
		text += proof.Bytes(len(rule.Pattern) + len(rule.Label))
	}
	memory := account{limit: room}
	if err := memory.hold(source.field(), "the net", text+preparedBytes(file.Net, len(source.rules) > 0)); err != nil {
		return nil, err
	}
	prepared, err := tableau.Prepare(ctx, file.Net, source.rules)
	if err != nil {
		return nil, err
	}
	net := prepared.Net()
	if err := l.checkNames(net, source.field()); err != nil {
		return nil, err
	}
	isTau := func(t petri.TransitionInfo) bool { return t.Label == petri.Tau }
	isDistinct := func() bool { return len(net.Transitions) > 1 && len(net.Labels()) == len(net.Transitions) }
	return &loadedNet{
		Prepared:    prepared,
		file:        file,
		size:        max(memory.held, text+prepared.Bytes()),
		looksSilent: firstSilentLooking(net),
		hasTau:      slices.ContainsFunc(net.Transitions, isTau),
		convert:     sync.OnceValue(func() convert.Net { return convert.For(net) }),
		distinct:    sync.OnceValue(isDistinct),
	}, nil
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
