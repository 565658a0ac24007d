package web_test

import (
	"bufio"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/resbisim/resbisim/service"
	"github.com/resbisim/resbisim/service/web"
	"github.com/resbisim/resbisim/tableau/petri"
)

const (
	rpc      = "/resbisim.v1.TableauService/"
	net      = `"file": {"text": "tr t : a p -> p\ntr u : a q -> q"}`
	question = `{` + net + `, "left": {"text": "p"}, "right": {"text": "q"}}`
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// site is a running server, and a client of it.
type site struct {
	testing.TB
	url    string
	client *http.Client
	drain  func()
}

// settings configures both servers of a site.
type settings struct {
	web.Config
	Service service.Config
}

func start(t testing.TB, adjust func(*settings)) site {
	config := settings{web.Config{Address: "127.0.0.1:0"}, service.DefaultConfig()}
	config.DrawNet = func(w io.Writer, net *petri.Net) error {
		_, err := fmt.Fprintf(w, "<svg>%d places</svg>", len(net.Places))
		return err
	}
	if adjust != nil {
		adjust(&config)
	}
	backend, err := service.New(config.Service)
	must(t, err)
	front, err := web.Listen(backend, config.Config)
	must(t, err)
	var running sync.WaitGroup
	running.Go(func() {
		if err := front.Serve(); err != nil {
			t.Error(err)
		}
	})
	s := site{t, "http://" + front.Addr().String(), &http.Client{Transport: &http.Transport{}}, sync.OnceFunc(func() {
		ctx, cancel := context.WithTimeout(context.Background(), 50*time.Millisecond)
		defer cancel()
		running.Go(func() { backend.Drain(ctx) })
		front.Drain(ctx)
		running.Wait()
	})}
	t.Cleanup(s.drain)
	t.Cleanup(s.client.CloseIdleConnections)
	return s
}

// send posts a body, or gets the path if there is none. Headers are written "Name: value".
func (s site) send(path string, body io.Reader, headers ...string) (*http.Response, error) {
	method := http.MethodPost
	if body == nil {
		method = http.MethodGet
	}
	request, err := http.NewRequestWithContext(s.Context(), method, s.url+path, body)
	must(s.TB, err)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded") // as curl -d does
	for _, header := range headers {
		if name, value, _ := strings.Cut(header, ": "); name == "Host" {
			request.Host = value
		} else {
			request.Header.Set(name, value)
		}
	}
	return s.client.Do(request)
}

func (s site) expect(status int, want, path string, body io.Reader, headers ...string) http.Header {
	s.Helper()
	response, err := s.send(path, body, headers...)
	must(s.TB, err)
	defer response.Body.Close()
	got, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != status || !strings.Contains(strings.ReplaceAll(string(got), ": ", ":"), want) {
		s.Errorf("%s %v: got %s, %v and %.300s; want %d and %s", path, headers, response.Status, err, got, status, want)
	}
	return response.Header
}

var text = strings.NewReader

// endless is a question that no search settles.
func endless(t *testing.T, more string) io.Reader {
	pnml, err := os.ReadFile("../../examples/similar-only.pnml")
	must(t, err)
	return text(fmt.Sprintf(`{"file": {"text": %q}, "left": {"text": "X1"}, "right": {"text": "Y1"}, "relation": "RELATION_RESOURCE_SIMILARITY", %s}`, pnml, more))
}

func TestPlainJSON(t *testing.T) {
	s := start(t, nil)
	s.expect(200, `{"result":{"events":[{"open":`, rpc+"Check", text(question))
	s.expect(200, "\n"+`{"result":{"result":{"verdict":"VERDICT_EQUIVALENT"`, rpc+"Check", text(question))
	s.expect(200, `"verdict":"VERDICT_EQUIVALENT"`, rpc+"Decide", text(question))
	s.expect(200, "<svg>2 places</svg>", "/picture", text("{"+net+"}"))
	s.expect(400, `"field":"left`, rpc+"Check", text(strings.Replace(question, `"p"}`, `"r"}`, 1)))
	s.expect(400, "dept", rpc+"Decide", text(strings.Replace(question, `"left"`, `"dept": 1, "left"`, 1)))
	s.expect(400, "WEAK", rpc+"Decide", text(strings.Replace(question, `"left"`, `"relation": "WEAK", "left"`, 1)))
	s.expect(400, `"code":3`, "/picture", text("{"))
	s.expect(404, `"code":5`, "/grpc.health.v1.Health/Check", text("{}"))
}

func TestOriginsAndHosts(t *testing.T) {
	s := start(t, func(c *settings) { c.Hosts = []string{"Nets.Example"} })
	for _, c := range []struct {
		status  int
		headers []string
	}{
		{200, []string{"Host: localhost:1"}},
		{200, []string{"Host: [::1]:1"}},
		{200, []string{"Host: nets.example", "Origin: https://nets.example"}},
		{200, []string{"Origin: " + s.url}},
		{200, []string{"Sec-Fetch-Site: same-origin"}},
		{403, []string{"Host: other.example"}},
		{403, []string{"Host: localhost.other.example", "Sec-Fetch-Site: same-origin"}},
		{403, []string{"Host: 192.0.2.1"}},
		{403, []string{"Origin: https://other.example"}},
		{403, []string{"Origin: http://127.0.0.1:1"}},
		{403, []string{"Origin: null"}},
		{403, []string{"Sec-Fetch-Site: same-site"}},
		{403, []string{"Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: iframe"}},
	} {
		s.expect(c.status, "", rpc+"Decide", text(question), c.headers...)
		policy := s.expect(c.status, "", "/", nil, c.headers...).Get("Content-Security-Policy")
		if !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
			t.Errorf("the policy is %q", policy)
		}
	}
	link := []string{"Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document"}
	s.expect(200, "<title>resbisim", "/", nil, link...)
	s.expect(403, "other origins", rpc+"Decide", text(question), link...)
}

