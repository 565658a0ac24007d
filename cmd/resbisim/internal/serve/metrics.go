package serve

import (
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/resbisim/resbisim/service"
)

// serveMetrics starts the endpoint for metrics and probes, if there is to be one.
func (s *settings) serveMetrics(backend *service.Server, registry *prometheus.Registry) (stop func(), err error) {
	if s.metrics == "" {
		return func() {}, nil
	}
	config := backend.Config()
	exposure := service.Config{AllowUnauthenticated: s.allowPublicMetrics || config.AllowUnauthenticated}
	listener, err := exposure.Listen(s.metrics)
	if errors.Is(err, service.ErrExposed) {
		return nil, fmt.Errorf("--metrics %s is beyond loopback, and the metrics have no authentication; "+
			"give --allow-public-metrics", s.metrics)
	} else if err != nil {
		return nil, fmt.Errorf("--metrics: %w", err)
	}
	registry.MustRegister(collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))

	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4}))
	mux.HandleFunc("GET /healthz", backend.ServeHealth)
	server := &http.Server{
		Handler: mux, ReadTimeout: 10 * time.Second, WriteTimeout: 30 * time.Second, IdleTimeout: 5 * time.Minute,
	}
	logger := config.Logger
	logger.Info("serving metrics", "address", listener.Addr().String())
	go func() {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			logger.Error("the metrics endpoint failed", "error", err)
		}
	}()
	return func() { server.Close() }, nil
}
