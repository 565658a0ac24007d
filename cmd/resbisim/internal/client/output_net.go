package client

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/picture"
	"github.com/resbisim/resbisim/internal/words"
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

func drawNetAsDOT(w io.Writer, net *petri.Net) error { return picture.Net(net).WriteDOT(w) }

func drawNetAsSVG(w io.Writer, net *petri.Net) error { return picture.Net(net).WriteSVG(w) }

func netFormats() []string { return slices.Sorted(maps.Keys(netWriters)) }

// NetOutput is where a command writes a net, and in which format.
type NetOutput struct {
	Path   Output
	format string
	writer netWriter
}

// Declare adds -o and --format.
func (o *NetOutput) Declare(command *cobra.Command) {
	o.Path.Declare(command, "output", "o", "write the net to this `file`, or to standard output for -")
	command.Flags().StringVar(&o.format, "format", "",
		fmt.Sprintf("the `format`: %s (default the file's extension)", words.Or(netFormats())))
	cli.CompleteFlag(command, "format", netFormats()...)
}

// Settle chooses the writer, before any work is done.
func (o *NetOutput) Settle() error {
	if o.Path == "" {
		return cli.Usagef("missing -o FILE")
	}
	format := cmp.Or(o.format, filepath.Ext(string(o.Path)))
	o.writer = netWriters[strings.ToLower(strings.TrimPrefix(format, "."))]
	switch {
	case o.writer != nil:
		return nil
	case o.format != "":
		return cli.Usagef("--format is %q; expected %s", o.format, words.Or(netFormats()))
	default:
		return cli.Usagef("the name %q does not say which format to write; give --format or an extension: %s", o.Path,
			words.Or(netFormats()))
	}
}

// Write writes a net in the format that [NetOutput.Settle] chose.
func (o *NetOutput) Write(message *pb.Net) error {
	net, err := netfile.FromMessage(message)
	if err != nil {
		return err
	}
	return o.Path.Write(func(w io.Writer) error { return o.writer(w, net) })
}
