package serve

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/resbisim/resbisim/service"
	"github.com/resbisim/resbisim/service/web"
)

// serveWeb starts the page and the gateway in group, if there are to be any.
func (s *settings) serveWeb(group *errgroup.Group, server *service.Server) (drain func(context.Context), err error) {
	if s.web == "" {
		if len(s.webHosts) > 0 {
			return nil, errors.New("--web-host needs --web")
		}
		return func(context.Context) {}, nil
	}
	front, err := web.Listen(server, web.Config{Address: s.web, Hosts: s.webHosts})
	if err != nil {
		return nil, fmt.Errorf("--web: %w", adviseOnExposure(err))
	}
	config, scheme := server.Config(), "http"
	if config.TLS != nil {
		scheme = "https"
	}
	config.Logger.Info("serving the page", "address", front.Addr().String(),
		"url", fmt.Sprintf("%s://%s/", scheme, front.Addr()))
	warnOfClearToken(config, front.Addr())
	group.Go(front.Serve)
	return front.Drain, nil
}

func (s *settings) addWebHosts(names string) error {
	for name := range strings.SplitSeq(names, ",") {
		name = strings.TrimSpace(name)
		if name == "" || strings.ContainsAny(name, "/* ") {
			return fmt.Errorf("%q is not a host name, such as nets.example.org", name)
		}
		s.webHosts = append(s.webHosts, name)
	}
	return nil
}
