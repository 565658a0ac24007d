package service

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"sync"
	"time"

	"google.golang.org/grpc"
	_ "google.golang.org/grpc/encoding/gzip" // net files shrink tenfold, and other languages' clients expect it
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/reflection"

	"github.com/resbisim/resbisim/service/internal/cache"
	"github.com/resbisim/resbisim/service/internal/door"
	"github.com/resbisim/resbisim/service/internal/flow"
)

const (
	// streamWindow is all that a call can send before it has a slot. It is fixed because gRPC would
	// otherwise let it grow to 16 MiB. Once a message is being read, gRPC opens the window to its size.
	streamWindow     = 64 << 10
	connectionWindow = 16 << 20
	maxHeaderBytes   = 32 << 10         // gRPC's own default is 16 MiB, for each call
	handshakeTimeout = 10 * time.Second // gRPC's own default is two minutes, and stopping waits for it
	minPingInterval  = 5 * time.Second  // gRPC's own default cuts off clients that ping within five minutes
	spareStreams     = 100              // on a connection, for health, reflection and refusals
)

// Server serves TableauService, health and reflection.
type Server struct {
	config  Config
	logger  *slog.Logger
	metrics *metrics // may be nil
	door    *door.Door
	gate    *flow.Gate
	others  *flow.Quota
	nets    *cache.Cache[netKey, *loadedNet]
	rpcs    []rpc
	private bool // its only client is the user who runs it, and it has no log

	open   *grpc.Server
	closed func() *grpc.Server // takes over during a drain, to say so

	// The stages of a shutdown.
	draining, evicting, stopped context.Context
	drain, evict, stop          context.CancelFunc
}

// New returns a server that does not listen yet.
func New(config Config) (*Server, error) { return newServer(config, rpcs()) }

func newServer(config Config, methods []rpc) (s *Server, err error) {
	if err := config.Limits.validate(); err != nil {
		return nil, err
	}
	s = &Server{
		config: config,
		logger: config.Logger,
		rpcs:   methods,
		gate:   flow.NewGate(config.Limits.searches(), config.Limits.MaxQueue),
	}
	s.nets = cache.New[netKey, *loadedNet](int64(config.Limits.NetCache))
	s.others = flow.NewQuota(maxOthers)
	if s.logger == nil {
		s.logger = slog.New(slog.DiscardHandler)
	}
	var tokens []string
	if config.Token != "" {
		tokens = []string{config.Token}
	}
	s.door = door.New(tokens, config.TLS, config.Limits.MaxConnections, s.logger)
	if config.Metrics != nil {
		if s.metrics, err = newMetrics(config.Metrics, s); err != nil {
			return nil, fmt.Errorf("registering metrics: %w", err)
		}
	}
	s.draining, s.drain = context.WithCancel(context.Background())
	s.evicting, s.evict = context.WithCancel(context.Background())
	s.stopped, s.stop = context.WithCancel(context.Background())
	s.open = s.newGRPC()
	s.closed = sync.OnceValue(func() *grpc.Server { return s.newGRPC(refuseCalls) })
	return s, nil
}

// Config returns the settings that the server was made with.
func (s *Server) Config() Config { return s.config }

func (s *Server) newGRPC(last ...grpc.StreamServerInterceptor) *grpc.Server {
	limits := s.config.Limits
	server := grpc.NewServer(
		grpc.ChainStreamInterceptor(s.interceptors(last)...),
		grpc.Creds(s.credentials()),
		grpc.MaxRecvMsgSize(orUnlimited(limits.MaxRequestBytes)),
		grpc.MaxHeaderListSize(maxHeaderBytes),
		grpc.MaxConcurrentStreams(uint32(min(int64(limits.searches())+int64(limits.MaxQueue)+spareStreams, 1<<30))),
		grpc.StaticStreamWindowSize(streamWindow),
		grpc.StaticConnWindowSize(connectionWindow),
		grpc.ConnectionTimeout(handshakeTimeout),
		grpc.KeepaliveParams(keepalive.ServerParameters{
			Time:             s.config.Keepalive,
			MaxConnectionAge: s.config.MaxConnectionAge,
		}),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{
			MinTime:             minPingInterval,
			PermitWithoutStream: true,
		}),
	)
	server.RegisterService(s.describe(), nil)
	server.RegisterService(describeHealth(), health{draining: s.draining})
	reflection.Register(server)
	return server
}

// Listen opens a TCP address, unless it is beyond loopback and c has no authentication.
func (c Config) Listen(address string) (net.Listener, error) {
	resolved, err := net.ResolveTCPAddr("tcp", address)
	if err != nil {
		return nil, err
	}
	if err := c.checkExposure(resolved); err != nil {
		return nil, err
	}
	return net.Listen("tcp", resolved.String())
}

// ErrExposed reports an attempt to listen beyond loopback without authentication.
var ErrExposed = errors.New("anyone who can reach that address could use the server")

func (c Config) checkExposure(address net.Addr) error {
	tcp, ok := address.(*net.TCPAddr)
	if !ok || tcp.IP.IsLoopback() || c.Token != "" || c.mutualTLS() || c.AllowUnauthenticated {
		return nil
	}
	return fmt.Errorf("refusing to listen on %s without authentication: %w", address, ErrExposed)
}

// Serve takes calls from a listener, which it closes. It returns nil once [Server.Drain] is done.
// It refuses the same addresses as [Config.Listen].
func (s *Server) Serve(listener net.Listener) error {
	if err := s.config.checkExposure(listener.Addr()); err != nil {
		listener.Close()
		return err
	}
	return s.serve(s.door.Guard(door.GRPC, listener))
}

func (s *Server) serve(listener net.Listener) error {
	relay := flow.NewRelay(listener)
	defer relay.Close()
	// The open server lets go of the listener when a drain starts, but returns only when it ends.
	defer context.AfterFunc(s.draining, func() { _ = s.closed().Serve(relay.Turn()) })()
	if err := s.open.Serve(relay.Turn()); err != nil && !errors.Is(err, grpc.ErrServerStopped) {
		return err
	}
	<-s.stopped.Done()
	return nil
}
