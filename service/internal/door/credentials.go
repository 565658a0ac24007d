package door

import (
	"crypto/sha256"
	"crypto/subtle"
	"crypto/tls"
	"errors"
	"slices"
)

// credentials are replaced as a whole. Tokens are compared as digests, so that the time that takes
// shows neither their content nor their length.
type credentials struct {
	tokens []Digest
	tls    *tls.Config
}

// Digest stands for a token, and does not give it away.
type Digest [sha256.Size]byte

func newCredentials(tokens []string, config *tls.Config) *credentials {
	c := &credentials{tls: config.Clone()}
	for _, token := range tokens {
		c.tokens = append(c.tokens, sha256.Sum256([]byte(token)))
	}
	return c
}

// demands says which kinds of credential there are.
func (c *credentials) demands() [3]bool {
	return [...]bool{len(c.tokens) > 0, c.tls != nil, c.tls != nil && c.tls.ClientCAs != nil}
}

// SetCredentials replaces the tokens and the TLS settings. What is demanded cannot change: a secret
// that failed to load must not switch authentication off.
func (d *Door) SetCredentials(tokens []string, config *tls.Config) error {
	next := newCredentials(tokens, config)
	if slices.Contains(tokens, "") {
		return errors.New("a token is empty")
	}
	if next.demands() != d.credentials.Load().demands() {
		return errors.New("tokens, TLS and client certificates cannot be switched on or off without a restart")
	}
	d.credentials.Store(next)
	return nil
}

// Accepts reports whether a token is one of the server's. Any is, even none, if the server has none.
func (d *Door) Accepts(token string) (_ Digest, ok bool) {
	tokens := d.credentials.Load().tokens
	if len(tokens) == 0 {
		return Digest{}, true
	}
	given, matches := Digest(sha256.Sum256([]byte(token))), 0
	for _, known := range tokens {
		matches |= subtle.ConstantTimeCompare(given[:], known[:])
	}
	return given, matches == 1
}

// TLS returns settings that follow the door's from one handshake to the next, or nil if it has none.
// If the door has authorities for clients, auth says what to demand in the handshake.
func (d *Door) TLS(auth tls.ClientAuthType, protocols ...string) *tls.Config {
	if d.credentials.Load().tls == nil {
		return nil
	}
	current := func(hello *tls.ClientHelloInfo) (*tls.Config, error) {
		config := d.credentials.Load().tls.Clone()
		if config.GetConfigForClient != nil {
			chosen, err := config.GetConfigForClient(hello)
			if chosen != nil || err != nil {
				return chosen, err
			}
		}
		if config.ClientCAs != nil {
			config.ClientAuth = auth
		}
		config.NextProtos = slices.Concat(config.NextProtos, protocols)
		return config, nil
	}
	return &tls.Config{GetConfigForClient: current}
}
