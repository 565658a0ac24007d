package web

import (
	"bytes"
	"errors"
	"io"
	"net"
	"net/http"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/picture"
	"github.com/resbisim/resbisim/internal/refusal"
	"github.com/resbisim/resbisim/service/internal/flow"
	"github.com/resbisim/resbisim/service/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

type drawNet func(io.Writer, *petri.Net) error

// painter answers a ReadNet request with a picture of the net.
type painter struct {
	mux    *runtime.ServeMux
	client pb.TableauServiceClient
	draw   drawNet
	turn   *flow.Gate // one at a time, so that drawing takes one core at most from the searches
}

func newPainter(mux *runtime.ServeMux, client pb.TableauServiceClient, draw drawNet, maxQueue int) painter {
	if draw == nil {
		draw = func(w io.Writer, net *petri.Net) error { return picture.Net(net).WriteSVG(w) }
	}
	return painter{mux, client, draw, flow.NewGate(1, maxQueue)}
}

func (p painter) serve(w http.ResponseWriter, r *http.Request, _ map[string]string) {
	json, _ := runtime.MarshalerForRequest(p.mux, r)
	svg, err := p.paint(r, json)
	if err != nil {
		runtime.HTTPError(r.Context(), p.mux, json, w, r, err)
		return
	}
	w.Header().Set("Content-Type", "image/svg+xml")
	_, _ = w.Write(svg) // it fails only if the client has gone
}

func (p painter) paint(r *http.Request, json runtime.Marshaler) ([]byte, error) {
	ctx, err := runtime.AnnotateContext(r.Context(), p.mux, r, pb.TableauService_ReadNet_FullMethodName)
	if err != nil {
		return nil, err
	}
	request := new(pb.ReadNetRequest)
	if err := json.NewDecoder(r.Body).Decode(request); err != nil && !errors.Is(err, io.EOF) {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	// The turn comes first, so that only one net at a time is held here.
	host, _, _ := net.SplitHostPort(r.RemoteAddr)
	leave, _, err := p.turn.Enter(ctx, flow.Client{"", host, r.RemoteAddr})
	if errors.Is(err, flow.ErrFull) {
		return nil, ownError{refusal.ServerFull.Err(err.Error())}
	} else if err != nil {
		return nil, status.FromContextError(err).Err()
	}
	defer leave()
	request.OmitNet = false
	response, err := p.client.ReadNet(ctx, request)
	if err != nil {
		return nil, err
	}
	read, err := netfile.FromMessage(response.GetNet())
	if err != nil {
		return nil, err
	}
	var svg bytes.Buffer
	if err := p.draw(&svg, read); err != nil {
		return nil, ownError{refusal.CannotDraw.Err(err.Error())}
	}
	return svg.Bytes(), nil
}
