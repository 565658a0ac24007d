package pnml

import (
	"bufio"
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

type writer struct {
	*bufio.Writer
	ids
	places []string // XML ids, by place
}

// Write writes a valid net. The caller learns of errors from out.Flush.
func Write(out *bufio.Writer, net *petri.Net) {
	w := writer{Writer: out}
	var transitions []string
	w.places, transitions = w.assign(net)
	fmt.Fprintf(w, `<?xml version="1.0" encoding="UTF-8"?>
<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
  <net id="%s" type="http://www.pnml.org/version-2009/grammar/ptnet">
`, w.fresh("net"))
	w.naming("    ", naming{shown: storable(net.Name), name: net.Name})
	fmt.Fprintf(w, "    <page id=\"%s\">\n", w.fresh("page"))
	for i, p := range net.Places {
		w.place(w.places[i], p, net.Initial.Count(petri.Place(i)))
	}
	for i, t := range net.Transitions {
		w.transition(transitions[i], t)
	}
	for i, t := range net.Transitions {
		for _, term := range t.Pre {
			w.arc(w.places[term.Place], transitions[i], term.Count)
		}
		for _, term := range t.Post {
			w.arc(transitions[i], w.places[term.Place], term.Count)
		}
	}
	fmt.Fprint(w, "    </page>\n")
	w.finalMarking(net.Final)
	fmt.Fprint(w, "  </net>\n</pnml>\n")
}

// finalMarking writes what ProM and pm4py read. The standard has no final marking.
func (w *writer) finalMarking(m petri.Multiset) {
	if len(m) == 0 {
		return
	}
	fmt.Fprint(w, "    <finalmarkings>\n      <marking>\n")
	for _, term := range m {
		fmt.Fprintf(w, "%s<place idref=\"%s\"><text>%d</text></place>\n", inNode, w.places[term.Place], term.Count)
	}
	fmt.Fprint(w, "      </marking>\n    </finalmarkings>\n")
}

func (w *writer) position(p petri.Point) {
	if p == (petri.Point{}) {
		return
	}
	// PNML's decimals have no exponent.
	x, y := strconv.FormatFloat(float64(p.X), 'f', -1, 32), strconv.FormatFloat(float64(p.Y), 'f', -1, 32)
	fmt.Fprintf(w, "%s<graphics><position x=\"%s\" y=\"%s\"/></graphics>\n", inNode, x, y)
}

const inNode = "        "

func (w *writer) place(xmlID string, p petri.PlaceInfo, tokens petri.Count) {
	n := naming{shown: storable(p.Name), name: p.Name}
	if xmlID != p.ID {
		n.id, n.shown = p.ID, cmp.Or(n.shown, storable(p.ID))
	}
	fmt.Fprintf(w, "      <place id=\"%s\">\n", xmlID)
	w.naming(inNode, n)
	w.position(p.Position)
	if tokens > 0 {
		fmt.Fprintf(w, "%s<initialMarking><text>%d</text></initialMarking>\n", inNode, tokens)
	}
	fmt.Fprint(w, "      </place>\n")
}

// transition shows the label as the name, since that is where other tools look for it.
func (w *writer) transition(xmlID string, t petri.TransitionInfo) {
	n := naming{shown: storable(string(t.Label)), name: t.Name}
	switch {
	case t.Label == petri.Tau:
		n.shown, n.pinned = cmp.Or(storable(t.Name), n.shown), !draft.HasOwnName(t.Name)
	case t.Name == "" && string(t.Label) == t.ID && xmlID == t.ID:
		n.shown = ""
	case n.shown != string(t.Label):
		n.label = t.Label
	}
	if xmlID != t.ID {
		n.id = t.ID
	}
	fmt.Fprintf(w, "      <transition id=\"%s\">\n", xmlID)
	w.naming(inNode, n)
	w.position(t.Position)
	if t.Label == petri.Tau {
		fmt.Fprintf(w, "%s<toolspecific tool=\"ProM\" version=\"6.4\" activity=\"%s\"/>\n", inNode, invisible)
	}
	fmt.Fprint(w, "      </transition>\n")
}

func (w *writer) arc(source, target string, weight petri.Count) {
	fmt.Fprintf(w, `      <arc id="%s" source="%s" target="%s"`, w.fresh("arc"), source, target)
	if weight == 1 {
		fmt.Fprint(w, "/>\n")
	} else {
		fmt.Fprintf(w, "><inscription><text>%d</text></inscription></arc>\n", weight)
	}
}

// naming is the standard name of an element and its exact values, as described at ownTool.
type naming struct {
	shown, name string
	id          string      // empty if the attribute has it
	label       petri.Label // empty if it follows from the rest
	pinned      bool        // the reader would replace the name, though it is the one shown
}

func (w *writer) naming(indent string, n naming) {
	if n.shown != "" {
		fmt.Fprintf(w, "%s<name><text>%s</text></name>\n", indent, escaper.Replace(n.shown))
	}
	field := func(tag, value string, needed bool) string {
		if !needed {
			return ""
		}
		return "<" + tag + ">" + escaper.Replace(strconv.Quote(value)) + "</" + tag + ">"
	}
	own := field("name", n.name, n.name != n.shown || n.pinned) + field("label", string(n.label), n.label != "")
	own = field("id", n.id, n.id != "") + field("shown", n.shown, own != "") + own
	if own != "" {
		fmt.Fprintf(w, "%s<toolspecific tool=\"%s\" version=\"1\">%s</toolspecific>\n", indent, ownTool, own)
	}
}

var escaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\n", "&#10;", "\t", "&#9;")
