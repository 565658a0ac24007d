// Package netfile converts between nets and the API's Net message.
//
// Its other names stand for those of [github.com/resbisim/resbisim/tableau/netfile], which reads and
// writes net files without gRPC or protobuf.
package netfile

import (
	"context"
	"io"

	"github.com/resbisim/resbisim/tableau/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

type (
	// Format is [netfile.Format].
	Format = netfile.Format
	// Options is [netfile.Options].
	Options = netfile.Options
	// File is [netfile.File].
	File = netfile.File
)

// Some of the formats.
const (
	PNML = netfile.PNML
	Tina = netfile.Tina
	LoLA = netfile.LoLA
	APT  = netfile.APT
	JSON = netfile.JSON
)

// ErrLimit is [netfile.ErrLimit].
var ErrLimit = netfile.ErrLimit

// Read is [netfile.Read].
func Read(ctx context.Context, data []byte, options Options) (*File, error) {
	return netfile.Read(ctx, data, options)
}

// Write is [netfile.Write].
func Write(w io.Writer, net *petri.Net, format Format) error { return netfile.Write(w, net, format) }

// DecodeText is [netfile.DecodeText].
func DecodeText(data []byte) (string, error) { return netfile.DecodeText(data) }
