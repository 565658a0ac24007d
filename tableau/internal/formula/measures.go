package formula

// In a communication-free net, the least number of firings that disables some transitions is a
// weighted sum of tokens. Comparing such sums refutes pairs whose level is astronomically high.

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// MeasureID numbers the measures of a table from 1.
type MeasureID int32

// Measure is the distance to disabling the transitions that have a label and, if Earlier is set, that
// change that measure By so much.
type Measure struct {
	Label   netindex.Label
	Earlier MeasureID
	By      petri.Count
	weights petri.Multiset
}

// Measures has a measure for all labels together and one for each label, and can refine them.
type Measures struct {
	net     *netindex.Index
	all     []Measure     // by id; the one for zero weighs nothing
	byPlace [][]MeasureID // the unrefined measures that weigh each place
	weight  []petri.Count // by place; zero between calls of add
	waiting []int32       // by transition: outputs whose weights are not settled; likewise
	queue   scratch.Heap[petri.Place]
	refinement
}

func newMeasures(net *netindex.Index) *Measures {
	ms := &Measures{
		net: net, all: []Measure{{}}, byPlace: make([][]MeasureID, len(net.Places)),
		weight: make([]petri.Count, len(net.Places)), waiting: make([]int32, len(net.Transitions)),
	}
	sets := make([][]petri.Transition, 1+len(net.Labels)) // all transitions, and then those of each label
	for t := range net.Transitions {
		label := net.Label(petri.Transition(t))
		sets[0] = append(sets[0], petri.Transition(t))
		sets[1+label] = append(sets[1+label], petri.Transition(t))
	}
	if len(net.Labels) == 1 {
		sets = sets[:1]
	}
	// A place with many labels is gone through once for each, so the labels get a share in all.
	const workPerTransition = 64
	end := net.Meter.Work() + budget.Work(100_000+workPerTransition*len(net.Transitions))
	for i, set := range sets {
		if net.Meter.Work() > end {
			break
		}
		id := ms.add(Measure{Label: netindex.AllLabels + netindex.Label(i)}, set)
		for _, w := range ms.all[id].weights {
			ms.byPlace[w.Place] = append(ms.byPlace[w.Place], id)
		}
	}
	net.Meter.Hold(48*len(net.Places) + 12*len(net.Transitions))
	return ms
}

// Get returns a measure's definition.
func (ms *Measures) Get(id MeasureID) Measure { return ms.all[id] }

// add works out the weights for a set of transitions, cheapest place first as in Dijkstra's algorithm.
// It returns zero if the set can never be disabled.
func (ms *Measures) add(m Measure, set []petri.Transition) MeasureID {
	if slices.ContainsFunc(set, func(t petri.Transition) bool { return len(ms.net.Pre(t)) == 0 }) {
		return 0
	}
	work := len(set)
	for _, t := range set {
		if p := ms.net.Pre(t)[0].Place; ms.weight[p] == 0 {
			ms.weight[p] = Infinite
			m.weights = append(m.weights, petri.Term{Place: p})
			for _, u := range ms.net.Producers(p) {
				ms.waiting[u]++
			}
		}
	}
	for _, w := range m.weights {
		work += len(ms.net.Consumers(w.Place)) + len(ms.net.Producers(w.Place))
		for _, t := range ms.net.Consumers(w.Place) {
			ms.offer(t)
		}
	}
	for ms.queue.Len() > 0 {
		rank, p := ms.queue.Pop()
		if ms.weight[p] == Infinite {
			ms.weight[p] = petri.Count(rank.Major)
			for _, t := range ms.net.Producers(p) {
				ms.waiting[t]--
				ms.offer(t)
			}
		}
	}
	for i, w := range m.weights {
		m.weights[i].Count = ms.weight[w.Place]
		ms.weight[w.Place] = 0
		for _, t := range ms.net.Producers(w.Place) {
			ms.waiting[t] = 0
		}
	}
	slices.SortFunc(m.weights, func(a, b petri.Term) int { return cmp.Compare(a.Place, b.Place) })
	ms.net.Meter.Hold(64 + 24*len(m.weights))
	ms.net.Meter.Charge(work)
	ms.all = append(ms.all, m)
	return MeasureID(len(ms.all) - 1)
}

// offer proposes t as the first firing from its input place, once its outputs' weights are known.
func (ms *Measures) offer(t petri.Transition) {
	if ms.waiting[t] > 0 || len(ms.net.Pre(t)) == 0 {
		return
	}
	cost := petri.Count(1)
	for _, out := range ms.net.Post(t) {
		cost = addProduct(cost, ms.weight[out.Place], out.Count)
	}
	if cost < Infinite {
		ms.queue.Push(scratch.Rank{Major: int64(cost)}, ms.net.Pre(t)[0].Place)
	}
}

// addProduct returns sum + weight*count, or Infinite if that is too large.
func addProduct(sum, weight, count petri.Count) petri.Count {
	if weight > (Infinite-sum)/count {
		return Infinite
	}
	return sum + weight*count
}

func (ms *Measures) of(id MeasureID, m petri.Multiset) (sum petri.Count) {
	ms.net.Meter.Charge(1 + len(m))
	for _, t := range m {
		sum = addProduct(sum, ms.all[id].weights.Count(t.Place), t.Count)
	}
	return sum
}

// Weight returns the least number of firings that disables all transitions, from one token on p. It
// is Infinite if there is none.
func (ms *Measures) Weight(p petri.Place) petri.Count {
	if len(ms.all) < 2 || ms.all[1].Label != netindex.AllLabels {
		return Infinite
	}
	return ms.all[1].weights.Count(p)
}

// Measuring returns a shallowest Distance formula on an unrefined measure that holds of r and not of s,
// or [None].
func (t *Table) Measuring(r, s petri.Multiset) Formula {
	if t.Measures() == nil {
		return None
	}
	var best, last MeasureID
	least := Infinite - 1 // so that a formula's depth still fits
	for _, m := range [...]petri.Multiset{r, s} {
		for _, term := range m {
			if r.Count(term.Place) == s.Count(term.Place) {
				continue
			}
			for _, id := range t.measures.byPlace[term.Place] {
				if id == last {
					continue
				}
				last = id
				ofR, ofS := t.measures.of(id, r), t.measures.of(id, s)
				if ofR != ofS && min(ofR, ofS) < least {
					best, least = id, min(ofR, ofS)
				}
			}
		}
	}
	if best == 0 {
		return None
	}
	return t.distance(best, r, s)
}

// distance returns a formula on one measure that holds of r and not of s, or None.
func (t *Table) distance(id MeasureID, r, s petri.Multiset) Formula {
	ofR, ofS := t.measures.of(id, r), t.measures.of(id, s)
	if ofR == ofS {
		return None
	}
	n := Node{Kind: Distance, Measure: id, Firings: min(ofR, ofS), Depth: equiv.Unlimited}
	if t.measures.all[id].Earlier == 0 {
		n.Depth = deeper(proof.Depth(n.Firings))
	}
	return t.intern(n).NotIf(ofS < ofR)
}
