//go:build unix

package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

func TestTLSAndToken(t *testing.T) {
	t.Parallel()
	own, clients, stranger := serveIdentity(t), serveIdentity(t), serveIdentity(t)
	token, wrong := writeFile(t, "token", "secret\n"), writeFile(t, "token", "guess\n")
	s := startServer(t, "--tls-cert", own, "--tls-key", own, "--tls-client-ca", clients, "--token-file", token)
	question := []string{"check", example("shop.net"), "ten", "2*five", "--server", s.address}
	trust, identity, bearer := []string{"--tls-ca", own}, []string{"--tls-cert", clients, "--tls-key", clients}, []string{"--token-file", token}
	all := slices.Concat(trust, identity, bearer)

	for name, c := range map[string]struct {
		flags []string
		token string
		code  cli.ExitCode
		text  string
	}{
		"everything":        {all, "", cli.ExitYes, "are resource bisimilar"},
		"several addresses": {append([]string{"--server", s.address}, all...), "", cli.ExitYes, "are resource bisimilar"},
		"token variable":    {slices.Concat(trust, identity), "secret", cli.ExitYes, "are resource bisimilar"},
		"no token":          {slices.Concat(trust, identity), "", cli.ExitFailure, "--token-file"},
		"wrong token":       {slices.Concat(trust, identity, []string{"--token-file", wrong}), "secret", cli.ExitFailure, "refused the call"},
		"plain text":        {bearer, "", cli.ExitFailure, "add --tls"},
		"unknown server":    {slices.Concat([]string{"--tls-ca", stranger}, identity, bearer), "", cli.ExitFailure, "unknown authority"},
		"wrong name":        {append([]string{"--tls-server-name", "other.test"}, all...), "", cli.ExitFailure, "other.test"},
		"no identity":       {slices.Concat(trust, bearer), "", cli.ExitFailure, "--tls-cert"},
		"wrong identity":    {slices.Concat(trust, bearer, []string{"--tls-cert", stranger, "--tls-key", stranger}), "", cli.ExitFailure, "certificate"},
		"half an identity":  {[]string{"--tls-cert", clients}, "", cli.ExitFailure, "both --tls-cert and --tls-key"},
	} {
		cmd := command(t, append(question, c.flags...)...)
		if c.token != "" {
			cmd.Env = append(os.Environ(), "RESBISIM_TOKEN="+c.token)
		}
		p := start(t, cmd) // all at once, since a refusal takes its retries
		defer t.Run(name, func(t *testing.T) { p.finish(t).expect(t, c.code, c.text) })
	}
}

// firstRelease refuses what a server of the first release did not know, in that server's way.
type firstRelease struct {
	pb.UnimplementedTableauServiceServer
}

func (firstRelease) Basis(request *pb.BasisRequest, stream grpc.ServerStreamingServer[pb.BasisResponse]) error {
	if !request.GetShortForm() && !request.GetWeak() {
		return stream.Send(&pb.BasisResponse{Result: &pb.BasisResult{Completeness: pb.Completeness_COMPLETENESS_COMPLETE}})
	}
	violation := &errdetails.BadRequest_FieldViolation{Field: "request", Description: "this server knows no such field"}
	refusal, err := status.New(codes.InvalidArgument, violation.GetDescription()).
		WithDetails(&errdetails.BadRequest{FieldViolations: []*errdetails.BadRequest_FieldViolation{violation}})
	return cmp.Or(err, refusal.Err())
}

func TestAnOlderServerAnswersTheQuestionsThatItKnows(t *testing.T) {
	t.Parallel()
	mock := grpc.NewServer()
	pb.RegisterTableauServiceServer(mock, firstRelease{})
	address := serveMock(t, mock)
	resbisim(t, "basis", example("shop.net"), "--server", address).expect(t, cli.ExitYes, "The basis is complete")
	resbisim(t, "basis", example("shop.net"), "--weak", "--server", address).expect(t, cli.ExitFailure, "older release")
}

func TestLargeMessagesOverServer(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("heavy")
	}
	text, left, right := twinChains(1200, strings.Repeat("x", 2000))
	net, folder := writeFile(t, "large.net", text), t.TempDir()
	remote, local, converted := filepath.Join(folder, "remote.json"), filepath.Join(folder, "local.json"), filepath.Join(folder, "net.json")
	address := startServer(t).address

	resbisim(t, "check", net, left, right, "--certificate", remote, "--server", address).expect(t, cli.ExitYes)
	resbisim(t, "verify", net, remote, "--server", address).expect(t, cli.ExitYes, "valid")
	resbisim(t, "convert", net, "-o", converted, "--server", address).expect(t, cli.ExitYes)
	resbisim(t, "level", net, left, right, "--certificate", local, "--server", address).expect(t, cli.ExitYes, "infinite")
	for _, file := range []string{net, remote, local, converted} {
		info, err := os.Stat(file)
		check(t, err)
		if info.Size() <= 4<<20 {
			t.Errorf("%s has only %d bytes, which a default message could hold", file, info.Size())
		}
	}
}

