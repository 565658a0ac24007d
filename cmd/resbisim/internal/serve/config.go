package serve

import (
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log/slog"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/service"
)

// credentials reads the files that the flags name.
func (s *settings) credentials() (tokens []string, config *tls.Config, err error) {
	if tokens, err = cli.BearerTokens(s.tokenFile); err != nil {
		return nil, nil, err
	}
	config, err = s.tls()
	return tokens, config, err
}

// newServer makes the server that the flags describe.
func (s *settings) newServer(log io.Writer, registry *prometheus.Registry) (_ *service.Server, err error) {
	config := s.config
	if s.metrics != "" {
		config.Metrics = registry
	}
	if config.Logger, err = s.logger(log); err != nil {
		return nil, err
	}
	tokens, secure, err := s.credentials()
	if err != nil {
		return nil, err
	}
	config.TLS = secure
	if len(tokens) > 0 {
		config.Token = tokens[0]
	}
	server, err := service.New(config)
	if err != nil {
		return nil, err
	}
	return server, server.SetCredentials(tokens, secure)
}

func (s *settings) logger(log io.Writer) (*slog.Logger, error) {
	var level slog.Level
	if err := level.UnmarshalText([]byte(s.logLevel)); err != nil {
		return nil, fmt.Errorf("--log-level is %q; expected debug, info, warn or error", s.logLevel)
	}
	options := &slog.HandlerOptions{Level: level}
	switch s.logFormat {
	case "text":
		return slog.New(slog.NewTextHandler(log, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(log, options)), nil
	default:
		return nil, fmt.Errorf("--log-format is %q; expected text or json", s.logFormat)
	}
}

func (s *settings) tls() (*tls.Config, error) {
	if s.tlsCert == "" && s.tlsKey == "" && s.tlsClientCA == "" {
		return nil, nil
	}
	if s.tlsCert == "" || s.tlsKey == "" {
		return nil, errors.New("TLS needs both --tls-cert and --tls-key")
	}
	certificates, err := cli.ReadKeyPair(s.tlsCert, s.tlsKey)
	if err != nil {
		return nil, err
	}
	config := &tls.Config{Certificates: certificates, MinVersion: tls.VersionTLS12}
	if s.tlsClientCA != "" {
		if config.ClientCAs, err = cli.ReadAuthorities(s.tlsClientCA); err != nil {
			return nil, fmt.Errorf("--tls-client-ca: %w", err)
		}
		config.ClientAuth = tls.RequireAndVerifyClientCert
	}
	return config, nil
}
