package client

import (
	"errors"
	"fmt"
	"io"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/picture"
	"github.com/resbisim/resbisim/tableau/petri"
)

func drawNetAsDOT(w io.Writer, net *petri.Net) error { return picture.Net(net).WriteDOT(w) }

func DrawNetAsSVG(w io.Writer, net *petri.Net) error {
	err := picture.Net(net).WriteSVG(w)
	if errors.Is(err, picture.ErrTooLarge) {
		return fmt.Errorf("%w; convert it to .dot, and use Graphviz's sfdp", err)
	}
	return err
}
