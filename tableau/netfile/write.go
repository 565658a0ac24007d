package netfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/resbisim/resbisim/tableau/netfile/internal/netjson"
	"github.com/resbisim/resbisim/tableau/netfile/internal/pnml"
	"github.com/resbisim/resbisim/tableau/netfile/internal/tina"
	"github.com/resbisim/resbisim/tableau/petri"
)

// Write writes a net as [PNML], [Tina] or [JSON], so that [Read] gives back the same net: its ids,
// names, labels, order, arcs, markings and, except in Tina, positions. The same net always gives the same
// bytes. If the net is not valid, or has text that is not UTF-8, nothing is written.
func Write(w io.Writer, net *petri.Net, format Format) error {
	if err := net.Validate(); err != nil {
		return err
	}
	if !isUTF8(net) {
		return errors.New("the net has an id, a name or a label that is not UTF-8")
	}
	out := bufio.NewWriter(w)
	switch format {
	case PNML:
		pnml.Write(out, net)
	case Tina:
		tina.Write(out, net)
	case JSON:
		if err := netjson.Write(out, net); err != nil {
			return err
		}
	default:
		return fmt.Errorf("cannot write the format %q; choose %s, %s or %s", format, PNML, Tina, JSON)
	}
	return out.Flush()
}

func isUTF8(net *petri.Net) bool {
	valid := utf8.ValidString(net.Name)
	for _, p := range net.Places {
		valid = valid && utf8.ValidString(p.ID) && utf8.ValidString(p.Name)
	}
	for _, t := range net.Transitions {
		valid = valid && utf8.ValidString(t.ID) && utf8.ValidString(t.Name) && utf8.ValidString(string(t.Label))
	}
	return valid
}
