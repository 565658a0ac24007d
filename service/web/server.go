// Package web serves a page that shows a search as it runs, and the gRPC service as JSON over HTTP.
//
// Every request that does work becomes a call to a [service.Server], so it meets that server's
// authentication, limits, logs and metrics.
package web

import (
	"cmp"
	"context"
	"crypto/tls"
	"embed"
	"errors"
	"io"
	"io/fs"
	"log/slog"
	"net"
	"net/http"
	"time"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service"
	"github.com/resbisim/resbisim/service/internal/door"
	"github.com/resbisim/resbisim/tableau/petri"
)

const (
	headerTimeout  = 10 * time.Second
	idleTimeout    = 2 * time.Minute
	maxHeaderBytes = 16 << 10        // within gRPC's limit, since some headers are passed on
	farewell       = 2 * time.Second // for a call that a drain has ended to deliver its status
)

//go:embed page
var page embed.FS

// Config holds the settings of a [Server].
type Config struct {
	// Address is where to listen, under the same rule as [service.Config.Listen].
	Address string
	// Hosts are the names that a Host header may have, besides loopback, the host in Address and the
	// IP address that the request arrived at.
	Hosts []string
	// DrawNet, if set, replaces the page's picture of a net. It writes SVG, or says why it will not.
	// It is called for one net at a time, and must bound its own work. The page cannot mark tokens on it.
	DrawNet func(io.Writer, *petri.Net) error
}

// Server is an HTTP front for a gRPC server.
type Server struct {
	http     *http.Server
	listener net.Listener
	conn     *service.Conn
}

// Listen opens the address, under the TLS settings and limits of the backend.
// Requests wait until [Server.Serve] is called.
func Listen(backend *service.Server, config Config) (*Server, error) {
	conn, err := backend.Connect()
	if err != nil {
		return nil, err
	}
	settings, entrance := backend.Config(), door.Of(backend)
	// The gRPC server never sees the certificate of a client of the gateway, so the handshake must demand it.
	secure := entrance.TLS(tls.RequireAndVerifyClientCert, "h2", "http/1.1")
	s := &Server{conn: conn, http: &http.Server{
		ReadHeaderTimeout: headerTimeout,
		ReadTimeout:       settings.Limits.TransferTimeout, // both are lifted while a call works
		// Twice as long, since it runs from the same moment, and a late request still gets an answer.
		WriteTimeout:   2 * settings.Limits.TransferTimeout,
		IdleTimeout:    idleTimeout,
		MaxHeaderBytes: maxHeaderBytes,
		TLSConfig:      secure,
		ConnState:      func(conn net.Conn, state http.ConnState) { noteHandshake(entrance, conn, state) },
		ErrorLog: slog.NewLogLogger(cmp.Or(settings.Logger, slog.New(slog.DiscardHandler)).Handler(),
			slog.LevelDebug),
	}}
	if s.http.Handler, err = routes(pb.NewTableauServiceClient(conn), config, backend); err == nil {
		s.listener, err = settings.Listen(config.Address)
	}
	if err != nil {
		conn.Close()
		return nil, err
	}
	s.listener = entrance.Guard(door.Web, s.listener)
	return s, nil
}

// noteHandshake records a failed handshake, of which package http would only log a line of text.
func noteHandshake(d *door.Door, conn net.Conn, state http.ConnState) {
	secured, isTLS := conn.(*tls.Conn)
	if isTLS && state == http.StateClosed {
		d.HandshakeEnded(door.Web, conn, secured.HandshakeContext(context.Background())) // it repeats its outcome
	}
}

func routes(client pb.TableauServiceClient, config Config, backend *service.Server) (http.Handler, error) {
	files, err := fs.Sub(page, "page")
	if err != nil {
		return nil, err
	}
	limits, refuser := backend.Config().Limits, refuser{door.Of(backend)}
	calls, err := newGateway(client, refuser, config.DrawNet, limits.MaxQueue)
	if err != nil {
		return nil, err
	}
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(files))
	mux.HandleFunc("GET /"+pb.TableauService_ServiceDesc.ServiceName+"/", refuser.demandPost)
	mux.Handle("POST /", newAdmission(limits, refuser, calls))
	// A probe may name any host, and its answer gives nothing away.
	outer := http.NewServeMux()
	outer.HandleFunc("GET /healthz", backend.ServeHealth)
	outer.Handle("/", newGuard(config, refuser, mux))
	return noteUse(door.Of(backend), outer), nil
}

// noteUse tells the door which connections are busy, and which have shown a token.
func noteUse(d *door.Door, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		conn := door.ConnOf(localAddress(r))
		if hasToken(d, r) {
			conn.Trust()
		}
		defer conn.Use()()
		next.ServeHTTP(w, r)
	})
}

// Addr returns the address that the server listens on.
func (s *Server) Addr() net.Addr { return s.listener.Addr() }

// Serve takes requests. It returns nil once [Server.Drain] has been called.
func (s *Server) Serve() (err error) {
	if s.http.TLSConfig != nil {
		err = s.http.ServeTLS(s.listener, "", "")
	} else {
		err = s.http.Serve(s.listener)
	}
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

// Drain stops listening, and waits for the requests that have begun. Call it at the same time as
// [service.Server.Drain], and with the same context, whose end fails the calls that are left.
func (s *Server) Drain(ctx context.Context) {
	defer s.conn.Close()
	defer s.listener.Close() // in case it was never served
	if s.http.Shutdown(ctx) == nil {
		return
	}
	last, cancel := context.WithTimeout(context.WithoutCancel(ctx), farewell)
	defer cancel()
	if s.http.Shutdown(last) != nil {
		s.http.Close()
	}
}
