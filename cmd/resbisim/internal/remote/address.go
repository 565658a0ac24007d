package remote

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"
)

const defaultPort = "50051"

// Address is HOST:PORT, or one of gRPC's own targets, such as dns:///HOST:PORT or unix:PATH.
type Address string

// ParseAddress checks an address, and gives it the default port if it has none.
func ParseAddress(text string) (Address, error) {
	text = strings.TrimSpace(text)
	switch {
	case text == "":
		return "", errors.New("an address is empty")
	case Address(text).isTarget():
		return Address(text), nil
	case strings.Contains(text, "/"):
		return "", fmt.Errorf("%q is not HOST:PORT; for TLS, add --tls", text)
	}
	host, port, err := net.SplitHostPort(text)
	if err != nil {
		host, port = strings.Trim(text, "[]"), defaultPort
	}
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return "", fmt.Errorf("the port of %q is not a number up to 65535", text)
	}
	if host == "" {
		host = "localhost"
	}
	return Address(net.JoinHostPort(host, port)), nil
}

func (a Address) isTarget() bool {
	return strings.HasPrefix(string(a), "dns:/") || strings.HasPrefix(string(a), "unix:")
}

// AllLocal reports whether every address is certainly on this machine.
func AllLocal(addresses []Address) bool {
	return !slices.ContainsFunc(addresses, func(a Address) bool { return !a.IsLocal() })
}

// IsLocal reports whether the address is certainly on this machine.
func (a Address) IsLocal() bool {
	host, _, _ := net.SplitHostPort(strings.TrimPrefix(string(a), "dns:///"))
	ip, err := netip.ParseAddr(host)
	return err == nil && ip.IsLoopback() || host == "localhost" || strings.HasPrefix(string(a), "unix:")
}
