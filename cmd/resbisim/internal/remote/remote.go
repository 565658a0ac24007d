// Package remote connects to one or more servers. Spreading calls over them, skipping the unhealthy
// ones and retrying are left to gRPC, through its service config, but for an answer that breaks off.
package remote

import (
	"context"
	"crypto/tls"
	"fmt"
	"math"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	_ "google.golang.org/grpc/balancer/leastrequest" // named in the service config
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	_ "google.golang.org/grpc/health" // switches on health checking in the client
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/resolver"
	"google.golang.org/grpc/resolver/manual"
)

// Options says where to connect, and how.
type Options struct {
	Addresses []Address   // at least one
	TLS       *tls.Config // nil for plain text
	Token     string      // a bearer token, if not empty
	Attempts  int         // the most tries for a call; at least 2
}

// serviceConfig prefers the server with the fewest open calls, since questions differ in cost by many
// orders of magnitude. Every call is safe to retry: a server keeps no state.
const serviceConfig = `{
	"loadBalancingConfig": [{"least_request_experimental": {"choiceCount": 10}}, {"round_robin": {}}],
	"healthCheckConfig": {"serviceName": "resbisim.v1.TableauService"},
	"methodConfig": [{
		"name": [{"service": "resbisim.v1.TableauService"}],
		"retryPolicy": {
			"maxAttempts": %d, "initialBackoff": "0.1s", "maxBackoff": "5s", "backoffMultiplier": 2,
			"retryableStatusCodes": ["UNAVAILABLE", "RESOURCE_EXHAUSTED"]
		}
	}]
}`

// Dial returns a connection that takes messages of any size. It connects at the first call.
func Dial(o Options) (*grpc.ClientConn, error) {
	transport := insecure.NewCredentials()
	if o.TLS != nil {
		transport = credentials.NewTLS(o.TLS)
	}
	options := []grpc.DialOption{
		grpc.WithTransportCredentials(transport),
		grpc.WithDisableServiceConfig(), // DNS records must not replace the default below
		grpc.WithDefaultServiceConfig(fmt.Sprintf(serviceConfig, o.Attempts)),
		grpc.WithMaxCallAttempts(o.Attempts),
		grpc.WithUnaryInterceptor(repeatBrokenAnswers(o.Attempts)),
		// By default, gRPC does not retry a request of over 256 KiB.
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32), grpc.MaxRetryRPCBufferSize(math.MaxInt32)),
		// Without pings, a call to a machine that has vanished would look like a long search.
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: 20 * time.Second, Timeout: 20 * time.Second}),
		grpc.WithConnectParams(grpc.ConnectParams{
			Backoff: backoff.Config{BaseDelay: 200 * time.Millisecond, Multiplier: 1.6, Jitter: 0.2,
				MaxDelay: 5 * time.Second},
			MinConnectTimeout: 10 * time.Second,
		}),
	}
	if o.Token != "" {
		options = append(options, grpc.WithPerRPCCredentials(bearer(o.Token)))
	}
	if len(o.Addresses) == 1 {
		return grpc.NewClient(string(o.Addresses[0]), options...)
	}
	list, err := listResolver(o)
	if err != nil {
		return nil, err
	}
	return grpc.NewClient(list.Scheme()+":///servers", append(options, grpc.WithResolvers(list))...)
}

func listResolver(o Options) (*manual.Resolver, error) {
	var state resolver.State
	for _, address := range o.Addresses {
		if address.isTarget() {
			return nil, fmt.Errorf("%s cannot be one of several servers; give each as HOST:PORT", address)
		}
		entry := resolver.Address{Addr: string(address), ServerName: string(address)}
		if o.TLS != nil && o.TLS.ServerName != "" {
			entry.ServerName = o.TLS.ServerName
		}
		state.Endpoints = append(state.Endpoints, resolver.Endpoint{Addresses: []resolver.Address{entry}})
	}
	list := manual.NewBuilderWithScheme("list")
	list.InitialState(state)
	return list, nil
}

type bearer string

func (b bearer) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{"authorization": "Bearer " + string(b)}, nil
}

// RequireTransportSecurity allows plain text, as on loopback or behind a proxy that adds TLS.
func (bearer) RequireTransportSecurity() bool { return false }
