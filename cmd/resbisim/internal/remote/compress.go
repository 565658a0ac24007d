package remote

import (
	"compress/flate"
	"slices"

	"google.golang.org/grpc"
	"google.golang.org/grpc/encoding/gzip"
	"google.golang.org/protobuf/proto"
)

// gRPC allows this setting only at start-up. The default level would take longer than reading the net.
func init() { _ = gzip.SetLevel(flate.BestSpeed) } // it fails only for a level that does not exist

// compressing adds gzip for a request that is large enough to gain from it. Net files shrink severalfold,
// but within one machine that takes ten times as long as to send them whole.
func (r repeater) compressing(request any, options []grpc.CallOption) []grpc.CallOption {
	const large = 64 << 10
	if r.sameMachine || proto.Size(request.(proto.Message)) < large {
		return options
	}
	return append(slices.Clip(options), grpc.UseCompressor(gzip.Name))
}