type batchLine struct {
	Line               int
	ID, Verdict, Error string
}

func batchLines(t *testing.T, stdout string) (lines []batchLine) {
	t.Helper()
	for text := range strings.Lines(stdout) {
		var line batchLine
		check(t, json.Unmarshal([]byte(text), &line))
		lines = append(lines, line)
	}
	return lines
}

// mixedBatch has slow questions among quick ones. Its net is larger than what gRPC keeps for a retry
// by default.
func mixedBatch(t *testing.T, questions int) (file string, verdicts []string) {
	net, err := os.ReadFile(example("similar-only.pnml"))
	check(t, err)
	path := writeFile(t, "padded.pnml", string(net)+strings.Repeat("\n", 300<<10))
	kinds := [...][2]string{
		{"X1,Y1,resource-similarity,200ms", "VERDICT_UNKNOWN"},
		{"X2,Y2,,1m", "VERDICT_EQUIVALENT"},
		{"X1,Y1,,1m", "VERDICT_NOT_EQUIVALENT"},
	}
	table := "id,net,left,right,relation,timeout\n"
	for i := range questions {
		table += fmt.Sprintf("%d,%s,%s\n", i, path, kinds[i%3][0])
		verdicts = append(verdicts, kinds[i%3][1])
	}
	return writeFile(t, "questions.csv", table), verdicts
}

func TestBatchOutlivesAServer(t *testing.T) {
	t.Parallel()
	servers := []*server{startServer(t, "--max-searches", "1"), startServer(t, "--max-searches", "1"), startServer(t, "--max-searches", "1")}
	file, verdicts := mixedBatch(t, 60)
	p := start(t, command(t, "batch", file, "--jobs", "18", "--server", servers[0].address+","+servers[1].address, "--server", servers[2].address))

	// Once it has answered one, the victim has others in its queue.
	awaitCall(t, servers[0])
	check(t, servers[0].Process.Kill())

	result := p.finish(t)
	result.expect(t, cli.ExitUnknown, "20 equivalent, 20 not equivalent, 20 unknown, 0 failed")
	lines := batchLines(t, result.stdout)
	if len(lines) != len(verdicts) {
		t.Fatalf("%d lines for %d questions", len(lines), len(verdicts))
	}
	for i, line := range lines {
		if want := (batchLine{Line: i + 2, ID: fmt.Sprint(i), Verdict: verdicts[i]}); line != want {
			t.Errorf("got %+v, want %+v", line, want)
		}
	}
	awaitCall(t, servers[1])
	awaitCall(t, servers[2])
}

// awaitCall reads a server's log until it has finished a slow question.
func awaitCall(t *testing.T, s *server) {
	t.Helper()
	for s.log.Scan() {
		if line := s.log.Text(); strings.Contains(line, "Decide") && strings.Contains(strings.ToLower(line), "unknown") {
			return
		}
	}
	t.Fatalf("the server at %s was asked nothing", s.address)
}

func TestBatchGivesUpWhenRefused(t *testing.T) {
	t.Parallel()
	s := startServer(t, "--token-file", writeFile(t, "token", "secret"))
	result := resbisim(t, "batch", example("questions.tsv"), "--server", s.address, "--jobs", "1")
	result.expect(t, cli.ExitFailure, "5 failed", "--token-file")
	if lines := batchLines(t, result.stdout); len(lines) != 5 || !strings.HasPrefix(lines[4].Error, "not answered") {
		t.Errorf("got %+v", lines)
	}
	if strings.Count(result.stderr, "refused") != 1 {
		t.Errorf("the cause should be told once:\n%s", result.stderr)
	}
}

func TestBatchSkipsAnUnhealthyServer(t *testing.T) {
	t.Parallel()
	sick, report := grpc.NewServer(), health.NewServer() // a question would get UNIMPLEMENTED, which is not retried
	report.SetServingStatus("resbisim.v1.TableauService", healthpb.HealthCheckResponse_NOT_SERVING)
	healthpb.RegisterHealthServer(sick, report)
	file, _ := mixedBatch(t, 9)
	byName := strings.Replace(startServer(t).address, "127.0.0.1", "localhost", 1)
	resbisim(t, "batch", file, "--jobs", "2", "--server", serveMock(t, sick)+","+byName).expect(t, cli.ExitUnknown, " 0 failed")
	resbisim(t, "info", example("shop.net"), "--server", "dns:///"+byName).expect(t, cli.ExitYes)
}

func TestStoppedServer(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	check(t, s.Process.Signal(os.Interrupt))
	awaitServeLog(t, s.log, "stopped")
	resbisim(t, "info", example("shop.net"), "--server", s.address).expect(t, cli.ExitFailure, "no server at "+s.address+" is available")
}
