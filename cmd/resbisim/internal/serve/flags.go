package serve

import (
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/service"
	"github.com/resbisim/resbisim/tableau/proof"
)

// settings holds the flags of serve.
type settings struct {
	config service.Config

	listen, metrics              string
	web                          string
	webHosts                     []string
	allowPublicMetrics           bool
	tlsCert, tlsKey, tlsClientCA string
	tokenFile                    string
	logFormat, logLevel          string
	drainTimeout                 time.Duration
}

func (s *settings) declare(flags *pflag.FlagSet) {
	s.config = service.DefaultConfig()
	c, l := &s.config, &s.config.Limits
	flags.SortFlags = false
	flags.StringVar(&s.listen, "listen", "127.0.0.1:50051", "serve gRPC on this `address`")
	flags.StringVar(&s.web, "web", "",
		"serve a page that shows searches, and the service as JSON over HTTP, on this `address`")
	flags.Func("web-host",
		"the `names`, with commas between, under which clients reach --web, "+
			"besides its address and localhost", s.addWebHosts)
	flags.StringVar(&s.metrics, "metrics", "", "serve Prometheus metrics at /metrics, and /healthz, on this `address`")

	flags.StringVar(&s.tlsCert, "tls-cert", "", "serve TLS with the certificate chain in this PEM `file`")
	flags.StringVar(&s.tlsKey, "tls-key", "", "the PEM `file` with that certificate's key")
	flags.StringVar(&s.tlsClientCA, "tls-client-ca", "",
		"demand a client certificate from an authority in this PEM `file`")
	flags.StringVar(&s.tokenFile, "token-file", "", "demand one of the bearer tokens in this `file`, each on a line")
	flags.BoolVar(&c.AllowUnauthenticated, "allow-unauthenticated", false,
		"allow listening beyond loopback with no token and no client certificates")
	flags.BoolVar(&s.allowPublicMetrics, "allow-public-metrics", false,
		"allow the metrics, which need no authentication, beyond loopback")

	flags.Var(cli.ByteSize[int]{Bytes: &l.MaxRequestBytes}, "max-request-bytes", "the largest request")
	flags.IntVar(&l.MaxPlaces, "max-places", l.MaxPlaces, "the most places in a net")
	flags.IntVar(&l.MaxTransitions, "max-transitions", l.MaxTransitions, "the most transitions in a net")
	flags.IntVar(&l.MaxRelabelRules, "max-relabel-rules", l.MaxRelabelRules,
		"the most relabel rules in a request or a certificate")
	flags.DurationVar(&l.DefaultTime, "default-time", l.DefaultTime,
		"the time budget of a request that gives none; at most 8s for Basis and Simplify")
	flags.DurationVar(&l.MaxTime, "max-time", l.MaxTime, "the largest time budget")
	flags.Var(cli.ByteSize[proof.Bytes]{Bytes: &l.DefaultMemory}, "default-memory",
		"the memory budget of a request that gives none")
	flags.Var(cli.ByteSize[proof.Bytes]{Bytes: &l.MaxMemory}, "max-memory",
		"the most memory for one call, with its net")
	flags.Var(cli.ByteSize[proof.Bytes]{Bytes: &l.NetCache}, "net-cache",
		"the memory for the nets of recent requests; 0 keeps none")
	flags.IntVar(&l.MaxSearches, "max-searches", l.MaxSearches,
		"the most calls that work at once; 0, the default, means one for each core")
	flags.IntVar(&l.MaxQueue, "max-queue", l.MaxQueue,
		"the most calls that wait for their turn; 0 means that none waits")
	flags.IntVar(&l.MaxConnections, "max-connections", l.MaxConnections, "the most open connections")
	flags.DurationVar(&l.TransferTimeout, "transfer-timeout", l.TransferTimeout,
		"the time to send a request, and to read a stream after its time budget")

	flags.DurationVar(&c.Keepalive, "keepalive", c.Keepalive,
		"ping a connection that has been silent for this long; 0 means two hours")
	flags.DurationVar(&c.MaxConnectionAge, "max-connection-age", c.MaxConnectionAge,
		"ask clients to reconnect after this long, so that they find new replicas")
	flags.DurationVar(&s.drainTimeout, "drain-timeout", 25*time.Second,
		"how long running calls may go on after SIGTERM; 0 ends them at once")
	flags.StringVar(&s.logFormat, "log-format", "text", "`text` or json")
	flags.StringVar(&s.logLevel, "log-level", "info", "the least `level` to log: debug, info, warn or error")
}

// flagsFromEnvironment sets each flag that was not given from its RESBISIM_ variable.
func flagsFromEnvironment(flags *pflag.FlagSet) (err error) {
	flags.VisitAll(func(flag *pflag.Flag) {
		name := "RESBISIM_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		if value := os.Getenv(name); value != "" && !flag.Changed && err == nil {
			if err = flag.Value.Set(value); err != nil {
				err = fmt.Errorf("%s=%q: %w", name, value, err)
			}
		}
	})
	return err
}

func refuseNegativeFlags(flags *pflag.FlagSet) (err error) {
	flags.VisitAll(func(flag *pflag.Flag) {
		if flag.Value.Type() != "string" && strings.HasPrefix(flag.Value.String(), "-") {
			err = fmt.Errorf("--%s must not be negative", flag.Name)
		}
	})
	return err
}
