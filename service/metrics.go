package service

import (
	grpcprom "github.com/grpc-ecosystem/go-grpc-middleware/providers/prometheus"
	"github.com/prometheus/client_golang/prometheus"

	"github.com/resbisim/resbisim/service/internal/flow"
	"github.com/resbisim/resbisim/tableau/event"
)

// metrics counts a server's work. A nil *metrics counts nothing.
type metrics struct {
	calls    *grpcprom.ServerMetrics
	verdicts *prometheus.CounterVec
	nodes    prometheus.Counter
	panics   prometheus.Counter
}

func newMetrics(registry prometheus.Registerer, gate *flow.Gate) (*metrics, error) {
	seconds := prometheus.ExponentialBuckets(0.001, 4, 12) // from a millisecond to over an hour
	m := &metrics{
		calls: grpcprom.NewServerMetrics(grpcprom.WithServerHandlingTimeHistogram(grpcprom.WithHistogramBuckets(seconds))),
		verdicts: prometheus.NewCounterVec(
			prometheus.CounterOpts{Name: "resbisim_verdicts_total", Help: "Results sent, by RPC and outcome."},
			[]string{"grpc_method", "verdict"}),
		nodes:  prometheus.NewCounter(prometheus.CounterOpts{Name: "resbisim_nodes_total", Help: "Tableau nodes made by searches that have ended."}),
		panics: prometheus.NewCounter(prometheus.CounterOpts{Name: "resbisim_panics_total", Help: "Calls that failed with a panic."}),
	}
	for _, collector := range []prometheus.Collector{
		m.calls, m.verdicts, m.nodes, m.panics,
		gauge("resbisim_searches_running", "Calls that hold a slot.", gate.Running),
		gauge("resbisim_searches_queued", "Calls that wait for a slot.", gate.Waiting),
	} {
		if err := registry.Register(collector); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func gauge(name, help string, read func() int) prometheus.Collector {
	return prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 { return float64(read()) })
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
