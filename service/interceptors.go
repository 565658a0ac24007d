package service

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"

	middleware "github.com/grpc-ecosystem/go-grpc-middleware/v2"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/auth"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/recovery"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/selector"
	"google.golang.org/grpc"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/door"
	"github.com/resbisim/resbisim/service/internal/flow"
)

// interceptors has stream interceptors only, since no method is declared as unary. Health checks are
// not logged, counted or authenticated.
func (s *Server) interceptors(last []grpc.StreamServerInterceptor) []grpc.StreamServerInterceptor {
	var chain []grpc.StreamServerInterceptor
	if s.metrics != nil {
		chain = append(chain,
			byShape(s.metrics.calls.UnaryServerInterceptor(), s.metrics.calls.StreamServerInterceptor()))
	}
	if s.config.Logger != nil {
		chain = append(chain, s.logCalls())
	}
	chain = append(chain,
		recovery.StreamServerInterceptor(recovery.WithRecoveryHandlerContext(s.recovered)),
		auth.StreamServerInterceptor(s.authenticate))
	notHealth := selector.MatchFunc(func(_ context.Context, call interceptors.CallMeta) bool {
		return call.Service != healthpb.Health_ServiceDesc.ServiceName
	})
	chain = append(chain, last...)
	for i, interceptor := range chain {
		chain[i] = selector.StreamServerInterceptor(interceptor, notHealth)
	}
	return slices.Concat([]grpc.StreamServerInterceptor{s.frame}, chain, []grpc.StreamServerInterceptor{s.limitOthers})
}

// maxOtherBytes is far more than the name in a health check or a reflection request.
const maxOtherBytes = 4 << 10

// frame goes round everything else. It limits the size of the request, finds the real peer, and tells
// the client whether to retry.
func (s *Server) frame(
	server any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler,
) error {
	maxBytes := maxOtherBytes
	if _, ours := tableauMethod(info); ours {
		maxBytes = orUnlimited(s.config.Limits.MaxRequestBytes)
	}
	wrapped := middleware.WrapServerStream(flow.Limited(stream, maxBytes))
	wrapped.WrappedContext = withRealPeer(stream.Context())
	err := handler(server, wrapped)
	if err != nil {
		stream.SetTrailer(pushback(err))
	}
	return err
}

// maxOthers is how many health and reflection calls a connection may have open. A health watch needs
// no token and never ends, yet holds whatever its client sends, up to a stream's window.
const maxOthers = 8

// limitOthers bounds the number of health and reflection calls, which take no slot.
func (s *Server) limitOthers(
	server any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler,
) error {
	if _, ours := tableauMethod(info); ours {
		return handler(server, stream)
	}
	client := peerOf(stream.Context())
	leave, err := s.others.Enter(client.Addr)
	if err != nil {
		return toStatus(err)
	}
	defer leave()
	defer door.ConnOf(client.LocalAddr).Use()()
	return toStatus(handler(server, stream))
}

// byShape lets logs and metrics show a unary RPC as one. The unary interceptor sees no messages.
func byShape(unary grpc.UnaryServerInterceptor, streaming grpc.StreamServerInterceptor) grpc.StreamServerInterceptor {
	return func(server any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
		name, ours := tableauMethod(info)
		isIt := func(m grpc.MethodDesc) bool { return m.MethodName == name }
		if !ours || !slices.ContainsFunc(pb.TableauService_ServiceDesc.Methods, isIt) {
			return streaming(server, stream, info, handler)
		}
		unaryInfo := &grpc.UnaryServerInfo{FullMethod: info.FullMethod}
		_, err := unary(stream.Context(), nil, unaryInfo, func(ctx context.Context, _ any) (any, error) {
			return nil, handler(server, &middleware.WrappedServerStream{ServerStream: stream, WrappedContext: ctx})
		})
		return err
	}
}

func tableauMethod(info *grpc.StreamServerInfo) (name string, ok bool) {
	return strings.CutPrefix(info.FullMethod, "/"+pb.TableauService_ServiceDesc.ServiceName+"/")
}

// recovered logs a panic. The middleware's own handler would send the stack to the client.
func (s *Server) recovered(ctx context.Context, cause any) error {
	s.logger.ErrorContext(ctx, "panic",
		append(traceFields(ctx), "panic", fmt.Sprint(cause), "stack", string(debug.Stack()))...)
	s.metrics.panicked()
	if s.private {
		return toStatus(fmt.Errorf("internal fault: %v", cause))
	}
	return toStatus(errPanic)
}
