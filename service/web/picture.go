package web

import (
	"encoding/json"
	"errors"
	"io"
	"net"
	"net/http"
	"strconv"
	"strings"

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

// painter answers a ReadNet request with a [picture.Drawing] of the net, as JSON. The query may give
// the width and the height that there is room for.
type painter struct {
	mux    *runtime.ServeMux
	client pb.TableauServiceClient
	custom drawNet    // nil unless the server's owner has replaced the pictures
	turn   *flow.Gate // one at a time, so that drawing takes one core at most from the searches
}

func newPainter(mux *runtime.ServeMux, client pb.TableauServiceClient, draw drawNet, maxQueue int) painter {
	return painter{mux, client, draw, flow.NewGate(1, maxQueue)}
}

func (p painter) serve(w http.ResponseWriter, r *http.Request, _ map[string]string) {
	marshaler, _ := runtime.MarshalerForRequest(p.mux, r)
	drawing, err := p.paint(r, marshaler)
	if err != nil {
		runtime.HTTPError(r.Context(), p.mux, marshaler, w, r, err)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false) // which would double its size
	_ = encoder.Encode(drawing)  // it fails only if the client has gone
}

func (p painter) paint(r *http.Request, marshaler runtime.Marshaler) (*picture.Drawing, error) {
	ctx, err := runtime.AnnotateContext(r.Context(), p.mux, r, pb.TableauService_ReadNet_FullMethodName)
	if err != nil {
		return nil, err
	}
	request := new(pb.ReadNetRequest)
	if err := marshaler.NewDecoder(r.Body).Decode(request); err != nil && !errors.Is(err, io.EOF) {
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
	drawing, err := p.draw(read, picture.Size{Width: pixels(r, "width"), Height: pixels(r, "height")})
	if err != nil {
		return nil, ownError{refusal.CannotDraw.Err(err.Error())}
	}
	return &drawing, nil
}

func (p painter) draw(net *petri.Net, frame picture.Size) (picture.Drawing, error) {
	if p.custom == nil {
		return picture.DrawNet(net, frame)
	}
	var svg strings.Builder
	err := p.custom(&svg, net)
	return picture.Drawing{SVG: svg.String()}, err
}

// pixels reads a side of the frame. That only chooses among layouts, so a bad one is no error.
func pixels(r *http.Request, side string) float64 {
	const usual = 800
	length, err := strconv.Atoi(r.URL.Query().Get(side))
	if err != nil || length <= 0 {
		return usual
	}
	return float64(length)
}
