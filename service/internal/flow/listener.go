package flow

import (
	"errors"
	"net"
	"sync"
)

// Relay lets several servers take turns on one listener. A gRPC server closes its listener when it
// starts to drain, and the port must stay open for health checks.
type Relay struct {
	listener net.Listener
	accepted chan accepted
	done     chan struct{}
	stop     func()
}

type accepted struct {
	conn net.Conn
	err  error
}

// NewRelay takes over a listener.
func NewRelay(listener net.Listener) *Relay {
	r := &Relay{listener: listener, accepted: make(chan accepted), done: make(chan struct{})}
	r.stop = sync.OnceFunc(func() {
		close(r.done)
		listener.Close()
	})
	go r.accept()
	return r
}

func (r *Relay) accept() {
	for {
		conn, err := r.listener.Accept()
		select {
		case r.accepted <- accepted{conn, err}:
		case <-r.done:
			if conn != nil {
				conn.Close()
			}
			return
		}
		if errors.Is(err, net.ErrClosed) {
			return
		}
	}
}

// Close closes the listener.
func (r *Relay) Close() { r.stop() }

// Turn returns a listener whose closing leaves the port open.
func (r *Relay) Turn() net.Listener {
	t := &turn{relay: r, done: make(chan struct{})}
	t.stop = sync.OnceFunc(func() { close(t.done) })
	return t
}

type turn struct {
	relay *Relay
	done  chan struct{}
	stop  func()
}

func (t *turn) Accept() (net.Conn, error) {
	select {
	case a := <-t.relay.accepted:
		return a.conn, a.err
	case <-t.done:
	case <-t.relay.done:
	}
	return nil, net.ErrClosed
}

func (t *turn) Close() error   { t.stop(); return nil }
func (t *turn) Addr() net.Addr { return t.relay.listener.Addr() }
