//go:build unix

package main

import (
	"io"
	"net/http"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
)

func TestSIGHUPReloadsTheCredentials(t *testing.T) {
	t.Parallel()
	own, renewed := serveIdentity(t), serveIdentity(t)
	tokens, old, fresh := writeFile(t, "tokens", "old"), writeFile(t, "old", "old"), writeFile(t, "new", "new")
	s := startServer(t, "--tls-cert", own, "--tls-key", own, "--token-file", tokens)
	check(t, os.WriteFile(tokens, []byte("spare\nnew\n"), 0o600))
	pair, err := os.ReadFile(renewed)
	check(t, err)
	check(t, os.WriteFile(own, pair, 0o600))
	check(t, s.Process.Signal(syscall.SIGHUP))
	awaitServeLog(t, s.log, "reloaded the credentials")
	info := []string{"info", example("shop.net"), "--server", s.address, "--tls-ca", renewed, "--token-file"}
	resbisim(t, append(info, fresh)...).expect(t, cli.ExitYes)
	resbisim(t, append(info, old)...).expect(t, cli.ExitFailure, "token is wrong")
}

// get returns the body of a page on a server's metrics listener.
func get(t *testing.T, s *server, path string) string {
	response, err := http.Get("http://" + s.metrics + path)
	check(t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	check(t, err)
	return string(body)
}

func TestCheckMovesOnWhenItsServerDrains(t *testing.T) {
	t.Parallel()
	flags := []string{"--metrics", "127.0.0.1:0", "--drain-timeout", "0"}
	servers := []*server{startServer(t, flags...), startServer(t, flags...)}
	if got := get(t, servers[0], "/healthz"); got != "ok\n" {
		t.Errorf("a probe got %q", got)
	}
	p := start(t, command(t, append([]string{"check", "--timeout", "1h", "--server",
		servers[0].address + "," + servers[1].address}, endless...)...))
	// It returns the server that has sent progress.
	awaitSearch := func(among ...*server) int {
		for deadline := time.Now().Add(patience / 4); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
			for i, s := range among {
				if strings.Contains(get(t, s, "/metrics"), `grpc_server_msg_sent_total{grpc_method="Check"`) {
					return i
				}
			}
		}
		t.Fatal("no server is searching")
		return 0
	}
	busy := awaitSearch(servers...)
	check(t, servers[busy].Process.Signal(syscall.SIGTERM))
	awaitSearch(servers[1-busy])
	check(t, p.Process.Signal(os.Interrupt))
	p.finish(t).expect(t, cli.ExitUnknown, "interrupted")
}

func TestAnOversizeRequestIsSentOnce(t *testing.T) {
	t.Parallel()
	s := startServer(t, "--max-request-bytes", "100", "--metrics", "127.0.0.1:0")
	resbisim(t, "info", example("shop.pnml"), "--server", s.address).expect(t, cli.ExitFailure, "limit is 100 bytes")
	if metrics := get(t, s, "/metrics"); !strings.Contains(metrics, `resbisim_queue_wait_seconds_count{outcome="started"} 1`+"\n") {
		t.Errorf("the metrics are\n%s", metrics)
	}
}
