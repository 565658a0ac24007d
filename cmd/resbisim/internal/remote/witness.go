package remote

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net"
	"sync/atomic"

	"google.golang.org/grpc/credentials"
)

// Symptom is what went wrong with the latest connection, as far as a client can tell.
type Symptom int32

// The symptoms.
const (
	NoSymptom        Symptom = iota
	HungUp                   // the server closed the connection without a word of gRPC
	UnknownAuthority         // the server's certificate is from an authority that is not trusted
	NotTLS                   // the server answered a TLS handshake with something else
)

// witness watches handshakes, since gRPC turns their errors into text.
type witness struct {
	credentials.TransportCredentials
	latest atomic.Int32
}

// Symptom says why no server may be available.
func (w *witness) Symptom() Symptom { return Symptom(w.latest.Load()) }

func (w *witness) note(s Symptom) { w.latest.Store(int32(s)) }

// Clone returns w itself, which has no settings to keep apart, so that every handshake is seen.
func (w *witness) Clone() credentials.TransportCredentials { return w }

func (w *witness) ClientHandshake(
	ctx context.Context, authority string, raw net.Conn,
) (net.Conn, credentials.AuthInfo, error) {
	conn, info, err := w.TransportCredentials.ClientHandshake(ctx, authority, raw)
	switch {
	case err == nil:
		return &watchedConn{Conn: conn, witness: w}, info, nil
	case errors.As(err, new(x509.UnknownAuthorityError)):
		w.note(UnknownAuthority)
	case errors.As(err, new(tls.RecordHeaderError)):
		w.note(NotTLS)
	default:
		w.note(NoSymptom)
	}
	return nil, nil, err
}

// watchedConn notes whether the server ever speaks. In TLS 1.3, it refuses a client's certificate only
// after the client's side of the handshake has succeeded.
type watchedConn struct {
	net.Conn
	witness *witness
	heard   bool
}

func (c *watchedConn) Read(buffer []byte) (int, error) {
	n, err := c.Conn.Read(buffer)
	switch {
	case c.heard:
	case n > 0:
		c.heard = true
		c.witness.note(NoSymptom)
	case err != nil:
		c.witness.note(HungUp)
	}
	return n, err
}
