package service

import (
	"time"

	grpcprom "github.com/grpc-ecosystem/go-grpc-middleware/providers/prometheus"
	"github.com/prometheus/client_golang/prometheus"

	"github.com/resbisim/resbisim/tableau/event"
)

// metrics counts a server's work. A nil *metrics counts nothing.
type metrics struct {
	calls    *grpcprom.ServerMetrics
	verdicts *prometheus.CounterVec
	nodes    prometheus.Counter
	panics   prometheus.Counter
	netsRead prometheus.Counter
	waits    *prometheus.HistogramVec
}

func newMetrics(registry prometheus.Registerer, s *Server) (*metrics, error) {
	seconds := prometheus.ExponentialBuckets(0.001, 4, 12) // from a millisecond to over an hour
	m := &metrics{
		calls: grpcprom.NewServerMetrics(
			grpcprom.WithServerHandlingTimeHistogram(grpcprom.WithHistogramBuckets(seconds))),
		verdicts: prometheus.NewCounterVec(
			prometheus.CounterOpts{Name: "resbisim_verdicts_total", Help: "Results sent, by RPC and outcome."},
			[]string{"grpc_method", "verdict"}),
		nodes:    counter("resbisim_nodes_total", "Tableau nodes made by searches that have ended."),
		panics:   counter("resbisim_panics_total", "Calls that failed with a panic."),
		netsRead: counter("resbisim_nets_read_total", "Nets that were read, as they were not in the cache."),
		waits: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "resbisim_queue_wait_seconds", Help: "Waits for a slot, by how they ended.", Buckets: seconds,
		}, []string{"outcome"}),
	}
	for _, collector := range append(s.door.Collectors(),
		m.calls, m.verdicts, m.nodes, m.panics, m.netsRead, m.waits,
		gauge("resbisim_net_cache_bytes", "The memory of the nets in the cache.", s.nets.Size),
		gauge("resbisim_searches_running", "Calls that hold a slot.", s.gate.Running),
		gauge("resbisim_searches_queued", "Calls that wait for a slot.", s.gate.Waiting),
	) {
		if err := registry.Register(collector); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func counter(name, help string) prometheus.Counter {
	return prometheus.NewCounter(prometheus.CounterOpts{Name: name, Help: help})
}

func gauge[N int | int64](name, help string, read func() N) prometheus.Collector {
	options := prometheus.GaugeOpts{Name: name, Help: help}
	return prometheus.NewGaugeFunc(options, func() float64 { return float64(read()) })
}

func (m *metrics) waited(outcome string, wait time.Duration) {
	if m != nil {
		m.waits.WithLabelValues(outcome).Observe(wait.Seconds())
	}
}

func (m *metrics) netRead() {
	if m != nil {
		m.netsRead.Inc()
	}
}

func (m *metrics) answered(method, verdict string) {
	if m != nil {
		m.verdicts.WithLabelValues(method, verdict).Inc()
	}
}

func (m *metrics) searched(statistics event.Statistics) {
	if m != nil {
		m.nodes.Add(float64(statistics.Nodes))
	}
}

func (m *metrics) panicked() {
	if m != nil {
		m.panics.Inc()
	}
}
