package serve

import (
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/resbisim/resbisim/service"
)

// pollInterval is how often the files are looked at. A mounted secret changes with no signal.
const pollInterval = 5 * time.Second

// stamps tells one version of the credentials' files from the next.
type stamps string

// fileStamps leaves out a pipe, which can be read only once.
func (s *settings) fileStamps() (all stamps) {
	for _, path := range []string{s.tokenFile, s.tlsCert, s.tlsKey, s.tlsClientCA} {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			all += stamps(fmt.Sprintln(path, info.Size(), info.ModTime().UnixNano()))
		}
	}
	return all
}

// keepReloading reloads the credentials at SIGHUP and when their files change, until stop is called.
func (s *settings) keepReloading(server *service.Server, loaded stamps) (stop func()) {
	hangups, done := make(chan os.Signal, 1), make(chan struct{})
	signal.Notify(hangups, syscall.SIGHUP)
	go s.watch(server, loaded, hangups, done)
	return func() {
		close(done)
		signal.Stop(hangups)
	}
}

func (s *settings) watch(server *service.Server, loaded stamps, hangups <-chan os.Signal, done <-chan struct{}) {
	polls := time.Tick(pollInterval)
	for {
		select {
		case <-done:
			return
		case <-hangups:
		case <-polls:
			if s.fileStamps() == loaded {
				continue
			}
		}
		loaded = s.fileStamps()
		s.reload(server)
	}
}

// reload changes all the credentials or none. A key that is written after its certificate makes one
// attempt fail, and then brings on the next.
func (s *settings) reload(server *service.Server) {
	logger := server.Config().Logger
	tokens, config, err := s.credentials()
	if err == nil {
		err = server.SetCredentials(tokens, config)
	}
	if err != nil {
		logger.Error("the credentials were not reloaded, so the old ones stay", "error", err)
		return
	}
	logger.Info("reloaded the credentials", "tokens", len(tokens), "tls", config != nil)
}
