// Package client is the plumbing of the commands that call the service: their shared flags, the
// connection, the files that they read and write, progress, and failures in the command line's terms.
package client

import (
	"context"
	"maps"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/proto"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/apijson"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/apicert"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Session is one run of a client command.
type Session struct {
	*console.Console
	Ctx     context.Context // ends at Ctrl-C or SIGTERM
	Client  pb.TableauServiceClient
	Started time.Time
	outputs []Output          // the files that are reserved
	fields  map[string]string // what an error calls each field of a request
}

// NameFile makes an error about a field of a request name the file that it came from.
func (s *Session) NameFile(field, path string) { s.fields[field] = InputName(path) + ": " }

// Run connects, does the work, and puts a failed call into the command line's terms. Read standard
// input before it, while Ctrl-C still ends the process.
func (f *ServerFlags) Run(command *cobra.Command, work func(*Session) error) error {
	terminal := console.New(os.Stdout, os.Stderr)
	conn, err := f.connect(terminal)
	if err != nil {
		return err
	}
	defer conn.Close()
	ctx, restoreSignals := signal.NotifyContext(command.Context(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, restoreSignals) // a second signal ends the process
	ctx = metadata.AppendToOutgoingContext(ctx, apicert.VersionHeader, strconv.Itoa(proof.LatestVersion))
	s := &Session{Console: terminal, Ctx: ctx, Client: pb.NewTableauServiceClient(conn), Started: time.Now()}
	s.fields = maps.Clone(argumentNames)

	err = work(s)
	if flushErr := s.Flush(); flushErr != nil {
		return flushErr
	}
	if s.Interrupted(err) {
		s.Notef("Interrupted after %s.", console.Seconds(time.Since(s.Started)))
		return cli.ExitUnknown
	}
	return f.Explain(err, s.fields)
}

// RunOnNet is run for a command whose only input is a net's file, which it reads first.
func (f *ServerFlags) RunOnNet(
	command *cobra.Command, net *NetFlags, path string, work func(*Session, *pb.NetFile) error,
) error {
	file, err := net.Read(path)
	if err != nil {
		return err
	}
	return f.Run(command, func(s *Session) error { return work(s, file) })
}

// PrintMessage writes a message as a line of JSON.
func (s *Session) PrintMessage(message proto.Message) error {
	document, err := apijson.Marshal(message)
	if err == nil {
		s.PrintJSON(document)
	}
	return err
}

// PrintExplanation marks the first line, which has the verdict.
func (s *Session) PrintExplanation(style console.Style, lines []string) {
	for _, line := range lines {
		s.PrintProse(style, line)
		style = console.Plain
	}
}
