// Package partition finds the bisimilar states of a finite labelled graph, by refining a partition.
package partition

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
)

// State is a node of a [Graph].
type State int32

// Edge is a labelled move to a state.
type Edge struct {
	Label netindex.Label
	To    State
}

func compareEdges(a, b Edge) int {
	return cmp.Or(cmp.Compare(a.Label, b.Label), cmp.Compare(a.To, b.To))
}

// Graph has the edges of each state in turn, in one flat array.
type Graph struct {
	Ends  []int32 // by state: where its edges end
	Edges []Edge
}

// Size returns the number of states.
func (g *Graph) Size() State { return State(len(g.Ends)) }

// From returns the edges of s.
func (g *Graph) From(s State) []Edge {
	if s == 0 {
		return g.Edges[:g.Ends[0]]
	}
	return g.Edges[g.Ends[s-1]:g.Ends[s]]
}

// Close makes the edges that were appended since the last call those of the next state.
func (g *Graph) Close() { g.Ends = append(g.Ends, int32(len(g.Edges))) }

// regroup builds a graph from edges in any order, by a counting sort. It goes through them twice.
func regroup(meter *budget.Meter, size State, edges func(add func(State, Edge))) *Graph {
	g := &Graph{Ends: make([]int32, size)}
	edges(func(from State, _ Edge) { g.Ends[from]++ })
	var total int32
	for s, count := range g.Ends {
		g.Ends[s] = total // where its edges begin, until they are filled in
		total += count
	}
	meter.Hold(4*int(size) + 8*int(total))
	g.Edges = make([]Edge, total)
	edges(func(from State, e Edge) {
		g.Edges[g.Ends[from]] = e
		g.Ends[from]++
	})
	return g
}

// Arc is an edge with the state that it leaves.
type Arc struct {
	From, To State
	Label    netindex.Label
}

// FromArcs builds a graph with that many states.
func FromArcs(meter *budget.Meter, size State, arcs []Arc) *Graph {
	return regroup(meter, size, func(add func(State, Edge)) {
		meter.Charge(len(arcs) / 4)
		for _, a := range arcs {
			add(a.From, Edge{a.Label, a.To})
		}
	})
}

func (g *Graph) reversed(meter *budget.Meter) *Graph {
	return regroup(meter, g.Size(), func(add func(State, Edge)) {
		for s := range g.Size() {
			meter.Charge(1 + len(g.From(s))/4)
			for _, e := range g.From(s) {
				add(e.To, Edge{e.Label, s})
			}
		}
	})
}

// Merge returns the graph in which the states of each class are one, with no repeated edge and no silent loop.
func (g *Graph) Merge(meter *budget.Meter, class []State, silent netindex.Label) *Graph {
	loose := regroup(meter, slices.Max(class)+1, func(add func(State, Edge)) {
		for s := range g.Size() {
			meter.Charge(1 + len(g.From(s))/4)
			for _, e := range g.From(s) {
				if e.Label != silent || class[e.To] != class[s] {
					add(class[s], Edge{e.Label, class[e.To]})
				}
			}
		}
	})
	merged := &Graph{Edges: loose.Edges[:0]} // it never overtakes what is still to be read
	for s := range loose.Size() {
		edges := loose.From(s)
		meter.Charge(1 + len(edges))
		slices.SortFunc(edges, compareEdges)
		merged.Edges = append(merged.Edges, slices.Compact(edges)...)
		merged.Close()
	}
	return merged
}

// SilentComponents gives one number to the states that reach each other silently, by Tarjan's algorithm.
// A silent edge never leads to a greater number.
func (g *Graph) SilentComponents(meter *budget.Meter, silent netindex.Label) []State {
	type call struct {
		state   State
		entered int32 // when
		edges   int32 // how many it has followed
	}
	const unfinished State = -1
	meter.Hold(24 * int(g.Size()))
	component := slices.Repeat([]State{unfinished}, int(g.Size()))
	low := make([]int32, g.Size()) // the earliest unfinished state that it is known to reach; zero if not entered
	var calls []call
	var open []State
	var clock int32
	var components State
	enter := func(s State) {
		clock++
		low[s] = clock
		calls, open = append(calls, call{s, clock, 0}), append(open, s)
	}
	for root := range g.Size() {
		if low[root] == 0 {
			enter(root)
		}
		for len(calls) > 0 {
			meter.Charge(1)
			top := &calls[len(calls)-1]
			if edges := g.From(top.state); int(top.edges) < len(edges) {
				e := edges[top.edges]
				if e.Label == silent && low[e.To] == 0 {
					enter(e.To) // and come back to this edge afterwards
					continue
				}
				if e.Label == silent && component[e.To] == unfinished {
					low[top.state] = min(low[top.state], low[e.To])
				}
				top.edges++
				continue
			}
			if low[top.state] == top.entered {
				for component[top.state] == unfinished {
					component[open[len(open)-1]] = components
					open = open[:len(open)-1]
				}
				components++
			}
			calls = calls[:len(calls)-1]
		}
	}
	return component
}
