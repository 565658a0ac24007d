package client

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/words"
	"github.com/resbisim/resbisim/service/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

// StandardStream is the path that stands for standard input or standard output.
const StandardStream = "-"

// maxInputBytes keeps a request within what a protobuf message can hold, and stops an endless input.
const maxInputBytes = 1 << 30

// NetFlags say how to read a net.
type NetFlags struct {
	id          string
	ignoreTime  bool
	hideUnnamed bool
	rules       []*pb.RelabelRule // of --relabel and --hide together, in the order given
	observed    []*pb.RelabelRule

	Relabel []*pb.RelabelRule // all that the flags ask for

	latest atomic.Pointer[fetched] // the rows of a batch often ask about one file
}

type fetched struct {
	path string
	data []byte
}

// Declare adds the flags.
func (f *NetFlags) Declare(command *cobra.Command) {
	addTo := func(list *[]*pb.RelabelRule) func(*pb.RelabelRule) {
		return func(rule *pb.RelabelRule) {
			*list = append(*list, rule)
			f.Relabel = slices.Concat(f.rules, words.HideOthers(f.observed))
		}
	}
	cli.ParsedFlag(command, "relabel", "replace labels by the rule `REGEX=LABEL`, in which $1 is a group; repeatable",
		words.Compiling(words.Relabel), addTo(&f.rules))
	cli.ParsedFlag(command, "hide", "replace the labels that `REGEX` matches by tau; repeatable",
		words.Compiling(words.Hide), addTo(&f.rules))
	cli.ParsedFlag(command, "observe", "hide every label that neither this `REGEX` nor a rule matches; repeatable",
		words.Compiling(words.Observe), addTo(&f.observed))
	command.Flags().BoolVar(&f.hideUnnamed, "hide-unnamed", false, "read a PNML transition with no name as silent")
	command.Flags().StringVar(&f.id, "net", "", "of a file with several nets, take the one with this `id` or name")
	command.Flags().BoolVar(&f.ignoreTime, "ignore-time", false, "read a timed net as its underlying untimed net")
	cli.FlagSection(command, "Reading the net", "relabel", "hide", "observe", "hide-unnamed", "net", "ignore-time")
	cli.CompleteFlag(command, "net")
}

// Read only fetches the bytes. The server makes a net of them.
func (f *NetFlags) Read(path string) (*pb.NetFile, error) {
	expectNet(path)
	latest := f.latest.Load()
	if latest == nil || latest.path != path {
		data, err := ReadInput(path)
		if err != nil {
			return nil, err
		}
		latest = &fetched{path, data}
		f.latest.Store(latest)
	}
	return &pb.NetFile{
		Content:     &pb.NetFile_Data{Data: latest.data},
		Name:        InputName(path),
		Net:         f.id,
		IgnoreTime:  f.ignoreTime,
		HideUnnamed: f.hideUnnamed,
	}, nil
}

// ReadAll is [NetFlags.Read] for each path.
func (f *NetFlags) ReadAll(paths ...string) ([]*pb.NetFile, error) {
	files := make([]*pb.NetFile, len(paths))
	for i, path := range paths {
		file, err := f.Read(path)
		if err != nil {
			return nil, err
		}
		files[i] = file
	}
	return files, nil
}

// InputName is what messages call a path.
func InputName(path string) string {
	if path == StandardStream {
		return "standard input"
	}
	return strings.ToValidUTF8(path, "\uFFFD") // a message can carry no other text
}

// ReadInput reads a whole file, or standard input.
func ReadInput(path string) (data []byte, err error) {
	if path == StandardStream {
		data, err = readAll(os.Stdin)
	} else if file, openErr := os.Open(path); openErr != nil {
		err = openErr
	} else {
		defer file.Close()
		data, err = readAll(file)
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", InputName(path), err)
	}
	return data, nil
}

func readAll(file *os.File) ([]byte, error) {
	errTooLarge := errors.New("it is larger than 1 GiB")
	var size int64
	if info, err := file.Stat(); err == nil {
		size = info.Size()
	}
	if size > maxInputBytes {
		return nil, errTooLarge
	}
	buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := buffer.ReadFrom(io.LimitReader(file, maxInputBytes+1)); err != nil {
		return nil, err
	}
	if buffer.Len() > maxInputBytes {
		return nil, errTooLarge
	}
	return buffer.Bytes(), nil
}

// ReadNet returns a net for the sake of its names. It drops the warnings, which the main call repeats.
// It reads the file itself if it can, since a large net costs ten times as much as a message. Otherwise the
// server says what is wrong, or reads a format that is newer than this client.
func ReadNet(ctx context.Context, client pb.TableauServiceClient, file *pb.NetFile) (*petri.Net, error) {
	options := netfile.Options{Net: file.GetNet(), IgnoreTime: file.GetIgnoreTime(), HideUnnamed: file.GetHideUnnamed()}
	read, err := netfile.Read(ctx, file.GetData(), options)
	if err == nil {
		return read.Net, nil
	}
	response, err := client.ReadNet(ctx, &pb.ReadNetRequest{Source: &pb.ReadNetRequest_File{File: file}})
	if err != nil {
		return nil, err
	}
	return netfile.FromMessage(response.GetNet())
}
