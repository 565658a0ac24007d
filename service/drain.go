package service

import (
	"context"
	"time"

	"google.golang.org/grpc"
)

// farewell is how long evicted calls have to deliver their status.
const farewell = time.Second

// Drain shuts the server down. At once, health checks answer NOT_SERVING, clients are asked to
// reconnect, and new and queued calls fail with UNAVAILABLE. Calls that have a slot go on until they
// finish or ctx ends; then they too fail with UNAVAILABLE, so that a client can retry them elsewhere.
func (s *Server) Drain(ctx context.Context) {
	defer s.stop()
	s.drain()
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		s.open.GracefulStop()
	}()
	select {
	case <-finished:
	case <-ctx.Done():
		s.evict()
		select {
		case <-finished:
		case <-time.After(farewell):
			s.open.Stop()
			<-finished
		}
	}
	s.closed().Stop()
}

func refuseCalls(server any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	if _, ours := tableauMethod(info); ours {
		return toStatus(errDraining)
	}
	return handler(server, stream)
}
