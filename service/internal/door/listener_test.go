package door

import (
	"log/slog"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"github.com/prometheus/client_golang/prometheus/testutil"
	"google.golang.org/grpc/test/bufconn"
)

// guarded returns a door, and a function that connects through it and returns the server's end.
func guarded(t *testing.T, limit int) (*Door, func() *Conn) {
	d, pipes := New(nil, nil, limit, slog.New(slog.DiscardHandler)), bufconn.Listen(100)
	l := d.Guard(GRPC, pipes)
	t.Cleanup(func() { l.Close() })
	return d, func() *Conn {
		go func() { _, _ = pipes.Dial() }()
		conn, err := l.Accept()
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { conn.Close() })
		return ConnOf(conn.LocalAddr())
	}
}

func isOpen(conn net.Conn) bool {
	synctest.Wait()
	_, err := conn.Write([]byte{0})
	return err == nil
}

func (d *Door) counted(reason string) float64 {
	return testutil.ToFloat64(d.refusals.WithLabelValues(string(GRPC), reason))
}

func TestIdleStrangersAreClosed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, connect := guarded(t, 0)
		idle, trusted, watching := connect(), connect(), connect()
		trusted.Trust()
		done := watching.Use()
		time.Sleep(time.Hour)
		if isOpen(idle) || !isOpen(trusted) || !isOpen(watching) {
			t.Fatal("the wrong connections are open")
		}
		done()
		time.Sleep(strangerIdle)
		if isOpen(watching) || d.counted(idleStranger) != 2 || testutil.ToFloat64(d.open) != 1 {
			t.Errorf("%v were closed, and %v are open", d.counted(idleStranger), testutil.ToFloat64(d.open))
		}
	})
}

func TestTheOldestStrangerMakesWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, connect := guarded(t, 3)
		trusted, older, younger, began := connect(), connect(), connect(), time.Now()
		trusted.Trust()
		defer older.Use()()
		newcomer := connect()
		if !isOpen(trusted) || isOpen(older) || !isOpen(younger) || time.Since(began) != strangerGrace {
			t.Fatalf("after %v, the wrong connections are open", time.Since(began))
		}
		younger.Trust()
		newcomer.Trust()
		time.AfterFunc(time.Hour, func() { trusted.Close() })
		connect()
		if waited := time.Since(began); waited < time.Hour || d.counted(evictedStranger) != 1 {
			t.Errorf("among trusted connections, one got in after %v", waited)
		}
	})
}
