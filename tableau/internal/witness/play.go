package witness

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/petri"
)

// The bound credits each firing with the greatest change of weight that its label can make. So the
// attacker fires only transitions that make that change, which are called tight, and leaves no weighed
// token behind. Its own marking then meets the bound exactly, and a lighter one falls short.

// maxTokens leaves the verifier room, since it adds all of a phase's tokens at once.
const maxTokens = 1 << 60

// burst gathers the tokens of m, and then clears those that the last weights count.
func (f *Finder) burst(m petri.Multiset, lead, last weights) *formula.Witness {
	clearable := make([]bool, len(last))
	for p := range clearable {
		clearable[p] = last[p] == 0
	}
	bursting := f.clearing(last, clearable)
	// A token may wait for the burst where it is, if the change of weights takes nothing from it.
	for p := range clearable {
		clearable[p] = clearable[p] && lead[p] == last[p]
	}
	first, m := f.play(m, lead, f.clearing(lead, clearable))
	second, _ := f.play(m, last, bursting)
	if slices.Equal(lead, last) && len(first.Firings) == 0 {
		return &formula.Witness{Phases: []formula.Phase{second}}
	}
	// Tokens that weigh the same at the start go in then, so that resource similarity is refuted too.
	if lead.of(second.Add) == last.of(second.Add) {
		first.Add = budget.Must(first.Add.Add(second.Add))
		second.Add = nil
	}
	return &formula.Witness{Phases: []formula.Phase{first, second}}
}

// refuse clears the tokens of m that are weighed or must go. It returns nil if the label stays enabled.
func (f *Finder) refuse(m petri.Multiset, lead, last weights, refusal *formula.Refusal) *formula.Witness {
	clearable := make([]bool, len(last))
	for p := range clearable {
		clearable[p] = lead[p] == 0 && last[p] == 0
	}
	phase, m := f.play(m, lead, f.clearing(lead, clearable))
	if len(f.net.Enabled(nil, budget.Must(m.Add(refusal.Add)), refusal.Label)) > 0 {
		return nil
	}
	return &formula.Witness{Phases: []formula.Phase{phase}, Refusal: refusal}
}

// clearing finds further places that can be cleared, by a tight firing whose outputs all can. It
// returns the hops in the order in which to fire them.
func (f *Finder) clearing(w weights, clearable []bool) []hop {
	gains := f.gains(w)
	var ready []petri.Transition
	waiting := make([]int32, len(f.net.Transitions)) // outputs that are not yet known to be clearable
	offer := func(t petri.Transition) {
		if waiting[t] == 0 && f.change(w, t) == gains[f.net.Label(t)] {
			ready = append(ready, t)
		}
	}
	for t := range petri.Transition(len(waiting)) {
		for _, out := range f.net.Post(t) {
			if !clearable[out.Place] {
				waiting[t]++
			}
		}
		offer(t)
	}
	var hops []hop
	for i := 0; i < len(ready); i++ {
		for _, in := range f.net.Pre(ready[i]) {
			if clearable[in.Place] {
				continue
			}
			clearable[in.Place] = true
			hops = append(hops, hop{in.Place, ready[i]})
			for _, t := range f.net.Producers(in.Place) {
				waiting[t]--
				offer(t)
			}
		}
	}
	slices.Reverse(hops)
	return hops
}

// play fires each hop until its place is empty, and adds whatever tokens that takes.
func (f *Finder) play(m petri.Multiset, w weights, hops []hop) (formula.Phase, petri.Multiset) {
	phase := formula.Phase{Weights: w}
	for _, h := range hops {
		pre, post := f.net.Pre(h.by), f.net.Post(h.by)
		tokens := m.Count(h.from)
		if tokens == 0 {
			continue
		}
		f.net.Meter.Charge(10 + len(m) + len(phase.Add))
		times := 1 + (tokens-1)/pre.Count(h.from)
		needed := budget.Must(budget.Must(pre.Sub(post).Scale(times - 1)).Add(pre))
		lacking := needed.Sub(m)
		phase.Add = budget.Must(phase.Add.Add(lacking))
		phase.Firings = append(phase.Firings, formula.Firing{Transition: h.by, Times: times})
		m = budget.Must(budget.Must(m.Add(lacking)).Replace(pre, post, times))
		if max(m.Size(), phase.Add.Size()) > maxTokens {
			budget.Stop(petri.ErrOverflow)
		}
	}
	return phase, m
}
