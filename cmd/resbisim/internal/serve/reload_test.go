package serve

import (
	"io"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"github.com/spf13/pflag"
)

func TestChangedTokensAreNoticedAndBrokenOnesAreNot(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var s settings
		s.declare(pflag.NewFlagSet("", pflag.ContinueOnError))
		s.tokenFile = filepath.Join(t.TempDir(), "tokens")
		write := func(text string) {
			if err := os.WriteFile(s.tokenFile, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		write("old\r\nspare\n")
		server, err := s.newServer(io.Discard, nil)
		if err != nil {
			t.Fatal(err)
		}
		defer server.Drain(t.Context())
		want := func(accepted, refused string) {
			t.Helper()
			time.Sleep(pollInterval + time.Millisecond)
			_, yes := server.Door().Accepts(accepted)
			if _, no := server.Door().Accepts(refused); !yes || no {
				t.Errorf("%q is accepted: %t; %q is: %t", accepted, yes, refused, no)
			}
		}
		done := make(chan struct{})
		defer close(done)
		go s.watch(server, s.fileStamps(), nil, done)
		want("spare", "new")
		write("new")
		want("new", "old")
		write("")
		want("new", "")
	})
}
