package cli

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"os"
	"strings"
)

// BearerTokens reads tokens, one on each line, from a file if one is named, else from RESBISIM_TOKEN.
// They have no flag, because other users can see a command line. An empty source is an error: a secret
// that failed to load must not switch authentication off.
func BearerTokens(file string) (tokens []string, _ error) {
	source := "RESBISIM_TOKEN"
	text, given := os.LookupEnv(source)
	if file != "" {
		data, err := os.ReadFile(file)
		if err != nil {
			return nil, fmt.Errorf("--token-file: %w", err)
		}
		source, text, given = file, strings.TrimPrefix(string(data), "\uFEFF"), true
	}
	for line := range strings.Lines(text) {
		if token := strings.TrimSpace(line); token != "" {
			tokens = append(tokens, token)
		}
	}
	unprintable := strings.ContainsFunc(strings.Join(tokens, ""), func(r rune) bool { return r <= ' ' || r > '~' })
	if given && (len(tokens) == 0 || unprintable) {
		return nil, fmt.Errorf("the token in %s must be one word of printable ASCII, on a line of its own", source)
	}
	return tokens, nil
}

// ReadKeyPair reads the files of --tls-cert and --tls-key.
func ReadKeyPair(certFile, keyFile string) ([]tls.Certificate, error) {
	certificate, err := tls.LoadX509KeyPair(certFile, keyFile)
	if err != nil {
		return nil, fmt.Errorf("--tls-cert %s and --tls-key %s: %w", certFile, keyFile, err)
	}
	return []tls.Certificate{certificate}, nil
}

// ReadAuthorities reads a PEM file of certificates to trust.
func ReadAuthorities(file string) (*x509.CertPool, error) {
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
