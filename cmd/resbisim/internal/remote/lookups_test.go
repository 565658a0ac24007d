package remote

import (
	"net"
	"sync/atomic"
	"testing"

	"golang.org/x/net/dns/dnsmessage"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// serveDNS gives every name the address 127.0.0.N, where N is what host returns.
func serveDNS(t *testing.T, host func() byte) (address string) {
	conn := must(net.ListenPacket("udp", "127.0.0.1:0"))
	t.Cleanup(func() { conn.Close() })
	go func() {
		buffer := make([]byte, 1500)
		for {
			n, client, err := conn.ReadFrom(buffer)
			var message dnsmessage.Message
			if err != nil || message.Unpack(buffer[:n]) != nil {
				return
			}
			message.Response, message.Authoritative, message.Additionals = true, true, nil
			if q := message.Questions[0]; q.Type == dnsmessage.TypeA {
				header := dnsmessage.ResourceHeader{Name: q.Name, Type: q.Type, Class: q.Class}
				message.Answers = []dnsmessage.Resource{{Header: header, Body: &dnsmessage.AResource{A: [4]byte{127, 0, 0, host()}}}}
			}
			_, _ = conn.WriteTo(must(message.Pack()), client)
		}
	}()
	return conn.LocalAddr().String()
}

// The old replica keeps its connection open, so gRPC by itself would never look for the new one.
func TestANewReplicaIsFoundWhileTheOldOneDrains(t *testing.T) {
	old, replacement := &failing{failures: 1 << 30}, new(failing)
	_, port, _ := net.SplitHostPort(old.serve(t, must(net.Listen("tcp", "127.0.0.1:0"))))
	second, err := net.Listen("tcp", "127.0.0.2:"+port)
	if err != nil {
		t.Skip("there is no second loopback address:", err)
	}
	replacement.serve(t, second)
	var lookups atomic.Int32
	dns := serveDNS(t, func() byte { return byte(min(lookups.Add(1), 2)) })
	_, err = connect(t, "dns://"+dns+"/replicas.test.:"+port).Decide(t.Context(), &pb.DecideRequest{})
	if err != nil || old.calls.Load() == 0 || replacement.calls.Load() != 1 {
		t.Errorf("got %v, after %d calls to the old replica", err, old.calls.Load())
	}
}
