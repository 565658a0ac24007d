package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/words"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

type netWriter func(io.Writer, *petri.Net) error

// netWriters has a writer for each value of --format, which is also the file's extension.
var netWriters = map[string]netWriter{
	"pnml": netfileWriter(netfile.PNML),
	"net":  netfileWriter(netfile.Tina),
	"json": netfileWriter(netfile.JSON),
	"dot":  drawNetAsDOT,
	"svg":  drawNetAsSVG,
}

func netfileWriter(format netfile.Format) netWriter {
	return func(w io.Writer, net *petri.Net) error { return netfile.Write(w, net, format) }
}

func netFormats() []string { return slices.Sorted(maps.Keys(netWriters)) }

// netOutput is where a command writes a net, and in which format.
type netOutput struct {
	path   output
	format string
	writer netWriter
}

func (o *netOutput) declare(command *cobra.Command) {
	o.path.declare(command, "output", "o", "write the net to this `file`, or to standard output for -")
	command.Flags().StringVar(&o.format, "format", "", fmt.Sprintf("the `format`: %s (default the file's extension)", words.Or(netFormats())))
	completeFlag(command, "format", netFormats()...)
}

// settle chooses the writer, before any work is done.
func (o *netOutput) settle() error {
	if o.path == "" {
		return usagef("missing -o FILE")
	}
	format := cmp.Or(o.format, filepath.Ext(string(o.path)))
	switch o.writer = netWriters[strings.ToLower(strings.TrimPrefix(format, "."))]; {
	case o.writer != nil:
		return nil
	case o.format != "":
		return usagef("--format is %q; expected %s", o.format, words.Or(netFormats()))
	default:
		return usagef("the name %q does not say which format to write; give --format or an extension: %s", o.path, words.Or(netFormats()))
	}
}

func (o *netOutput) write(message *pb.Net) error {
	net, err := netfile.FromMessage(message)
	if err != nil {
		return err
	}
	return o.path.write(func(w io.Writer) error { return o.writer(w, net) })
}
