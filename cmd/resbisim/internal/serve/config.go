package serve

import (
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log/slog"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/service"
)

// resolve reads the files that the flags name.
func (s *settings) resolve(log io.Writer) (config service.Config, err error) {
	config = s.config
	if config.Logger, err = s.logger(log); err != nil {
		return config, err
	}
	if config.Token, err = cli.BearerToken(s.tokenFile); err != nil {
		return config, err
	}
	config.TLS, err = s.tls()
	return config, err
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
