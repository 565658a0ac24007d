package door

// A connection is a stranger's until it has carried an authenticated call. Anyone can open one, so
// strangers must never keep out a client or a health probe: an idle one is closed, and at the limit the
// oldest makes way for the newcomer.

import (
	"container/list"
	"net"
	"sync"
	"time"
)

const (
	// strangerIdle is how long a stranger may go without a call, such as a health watch.
	strangerIdle = 30 * time.Second
	// strangerGrace is a newcomer's time to shake hands and make a call, before another may replace it.
	strangerGrace = time.Second
	// fullWarningInterval keeps a full server from filling its log.
	fullWarningInterval = time.Minute
)

type listener struct {
	net.Listener
	door   *Door
	name   Name
	freed  chan struct{} // signals that a connection has closed
	closed chan struct{}
	stop   func()

	mu        sync.Mutex // also guards the fields of each Conn
	open      int
	strangers list.List // of *Conn, the oldest first
	warned    time.Time
}

// Guard counts and limits the connections of a listener.
func (d *Door) Guard(name Name, inner net.Listener) net.Listener {
	l := &listener{Listener: inner, door: d, name: name, freed: make(chan struct{}, 1), closed: make(chan struct{})}
	l.stop = sync.OnceFunc(func() { close(l.closed) })
	d.open.WithLabelValues(string(name)).Add(0)
	return l
}

func (l *listener) Close() error {
	l.stop()
	return l.Listener.Close()
}

func (l *listener) Accept() (net.Conn, error) {
	raw, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	for {
		conn, oldest := l.admit(raw)
		if conn != nil {
			return conn, nil
		}
		var graceEnds <-chan time.Time
		if oldest != nil {
			graceEnds = time.After(time.Until(oldest.arrived.Add(strangerGrace)))
		}
		select {
		case <-graceEnds:
			oldest.dismiss(evictedStranger, "the server is full, and the connection has made no authenticated call")
		case <-l.freed:
		case <-l.closed:
			raw.Close()
			return nil, net.ErrClosed
		}
	}
}

// admit takes a connection in if there is room, and else returns the oldest stranger, if any.
func (l *listener) admit(raw net.Conn) (conn, oldest *Conn) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if limit := l.door.maxConnections; limit > 0 && l.open >= limit {
		if l.strangers.Len() > 0 {
			return nil, l.strangers.Front().Value.(*Conn)
		}
		if time.Since(l.warned) >= fullWarningInterval {
			l.warned = time.Now()
			l.door.logger.Warn("connections wait, as the limit is reached", "listener", string(l.name), "limit", limit)
		}
		return nil, nil
	}
	conn = &Conn{Conn: raw, listener: l, arrived: time.Now()}
	conn.stranger = l.strangers.PushBack(conn)
	conn.idle = time.AfterFunc(strangerIdle, func() { conn.dismiss(idleStranger, "it has made no authenticated call") })
	l.open++
	l.door.open.WithLabelValues(string(l.name)).Inc()
	l.door.accepted.WithLabelValues(string(l.name)).Inc()
	return conn, nil
}

// Conn is a connection that came through a door. A nil *Conn, for one that did not, does nothing.
type Conn struct {
	net.Conn
	listener *listener
	arrived  time.Time
	idle     *time.Timer
	stranger *list.Element // nil once it is trusted or closed
	calls    int
	closed   bool
}

// localAddr leads from a call back to its connection. Both gRPC and HTTP give a handler the address.
type localAddr struct {
	net.Addr
	conn *Conn
}

// LocalAddr returns an address that [ConnOf] understands.
func (c *Conn) LocalAddr() net.Addr { return localAddr{c.Conn.LocalAddr(), c} }

// ConnOf returns the connection that has a local address.
func ConnOf(local net.Addr) *Conn {
	address, _ := local.(localAddr)
	return address.conn
}

// Trust notes an authenticated call.
func (c *Conn) Trust() {
	if c == nil {
		return
	}
	c.listener.mu.Lock()
	defer c.listener.mu.Unlock()
	c.unlist()
}

// Use notes a call that needs no authentication, until done is called. The connection is not idle meanwhile.
func (c *Conn) Use() (done func()) {
	if c == nil {
		return func() {}
	}
	c.count(+1)
	return func() { c.count(-1) }
}

func (c *Conn) count(calls int) {
	c.listener.mu.Lock()
	defer c.listener.mu.Unlock()
	c.calls += calls
	if c.calls == 0 && c.stranger != nil {
		c.idle.Reset(strangerIdle)
	} else {
		c.idle.Stop()
	}
}

// unlist ends the connection's time as a stranger, and reports whether it was one. The lock is held.
func (c *Conn) unlist() bool {
	if c.stranger == nil {
		return false
	}
	c.listener.strangers.Remove(c.stranger)
	c.stranger = nil
	c.idle.Stop()
	return true
}

// dismiss closes the connection if it is still a stranger's.
func (c *Conn) dismiss(reason, cause string) {
	l := c.listener
	l.mu.Lock()
	wasStranger := c.unlist()
	l.mu.Unlock()
	if wasStranger {
		l.door.Refused(l.name, c.RemoteAddr().String(), reason, cause)
		c.Close()
	}
}

// Close makes room for another connection.
func (c *Conn) Close() error {
	err := c.Conn.Close()
	l := c.listener
	l.mu.Lock()
	defer l.mu.Unlock()
	if !c.closed {
		c.closed = true
		c.unlist()
		l.open--
		l.door.open.WithLabelValues(string(l.name)).Dec()
		select {
		case l.freed <- struct{}{}:
		default:
		}
	}
	return err
}
