// Package secret compares what a client presents with what it must not learn.
package secret

import (
	"crypto/sha256"
	"crypto/subtle"
)

// Equal compares digests, so that its time shows neither the secret's content nor its length.
func Equal(given, secret string) bool {
	a, b := sha256.Sum256([]byte(given)), sha256.Sum256([]byte(secret))
	return subtle.ConstantTimeCompare(a[:], b[:]) == 1
}
