// Package service offers package tableau as the gRPC service resbisim.v1.TableauService.
//
// [New] makes a server for a network, and [Local] gives a client of one that lives in the same
// process. Every call takes the same path: it is authenticated, waits for a slot, has its request
// read, and then works until it has an answer or its budget ends. A request is read only once it has
// a slot, so a call that waits or is refused costs almost no memory.
package service

import (
	"crypto/tls"
	"log/slog"
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

// Config holds a server's settings. Start from [DefaultConfig].
type Config struct {
	Limits Limits

	// TLS, if set, secures every listener. If it has ClientCAs, every call but a health check needs a
	// client certificate from one of them, whatever its ClientAuth says.
	TLS *tls.Config
	// Token, if set, is the bearer token that every call but a health check needs.
	// [Server.SetCredentials] can replace it by several.
	Token string
	// AllowUnauthenticated permits listening beyond loopback with no token and no client certificates.
	AllowUnauthenticated bool

	// Keepalive is how long a connection may be silent before it is pinged. Zero means two hours.
	Keepalive time.Duration
	// MaxConnectionAge is when a client is asked to reconnect, and so to look for new replicas. Its
	// running calls go on. Zero means never.
	MaxConnectionAge time.Duration

	Logger  *slog.Logger          // nil for no logs
	Metrics prometheus.Registerer // nil for no metrics
}

// DefaultConfig returns the settings of `resbisim serve`, without logs and metrics.
func DefaultConfig() Config {
	return Config{Limits: defaultLimits(), Keepalive: time.Minute, MaxConnectionAge: 30 * time.Minute}
}

func (c Config) mutualTLS() bool { return c.TLS != nil && c.TLS.ClientCAs != nil }
