package main

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/picture"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/tree"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/petri"
)

// treeFile is what check --tree writes.
type treeFile struct {
	path output
	net  *petri.Net
	tree tree.Tree
}

func (f *treeFile) declare(command *cobra.Command) {
	f.path.declare(command, "tree", "", "draw the proof, or the winning attack, in this .svg, .dot or .json `file`")
}

func (f *treeFile) format() string { return strings.ToLower(filepath.Ext(string(f.path))) }

// prepare returns the observer that the file needs, if it was asked for.
func (f *treeFile) prepare(s *session, file *pb.NetFile, netPath string) (observers []observer, err error) {
	if f.path == "" {
		return nil, nil
	}
	if !slices.Contains([]string{".svg", ".dot", ".json"}, f.format()) {
		return nil, usagef("--tree %s: expected a name that ends in .svg, .dot or .json", f.path)
	}
	if err := s.reserve(f.path, netPath); err != nil {
		return nil, err
	}
	f.net, err = readNet(s.ctx, s.client, file)
	return []observer{func(events []*pb.Event) error { return f.tree.Apply(events...) }}, err
}

func (f *treeFile) write(result *pb.Result) error {
	if f.path == "" {
		return nil
	}
	return f.path.write(func(w io.Writer) error {
		switch f.format() {
		case ".json":
			return picture.WriteJSON(w, result, &f.tree)
		case ".dot":
			return picture.Result(f.net, result, &f.tree).WriteDOT(w)
		default:
			return picture.Result(f.net, result, &f.tree).WriteSVG(w)
		}
	})
}
