package remote

import (
	"context"
	"slices"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
)

// repeatBrokenAnswers covers the one case that gRPC's retry policy leaves out. It never retries a call
// whose headers have arrived, so a server that dies while it is answering would lose the question.
func repeatBrokenAnswers(attempts int) grpc.UnaryClientInterceptor {
	return func(
		ctx context.Context, method string, request, reply any,
		conn *grpc.ClientConn, invoke grpc.UnaryInvoker, options ...grpc.CallOption,
	) error {
		for attempt := 1; ; attempt++ {
			var headers metadata.MD
			err := invoke(ctx, method, request, reply, conn, append(slices.Clip(options), grpc.Header(&headers))...)
			if status.Code(err) != codes.Unavailable || len(headers) == 0 || attempt >= attempts {
				return err
			}
		}
	}
}
