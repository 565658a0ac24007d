// Package pnml reads PNML as the common tools save it, and writes it as the standard has it.
//
// The reader streams through the document and holds one node at a time. It passes over what it does
// not know, unless that could be part of the net: such an element gets an error or a warning.
package pnml

import (
	"cmp"
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
)

type reader struct {
	*stream
	wanted     int // index into nets
	nets       []heading
	numbers    *draft.Table // by id: an index into nodes
	nodes      []node
	references []string // the ids of reference nodes, in file order
	pending    []arc    // arcs that came before one of their ends
	renamed    []renaming
	constants  map[string]string
	colour     string   // the one colour of PIPE's that is in use
	shared     *element // the first node that TAPAAL shares between nets
	priorities priorities

	finals       []draft.Marking
	finalByPlace draft.Marking

	page, firstPage *element // the page or net being read, and that of the first node
	severalPages    bool
}

// Read reads the draft's text into it.
func Read(d *draft.Draft) {
	wanted := 0
	if d.Net != "" {
		// A net's name may come after its nodes, so choosing takes a pass of its own.
		wanted = choose(d, readDocument(d, -1).nets)
	}
	r := readDocument(d, wanted)
	r.resolve()
	r.resolveFinal()
	r.dropMixedPositions()
	r.checkPriorities()
	if len(r.nets) > 1 && r.shared != nil {
		d.Refuse(r.shared.at, draft.SharedNodes, r.shared.String())
	}
	if len(r.nets) > 1 && d.Net == "" {
		d.Warn(r.nets[1].at, "the file has %d nets (%s), and the first is read; --net (net in the API) chooses another",
			len(r.nets), list(r.nets))
	}
}

func readDocument(d *draft.Draft, wanted int) *reader {
	r := &reader{stream: newStream(d), wanted: wanted, numbers: draft.NewTable(0), constants: map[string]string{}}
	document := &element{}
	root := r.next(document)
	switch {
	case root == nil:
		d.Expected(len(d.Text), "a <pnml> element")
		return r
	case root.is("workspaceElements"):
		d.Refuse(root.at, draft.Colours, "a file of CPN Tools")
	case !oneOf(root.tag, "pnml", "module", "net"):
		d.Fail(root.at, "the file is XML but not PNML: it starts with %s", draft.Excerpt(d.Text, root.at))
	}
	r.outsideNet(root)
	if second := r.next(document); second != nil {
		r.outsideRoot(second.at)
	}
	if len(r.nets) == 0 {
		d.Fail(root.at, "there is no <net> in %s", draft.Excerpt(d.Text, root.at))
	}
	return r
}

func (r *reader) outsideNet(e *element) {
	switch tag := strings.ToLower(e.tag); {
	case e.foreign:
		r.skip(e, nil)
	case tag == "pnml" || tag == "module":
		for child := r.next(e); child != nil; child = r.next(e) {
			r.outsideNet(child)
		}
	case tag == "net":
		r.net(e)
	case tag == "shared-place" || tag == "shared-transition":
		r.shared = cmp.Or(r.shared, e)
		r.skip(e, nil)
	default:
		r.other(e)
	}
}

func (r *reader) net(e *element) {
	wanted := len(r.nets) == r.wanted
	if kind := strings.ToLower(e.attr("type")); wanted && containsAny(kind, "symmetricnet", "highlevelnet", "hlpn") {
		r.Refuse(e.at, draft.Colours, "the coloured "+e.String()+" of type "+draft.Quote(e.attr("type")))
	}
	for child := r.next(e); child != nil; child = r.next(e) {
		switch {
		case child.is("name") && e.child("name") == nil,
			child.is("toolspecific") && child.attr("tool") == ownTool && e.tool(ownTool) == nil:
			e.children = append(e.children, r.load(child))
		case wanted:
			r.page = e
			r.insideNet(child)
		default:
			r.skip(child, nil)
		}
	}
	name := r.exactName(e)
	r.nets = draft.Append(r.Draft, r.nets, heading{e.at, e.attr("id"), name})
	if wanted {
		r.Name = name
	}
}

func (r *reader) insideNet(e *element) {
	switch tag := strings.ToLower(e.tag); {
	case e.foreign:
		r.other(e)
	case tag == "page":
		for child := r.next(e); child != nil; child = r.next(e) {
			r.page = e
			r.insideNet(child)
		}
	case tag == "place":
		r.place(r.loadNode(e))
	case tag == "transition":
		r.transition(r.loadNode(e))
	case tag == "referenceplace" || tag == "referencetransition":
		r.reference(r.load(e))
	case tag == "arc" || e.attr("source") != "" && e.attr("target") != "":
		r.arc(r.loadNode(e))
	case tag == "net" || tag == "instance" || tag == "module":
		r.Refuse(e.at, draft.Subprocesses, "a nested "+e.String())
		r.skip(e, nil)
	default:
		r.other(e)
	}
}
