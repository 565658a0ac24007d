package commands

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/picture"
	"github.com/resbisim/resbisim/internal/tree"
	"github.com/resbisim/resbisim/tableau/petri"
)

// treeFile is what --tree writes.
type treeFile struct {
	path client.Output
	nets []*petri.Net
	tree tree.Tree
}

func (f *treeFile) declare(command *cobra.Command) {
	f.path.Declare(command, "tree", "", "draw the proof, or the winning attack, in this .svg, .dot or .json `file`")
}

func (f *treeFile) format() string { return strings.ToLower(filepath.Ext(string(f.path))) }

// drawn reports whether the file is a picture, which needs the net.
func (f *treeFile) drawn() bool { return f.path != "" && f.format() != ".json" }

// prepare returns the observer that the file needs, if it was asked for.
func (f *treeFile) prepare(s *client.Session, netPaths []string) ([]client.Observer, error) {
	if f.path == "" {
		return nil, nil
	}
	if !slices.Contains([]string{".svg", ".dot", ".json"}, f.format()) {
		return nil, cli.Usagef("--tree %s: expected a name that ends in .svg, .dot or .json", f.path)
	}
	if err := s.Reserve(f.path, netPaths...); err != nil {
		return nil, err
	}
	return []client.Observer{func(events []*pb.Event) error { return f.tree.Apply(events...) }}, nil
}

func (f *treeFile) write(result *pb.Result) error {
	if f.path == "" {
		return nil
	}
	return f.path.Write(func(w io.Writer) error {
		switch f.format() {
		case ".json":
			return picture.WriteJSON(w, result, &f.tree)
		case ".dot":
			return picture.Result(result, &f.tree, f.nets...).WriteDOT(w)
		default:
			return picture.Result(result, &f.tree, f.nets...).WriteSVG(w)
		}
	})
}
