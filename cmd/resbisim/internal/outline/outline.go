// Package outline draws the events of a search as an indented tree, a line at a time.
//
// Lines are never redrawn. When the search returns to a node that is not above the latest line, the
// node is shown again, so that every line belongs to the nearest one above with less indentation.
package outline

import (
	"fmt"
	"strings"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/phrase"
	"github.com/resbisim/resbisim/internal/tree"
	"github.com/resbisim/resbisim/tableau/petri"
)

// levelsShown is where the indentation starts again, behind a count of the levels that it leaves out.
const levelsShown = 12

// Outline is a drawing in progress.
type Outline struct {
	speaker
	print   func(console.Style, string)
	tree    tree.Tree
	depths  map[tree.ID]int
	waiting map[tree.ID]bool // children that are not drawn yet
	above   []tree.ID        // the nodes that the latest line hangs from, outermost first
	top     int              // the depth of above[0]
}

// New returns an outline that gives its lines to printLine.
func New(net *petri.Net, printLine func(console.Style, string)) *Outline {
	return &Outline{speaker: speaker{phrase.NewNames(net)}, print: printLine, depths: map[tree.ID]int{},
		waiting: map[tree.ID]bool{}}
}

// Draw adds events to the drawing. It fails if they do not form a tree.
func (o *Outline) Draw(events []*pb.Event) error {
	for _, event := range events {
		if gone := o.tree.Node(event.GetWithdraw().GetNode()); gone != nil {
			o.withdraw(gone)
		}
		if err := o.tree.Apply(event); err != nil {
			return err
		}
		o.draw(event)
	}
	return nil
}

func (o *Outline) draw(event *pb.Event) {
	switch kind := event.GetKind().(type) {
	case *pb.Event_Open:
		o.add(kind.Open)
	case *pb.Event_Answer:
		o.add(kind.Answer)
	case *pb.Event_Reduce:
		o.add(kind.Reduce)
	case *pb.Event_Expand:
		o.remark(kind.Expand.GetNode(), console.Strong, expansion(kind.Expand))
		// These are drawn when their turn comes, or each would have to be shown twice.
		for _, child := range kind.Expand.GetChildren() {
			o.depths[child.GetId()], o.waiting[child.GetId()] = o.depths[kind.Expand.GetNode()]+1, true
		}
	case *pb.Event_Identity:
		o.remark(kind.Identity.GetNode(), console.Good, "identity")
	case *pb.Event_Refute:
		o.remark(kind.Refute.GetNode(), console.Bad, o.refutation(o.tree.Node(kind.Refute.GetNode())))
	case *pb.Event_Detach:
		o.depths[kind.Detach.GetNode()] = 0
		o.head(o.tree.Node(kind.Detach.GetNode()), console.Faint, "kept as a lemma")
	case *pb.Event_Restart:
		o.above = nil
		o.print(console.Unsure, "restart: "+kind.Restart.GetPlan())
	case *pb.Event_Stage:
		o.above = nil
		o.print(console.Unsure, "stage: "+kind.Stage.GetMethod())
	}
}

func (o *Outline) add(message *pb.Node) {
	n := o.tree.Node(message.GetId())
	if parent := n.Parent(); parent != nil {
		o.returnTo(parent)
		o.depths[n.ID()] = o.depths[parent.ID()] + 1
	}
	o.head(n, console.Plain, o.origin(n))
}

func (o *Outline) withdraw(n *tree.Node) {
	if !o.waiting[n.ID()] {
		o.remark(n.ID(), console.Faint, "withdrawn")
	}
	for gone := range n.Subtree() {
		delete(o.depths, gone.ID())
		delete(o.waiting, gone.ID())
	}
}

// remark writes a line under a node.
func (o *Outline) remark(id tree.ID, style console.Style, text string) {
	o.returnTo(o.tree.Node(id))
	o.line(o.depths[id]+1, style, text)
}

func (o *Outline) returnTo(n *tree.Node) {
	if at := o.depths[n.ID()] - o.top; at >= 0 && at < len(o.above) && o.above[at] == n.ID() {
		o.above = o.above[:at+1]
	} else if o.waiting[n.ID()] {
		delete(o.waiting, n.ID())
		o.add(n.Message)
	} else if parent := n.Parent(); parent != nil {
		o.head(n, console.Faint, fmt.Sprintf("again, under #%d", parent.ID()))
	} else {
		o.head(n, console.Faint, "again")
	}
}

// head writes a node's own line, from which the next lines hang.
func (o *Outline) head(n *tree.Node, style console.Style, note string) {
	depth := o.depths[n.ID()]
	if at := depth - o.top; at >= 0 && at <= len(o.above) {
		o.above = append(o.above[:at], n.ID())
	} else {
		o.above, o.top = append(o.above[:0], n.ID()), depth
	}
	o.line(depth, style, fmt.Sprintf("#%d %s  (%s)", n.ID(), o.pair(n.Pair()), note))
}

func (o *Outline) line(depth int, style console.Style, text string) {
	text = strings.Repeat("  ", depth%levelsShown) + text
	if hidden := depth - depth%levelsShown; hidden > 0 {
		text = fmt.Sprintf("[+%d] %s", hidden, text)
	}
	o.print(style, text)
}
