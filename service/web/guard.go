package web

import (
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/resbisim/resbisim/internal/refusal"
)

// policy allows the page's own files and calls, and pictures that it has fetched. Trusted Types with
// no policy make the browser refuse every way of turning a string into markup.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' blob:; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; " +
	"trusted-types 'none'"

// guard keeps other sites from using a visitor's browser to reach the server, either directly or by
// pointing a name of their own at its address.
type guard struct {
	refuser
	hosts []string
	next  http.Handler
}

func newGuard(config Config, refuser refuser, next http.Handler) guard {
	g := guard{refuser: refuser, next: next}
	for _, host := range append([]string{"localhost", config.Address}, config.Hosts...) {
		if name := hostName(host); name != "" {
			g.hosts = append(g.hosts, name)
		}
	}
	return g
}

func (g guard) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", policy)
	header.Set("Cross-Origin-Opener-Policy", "same-origin")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cache-Control", "no-store")
	switch {
	case !g.expects(r):
		g.refuse(w, r, refusal.WrongHost.Err(fmt.Sprintf("the server is not set up for the host %.100q; "+
			"see --web-host", r.Host)))
	case crossOrigin(r):
		g.refuse(w, r, refusal.CrossOrigin.Err("requests from other origins are refused"))
	default:
		g.next.ServeHTTP(w, r)
	}
}

// expects ignores the port, which a tunnel or a container changes.
func (g guard) expects(r *http.Request) bool {
	name := hostName(r.Host)
	if slices.Contains(g.hosts, name) {
		return true
	}
	ip, err := netip.ParseAddr(name)
	if err != nil {
		return false
	}
	local, _ := netip.ParseAddrPort(localAddress(r).String())
	return ip.IsLoopback() || ip == local.Addr().Unmap()
}

func localAddress(r *http.Request) net.Addr {
	return r.Context().Value(http.LocalAddrContextKey).(net.Addr)
}

func hostName(address string) string { return strings.ToLower((&url.URL{Host: address}).Hostname()) }

// crossOrigin lets through a link to the page, and clients that are not browsers. Unlike
// [http.CrossOriginProtection], it covers GET.
func crossOrigin(r *http.Request) bool {
	switch r.Header.Get("Sec-Fetch-Site") {
	case "same-origin", "none":
		return false
	case "": // browsers send it only over TLS and to loopback
		origin := r.Header.Get("Origin")
		return origin != "" && origin != "http://"+r.Host && origin != "https://"+r.Host
	}
	return r.Method != http.MethodGet || r.Header.Get("Sec-Fetch-Dest") != "document"
}
