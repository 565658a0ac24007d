package service

import (
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net"
	"slices"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/grpc/test/bufconn"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
	"google.golang.org/protobuf/types/known/emptypb"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// wantGuarded calls every method that the server has, but those of health, with an empty request.
// It fails unless the calls all end with one of the codes, or, given none, all get through.
func (f fixture) wantGuarded(ctx context.Context, t *testing.T, conn grpc.ClientConnInterface, refusals ...codes.Code) {
	t.Helper()
	calls := 0
	for name := range f.server.open.GetServiceInfo() {
		if name == healthpb.Health_ServiceDesc.ServiceName {
			continue
		}
		methods := must(protoregistry.GlobalFiles.FindDescriptorByName(protoreflect.FullName(name))).(protoreflect.ServiceDescriptor).Methods()
		for i := range methods.Len() {
			calls++
			_, err := invoke(ctx, conn, methods.Get(i), new(emptypb.Empty))
			gotThrough := err == nil || status.Code(err) == codes.InvalidArgument
			if len(refusals) == 0 && !gotThrough || len(refusals) > 0 && !slices.Contains(refusals, status.Code(err)) {
				t.Errorf("%s: got %v; want %v", methods.Get(i).FullName(), err, refusals)
			}
		}
	}
	if calls != 10 {
		t.Errorf("%d methods were called; want eight RPCs and two versions of reflection", calls)
	}
}

func wantHealth(t *testing.T, conn grpc.ClientConnInterface, want healthpb.HealthCheckResponse_ServingStatus) {
	t.Helper()
	health, request := healthpb.NewHealthClient(conn), &healthpb.HealthCheckRequest{}
	checked := must(health.Check(t.Context(), request))
	listed := must(health.List(t.Context(), &healthpb.HealthListRequest{})).GetStatuses()[pb.TableauService_ServiceDesc.ServiceName]
	watched := must(must(health.Watch(t.Context(), request)).Recv())
	if checked.GetStatus() != want || listed.GetStatus() != want || watched.GetStatus() != want {
		t.Errorf("Check gives %v, List %v and Watch %v; want %v", checked, listed, watched, want)
	}
}

func authorised(t *testing.T, header string) context.Context {
	return metadata.AppendToOutgoingContext(t.Context(), "authorization", header)
}

func TestToken(t *testing.T) {
	f := start(t, func(c *Config) { c.Token = "sesame" })
	gateway := must(f.server.Connect())
	defer gateway.Close()
	for _, conn := range []grpc.ClientConnInterface{f.conn, gateway} {
		f.wantGuarded(t.Context(), t, conn, codes.Unauthenticated)
		for _, header := range []string{"Bearer sesam", "Bearer sesame2", "Bearer ", "Basic sesame", "sesame"} {
			f.wantGuarded(authorised(t, header), t, conn, codes.Unauthenticated)
		}
		f.wantGuarded(authorised(t, "Bearer sesame"), t, conn)
		wantHealth(t, conn, healthpb.HealthCheckResponse_SERVING)
	}
}

// identity is a self-signed certificate, and the pool that trusts it.
func identity() (tls.Certificate, *x509.CertPool) {
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	der := must(x509.CreateCertificate(rand.Reader, template, template, public, private))
	pool := x509.NewCertPool()
	pool.AddCert(must(x509.ParseCertificate(der)))
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: private}, pool
}

func TestTLS(t *testing.T) {
	server, servers := identity()
	friend, friends := identity()
	stranger, _ := identity()
	as := func(f fixture, certificate tls.Certificate) *grpc.ClientConn {
		show := func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return &certificate, nil }
		return dial(t, f.address, grpc.WithTransportCredentials(credentials.NewTLS(&tls.Config{RootCAs: servers, GetClientCertificate: show})))
	}

	plain := start(t, func(c *Config) { c.TLS = &tls.Config{Certificates: []tls.Certificate{server}} })
	plain.wantGuarded(t.Context(), t, as(plain, tls.Certificate{}))
	plain.wantGuarded(t.Context(), t, plain.conn, codes.Unavailable)

	mutual := func(c *Config) { c.TLS = &tls.Config{Certificates: []tls.Certificate{server}, ClientCAs: friends} }
	f := start(t, mutual)
	f.wantGuarded(t.Context(), t, as(f, friend))
	f.wantGuarded(t.Context(), t, as(f, stranger), codes.Unavailable)
	f.wantGuarded(t.Context(), t, as(f, tls.Certificate{}), codes.Unauthenticated)
	wantHealth(t, as(f, tls.Certificate{}), healthpb.HealthCheckResponse_SERVING)
	gateway := must(f.server.Connect())
	defer gateway.Close()
	f.wantGuarded(t.Context(), t, gateway)

	both := start(t, mutual, func(c *Config) { c.Token = "sesame" })
	both.wantGuarded(t.Context(), t, as(both, friend), codes.Unauthenticated)
	both.wantGuarded(authorised(t, "Bearer sesame"), t, as(both, tls.Certificate{}), codes.Unauthenticated)
	both.wantGuarded(authorised(t, "Bearer sesame"), t, as(both, friend))
}

// publicListener claims to listen on every address, and opens no socket.
type publicListener struct{ net.Listener }

func (publicListener) Addr() net.Addr { return &net.TCPAddr{Port: 50051} }

func TestListeningBeyondLoopbackNeedsAuthentication(t *testing.T) {
	for _, c := range []struct {
		config  Config
		allowed bool
	}{
		{Config{}, false},
		{Config{TLS: &tls.Config{}}, false},
		{Config{TLS: &tls.Config{ClientCAs: x509.NewCertPool()}}, true},
		{Config{Token: "sesame"}, true},
		{Config{AllowUnauthenticated: true}, true},
	} {
		for _, ip := range []net.IP{nil, net.IPv4zero, net.IPv6unspecified} {
			if err := c.config.checkExposure(&net.TCPAddr{IP: ip}); (err == nil) != c.allowed {
				t.Errorf("%+v on %v: got %v", c.config, ip, err)
			}
		}
		if err := c.config.checkExposure(&net.TCPAddr{IP: net.IPv6loopback}); err != nil {
			t.Error(err)
		}
	}
	if err := must(New(Config{})).Serve(publicListener{bufconn.Listen(1)}); !errors.Is(err, ErrExposed) {
		t.Errorf("Serve: got %v", err)
	}
}
