package flow

import (
	"errors"
	"net"
	"net/netip"
	"sync"
)

// ErrQuota reports a connection that has used up its [Quota].
var ErrQuota = errors.New("this connection has too many such calls open")

// Quota limits the calls that each TCP connection has open. One limit for all connections would let
// a client shut the others out.
type Quota struct {
	most int
	mu   sync.Mutex
	open map[netip.AddrPort]int
}

// NewQuota returns a quota of this many calls for each connection.
func NewQuota(most int) *Quota { return &Quota{most: most, open: map[netip.AddrPort]int{}} }

// Enter counts a call until leave is called. Clients of other transports share one address, and are
// not counted.
func (q *Quota) Enter(client net.Addr) (leave func(), err error) {
	tcp, ok := client.(*net.TCPAddr)
	if !ok {
		return func() {}, nil
	}
	key := tcp.AddrPort()
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.open[key] >= q.most {
		return nil, ErrQuota
	}
	q.open[key]++
	return func() {
		q.mu.Lock()
		defer q.mu.Unlock()
		if q.open[key]--; q.open[key] == 0 {
			delete(q.open, key)
		}
	}, nil
}
