package fast

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/partition"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// In a large automaton the tableau meets the equivalent states one pair at a time, and its proof has a
// row for every transition. Refining a partition of the places finds them all at once, and the verifier
// can check the partition as it stands. In any other net, the same finds the places that are twins.

// placeGraph has the moves of the places. Its first states are the places. A postset that is not a
// single token has a further state, with edges to its places.
type placeGraph struct {
	partition.Graph
	net       *netindex.Index
	kinds     *scratch.Table[netindex.Label] // further labels, for edges that say more than a net's label
	labels    netindex.Label                 // how many there are
	automaton bool                           // no such label is in use
}

// compareByTwins decides the question if its sides differ only by twins, or are two states of an automaton.
func (s *Search) compareByTwins() {
	left, right := s.question.Pair[proof.Left], s.question.Pair[proof.Right]
	if s.Without&Twins != 0 || !s.Final || len(s.net.Transitions) < largeNet ||
		s.question.Scope != equiv.ResourceBisimilarity || left.Size() != right.Size() || left.Equal(right) {
		return
	}
	if s.Without&Restarts == 0 {
		s.glance()
		if s.decided() {
			return
		}
	}
	held := s.meter.Held()
	g := newPlaceGraph(s.net)
	r := partition.NewRefiner(s.meter, &g.Graph, partition.Strong, netindex.AllLabels)
	alike := func() bool { return byBlocks(r, left).Equal(byBlocks(r, right)) }
	for !r.Stable() && alike() {
		r.Refine()
		s.meter.Charge(len(left) + len(right))
	}
	s.meter.Release(held)
	switch {
	case alike():
		s.trace.restart(s.question, "refining a partition of the places")
		s.outcome = Outcome{Verdict: proof.Equivalent, net: s.net, twins: twinsOf(r, s.net)}
	case g.automaton && left.Size() == 1:
		from, to := partition.State(left[0].Place), partition.State(right[0].Place)
		s.refuteQuestion(r.Distinguish(s.Formulas, g.From, from, to))
	}
}

// glance gives the tableau a small part of the work that the twins will take. Finding and verifying those
// goes through the whole net, which an easy question should not pay for.
func (s *Search) glance() {
	s.attempted, s.limit = false, budget.Work(len(s.net.Transitions))
	s.follow(plans[0], s.question.Scope, s.limit)
	if !s.decided() {
		s.lemmas.forget(&s.root)
	}
}

// byBlocks counts the tokens in each block, as if that were a place.
func byBlocks(r *partition.Refiner, m petri.Multiset) petri.Multiset {
	terms := slices.Clone(m)
	for i, term := range m {
		terms[i].Place = petri.Place(r.Of[term.Place])
	}
	return budget.Must(petri.NewMultiset(terms...))
}

// twinsOf makes the first place of each block the twin of the others.
func twinsOf(r *partition.Refiner, net *netindex.Index) []proof.Twin {
	net.Meter.Charge(len(net.Places))
	first := make([]petri.Place, len(r.Of)) // by block
	for p := petri.Place(len(net.Places)) - 1; p >= 0; p-- {
		first[r.Of[p]] = p
	}
	twins := make([]proof.Twin, 0, len(net.Places))
	for p, info := range net.Places {
		if twin := first[r.Of[p]]; twin != petri.Place(p) {
			twins = append(twins, proof.Twin{Place: info.ID, Of: net.Places[twin].ID})
		}
	}
	return twins
}

func newPlaceGraph(net *netindex.Index) *placeGraph {
	g := &placeGraph{net: net, kinds: scratch.NewTable[netindex.Label](net.Meter)}
	g.labels = netindex.Label(len(net.Labels))
	size := partition.State(len(net.Places))
	// Going through the transitions in order, and not place by place, saves a cache miss for each.
	arcs := make([]partition.Arc, 0, len(net.Transitions))
	for t := range petri.Transition(len(net.Transitions)) {
		pre, post := net.Pre(t), net.Post(t)
		net.Meter.Hold(12 * (len(pre) + len(post)))
		to := size
		if post.Size() == 1 {
			to = partition.State(post[0].Place)
		} else {
			arcs = g.appendPostset(arcs, to, post)
			size++
		}
		for _, in := range pre {
			arcs = append(arcs, partition.Arc{From: partition.State(in.Place), Label: g.moveLabel(t, in.Place), To: to})
		}
	}
	g.automaton = int(g.labels) == len(net.Labels) && !net.HasSources()
	g.Graph = *partition.FromArcs(net.Meter, size, arcs)
	return g
}

// appendPostset gives a state the edges that describe a postset.
func (g *placeGraph) appendPostset(arcs []partition.Arc, from partition.State, post petri.Multiset) []partition.Arc {
	g.net.Meter.Charge(1 + len(post))
	if len(post) == 0 {
		// With no edge it would pass for a place that has no move, and the verifier would not agree.
		return append(arcs, partition.Arc{From: from, Label: g.label(scratch.Key{}), To: from})
	}
	for position, out := range post {
		// Two tokens are known by the set of their blocks. More are compared in order, which may miss twins.
		kind := scratch.Key{}.And(uint64(position), uint64(out.Count))
		if post.Size() == 2 {
			kind = scratch.Key{}.And(0, 0)
		}
		arcs = append(arcs, partition.Arc{From: from, Label: g.label(kind), To: partition.State(out.Place)})
	}
	return arcs
}

// moveLabel tells transitions apart by their label, and by what they take beside a token on p.
func (g *placeGraph) moveLabel(t petri.Transition, p petri.Place) netindex.Label {
	pre := g.net.Pre(t)
	g.net.Meter.Charge(1)
	if pre.Size() == 1 {
		return g.net.Label(t)
	}
	g.net.Meter.Charge(len(pre) / 2)
	return g.label(scratch.KeyOf(pre.Sub(petri.Multiset{{Place: p, Count: 1}})).And(uint64(g.net.Label(t)), 1))
}

func (g *placeGraph) label(kind scratch.Key) netindex.Label {
	if g.kinds.Get(kind) == 0 {
		g.kinds.Put(kind, g.labels)
		g.labels++
	}
	return g.kinds.Get(kind)
}
