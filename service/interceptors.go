package service

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/auth"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/recovery"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/selector"
	"google.golang.org/grpc"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// interceptors has stream interceptors only, since [Server.describe] leaves no unary method but
// those of health. Health checks are not logged, counted or authenticated.
func (s *Server) interceptors(last []grpc.StreamServerInterceptor) []grpc.ServerOption {
	chain := []grpc.StreamServerInterceptor{restoreShape}
	if s.metrics != nil {
		chain = append(chain, s.metrics.calls.StreamServerInterceptor())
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
	return []grpc.ServerOption{grpc.ChainStreamInterceptor(chain...)}
}

// restoreShape lets logs and metrics show a unary RPC as one.
func restoreShape(server any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	description := &pb.TableauService_ServiceDesc
	if method, ok := strings.CutPrefix(info.FullMethod, "/"+description.ServiceName+"/"); ok {
		info.IsServerStream = !slices.ContainsFunc(description.Methods, func(m grpc.MethodDesc) bool { return m.MethodName == method })
	}
	return handler(server, stream)
}

func belongsTo(fullMethod, service string) bool { return strings.HasPrefix(fullMethod, "/"+service+"/") }

// recovered logs a panic. The middleware's own handler would send the stack to the client.
func (s *Server) recovered(ctx context.Context, cause any) error {
	s.logger.ErrorContext(ctx, "panic", append(traceFields(ctx), "panic", fmt.Sprint(cause), "stack", string(debug.Stack()))...)
	s.metrics.panicked()
	if s.private {
		return toStatus(fmt.Errorf("internal fault: %v", cause))
	}
	return toStatus(errPanic)
}
