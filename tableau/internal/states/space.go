package states

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/partition"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/internal/silent"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// hash is a weighted sum of a marking's tokens, which wraps around. A firing changes it by a constant,
// so a marking that was met before is found without being built. A collision would make the verifier
// refuse the certificate.
type hash uint64

func hashOf(m petri.Multiset) (sum hash) {
	for _, term := range m {
		sum += hash(term.Count) * hash(scratch.Key{}.And(uint64(term.Place), 1).Hi|1)
	}
	return sum
}

func (h hash) key() scratch.Key { return scratch.Key{}.And(uint64(h), 0) }

// home is the net that a marking is of, as an index into [space.nets].
type home uint8

// explored is a net with what it takes to follow its firings quickly.
type explored struct {
	*netindex.Index
	change []hash           // by transition
	labels []netindex.Label // by the net's own label: that of the edges
}

// space is the markings that a pair reaches. It numbers them as proof/explore.go does, so that a
// certificate can list their classes without them.
type space struct {
	partition.Graph // of the markings that are expanded so far
	roots           [2]partition.State
	within          []int // by number of firings: how many markings take at most that many, as far as is known

	meter    *budget.Meter
	nets     []explored    // one, or two that stand for the net that gluing them with no match would give
	labels   []petri.Label // of the edges
	silent   netindex.Label
	folds    []fast.Pair
	numbers  *scratch.Table[partition.State] // by hash; one more than the state
	markings store
	homes    []home // by state
	bytes    int

	marking, result petri.Multiset
	enabled         []petri.Transition
}

// newSpace starts from two markings of one net, or from a marking of each of two.
func newSpace(pair fast.Pair, folds []fast.Pair, nets ...*netindex.Index) *space {
	s := &space{meter: nets[0].Meter, folds: folds}
	s.numbers = scratch.NewTable[partition.State](s.meter)
	labels := map[petri.Label]netindex.Label{}
	for _, net := range nets {
		s.add(net, labels)
	}
	s.silent = silent.LabelIn(s.labels)
	s.roots[proof.Left] = s.number(0, s.fold(pair[proof.Left]))
	s.roots[proof.Right] = s.number(home(len(nets)-1), s.fold(pair[proof.Right]))
	s.within = []int{s.size()}
	return s
}

// add numbers a net's labels in order of first use, as the index of the glued net would.
func (s *space) add(net *netindex.Index, numbers map[petri.Label]netindex.Label) {
	s.meter.Hold(8*len(net.Transitions) + 64*len(net.Labels))
	x := explored{Index: net, change: make([]hash, len(net.Transitions))}
	for t := range petri.Transition(len(net.Transitions)) {
		s.meter.Charge(1 + len(net.Post(t))/2)
		x.change[t] = hashOf(net.Post(t)) - hashOf(net.Pre(t))
	}
	for _, label := range net.Labels {
		if _, known := numbers[label]; !known {
			numbers[label] = netindex.Label(len(s.labels))
			s.labels = append(s.labels, label)
		}
		x.labels = append(x.labels, numbers[label])
	}
	s.nets = append(s.nets, x)
}

func (s *space) size() int      { return len(s.markings.spans) }
func (s *space) complete() bool { return len(s.Ends) == s.size() }

// explore expands markings breadth first, until the meter shows that much work.
func (s *space) explore(until budget.Work) {
	for !s.complete() && s.meter.Work() < until {
		s.expand(s.Size())
		if len(s.Ends) == s.within[len(s.within)-1] {
			s.within = append(s.within, s.size())
		}
		bytes := s.markings.bytes() + cap(s.homes) + 8*cap(s.within) + 4*cap(s.Ends) + 8*cap(s.Edges)
		s.meter.Hold(bytes - s.bytes)
		s.bytes = bytes
	}
}

func (s *space) expand(from partition.State) {
	m, in := s.unpack(from), s.homes[from]
	net := &s.nets[in]
	s.enabled = net.Enabled(s.enabled[:0], m, netindex.AllLabels)
	slices.SortFunc(s.enabled, func(t, u petri.Transition) int {
		a, b := net.Transitions[t].ID, net.Transitions[u].ID
		if len(a) != len(b) {
			return len(a) - len(b)
		}
		return cmp.Compare(a, b)
	})
	s.meter.Charge(3 * len(s.enabled))
	before := hashOf(m) + hash(in)
	if len(s.Edges)+len(s.enabled) > cap(s.Edges) {
		s.Edges = slices.Grow(s.Edges, len(s.Edges)+len(s.enabled)) // append alone would copy it five times as often
	}
	for _, t := range s.enabled {
		to := partition.State(-1)
		if len(s.folds) == 0 { // folding is one pass, so it may change even a marking that it gave
			to = s.numbers.Get((before + net.change[t]).key()) - 1
		}
		if to < 0 {
			s.result = scratch.AppendReplace(s.result[:0], m, net.Pre(t), net.Post(t), 1)
			to = s.number(in, s.fold(s.result))
		}
		s.Edges = append(s.Edges, partition.Edge{Label: net.labels[net.Label(t)], To: to})
	}
	s.Close()
}

// fold rewrites m by each law in turn, as often as it fits.
func (s *space) fold(m petri.Multiset) petri.Multiset {
	for _, law := range s.folds {
		s.meter.Charge(1)
		from, to := law[proof.Left], law[proof.Right]
		if m.Covers(from) {
			s.meter.Charge(4 + len(m)/2)
			m = budget.Must(m.Replace(from, to, m.Repeats(from, to)))
		}
	}
	return m
}

func (s *space) number(in home, m petri.Multiset) partition.State {
	s.meter.Charge(2 + len(m)/2)
	key := (hashOf(m) + hash(in)).key()
	if known := s.numbers.Get(key); known > 0 {
		return known - 1
	}
	s.numbers.Put(key, partition.State(s.size()+1))
	s.markings.add(m)
	s.homes = append(s.homes, in)
	return partition.State(s.size() - 1)
}

// unpack returns a marking that is valid until the next call.
func (s *space) unpack(state partition.State) petri.Multiset {
	s.marking = s.markings.appendMarking(s.marking[:0], state)
	return s.marking
}

// start returns the graph to the greatest depth that takes at most that many edges. The markings at that
// depth have no edges in it.
func (s *space) start(edges int) (g *partition.Graph, depth partition.Round) {
	for int(depth)+1 < len(s.within) && int(s.Ends[s.within[depth]-1]) <= edges {
		depth++
	}
	if depth == 0 {
		return nil, 0
	}
	s.meter.Hold(4 * s.within[depth])
	ends := s.Ends[:s.within[depth-1]]
	g = &partition.Graph{Ends: slices.Clone(ends), Edges: s.Edges[:ends[len(ends)-1]]}
	for int(g.Size()) < s.within[depth] {
		g.Close()
	}
	return g, depth
}
