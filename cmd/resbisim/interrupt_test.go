//go:build unix

package main

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/creack/pty"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
)

var checkForEver = slices.Concat([]string{"check"}, endless, []string{"--timeout", "0"})

// terminal runs a command on a pseudo-terminal, presses Ctrl-C once the status line is up, and
// returns all that was written.
func terminal(t *testing.T, environment ...string) (screen string) {
	cmd := command(t, checkForEver...)
	cmd.Env = slices.Concat(os.Environ(), []string{"TERM=xterm", "NO_COLOR="}, environment)
	tty, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 80})
	check(t, err)
	defer tty.Close()
	statusLine := regexp.MustCompile(`\rSearching for [\d.]+ s: [\d,]+ nodes?, [\d,]+ lemmas?, [\d,]+ refutations?`)
	for chunk := make([]byte, 4096); !statusLine.MatchString(screen); {
		n, err := tty.Read(chunk)
		if screen += string(chunk[:n]); err != nil {
			t.Fatalf("no status line in %q", screen)
		}
	}
	_, err = tty.WriteString("\x03")
	check(t, err)
	rest, _ := io.ReadAll(tty) // it ends with an error when the process does
	if code, _ := codeOf(cmd.Wait()); code != cli.ExitUnknown {
		t.Errorf("%v after %q", code, rest)
	}
	return screen + string(rest)
}

func TestCtrlCOnATerminal(t *testing.T) {
	t.Parallel()
	want := regexp.MustCompile(`\r +\r\x1b\[1;33mThe answer is unknown.*\x1b\[0m\r\nStopped after [\d.]+ s: [\d,]+ nodes?, .*\r\n$`)
	if screen := terminal(t); !want.MatchString(screen) {
		t.Errorf("got %q", screen)
	}
}

func TestNoColor(t *testing.T) {
	t.Parallel()
	if screen := terminal(t, "NO_COLOR=1"); strings.Contains(screen, "\x1b") || !strings.Contains(screen, "unknown") {
		t.Errorf("got %q", screen)
	}
}

func TestInterruptedPipeGetsAResult(t *testing.T) {
	t.Parallel()
	p := start(t, command(t, append(checkForEver, "--watch", "--json")...))
	p.await(t, `{"progress":`)
	check(t, p.Process.Signal(os.Interrupt))
	result := p.finish(t)
	result.expect(t, cli.ExitUnknown, "Stopped after")
	var last struct {
		Reason     string
		Statistics struct{ Nodes string }
	}
	check(t, json.Unmarshal([]byte(result.stdout[strings.LastIndex(result.stdout, "\n{"):]), &last))
	if last.Reason != "REASON_CANCELLED" || last.Statistics.Nodes == "" || strings.ContainsAny(result.stderr, "\r\x1b") {
		t.Errorf("got %+v, and %q", last, result.stderr)
	}
}

// stalledServer takes every call of the service and never answers it.
func stalledServer(t *testing.T) (address string, called <-chan struct{}) {
	calls := make(chan struct{}, 100)
	server := grpc.NewServer(grpc.UnknownServiceHandler(func(_ any, stream grpc.ServerStream) error {
		if method, _ := grpc.MethodFromServerStream(stream); strings.Contains(method, "Health") {
			return status.Error(codes.Unimplemented, "")
		}
		calls <- struct{}{}
		<-stream.Context().Done()
		return nil
	}))
	return serveMock(t, server), calls
}

func TestEveryCommandCanBeInterrupted(t *testing.T) {
	t.Parallel()
	shop, file := example("shop.net"), filepath.Join(t.TempDir(), "out.json")
	for text, args := range map[string][]string{
		"The answer is unknown":         {"check", shop, "ten", "five", "--certificate", file},
		"the search was interrupted":    {"compare", shop, shop, "--certificate", file},
		"to get bounds":                 {"level", shop, "ten", "five", "--certificate", file},
		"cut short: it was interrupted": {"basis", shop, "--certificate", file},
		"Interrupted after":             {"simplify", shop, "-o", file},
		"5 unknown, 0 failed":           {"batch", example("questions.tsv"), "--jobs", "2"},
	} {
		address, called := stalledServer(t)
		p := start(t, command(t, append(args, "--server", address)...))
		<-called
		check(t, p.Process.Signal(os.Interrupt))
		p.finish(t).expect(t, cli.ExitUnknown, text)
		if left, _ := os.ReadDir(filepath.Dir(file)); len(left) > 0 {
			t.Errorf("%s left %v behind", args[0], left)
		}
	}
}
