package serve

import (
	"io"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"github.com/spf13/pflag"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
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
		conn, err := server.Connect()
		if err != nil {
			t.Fatal(err)
		}
		defer conn.Close()
		accepts := func(token string) bool {
			ctx := metadata.AppendToOutgoingContext(t.Context(), "authorization", "Bearer "+token)
			_, err := pb.NewTableauServiceClient(conn).ReadNet(ctx, &pb.ReadNetRequest{})
			return status.Code(err) != codes.Unauthenticated
		}
		want := func(accepted, refused string) {
			t.Helper()
			time.Sleep(pollInterval + time.Millisecond)
			yes, no := accepts(accepted), accepts(refused)
			if !yes || no {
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
