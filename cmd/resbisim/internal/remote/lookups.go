package remote

import (
	"sync/atomic"
	"time"

	"google.golang.org/grpc/resolver"
	"google.golang.org/grpc/resolver/dns"
)

// lookupInterval replaces gRPC's 30 s, in which a rollout can replace every replica.
const lookupInterval = time.Second

// gRPC allows this setting only at start-up.
func init() { dns.SetMinResolutionInterval(lookupInterval) }

// lookups is gRPC's DNS resolver, with a way to make it ask again. By itself it asks only when a
// connection breaks, and a replica that drains keeps its connections while it refuses calls.
type lookups struct {
	resolver.Builder
	latest atomic.Pointer[resolver.Resolver]
}

func newLookups() *lookups {
	return &lookups{Builder: resolver.Get("dns")}
}

func (l *lookups) Build(
	target resolver.Target, conn resolver.ClientConn, options resolver.BuildOptions,
) (resolver.Resolver, error) {
	built, err := l.Builder.Build(target, conn, options)
	if err == nil {
		l.latest.Store(&built)
	}
	return built, err
}

func (l *lookups) again() {
	if latest := l.latest.Load(); latest != nil {
		(*latest).ResolveNow(resolver.ResolveNowOptions{})
	}
}
