//go:build unix

package main

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
)

// patience ends a process that hangs. Nothing should come near it.
const patience = 2 * time.Minute

// endless is a question that no budget settles.
var endless = []string{example("similar-only.pnml"), "X1", "Y1", "--relation", "resource-similarity"}

func command(t *testing.T, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	return exec.CommandContext(ctx, "resbisim", args...)
}

// outcome is how a process ended.
type outcome struct {
	code           cli.ExitCode
	stdout, stderr string
}

func (o outcome) expect(t *testing.T, code cli.ExitCode, texts ...string) {
	t.Helper()
	if o.code != code {
		t.Fatalf("%v, want %d\n%.2000s\n%.2000s", o.code, code, o.stdout, o.stderr)
	}
	for _, text := range texts {
		if !strings.Contains(o.stdout+o.stderr, text) {
			t.Errorf("the output lacks %q\n%.2000s\n%.2000s", text, o.stdout, o.stderr)
		}
	}
}

// process is a running command whose standard output can be read as it comes.
type process struct {
	*exec.Cmd
	pipe           *bufio.Reader
	stdout, stderr bytes.Buffer
}

func start(t *testing.T, cmd *exec.Cmd) *process {
	t.Helper()
	p := &process{Cmd: cmd}
	cmd.Stderr = &p.stderr
	pipe, err := cmd.StdoutPipe()
	check(t, err)
	check(t, cmd.Start())
	p.pipe = bufio.NewReader(io.TeeReader(pipe, &p.stdout))
	return p
}

// await reads up to the next line that has the text.
func (p *process) await(t *testing.T, text string) {
	t.Helper()
	for {
		line, err := p.pipe.ReadString('\n')
		if strings.Contains(line, text) {
			return
		} else if err != nil {
			t.Fatalf("the output ended before %q: %.2000v", text, p.finish(t))
		}
	}
}

func (p *process) finish(t *testing.T) outcome {
	t.Helper()
	_, err := io.Copy(io.Discard, p.pipe)
	check(t, err)
	code, err := codeOf(p.Wait())
	check(t, err)
	return outcome{code, p.stdout.String(), p.stderr.String()}
}

func resbisim(t *testing.T, args ...string) outcome {
	t.Helper()
	return start(t, command(t, args...)).finish(t)
}

// server is a process of resbisim serve on loopback.
type server struct {
	*exec.Cmd
	address string
	metrics string
	log     *bufio.Scanner
}

func startServer(t *testing.T, args ...string) *server {
	t.Helper()
	s := &server{Cmd: command(t, append([]string{"serve", "--listen", "127.0.0.1:0", "--log-format", "json"}, args...)...)}
	log, err := s.StderrPipe()
	check(t, err)
	check(t, s.Start())
	t.Cleanup(func() { _ = s.Wait() }) // the end of the test's context has killed it
	s.log = bufio.NewScanner(log)
	if slices.Contains(args, "--metrics") {
		s.metrics = awaitServeLog(t, s.log, "serving metrics")
	}
	s.address = awaitServeLog(t, s.log, "listening")
	return s
}

func serveMock(t *testing.T, mock *grpc.Server) (address string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	go func() { _ = mock.Serve(listener) }()
	t.Cleanup(mock.Stop)
	return listener.Addr().String()
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// twinChains is a net in which left and right are equivalent, by a law for each link.
func twinChains(links int, padding string) (file, left, right string) {
	var text strings.Builder
	for i := range links {
		fmt.Fprintf(&text, "tr s%[1]d : a%[1]d p%[3]s%[1]d -> p%[3]s%[2]d\ntr t%[1]d : a%[1]d q%[3]s%[1]d -> q%[3]s%[2]d\n", i, i+1, padding)
	}
	return text.String(), "p" + padding + "0", "q" + padding + "0"
}
