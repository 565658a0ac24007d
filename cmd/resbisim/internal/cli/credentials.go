package cli

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"os"
	"strings"
)

// BearerToken reads the token from a file if one is named, else from RESBISIM_TOKEN. It has no flag,
// because other users can see a command line. An empty token is an error: a secret that failed to
// load must not switch authentication off.
func BearerToken(file string) (string, error) {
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
