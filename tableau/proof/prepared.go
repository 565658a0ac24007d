package proof

import (
	"context"
	"sync"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Prepared is a valid net with the verifier's lookup tables, for checking many certificates. It is safe
// for concurrent use. Each table is built when a check first needs it, and charged to every check that does.
type Prepared struct {
	net     *petri.Net
	arcs    int
	sources []petri.Transition // those with an empty preset

	placeIDs      func() map[string]petri.Place
	transitionIDs func() map[string]petri.Transition
	byInput       func() [][]petri.Transition // by place
	byOutput      func() [][]petri.Transition // by place
	byRarestInput func() [][]petri.Transition // each consumer once, under its least used input place
	byLabel       func() map[petri.Label][]petri.Transition
}

// Prepare validates a net, which must not change afterwards.
func Prepare(net *petri.Net) (*Prepared, error) {
	if err := net.Validate(); err != nil {
		return nil, err
	}
	return prepare(net), nil
}

// Verify is [Verify] on a prepared net.
func (p *Prepared) Verify(ctx context.Context, c *Certificate, limits Limits) error {
	m := &meter{ctx: ctx, limit: limits.Memory}
	return m.run(func() error { return verify(m, c, p) })
}

// VerifyComparison is [VerifyComparison] on prepared nets.
func (p *Prepared) VerifyComparison(ctx context.Context, second *Prepared, c *Certificate, limits Limits) error {
	m := &meter{ctx: ctx, limit: limits.Memory}
	return m.run(func() error { return verify(m, c, p, second) })
}

// Bytes estimates the memory of the tables, once all are built.
func (p *Prepared) Bytes() Bytes {
	return sizeOf(len(p.net.Places)) + 2*sizeOf(len(p.net.Transitions)) + 3*p.listBytes()
}

func (p *Prepared) listBytes() Bytes { return sizeOf(len(p.net.Places)) + 4*Bytes(p.arcs) }

func prepare(net *petri.Net) *Prepared {
	p := &Prepared{net: net}
	for t := range net.Transitions {
		info := &net.Transitions[t]
		p.arcs += len(info.Pre) + len(info.Post)
		if len(info.Pre) == 0 {
			p.sources = append(p.sources, petri.Transition(t))
		}
	}
	p.placeIDs = byID[petri.Place](len(net.Places), func(p int) string { return net.Places[p].ID })
	p.transitionIDs = byID[petri.Transition](len(net.Transitions), func(t int) string { return net.Transitions[t].ID })
	p.byInput = sync.OnceValue(func() [][]petri.Transition { return byPlace(net, preset) })
	p.byOutput = sync.OnceValue(func() [][]petri.Transition { return byPlace(net, postset) })
	p.byRarestInput = sync.OnceValue(func() [][]petri.Transition { return byPlace(net, rarestInput(net)) })
	p.byLabel = sync.OnceValue(func() map[petri.Label][]petri.Transition {
		lists := map[petri.Label][]petri.Transition{}
		for t := range net.Transitions {
			label := net.Transitions[t].Label
			lists[label] = append(lists[label], petri.Transition(t))
		}
		return lists
	})
	return p
}

func byID[Node ~int32](count int, id func(int) string) func() map[string]Node {
	return sync.OnceValue(func() map[string]Node {
		nodes := make(map[string]Node, count)
		for i := range count {
			nodes[id(i)] = Node(i)
		}
		return nodes
	})
}

// arcsOf picks some of a transition's arcs.
type arcsOf func(*petri.TransitionInfo) petri.Multiset

func preset(t *petri.TransitionInfo) petri.Multiset  { return t.Pre }
func postset(t *petri.TransitionInfo) petri.Multiset { return t.Post }

func countByPlace(net *petri.Net, arcs arcsOf) (counts []int, total int) {
	counts = make([]int, len(net.Places))
	for t := range net.Transitions {
		for _, arc := range arcs(&net.Transitions[t]) {
			counts[arc.Place]++
			total++
		}
	}
	return counts, total
}

// byPlace lists each transition under some of its places. The lists share one array.
func byPlace(net *petri.Net, arcs arcsOf) [][]petri.Transition {
	counts, total := countByPlace(net, arcs)
	lists, room := make([][]petri.Transition, len(net.Places)), make([]petri.Transition, total)
	for p, count := range counts {
		lists[p], room = room[:0:count], room[count:]
	}
	for t := range net.Transitions {
		for _, arc := range arcs(&net.Transitions[t]) {
			lists[arc.Place] = append(lists[arc.Place], petri.Transition(t))
		}
	}
	return lists
}

func rarestInput(net *petri.Net) arcsOf {
	consumers, _ := countByPlace(net, preset)
	return func(t *petri.TransitionInfo) (rarest petri.Multiset) {
		for i, in := range t.Pre {
			if i == 0 || consumers[in.Place] < consumers[rarest[0].Place] {
				rarest = t.Pre[i : i+1]
			}
		}
		return rarest
	}
}
