package service

import (
	"context"
	"log/slog"
	"strings"
	"time"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/logging"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// logCalls writes one line when a call ends. It never has the request or its token.
func (s *Server) logCalls() grpc.StreamServerInterceptor {
	logger := logging.LoggerFunc(func(ctx context.Context, level logging.Level, message string, fields ...any) {
		s.logger.Log(ctx, slog.Level(level), message, append(fields, traceFields(ctx)...)...)
	})
	options := []logging.Option{
		logging.WithLogOnEvents(logging.FinishCall),
		logging.WithTimestampFormat(time.RFC3339Nano),
		logging.WithDisableLoggingFields(logging.SystemTag[0], logging.ComponentFieldKey),
	}
	return byShape(logging.UnaryServerInterceptor(logger, options...),
		logging.StreamServerInterceptor(logger, options...))
}

// traceFields ties a log line to the caller's trace, if it sent a W3C traceparent header.
func traceFields(ctx context.Context) []any {
	const header = "traceparent"
	values := metadata.ValueFromIncomingContext(ctx, header)
	if len(values) == 0 {
		return nil
	}
	carrier := propagation.MapCarrier{header: values[0]}
	span := trace.SpanContextFromContext(propagation.TraceContext{}.Extract(ctx, carrier))
	if !span.IsValid() {
		return nil
	}
	return []any{"trace_id", span.TraceID().String(), "span_id", span.SpanID().String()}
}

// report adds how a call came out to its log line and to the metrics.
func (s *Server) report(ctx context.Context, method string, last proto.Message) {
	if s.config.Logger == nil && s.metrics == nil {
		return
	}
	if verdict := verdictOf(last); verdict != "" {
		logging.AddFields(ctx, logging.Fields{"verdict", verdict})
		s.metrics.answered(method, verdict)
	}
}

// verdictOf names the outcome in a response, such as "not_equivalent" or "cut_short".
func verdictOf(response proto.Message) string {
	if statisticsOf(response).GetNeverStarted() {
		return "never_started"
	}
	var name, prefix string
	switch r := response.(type) {
	case interface{ GetResult() *pb.Result }:
		name, prefix = r.GetResult().GetVerdict().String(), "VERDICT_"
	case *pb.VerifyResponse:
		name, prefix = r.GetValidity().String(), "VALIDITY_"
	case *pb.LevelResponse:
		name, prefix = r.GetKind().String(), "LEVEL_KIND_"
	case *pb.BasisResponse:
		name, prefix = r.GetResult().GetCompleteness().String(), "COMPLETENESS_"
	case *pb.SimplifyResponse:
		name, prefix = r.GetCompleteness().String(), "COMPLETENESS_"
	}
	return strings.ToLower(strings.TrimPrefix(name, prefix))
}

func statisticsOf(response proto.Message) *pb.Statistics {
	switch r := response.(type) {
	case interface{ GetResult() *pb.Result }:
		return r.GetResult().GetStatistics()
	case *pb.BasisResponse:
		return r.GetResult().GetStatistics()
	case interface{ GetStatistics() *pb.Statistics }:
		return r.GetStatistics()
	}
	return nil
}
