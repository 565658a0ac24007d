// Package serve is the command that runs the service, with its page and its metrics.
package serve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"sync"
	"syscall"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/service"
)

// Command returns the command "serve".
func Command() *cobra.Command {
	var s settings
	command := &cobra.Command{
		Use:   "serve",
		Short: "Run the gRPC service",
		Long: `Run the gRPC service resbisim.v1.TableauService, with health checks and reflection.

Every flag can also be set in the environment: --max-queue is RESBISIM_MAX_QUEUE. A flag
wins over its variable. The bearer token may be in RESBISIM_TOKEN. A limit of 0 means
none, except where noted. SIGTERM or Ctrl-C drains the server, and a second one ends it.
Tokens and certificates are read again when their files change, and at SIGHUP.`,
		Args: cli.Operands(),
		RunE: func(command *cobra.Command, _ []string) error {
			if err := flagsFromEnvironment(command.LocalFlags()); err != nil {
				return err
			}
			if err := refuseNegativeFlags(command.LocalFlags()); err != nil {
				return err
			}
			return s.run(command.Context(), command.ErrOrStderr())
		},
	}
	s.declare(command.Flags())
	return command
}

func (s *settings) run(ctx context.Context, log io.Writer) error {
	loaded, registry := s.fileStamps(), prometheus.NewRegistry()
	server, err := s.newServer(log, registry)
	if err != nil {
		return err
	}
	config := server.Config()
	defer s.keepReloading(server, loaded)()
	cli.AddHeadroom()
	ctx, stopSignals := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stopSignals()
	stopMetrics, err := s.serveMetrics(server, registry)
	if err != nil {
		return err
	}
	defer stopMetrics()
	listener, err := config.Listen(s.listen)
	if err != nil {
		return fmt.Errorf("--listen: %w", adviseOnExposure(err))
	}
	group, ctx := errgroup.WithContext(ctx)
	drainWeb, err := s.serveWeb(group, server)
	if err != nil {
		listener.Close()
		return err
	}
	announceServer(config, listener.Addr())

	group.Go(func() error { return server.Serve(listener) })
	<-ctx.Done()
	stopSignals()
	s.drain(config.Logger, server.Drain, drainWeb)
	return group.Wait()
}

func (s *settings) drain(logger *slog.Logger, parts ...func(context.Context)) {
	logger.Info("draining", "timeout", s.drainTimeout.String())
	ctx, cancel := context.WithTimeout(context.Background(), s.drainTimeout)
	defer cancel()
	var draining sync.WaitGroup
	for _, drain := range parts {
		draining.Go(func() { drain(ctx) })
	}
	draining.Wait()
	logger.Info("stopped")
}

// adviseOnExposure adds the flags that would let [service.Config.Listen] succeed.
func adviseOnExposure(err error) error {
	if errors.Is(err, service.ErrExposed) {
		err = fmt.Errorf("%w; give --token-file, RESBISIM_TOKEN or --tls-client-ca, or else --allow-unauthenticated",
			err)
	}
	return err
}

func announceServer(config service.Config, address net.Addr) {
	config.Logger.Info("listening", "address", address.String(), "tls", config.TLS != nil,
		"mutual_tls", config.TLS != nil && config.TLS.ClientCAs != nil, "token", config.Token != "")
	warnOfClearToken(config, address)
}

func warnOfClearToken(config service.Config, address net.Addr) {
	if tcp, ok := address.(*net.TCPAddr); ok && !tcp.IP.IsLoopback() && config.Token != "" && config.TLS == nil {
		config.Logger.Warn("the bearer token crosses the network in the clear, unless a proxy adds TLS")
	}
}
