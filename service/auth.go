package service

import (
	"context"
	"crypto/tls"
	"net"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/auth"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"

	"github.com/resbisim/resbisim/service/internal/secret"
)

func (s *Server) credentials() credentials.TransportCredentials {
	if s.config.TLS == nil {
		return insecure.NewCredentials()
	}
	config := s.config.TLS.Clone()
	if s.config.mutualTLS() {
		// A health probe has no certificate, so authenticate is what demands one.
		config.ClientAuth = tls.VerifyClientCertIfGiven
	}
	return tlsExceptPipes{credentials.NewTLS(config)}
}

type tlsExceptPipes struct {
	credentials.TransportCredentials
}

// inProcess is the identity of a connection from [Server.Connect].
type inProcess struct{ credentials.CommonAuthInfo }

func (inProcess) AuthType() string { return "in-process" }

func (t tlsExceptPipes) ServerHandshake(conn net.Conn) (net.Conn, credentials.AuthInfo, error) {
	if _, ok := conn.(pipe); ok {
		return conn, inProcess{}, nil
	}
	return t.TransportCredentials.ServerHandshake(conn)
}

// authenticate demands everything that is configured: a client certificate, a token, or both.
func (s *Server) authenticate(ctx context.Context) (context.Context, error) {
	if s.config.mutualTLS() && !certified(ctx) {
		return nil, status.Error(codes.Unauthenticated, "this server needs a client certificate from an authority that it trusts")
	}
	if s.config.Token == "" {
		return ctx, nil
	}
	token, err := auth.AuthFromMD(ctx, "bearer")
	if err != nil {
		return nil, status.Error(codes.Unauthenticated, `this server needs the header "authorization: Bearer TOKEN"`)
	}
	if !secret.Equal(token, s.config.Token) {
		return nil, status.Error(codes.Unauthenticated, "the bearer token is wrong")
	}
	return ctx, nil
}

func certified(ctx context.Context) bool {
	client, ok := peer.FromContext(ctx)
	if !ok {
		return false
	}
	switch info := client.AuthInfo.(type) {
	case inProcess:
		return true
	case credentials.TLSInfo:
		return len(info.State.VerifiedChains) > 0
	default:
		return false
	}
}
