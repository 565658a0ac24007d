package wire

import (
	"time"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/petri"
)

// maxExpandBytes keeps an Expand well inside a default client's limit of 4 MiB.
const maxExpandBytes = 1 << 20

// Events encodes each event as a CheckResponse, or a CompareResponse, that holds it alone. Joining such
// encodings gives one with all of their events. The field numbers are those of tableau.proto, and a
// test holds them to it.
type Events struct {
	buffer
	net    *petri.Net // that of the latest stage
	expand int
	emit   func([]byte)
}

// NewEvents returns an observer that calls emit with each encoding, which emit must not keep.
// It splits an Expand of more than 1 MiB, or of more than maxBytes.
func NewEvents(net *petri.Net, maxBytes int, emit func([]byte)) *Events {
	const framing = 32 // what is added to an Expand after its children are measured
	return &Events{net: net, expand: min(maxExpandBytes, maxBytes-framing), emit: emit}
}

// Observe implements [event.Observer].
func (w *Events) Observe(e event.Event) {
	var deferred []event.Answer
	w.data = w.data[:0]
	start := w.begin(1)
	switch e := e.(type) {
	case event.Open:
		w.open(e)
	case event.Expand:
		deferred = w.expansion(e)
	case event.Answer:
		w.answer(3, e)
	case event.Reduce:
		w.reduce(e)
	case event.Identity:
		w.reference(5, e.Node)
	case event.Refute:
		w.refute(e)
	case event.Withdraw:
		w.reference(7, e.Node)
	case event.Detach:
		w.reference(8, e.Node)
	case event.Restart:
		restart := w.begin(9)
		w.text(1, e.Plan)
		w.end(restart)
	case event.Progress:
		w.progress(e.Statistics)
	case event.Stage:
		w.net = e.Net
		stage := w.begin(11)
		w.text(1, e.Method)
		w.end(stage)
	}
	w.end(start)
	w.emit(w.data)
	for _, child := range deferred {
		w.Observe(child)
	}
}

func (w *Events) open(e event.Open) {
	node := w.beginNode(1, e.Node)
	if e.Question {
		origin := w.begin(5)
		w.tokens(1, e.Context)
		w.end(origin)
	} else {
		w.end(w.begin(6))
	}
	w.end(node)
}

// expansion returns the children that do not fit.
func (w *Events) expansion(e event.Expand) []event.Answer {
	defer w.end(w.begin(2))
	w.varint(1, uint64(e.Node))
	if e.Whole {
		w.varint(3, 1)
	}
	if e.Depth != nil {
		w.optional(4, uint64(*e.Depth))
	}
	for i, child := range e.Children {
		before := len(w.data)
		w.answer(2, child)
		if len(w.data) > w.expand {
			w.data = w.data[:before]
			return e.Children[i:]
		}
	}
	return nil
}

func (w *Events) answer(field protowire.Number, e event.Answer) {
	node := w.beginNode(field, e.Node)
	attack := w.beginAttack(7, e.Attack)
	if e.Weak {
		w.varint(6, 1)
	} else {
		w.text(4, w.net.Transitions[e.Answer].ID)
	}
	for _, t := range e.Sequence {
		w.text(7, w.net.Transitions[t].ID)
	}
	w.end(attack)
	w.end(node)
}

func (w *Events) reduce(e event.Reduce) {
	node := w.beginNode(4, e.Node)
	origin := w.begin(8)
	w.varint(1, uint64(e.Rule))
	w.varint(2, uint64(convert.Sides.Message(e.Side)))
	w.varint(3, uint64(e.Times))
	w.end(origin)
	w.end(node)
}

func (w *Events) refute(e event.Refute) {
	start := w.begin(6)
	w.varint(1, uint64(e.Node))
	if e.Unanswered != nil {
		w.end(w.beginAttack(2, *e.Unanswered))
	}
	w.end(start)
}

func (w *Events) reference(field protowire.Number, node event.NodeID) {
	start := w.begin(field)
	w.varint(1, uint64(node))
	w.end(start)
}

func (w *Events) progress(s event.Statistics) {
	start := w.begin(10)
	counts := [...]int64{s.Nodes, s.Expansions, s.Reductions, s.Lemmas, s.Refutations, s.Restarts, int64(s.Memory)}
	for i, count := range counts {
		w.varint(protowire.Number(i+1), uint64(count))
	}
	elapsed := w.begin(8)
	w.varint(1, uint64(s.Elapsed/time.Second))
	w.varint(2, uint64(s.Elapsed%time.Second))
	w.end(elapsed)
	w.end(start)
}

// beginNode writes all of a node but its origin.
func (w *Events) beginNode(field protowire.Number, n event.Node) (start int) {
	start = w.begin(field)
	w.varint(1, uint64(n.ID))
	w.varint(2, uint64(n.Parent))
	w.tokens(3, n.Left)
	w.tokens(4, n.Right)
	return start
}

// beginAttack writes all of an attack but its answer.
func (w *Events) beginAttack(field protowire.Number, a event.Attack) (start int) {
	transition := &w.net.Transitions[a.Transition]
	start = w.begin(field)
	w.varint(1, uint64(convert.Sides.Message(a.Side)))
	w.text(2, transition.ID)
	w.tokens(3, a.Context)
	w.text(5, string(transition.Label))
	return start
}

func (w *Events) tokens(field protowire.Number, m petri.Multiset) {
	for _, term := range m {
		entry := w.begin(field)
		w.text(1, w.net.Places[term.Place].ID)
		w.varint(2, uint64(term.Count))
		w.end(entry)
	}
}
