// Package oracle runs the paper's definitions by brute force, for tests to compare against. It shares
// nothing with the search or the verifier, not even the multiset type.
package oracle

import (
	"fmt"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Places is the most places that a net may have.
const Places = 12

// Marking has a count for each place.
type Marking [Places]int32

// Dense converts a multiset.
func Dense(m petri.Multiset) (dense Marking) {
	for _, t := range m {
		dense[t.Place] = int32(t.Count)
	}
	return dense
}

// Firing is a move of a net.
type Firing struct {
	Label petri.Label
	To    Marking
}

// Firings lists every move from m.
func Firings(net *petri.Net, m Marking) []Firing {
	var firings []Firing
	for _, t := range net.Transitions {
		if to, ok := fire(t, m); ok {
			firings = append(firings, Firing{t.Label, to})
		}
	}
	return firings
}

func fire(t petri.TransitionInfo, m Marking) (Marking, bool) {
	for _, in := range t.Pre {
		m[in.Place] -= int32(in.Count)
		if m[in.Place] < 0 {
			return m, false
		}
	}
	for _, out := range t.Post {
		m[out.Place] += int32(out.Count)
	}
	return m, true
}

// Strata decides the stratified relations.
type Strata struct {
	net      *petri.Net
	contexts bool
	answers  func(Marking, petri.Label) (results []Marking, all bool)
	memo     map[stratum]bool
}

type stratum struct {
	r, s  Marking
	depth int
}

// NewStrata returns the strata of resource bisimilarity if contexts is set, and else of bisimilarity.
func NewStrata(net *petri.Net, contexts bool) *Strata {
	answers := func(m Marking, label petri.Label) (results []Marking, all bool) {
		for _, f := range Firings(net, m) {
			if f.Label == label {
				results = append(results, f.To)
			}
		}
		return results, true
	}
	return &Strata{net, contexts, answers, map[stratum]bool{}}
}

// Level returns the greatest depth, up to the limit, at which the two are related.
func (o *Strata) Level(r, s petri.Multiset, limit int) int {
	level := 0
	for level < limit && o.related(Dense(r), Dense(s), level+1) {
		level++
	}
	return level
}

func (o *Strata) related(r, s Marking, depth int) bool {
	if depth == 0 || r == s {
		return true
	}
	key := stratum{r, s, depth}
	if _, known := o.memo[key]; !known {
		o.memo[key] = o.transfers(r, s, depth) && o.transfers(s, r, depth)
	}
	return o.memo[key]
}

func (o *Strata) transfers(r, s Marking, depth int) bool {
	for _, t := range o.net.Transitions {
		from, other := r, s
		for _, in := range t.Pre {
			if lacking := int32(in.Count) - r[in.Place]; o.contexts && lacking > 0 {
				from[in.Place], other[in.Place] = from[in.Place]+lacking, other[in.Place]+lacking
			}
		}
		to, enabled := fire(t, from)
		if !enabled {
			continue
		}
		answers, all := o.answers(other, t.Label)
		if all && !slices.ContainsFunc(answers, func(m Marking) bool { return o.related(to, m, depth-1) }) {
			return false
		}
	}
	return true
}

// State is a marking of some net.
type State struct {
	Net     *petri.Net
	Marking Marking
}

// Bisimilar refines a partition of the states that a and b reach. It gives up if there are more than
// the limit.
func Bisimilar(a, b State, limit int) (bisimilar, decided bool) {
	return refine(a, b, limit, func(s State) []Firing { return Firings(s.Net, s.Marking) })
}

func refine(a, b State, limit int, movesOf func(State) []Firing) (bisimilar, decided bool) {
	block, states := map[State]int{a: 0, b: 0}, slices.Compact([]State{a, b})
	for i := 0; i < len(states); i++ {
		for _, f := range Firings(states[i].Net, states[i].Marking) {
			next := State{states[i].Net, f.To}
			if _, seen := block[next]; !seen {
				block[next], states = 0, append(states, next)
			}
		}
		if len(states) > limit {
			return false, false
		}
	}
	from := map[State][]Firing{}
	for _, s := range states {
		from[s] = movesOf(s)
	}
	for blocks := 1; ; {
		numbers, refined := map[string]int{}, map[State]int{}
		for _, s := range states {
			moves := []string{fmt.Sprint(block[s])}
			for _, f := range from[s] {
				moves = append(moves, fmt.Sprintf("%q>%d", f.Label, block[State{s.Net, f.To}]))
			}
			slices.Sort(moves)
			signature := fmt.Sprint(slices.Compact(moves))
			if _, ok := numbers[signature]; !ok {
				numbers[signature] = len(numbers)
			}
			refined[s] = numbers[signature]
		}
		if len(numbers) == blocks {
			return block[a] == block[b], true
		}
		block, blocks = refined, len(numbers)
	}
}
