package web_test

import (
	"crypto/tls"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/testutil"
	"github.com/prometheus/common/expfmt"
)

// lines is a log that a test can wait on.
type lines chan string

func (l lines) Write(line []byte) (int, error) {
	l <- string(line)
	return len(line), nil
}

// expect takes the next line, which must name a peer on loopback.
func (l lines) expect(t *testing.T, text string) {
	t.Helper()
	select {
	case line := <-l:
		if !strings.Contains(line, text) || !regexp.MustCompile(`peer.address=127.0.0.1:\d+`).MatchString(line) {
			t.Errorf("the log has %s; want %s, and the real peer", line, text)
		}
	case <-time.After(20 * time.Second):
		t.Fatalf("the log lacks %s", text)
	}
}

func TestRefusalsAreLoggedAndCountedWithTheRealPeer(t *testing.T) {
	log, registry := make(lines, 100), prometheus.NewRegistry()
	s := start(t, func(c *settings) {
		c.Service.Logger, c.Service.Metrics = slog.New(slog.NewTextHandler(log, nil)), registry
		c.Service.Limits.MaxRequestBytes = 1000
	})
	for _, c := range []struct {
		status             int
		reason, path, body string
		headers            []string
	}{
		{http.StatusForbidden, "WRONG_HOST", rpc + "Decide", question, []string{"Host: other.test"}},
		{http.StatusForbidden, "CROSS_ORIGIN", rpc + "Decide", question, []string{"Origin: http://other.test"}},
		{http.StatusRequestEntityTooLarge, "REQUEST_TOO_LARGE", rpc + "Decide", strings.Repeat(" ", 2000), nil},
		{http.StatusBadRequest, "INVALID_REQUEST", rpc + "Check", `{"misspelt": 1}`, nil},
		{http.StatusNotFound, "INVALID_REQUEST", rpc + "Guess", question, nil},
	} {
		s.expect(c.status, c.reason, c.path, strings.NewReader(c.body), c.headers...)
		log.expect(t, "reason="+c.reason)
	}
	// What the gRPC server refuses is logged there, and only there.
	s.expect(http.StatusBadRequest, "INVALID_REQUEST", rpc+"Decide", strings.NewReader(`{}`))
	log.expect(t, "grpc.method=Decide")
	metrics, err := testutil.CollectAndFormat(registry, expfmt.TypeTextPlain, "resbisim_refusals_total")
	if err != nil || !strings.Contains(string(metrics), `{listener="web",reason="INVALID_REQUEST"} 2`) {
		t.Errorf("the metrics are %s, %v", metrics, err)
	}
}

func TestAFailedHandshakeIsLogged(t *testing.T) {
	donor := httptest.NewTLSServer(nil) // for its certificate
	donor.Close()
	log := make(lines, 100)
	s := start(t, func(c *settings) {
		c.Service.Logger = slog.New(slog.NewTextHandler(log, nil))
		c.Service.TLS = &tls.Config{Certificates: donor.TLS.Certificates}
	})
	s.expect(http.StatusBadRequest, "HTTPS", "/", nil)
	log.expect(t, "reason=TLS_HANDSHAKE")
}

func TestAFullServerSaysWhenToRetry(t *testing.T) {
	s := start(t, func(c *settings) { c.Service.Limits.MaxSearches, c.Service.Limits.MaxQueue = 1, 0 })
	const endless = `{"file": {"text": "tr t1 : a p ->\ntr t2 : a p ->\ntr u1 : a q ->\ntr u2 : a q ->"},
		"left": {"text": "60*p"}, "right": {"text": "59*q"}, "strategy": "STRATEGY_PAPER", "events": "EVENTS_PROGRESS"}`
	running, err := s.send(rpc+"Check", strings.NewReader(endless))
	must(t, err)
	defer running.Body.Close()
	_, err = io.ReadFull(running.Body, make([]byte, 1))
	must(t, err)
	for _, path := range []string{rpc + "Decide", rpc + "Check"} {
		header := s.expect(http.StatusTooManyRequests, "SERVER_FULL", path, strings.NewReader(question))
		if header.Get("Retry-After") != "1" {
			t.Errorf("%s: the headers are %v", path, header)
		}
	}
}

func TestAProbeNeedsNoTokenAndNoKnownHost(t *testing.T) {
	s := start(t, func(c *settings) { c.Service.Token = "sesame" })
	s.expect(http.StatusOK, "ok", "/healthz", nil, "Host: other.test")
}
