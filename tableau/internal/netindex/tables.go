package netindex

import (
	"cmp"
	"slices"
	"sync"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Tables is the part of an index that depends on the net alone. Each table is built when some search
// first needs it, and never changes, so any number of goroutines may share them.
type Tables struct {
	net                  *petri.Net
	firing               func() firing
	consumers, producers func() lists
}

// firing is all that it takes to find the enabled transitions.
type firing struct {
	Labels []petri.Label // by Label

	labels   []Label            // by transition
	watchers lists              // each consumer once, under its least used input place, sorted by label
	sources  []petri.Transition // those with an empty preset, sorted by label
}

// NewTables takes a valid net, and does no work yet.
func NewTables(net *petri.Net) *Tables {
	return &Tables{
		net:       net,
		firing:    sync.OnceValue(func() firing { return newFiring(net) }),
		consumers: sync.OnceValue(func() lists { return byPlace(net, preset) }),
		producers: sync.OnceValue(func() lists { return byPlace(net, postset) }),
	}
}

// Bytes estimates the memory of the tables, once all are built.
func (t *Tables) Bytes() int { return firingBytes(t.net) + 2*listBytes(t.net) }

func firingBytes(net *petri.Net) int { return 8*len(net.Places) + 24*len(net.Transitions) }

// listBytes assumes two arcs for a transition. A net with more takes far more memory itself.
func listBytes(net *petri.Net) int { return 8*len(net.Places) + 8*len(net.Transitions) }

func newFiring(net *petri.Net) firing {
	f := firing{labels: make([]Label, len(net.Transitions))}
	numbers := map[petri.Label]Label{}
	consumers := make([]int32, len(net.Places))
	for t := range net.Transitions {
		info := &net.Transitions[t]
		label, ok := numbers[info.Label]
		if !ok {
			label = Label(len(f.Labels))
			numbers[info.Label] = label
			f.Labels = append(f.Labels, info.Label)
		}
		f.labels[t] = label
		if len(info.Pre) == 0 {
			f.sources = append(f.sources, petri.Transition(t))
		}
		for _, in := range info.Pre {
			consumers[in.Place]++
		}
	}
	f.watchers = byPlace(net, func(t *petri.TransitionInfo) petri.Multiset { return leastUsed(t.Pre, consumers) })
	byLabel := func(a, b petri.Transition) int {
		return cmp.Or(cmp.Compare(f.labels[a], f.labels[b]), cmp.Compare(a, b))
	}
	slices.SortFunc(f.sources, byLabel)
	for p := range net.Places {
		slices.SortFunc(f.watchers.of(petri.Place(p)), byLabel)
	}
	return f
}

// leastUsed returns the term of a preset whose place has the fewest consumers, if there is any term.
func leastUsed(pre petri.Multiset, consumers []int32) petri.Multiset {
	best := 0
	for i, in := range pre {
		if consumers[in.Place] < consumers[pre[best].Place] {
			best = i
		}
	}
	return pre[best:min(best+1, len(pre))]
}

func preset(t *petri.TransitionInfo) petri.Multiset  { return t.Pre }
func postset(t *petri.TransitionInfo) petri.Multiset { return t.Post }

// lists holds a list of transitions for each place in two flat arrays.
type lists struct {
	start []int
	items []petri.Transition
}

func (l *lists) of(p petri.Place) []petri.Transition { return l.items[l.start[p]:l.start[p+1]] }

// byPlace lists each transition under some of its places, by a counting sort.
func byPlace(net *petri.Net, places func(*petri.TransitionInfo) petri.Multiset) lists {
	// The counts go two slots up. After summing, start[p+1] is where p's list begins, and filling the
	// list moves it to the end, which is where the list of p+1 begins.
	start := make([]int, len(net.Places)+2)
	for t := range net.Transitions {
		for _, term := range places(&net.Transitions[t]) {
			start[term.Place+2]++
		}
	}
	for p := 1; p < len(start); p++ {
		start[p] += start[p-1]
	}
	items := make([]petri.Transition, start[len(start)-1])
	for t := range net.Transitions {
		for _, term := range places(&net.Transitions[t]) {
			items[start[term.Place+1]] = petri.Transition(t)
			start[term.Place+1]++
		}
	}
	return lists{start, items}
}
