//go:build unix

package main

import (
	"bufio"
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spf13/pflag"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/serve"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

func runServe(ctx context.Context, log io.Writer, args ...string) error {
	command := serve.Command()
	command.SilenceUsage, command.SilenceErrors = true, true
	command.SetErr(log)
	command.SetArgs(append([]string{"--listen", "127.0.0.1:0"}, args...))
	return command.ExecuteContext(ctx)
}

// serveIdentity writes a self-signed certificate and its key to one file.
func serveIdentity(t *testing.T) (file string) {
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	certificate, _ := x509.CreateCertificate(rand.Reader, template, template, public, private)
	key, _ := x509.MarshalPKCS8PrivateKey(private)
	file = filepath.Join(t.TempDir(), "identity.pem")
	data := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...)
	if err := os.WriteFile(file, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

// awaitServeLog returns the address in the next JSON log line with this message.
func awaitServeLog(t *testing.T, log *bufio.Scanner, message string) string {
	t.Helper()
	for log.Scan() {
		var line struct{ Msg, Address string }
		if json.Unmarshal(log.Bytes(), &line) == nil && line.Msg == message {
			return line.Address
		}
	}
	t.Fatalf("the log ended before %q", message)
	return ""
}

func TestServeFromStartToSIGTERM(t *testing.T) {
	identity := serveIdentity(t)
	t.Setenv("RESBISIM_TOKEN", "sesame\n")
	t.Setenv("RESBISIM_LOG_FORMAT", "json")
	t.Setenv("RESBISIM_MAX_PLACES", "1")
	t.Setenv("RESBISIM_MAX_TRANSITIONS", "not read, since the flag wins")
	reader, writer, _ := os.Pipe()
	defer reader.Close()
	ended := make(chan error, 1)
	go func() {
		defer writer.Close()
		ended <- runServe(t.Context(), writer, "--max-transitions", "5", "--metrics", "127.0.0.1:0",
			"--tls-cert", identity, "--tls-key", identity, "--tls-client-ca", identity)
	}()
	log := bufio.NewScanner(reader)
	metrics, address := awaitServeLog(t, log, "serving metrics"), awaitServeLog(t, log, "listening")

	pair, _ := tls.LoadX509KeyPair(identity, identity)
	pool, _ := cli.ReadAuthorities(identity)
	twoPlaces := &pb.ReadNetRequest{Source: &pb.ReadNetRequest_Net{Net: &pb.Net{Places: []*pb.Place{{Id: "p"}, {Id: "q"}}}}}
	for _, c := range []struct {
		certificates []tls.Certificate
		token        string
		want         codes.Code
	}{
		{nil, "sesame", codes.Unauthenticated},
		{[]tls.Certificate{pair}, "barley", codes.Unauthenticated},
		{[]tls.Certificate{pair}, "sesame", codes.InvalidArgument},
	} {
		conn, _ := grpc.NewClient(address, grpc.WithTransportCredentials(credentials.NewTLS(&tls.Config{RootCAs: pool, Certificates: c.certificates})))
		defer conn.Close()
		ctx := metadata.AppendToOutgoingContext(t.Context(), "authorization", "Bearer "+c.token)
		if _, err := pb.NewTableauServiceClient(conn).ReadNet(ctx, twoPlaces); status.Code(err) != c.want {
			t.Errorf("got %v; want %v", err, c.want)
		}
	}

	response, err := http.Get("http://" + metrics + "/metrics")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if page, _ := io.ReadAll(response.Body); !strings.Contains(string(page), `grpc_code="Unauthenticated"`) {
		t.Errorf("the metrics are\n%s", page)
	}

	if err := syscall.Kill(os.Getpid(), syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	awaitServeLog(t, log, "stopped")
	if err := <-ended; err != nil {
		t.Error(err)
	}
}

func TestServeRefusesBadSettings(t *testing.T) { // each is refused before a socket is opened
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct{ variable, args, want string }{
		{"", "--listen 0.0.0.0:0", "--allow-unauthenticated"},
		{"", "--listen :0", "--allow-unauthenticated"},
		{"RESBISIM_TOKEN=sesame", "--metrics :0", "--allow-public-metrics"},
		{"RESBISIM_TOKEN=", "", "the token in RESBISIM_TOKEN"},
		{"", "--token-file " + os.DevNull, "the token in " + os.DevNull},
		{"", "--token-file missing", "--token-file: open missing"},
		{"", "--tls-client-ca ca.pem", "both --tls-cert and --tls-key"},
		{"RESBISIM_MAX_MEMORY=lots", "", `RESBISIM_MAX_MEMORY="lots": expected a size`},
		{"", "--max-memory 99999999TiB", "expected a size"},
		{"", "--max-request-bytes 2GiB", "under 2 GiB"},
		{"", "--max-queue -1", "--max-queue must not be negative"},
		{"RESBISIM_DRAIN_TIMEOUT=-1s", "", "--drain-timeout must not be negative"},
		{"", "--log-format xml", "expected text or json"},
	} {
		t.Run(c.variable+c.args, func(t *testing.T) {
			if name, value, ok := strings.Cut(c.variable, "="); ok {
				t.Setenv(name, value)
			}
			if err := runServe(ended, io.Discard, strings.Fields(c.args)...); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v; want %q", err, c.want)
			}
		})
	}
}

func TestServeFlagsAreDocumented(t *testing.T) {
	page, err := os.ReadFile("../../docs/service.md")
	if err != nil {
		t.Fatal(err)
	}
	serve.Command().Flags().VisitAll(func(flag *pflag.Flag) {
		row := "`--" + flag.Name + "`"
		if flag.DefValue != "" && flag.DefValue != "false" {
			row += " | `" + strings.NewReplacer("h0m0s", "h", "m0s", "m").Replace(flag.DefValue) + "`"
		}
		if !strings.Contains(string(page), row) {
			t.Errorf("docs/service.md lacks %s", row)
		}
	})
}
