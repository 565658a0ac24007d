package web

import (
	"context"
	"net/http"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	gateway "github.com/resbisim/resbisim/service/web/internal/gateway/resbisim/v1"
)

// newGateway offers each RPC at its gRPC path, and the page's picture of a net.
func newGateway(client pb.TableauServiceClient, draw drawNet, maxQueue int) (http.Handler, error) {
	mux := runtime.NewServeMux(
		// The gateway's own default drops unknown fields, and a misspelt one would change the question.
		runtime.WithMarshalerOption(runtime.MIMEWildcard, &runtime.JSONPb{}),
		runtime.WithIncomingHeaderMatcher(func(name string) (string, bool) {
			return name, name == "Traceparent" || name == "Tracestate"
		}),
		runtime.WithOutgoingHeaderMatcher(func(string) (string, bool) { return "", false }),
		runtime.WithDisablePathLengthFallback(), // `curl -d` calls its JSON a form
		runtime.WithErrorHandler(writeError),
	)
	if err := gateway.RegisterTableauServiceHandlerClient(context.Background(), mux, client); err != nil {
		return nil, err
	}
	return mux, mux.HandlePath(http.MethodPost, "/picture", newPainter(mux, client, draw, maxQueue).serve)
}

// writeError gives the header that HTTP asks for with a 401, where the gateway would put the message.
func writeError(
	ctx context.Context, mux *runtime.ServeMux, marshaler runtime.Marshaler,
	w http.ResponseWriter, r *http.Request, err error,
) {
	if status.Code(err) == codes.Unauthenticated {
		w.Header().Set("WWW-Authenticate", "Bearer")
		refuse(w, http.StatusUnauthorized, codes.Unauthenticated, "%s", status.Convert(err).Message())
		return
	}
	runtime.DefaultHTTPErrorHandler(ctx, mux, marshaler, w, r, err)
}

func demandPost(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Allow", http.MethodPost)
	refuse(w, http.StatusMethodNotAllowed, codes.Unimplemented, "an RPC is a POST, with its request as JSON")
}

// refuse answers in the form of the gateway's own errors.
func refuse(w http.ResponseWriter, httpStatus int, code codes.Code, format string, args ...any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(httpStatus)
	// the status line says enough if this fails
	body, _ := protojson.Marshal(status.Newf(code, format, args...).Proto())
	_, _ = w.Write(body)
}
