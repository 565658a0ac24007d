package service

import (
	"context"
	"math"
	"net"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/test/bufconn"
)

// pipeBytes is the size of each direction of an in-process connection.
const pipeBytes = 64 << 10

// Conn is a connection to a server in the same process. It accepts messages of any size.
type Conn struct {
	*grpc.ClientConn
	release func()
}

// Close ends the connection and its calls.
func (c *Conn) Close() error {
	defer c.release()
	return c.ClientConn.Close()
}

// Local starts a private server and connects to it. Closing the connection stops the server.
//
// The limits suit users on their own machine: a request may be of any size and ask for any budget,
// there is no time budget unless it gives one, and calls beyond one for each core wait their turn.
// The default memory budget is 4 GiB.
func Local() (*Conn, error) {
	server, err := New(Config{Limits: localLimits()})
	if err != nil {
		return nil, err
	}
	server.private = true
	conn, err := server.Connect()
	if err != nil {
		return nil, err
	}
	conn.release = func() {
		server.open.Stop()
		server.stop()
	}
	return conn, nil
}

// Connect opens a connection from the same process, as for a gateway. Its calls meet the same
// limits, logs and metrics as any other, and need the bearer token. They skip TLS, so under mutual
// TLS a gateway must demand client certificates itself.
func (s *Server) Connect() (*Conn, error) {
	pipes := bufconn.Listen(pipeBytes)
	client, err := grpc.NewClient("passthrough:///in-process",
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return pipes.DialContext(ctx) }),
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32)),
		grpc.WithStaticStreamWindowSize(1<<20), // a fixed window needs no pings to measure the link
		grpc.WithStaticConnWindowSize(connectionWindow),
	)
	if err != nil {
		return nil, err
	}
	go func() { _ = s.serve(pipeListener{pipes}) }() // it fails only when the connection is closed
	return &Conn{ClientConn: client, release: func() { pipes.Close() }}, nil
}

// pipeListener marks its connections as in-process ones.
type pipeListener struct{ net.Listener }

type pipe struct{ net.Conn }

func (l pipeListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, net.ErrClosed
	}
	return pipe{conn}, nil
}
