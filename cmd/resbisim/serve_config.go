package main

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"strings"

	"github.com/resbisim/resbisim/service"
)

// resolve reads the files that the flags name.
func (s *serveSettings) resolve(log io.Writer) (config service.Config, err error) {
	config = s.config
	if config.Logger, err = s.logger(log); err != nil {
		return config, err
	}
	if config.Token, err = bearerToken(s.tokenFile); err != nil {
		return config, err
	}
	config.TLS, err = s.tls()
	return config, err
}

func (s *serveSettings) logger(log io.Writer) (*slog.Logger, error) {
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

// bearerToken reads the token from a file if one is named, else from RESBISIM_TOKEN. It has no flag,
// because other users can see a command line. An empty token is an error: a secret that failed to
// load must not switch authentication off.
func bearerToken(file string) (string, error) {
	source := "RESBISIM_TOKEN"
	token, given := os.LookupEnv(source)
	if file != "" {
		data, err := os.ReadFile(file)
		if err != nil {
			return "", fmt.Errorf("--token-file: %w", err)
		}
		source, token, given = file, strings.TrimPrefix(string(data), "\uFEFF"), true
	}
	token = strings.TrimSpace(token)
	if given && (token == "" || strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' })) {
		return "", fmt.Errorf("the token in %s must be one word of printable ASCII", source)
	}
	return token, nil
}

func (s *serveSettings) tls() (*tls.Config, error) {
	if s.tlsCert == "" && s.tlsKey == "" && s.tlsClientCA == "" {
		return nil, nil
	}
	if s.tlsCert == "" || s.tlsKey == "" {
		return nil, errors.New("TLS needs both --tls-cert and --tls-key")
	}
	certificate, err := tls.LoadX509KeyPair(s.tlsCert, s.tlsKey)
	if err != nil {
		return nil, fmt.Errorf("--tls-cert %s and --tls-key %s: %w", s.tlsCert, s.tlsKey, err)
	}
	config := &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}
	if s.tlsClientCA != "" {
		if config.ClientCAs, err = readAuthorities(s.tlsClientCA); err != nil {
			return nil, fmt.Errorf("--tls-client-ca: %w", err)
		}
		config.ClientAuth = tls.RequireAndVerifyClientCert
	}
	return config, nil
}

func readAuthorities(file string) (*x509.CertPool, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM(data) {
		return nil, fmt.Errorf("%s has no PEM certificate", file)
	}
	return pool, nil
}
