// Package door is what a server's listeners share, for gRPC and for HTTP: the credentials that clients
// must show, the limit on connections, and the record of who was turned away before any call began.
package door

import (
	"crypto/tls"
	"errors"
	"io"
	"log/slog"
	"net"
	"sync/atomic"

	"github.com/prometheus/client_golang/prometheus"
)

// Name says which listener something happened on. It is a label of the metrics.
type Name string

// The listeners.
const (
	GRPC Name = "grpc"
	Web  Name = "web"
)

// Why a connection is turned away. A refused request has the reason of its error.
const (
	failedHandshake = "TLS_HANDSHAKE"
	idleStranger    = "IDLE_CONNECTION"
	evictedStranger = "EVICTED_CONNECTION"
)

// ForwardedPeer is the header in which the gateway names its own client. It is believed only on a
// connection from the same process.
const ForwardedPeer = "resbisim-peer"

// Door is safe for concurrent use.
type Door struct {
	credentials    atomic.Pointer[credentials]
	maxConnections int
	logger         *slog.Logger
	open           *prometheus.GaugeVec
	accepted       *prometheus.CounterVec
	refusals       *prometheus.CounterVec
}

// New returns a door that demands one of the tokens, if there are any, and TLS, unless that is nil.
func New(tokens []string, config *tls.Config, maxConnections int, logger *slog.Logger) *Door {
	counter := func(name, help string, labels ...string) *prometheus.CounterVec {
		return prometheus.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, labels)
	}
	d := &Door{
		maxConnections: maxConnections,
		logger:         logger,
		open: prometheus.NewGaugeVec(
			prometheus.GaugeOpts{Name: "resbisim_connections_open", Help: "Open connections."}, []string{"listener"}),
		accepted: counter("resbisim_connections_total", "Connections accepted.", "listener"),
		refusals: counter("resbisim_refusals_total", "Connections and HTTP requests turned away before a call began.",
			"listener", "reason"),
	}
	d.credentials.Store(newCredentials(tokens, config))
	return d
}

// Collectors returns the door's metrics.
func (d *Door) Collectors() []prometheus.Collector {
	return []prometheus.Collector{d.open, d.accepted, d.refusals}
}

// Refused logs and counts something that never became a call, and so has no other trace.
func (d *Door) Refused(listener Name, peer, reason, cause string) {
	d.refusals.WithLabelValues(string(listener), reason).Inc()
	d.logger.Info("refused", "listener", string(listener), "peer.address", peer, "reason", reason, "error", cause)
}

// HandshakeEnded records a TLS handshake if it failed. One that the client never began, as in a probe of
// the port, is no failure.
func (d *Door) HandshakeEnded(listener Name, conn net.Conn, err error) {
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, net.ErrClosed) {
		d.Refused(listener, conn.RemoteAddr().String(), failedHandshake, err.Error())
	}
}

// Of returns the door of a *service.Server, for package web, which shares its credentials and its record of
// refusals. Package service sets it, since a method would be part of the public API.
var Of func(server any) *Door
