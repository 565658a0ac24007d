// Package remote connects to one or more servers. Spreading calls over them and skipping the unhealthy
// ones are left to gRPC, through its service config. Repeating a call that fails is done here.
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
	Addresses []Address     // at least one
	TLS       *tls.Config   // nil for plain text
	Token     string        // a bearer token, if not empty
	Patience  time.Duration // how long a call may wait between its tries, in all
}

// serviceConfig prefers the server with the fewest open calls, since questions differ in cost by many
// orders of magnitude.
const serviceConfig = `{
	"loadBalancingConfig": [{"least_request_experimental": {"choiceCount": 10}}, {"round_robin": {}}],
	"healthCheckConfig": {"serviceName": "resbisim.v1.TableauService"}
}`

// Conn is a connection to some servers.
type Conn struct {
	*grpc.ClientConn
	*witness
}

// Dial returns a connection that takes messages of any size. It connects at the first call.
func Dial(o Options) (*Conn, error) {
	transport := insecure.NewCredentials()
	if o.TLS != nil {
		transport = credentials.NewTLS(o.TLS)
	}
	seen, names := &witness{TransportCredentials: transport}, newLookups()
	repeat := repeater{patience: o.Patience, lookAgain: names.again, sameMachine: AllLocal(o.Addresses)}
	options := []grpc.DialOption{
		grpc.WithTransportCredentials(seen),
		grpc.WithResolvers(names),
		grpc.WithDisableServiceConfig(), // DNS records must not replace the default below
		grpc.WithDefaultServiceConfig(serviceConfig),
		grpc.WithUnaryInterceptor(repeat.unary),
		grpc.WithStreamInterceptor(repeat.stream),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32)),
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
	target := string(o.Addresses[0])
	if len(o.Addresses) > 1 {
		list, err := listResolver(o)
		if err != nil {
			return nil, err
		}
		target, options = list.Scheme()+":///servers", append(options, grpc.WithResolvers(list))
	}
	conn, err := grpc.NewClient(target, options...)
	if err != nil {
		return nil, err
	}
	return &Conn{conn, seen}, nil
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
