package service

import (
	"context"
	"crypto/tls"
	"net"
	"net/netip"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/auth"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/peer"

	"github.com/resbisim/resbisim/internal/refusal"
	"github.com/resbisim/resbisim/service/internal/door"
	"github.com/resbisim/resbisim/service/internal/flow"
)

// SetCredentials replaces [Config.Token] by any number of tokens, and [Config.TLS], while the server
// runs. The tokens hold from the next call, and the TLS settings from the next connection. It refuses to
// switch tokens, TLS or client certificates on or off.
func (s *Server) SetCredentials(tokens []string, config *tls.Config) error {
	return s.door.SetCredentials(tokens, config)
}

func init() { door.Of = func(server any) *door.Door { return server.(*Server).door } }

func (s *Server) credentials() credentials.TransportCredentials {
	// A health probe has no certificate, so authenticate is what demands one.
	if config := s.door.TLS(tls.VerifyClientCertIfGiven); config != nil {
		return handshaker{credentials.NewTLS(config), s.door}
	}
	return handshaker{insecure.NewCredentials(), s.door}
}

// handshaker lets a connection from the same process skip the handshake, and records one that fails.
type handshaker struct {
	credentials.TransportCredentials
	door *door.Door
}

// inProcess is the identity of a connection from [Server.Connect].
type inProcess struct{ credentials.CommonAuthInfo }

func (inProcess) AuthType() string { return "in-process" }

func (h handshaker) ServerHandshake(conn net.Conn) (net.Conn, credentials.AuthInfo, error) {
	if _, ok := conn.(pipe); ok {
		return conn, inProcess{}, nil
	}
	secured, info, err := h.TransportCredentials.ServerHandshake(conn)
	h.door.HandshakeEnded(door.GRPC, conn, err)
	return secured, info, err
}

// peerOf returns the other end of a call. Every call has one.
func peerOf(ctx context.Context) *peer.Peer {
	client, _ := peer.FromContext(ctx)
	return client
}

// withRealPeer puts the gateway's client in the place of the gateway, for the log and for the queue.
func withRealPeer(ctx context.Context) context.Context {
	client := *peerOf(ctx)
	forwarded := metadata.ValueFromIncomingContext(ctx, door.ForwardedPeer)
	if _, trusted := client.AuthInfo.(inProcess); !trusted || len(forwarded) != 1 {
		return ctx
	}
	address, err := netip.ParseAddrPort(forwarded[0])
	if err != nil {
		return ctx
	}
	client.Addr = net.TCPAddrFromAddrPort(address)
	return peer.NewContext(ctx, &client)
}

// authenticate demands everything that is configured: a client certificate, a token, or both.
func (s *Server) authenticate(ctx context.Context) (context.Context, error) {
	client := peerOf(ctx)
	subject, certified := subjectOf(client)
	if s.config.mutualTLS() && !certified {
		return nil, refusal.NoClientCertificate.Err("this server needs a client certificate from an authority that " +
			"it trusts")
	}
	token, noToken := auth.AuthFromMD(ctx, "bearer")
	digest, accepted := s.door.Accepts(token)
	switch {
	case !accepted && noToken != nil:
		return nil, refusal.NoToken.Err(`this server needs the header "authorization: Bearer TOKEN"`)
	case !accepted:
		return nil, refusal.WrongToken.Err("the bearer token is wrong")
	}
	door.ConnOf(client.LocalAddr).Trust()
	address := client.Addr.String()
	host, _, _ := net.SplitHostPort(address)
	return context.WithValue(ctx, clientKey{}, flow.Client{string(digest[:]) + subject, host, address}), nil
}

// clientKey finds in a call's context who it is that takes turns in the queue.
type clientKey struct{}

// subjectOf returns the name in a verified certificate. A gateway has verified its own clients.
func subjectOf(client *peer.Peer) (subject string, certified bool) {
	switch info := client.AuthInfo.(type) {
	case inProcess:
		return "", true
	case credentials.TLSInfo:
		if chains := info.State.VerifiedChains; len(chains) > 0 {
			return string(chains[0][0].RawSubject), true
		}
	}
	return "", false
}
