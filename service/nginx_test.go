package service

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// nginxConfig has the location block of docs/service.md.
const nginxConfig = `
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
    access_log off;
    client_body_temp_path tmp;
    proxy_temp_path tmp;
    fastcgi_temp_path tmp;
    uwsgi_temp_path tmp;
    scgi_temp_path tmp;
    server {
        listen %s http2;
        location / {
            grpc_pass grpc://%s;
            grpc_read_timeout 1h;
            grpc_send_timeout 1h;
            client_max_body_size 128m;
        }
    }
}
`

func startNginx(t *testing.T, upstream string) (address string) {
	program, err := exec.LookPath("nginx")
	if err != nil {
		program, err = exec.LookPath("/usr/sbin/nginx")
	}
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatal("CI needs nginx")
	} else if err != nil {
		t.Skip("nginx is not installed")
	}
	free := must(net.Listen("tcp", "127.0.0.1:0"))
	address = free.Addr().String()
	free.Close()

	folder := t.TempDir()
	config := filepath.Join(folder, "nginx.conf")
	if err := os.WriteFile(config, fmt.Appendf(nil, nginxConfig, address, upstream), 0o600); err != nil {
		t.Fatal(err)
	}
	nginx := exec.CommandContext(t.Context(), program, "-p", folder, "-c", config, "-e", "stderr")
	nginx.Stderr = t.Output()
	if err := nginx.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = nginx.Wait() }) // the end of the test has killed it
	eventually(t, "nginx listens", func() bool {
		conn, err := net.Dial("tcp", address)
		return err == nil && conn.Close() == nil
	})
	return address
}

func TestBehindNginx(t *testing.T) {
	f := start(t, oneSlot)
	client := pb.NewTableauServiceClient(dial(t, startNginx(t, f.address)))

	// Progress events are too few to fill a buffer, so they arrive only if nothing holds them back.
	for _, events := range []pb.Events{pb.Events_EVENTS_PROGRESS, pb.Events_EVENTS_ALL} {
		ctx, cancel := context.WithCancel(t.Context()) // with no deadline, only the abort can free the slot
		watchdog := time.AfterFunc(patience/4, cancel)
		stream := must(client.Check(ctx, endless(events)))
		for range 3 {
			if got := must(stream.Recv()); len(got.GetEvents()) == 0 || f.server.gate.Running() != 1 {
				t.Fatalf("got %v; want events from a running search", got)
			}
		}
		watchdog.Stop()
		cancel()
		f.awaitIdle(t)
	}

	large := question(textFile(shopText()+"#"+strings.Repeat("x", 5<<20)), "ten", "2*five")
	if got := must(client.Decide(t.Context(), large)).GetResult(); got.GetVerdict() != pb.Verdict_VERDICT_EQUIVALENT {
		t.Errorf("a large request got %v", got)
	}
	defer f.occupy(t)()
	if got := must(client.Decide(within(t, deadline), large)).GetResult(); got.GetReason() != pb.Reason_REASON_TIME {
		t.Errorf("a large request that was never read got %v", got)
	}
}
