package web

import (
	"context"
	"net/http"
	"strings"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/grpc/metadata"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/apicert"
	"github.com/resbisim/resbisim/service/internal/door"
	gateway "github.com/resbisim/resbisim/service/web/internal/gateway/resbisim/v1"
)

// newGateway offers each RPC at its gRPC path, and the page's picture of a net.
func newGateway(client pb.TableauServiceClient, refuser refuser, draw drawNet, maxQueue int) (http.Handler, error) {
	mux := runtime.NewServeMux(
		runtime.WithMarshalerOption(runtime.MIMEWildcard, new(typedJSON)),
		runtime.WithIncomingHeaderMatcher(func(name string) (string, bool) {
			return name, name == "Traceparent" || name == "Tracestate" || strings.EqualFold(name, apicert.VersionHeader)
		}),
		runtime.WithOutgoingHeaderMatcher(func(string) (string, bool) { return "", false }),
		runtime.WithDisablePathLengthFallback(), // `curl -d` calls its JSON a form
		runtime.WithMetadata(func(_ context.Context, r *http.Request) metadata.MD {
			return metadata.Pairs(door.ForwardedPeer, r.RemoteAddr)
		}),
		runtime.WithErrorHandler(refuser.writeError),
	)
	if err := gateway.RegisterTableauServiceHandlerClient(context.Background(), mux, client); err != nil {
		return nil, err
	}
	return mux, mux.HandlePath(http.MethodPost, "/picture", newPainter(mux, client, draw, maxQueue).serve)
}
