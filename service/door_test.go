package service

import (
	"crypto/tls"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/connectivity"
	"google.golang.org/grpc/credentials"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/door"
)

func TestStrangersCannotKeepOutAProbeOrAClient(t *testing.T) {
	observe, want := observed(t)
	f := start(t, observe, func(c *Config) { c.Token, c.Limits.MaxConnections = "sesame", 4 })
	ctx := authorised(t, "Bearer sesame")
	running := must(f.Check(ctx, endless(pb.Events_EVENTS_PROGRESS)))
	must(running.Recv())
	for range 3 {
		watch := must(healthpb.NewHealthClient(dial(t, f.address)).Watch(t.Context(), &healthpb.HealthCheckRequest{}))
		must(watch.Recv())
	}
	must(healthpb.NewHealthClient(dial(t, f.address)).Check(within(t, patience), &healthpb.HealthCheckRequest{}))
	must(pb.NewTableauServiceClient(dial(t, f.address)).Decide(ctx, question(shop(), "0", "0")))
	if f.conn.GetState() != connectivity.Ready {
		t.Error("the client with a token lost its connection")
	}
	want(`resbisim_refusals_total{listener="grpc",reason="EVICTED_CONNECTION"} 2`, `resbisim_connections_open{listener="grpc"} 4`,
		`resbisim_connections_total{listener="grpc"} 6`, `"reason":"EVICTED_CONNECTION"`)
}

func TestAFailedHandshakeLeavesATrace(t *testing.T) {
	observe, want := observed(t)
	own, _ := identity()
	f := start(t, observe, func(c *Config) { c.TLS = &tls.Config{Certificates: []tls.Certificate{own}} })
	conn := must(net.Dial("tcp", f.address))
	defer conn.Close()
	must(conn.Write([]byte("this is plain text")))
	want(`resbisim_refusals_total{listener="grpc",reason="TLS_HANDSHAKE"} 1`, `"peer.address":"`+conn.LocalAddr().String())
}

func TestOnlyTheGatewayMayNameItsPeer(t *testing.T) {
	var log syncBuffer
	f := start(t, logTo(&log))
	gateway := must(f.server.Connect())
	defer gateway.Close()
	for peer, conn := range map[string]grpc.ClientConnInterface{"127.0.0.8:1": gateway, "127.0.0.9:1": f.conn} {
		ctx := metadata.AppendToOutgoingContext(t.Context(), door.ForwardedPeer, peer)
		must(pb.NewTableauServiceClient(conn).Decide(ctx, question(shop(), "0", "0")))
	}
	if text := log.String(); !strings.Contains(text, "127.0.0.8:1") || strings.Contains(text, "127.0.0.9:1") {
		t.Errorf("the log is\n%s", text)
	}
}

func TestCredentialsChangeWithoutARestart(t *testing.T) {
	old, _ := identity()
	renewed, trusted := identity()
	showing := func(certificate tls.Certificate) *tls.Config {
		return &tls.Config{Certificates: []tls.Certificate{certificate}}
	}
	f := start(t, func(c *Config) { c.Token, c.TLS = "old", showing(old) })
	connect := func() *grpc.ClientConn {
		return dial(t, f.address, grpc.WithTransportCredentials(credentials.NewTLS(&tls.Config{RootCAs: trusted})))
	}
	f.wantGuarded(authorised(t, "Bearer old"), t, connect(), codes.Unavailable)

	must(0, f.server.SetCredentials([]string{"one", "two"}, showing(renewed)))
	conn := connect()
	f.wantGuarded(authorised(t, "Bearer one"), t, conn)
	f.wantGuarded(authorised(t, "Bearer two"), t, conn)
	f.wantGuarded(authorised(t, "Bearer old"), t, conn, codes.Unauthenticated)

	mutual := showing(renewed)
	mutual.ClientCAs = trusted
	for name, err := range map[string]error{
		"no token":       f.server.SetCredentials(nil, showing(renewed)),
		"an empty token": f.server.SetCredentials([]string{""}, showing(renewed)),
		"no TLS":         f.server.SetCredentials([]string{"one"}, nil),
		"mutual TLS":     f.server.SetCredentials([]string{"one"}, mutual),
	} {
		if err == nil {
			t.Errorf("it took %s", name)
		}
	}
	f.wantGuarded(t.Context(), t, conn, codes.Unauthenticated)
}

func TestHealthOverHTTPFollowsTheDrain(t *testing.T) {
	f := start(t)
	for _, want := range []int{http.StatusOK, http.StatusServiceUnavailable} {
		response := httptest.NewRecorder()
		f.server.ServeHealth(response, nil)
		if response.Code != want {
			t.Errorf("got %d, want %d", response.Code, want)
		}
		f.server.Drain(t.Context())
	}
}