func TestEveryRouteNeedsTheTokenAndMeetsTheLimits(t *testing.T) {
	s := start(t, func(c *settings) { c.Service.Token, c.Service.Limits.MaxPlaces = "sesame", 1 })
	for _, path := range []string{"/picture", rpc + "Check", rpc + "Decide", rpc + "Verify", rpc + "Level", rpc + "Basis", rpc + "Simplify", rpc + "ReadNet"} {
		s.expect(401, "Bearer TOKEN", path, text("not even JSON"))
		s.expect(401, "token is wrong", path, text("{"+net+"}"), "Authorization: Bearer barley")
		s.expect(400, "places", path, text("{"+net+"}"), "Authorization: bearer sesame")
	}
	s.expect(200, "<title>resbisim", "/", nil)
}

func TestBodiesAreBounded(t *testing.T) {
	const limit = 256 << 10
	s := start(t, func(c *settings) {
		limits := &c.Service.Limits
		limits.MaxRequestBytes, limits.MaxSearches, limits.DefaultMemory, limits.MaxMemory = limit, 1, 1<<20, 1<<20
	})
	padded := func(size int) io.Reader { return text(question + strings.Repeat(" ", size-len(question))) }
	s.expect(200, "EQUIVALENT", rpc+"Decide", padded(limit))
	s.expect(413, "limit of 262144 bytes", rpc+"Decide", padded(limit+1))
	s.expect(413, "limit of 262144 bytes", rpc+"Decide", io.MultiReader(padded(limit+1))) // of unknown length
	s.expect(413, "decoding", rpc+"ReadNet", text(`{"net": {"places": [`+strings.Repeat("{},", 50_000)+"{}]}}"))

	// A running call still holds its body's room.
	s = start(t, func(c *settings) { c.Service.Limits.MaxRequestBytes, c.Service.Limits.MaxSearches = limit, 1 })
	running, err := s.send(rpc+"Check", endless(t, `"events": "EVENTS_PROGRESS"`+strings.Repeat(" ", limit*3/4)))
	must(t, err)
	defer running.Body.Close()
	s.expect(429, "full of large requests", rpc+"Decide", padded(limit/2))
}

func TestTransferTimeoutSparesALongSearch(t *testing.T) {
	s := start(t, func(c *settings) { c.Service.Limits.TransferTimeout = time.Second })
	s.expect(200, "REASON_TIME", rpc+"Decide", endless(t, `"budget": {"time": "2.2s"}`))
	never, sender := io.Pipe()
	defer sender.Close()
	defer time.AfterFunc(10*time.Second, func() { sender.Close() }).Stop() // or a client with no answer waits for ever
	s.expect(408, "did not arrive in time", rpc+"Decide", never)
}

func TestAnRPCDemandsPost(t *testing.T) {
	response, err := start(t, nil).send(rpc+"Check", nil)
	must(t, err)
	defer response.Body.Close()
	if response.StatusCode != http.StatusMethodNotAllowed || response.Header.Get("Allow") != http.MethodPost {
		t.Errorf("got %s, with %v", response.Status, response.Header)
	}
}

func TestDrainEndsAStreamWithItsStatus(t *testing.T) {
	s := start(t, nil)
	response, err := s.send(rpc+"Check", endless(t, `"events": "EVENTS_PROGRESS"`))
	must(t, err)
	defer response.Body.Close()
	s.drain()
	var last string
	for lines := bufio.NewScanner(response.Body); lines.Scan(); {
		last = lines.Text()
	}
	if !strings.HasPrefix(last, `{"error":{"code":14`) {
		t.Errorf("the stream ends with %s", last)
	}
}

func TestClientCertificatesAreDemanded(t *testing.T) {
	donor := httptest.NewTLSServer(nil) // only for its certificate
	donor.Close()
	pool := x509.NewCertPool()
	pool.AddCert(donor.Certificate())
	for _, authorities := range []*x509.CertPool{nil, pool} {
		s := start(t, func(c *settings) {
			c.Service.TLS = &tls.Config{Certificates: donor.TLS.Certificates, ClientCAs: authorities}
		})
		s.url, s.client.Transport = strings.Replace(s.url, "http", "https", 1), &http.Transport{TLSClientConfig: &tls.Config{RootCAs: pool}, ForceAttemptHTTP2: true}
		if authorities == nil {
			s.expect(200, "VERDICT_EQUIVALENT", rpc+"Check", text(question))
		} else if response, err := s.send(rpc+"Check", text(question)); err == nil {
			response.Body.Close()
			t.Errorf("without a certificate, got %s", response.Status)
		}
	}
}

func TestNoListeningBeyondLoopbackWithoutAuthentication(t *testing.T) {
	backend, err := service.New(service.DefaultConfig())
	must(t, err)
	defer backend.Drain(t.Context())
	if _, err := web.Listen(backend, web.Config{Address: ":0"}); !errors.Is(err, service.ErrExposed) { // refused before a socket is opened
		t.Errorf("got %v", err)
	}
}

func TestTheServerDrawsByItself(t *testing.T) {
	s := start(t, func(config *settings) { config.DrawNet = nil })
	s.expect(200, ">lonely<", "/picture", text(`{"file": {"text": "pl lonely"}}`))
}
