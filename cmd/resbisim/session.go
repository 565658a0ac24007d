package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/proto"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/apijson"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// session is one run of a client command.
type session struct {
	*console.Console
	ctx     context.Context // ends at Ctrl-C or SIGTERM
	client  pb.TableauServiceClient
	started time.Time
	outputs []output // the files that are reserved
}

// run connects, does the work, and puts a failed call into the command line's terms. Read standard
// input before it, while Ctrl-C still ends the process.
func (f *serverFlags) run(command *cobra.Command, work func(*session) error) error {
	terminal := console.New(os.Stdout, os.Stderr)
	conn, err := f.connect(terminal)
	if err != nil {
		return err
	}
	defer conn.Close()
	ctx, restoreSignals := signal.NotifyContext(command.Context(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, restoreSignals) // a second signal ends the process
	s := &session{Console: terminal, ctx: ctx, client: pb.NewTableauServiceClient(conn), started: time.Now()}

	err = work(s)
	if flushErr := s.Flush(); flushErr != nil {
		return flushErr
	}
	if s.interrupted(err) {
		s.Notef("Interrupted after %s.", console.Seconds(time.Since(s.started)))
		return exitUnknown
	}
	return f.explain(err, argumentNames)
}

// runOnNet is run for a command whose only input is a net's file, which it reads first.
func (f *serverFlags) runOnNet(command *cobra.Command, net *netFlags, path string, work func(*session, *pb.NetFile) error) error {
	file, err := net.read(path)
	if err != nil {
		return err
	}
	return f.run(command, func(s *session) error { return work(s, file) })
}

func (s *session) printMessage(message proto.Message) error {
	document, err := apijson.Marshal(message)
	if err == nil {
		s.PrintJSON(document)
	}
	return err
}

// printExplanation marks the first line, which has the verdict.
func (s *session) printExplanation(style console.Style, lines []string) {
	for _, line := range lines {
		s.PrintProse(style, line)
		style = console.Plain
	}
}
