package service

import (
	"context"
	"io"
	"net/http"
	"slices"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// health replaces gRPC's own health server, whose Watch never ends and so would hold up every drain.
type health struct {
	healthpb.UnimplementedHealthServer
	draining context.Context
}

// ServeHealth answers a probe over HTTP: with 200, or with 503 once a drain has begun.
func (s *Server) ServeHealth(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	if s.draining.Err() != nil {
		http.Error(w, "draining", http.StatusServiceUnavailable)
		return
	}
	_, _ = io.WriteString(w, "ok\n") // it fails only if the client has gone
}

// describeHealth declares the unary methods as streams, for the reason given at [Server.describe].
func describeHealth() *grpc.ServiceDesc {
	description := healthpb.Health_ServiceDesc
	description.Methods, description.Streams = nil, slices.Clone(description.Streams)
	for _, method := range healthpb.Health_ServiceDesc.Methods {
		handler := func(server any, stream grpc.ServerStream) error {
			response, err := method.Handler(server, stream.Context(), stream.RecvMsg, nil)
			if err != nil {
				return err
			}
			return stream.SendMsg(response)
		}
		description.Streams = append(description.Streams, grpc.StreamDesc{
			StreamName:    method.MethodName,
			ServerStreams: true,
			Handler:       handler,
		})
	}
	return &description
}

func (h health) of(service string) *healthpb.HealthCheckResponse {
	switch {
	case service != "" && service != pb.TableauService_ServiceDesc.ServiceName:
		return &healthpb.HealthCheckResponse{Status: healthpb.HealthCheckResponse_SERVICE_UNKNOWN}
	case h.draining.Err() != nil:
		return &healthpb.HealthCheckResponse{Status: healthpb.HealthCheckResponse_NOT_SERVING}
	default:
		return &healthpb.HealthCheckResponse{Status: healthpb.HealthCheckResponse_SERVING}
	}
}

func (h health) Check(_ context.Context, request *healthpb.HealthCheckRequest) (*healthpb.HealthCheckResponse, error) {
	response := h.of(request.GetService())
	if response.GetStatus() == healthpb.HealthCheckResponse_SERVICE_UNKNOWN {
		return nil, status.Error(codes.NotFound, "unknown service")
	}
	return response, nil
}

func (h health) List(context.Context, *healthpb.HealthListRequest) (*healthpb.HealthListResponse, error) {
	name := pb.TableauService_ServiceDesc.ServiceName
	statuses := map[string]*healthpb.HealthCheckResponse{"": h.of(""), name: h.of(name)}
	return &healthpb.HealthListResponse{Statuses: statuses}, nil
}

func (h health) Watch(request *healthpb.HealthCheckRequest, stream healthpb.Health_WatchServer) error {
	first := h.of(request.GetService())
	if err := stream.Send(first); err != nil {
		return err
	}
	select {
	case <-stream.Context().Done():
		return toStatus(stream.Context().Err())
	case <-h.draining.Done():
	}
	if last := h.of(request.GetService()); last.GetStatus() != first.GetStatus() {
		if err := stream.Send(last); err != nil {
			return err
		}
	}
	return toStatus(errDraining)
}
