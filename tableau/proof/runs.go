package proof

// Run and halt formulas speak of all sequences of some transitions. Trying every interleaving would
// take too long, so each marking fires only the enabled members of a stubborn set (Valmari):
//
//   - with an enabled transition, it has all that could disable it or be disabled by it;
//   - with a disabled one, it has all that add to one place where that transition lacks tokens.
//
// In any sequence, the first member of the set can move to the front. If a sequence has no member, an
// enabled one can go before it and is still enabled after it. So the longest sequence, and the
// shortest that ends with everything disabled, keep their lengths.

import (
	"container/heap"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// visit is a marking with the number of firings that led to it.
type visit struct {
	marking petri.Multiset
	firings petri.Count
}

// visits is a heap with the fewest firings on top.
type visits []visit

func (q visits) Len() int           { return len(q) }
func (q visits) Less(i, j int) bool { return q[i].firings < q[j].firings }
func (q visits) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *visits) Push(x any)        { *q = append(*q, x.(visit)) }
func (q *visits) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// canRun searches depth first, since any long sequence will do.
func (x *index) canRun(m petri.Multiset, labels labelSet, firings petri.Count) bool {
	defer x.restore(x.held)
	most := map[key]petri.Count{} // the most firings with which each marking was reached
	for stack := []visit{{m, 0}}; len(stack) > 0; {
		at := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if at.firings == firings {
			return true
		}
		k := keyOf(at.marking)
		if before, seen := most[k]; seen && before >= at.firings {
			continue
		}
		most[k] = at.firings
		next, _ := x.advance(at, labels, firings)
		stack = append(stack, next...)
	}
	return false
}

// canHalt searches by rising number of firings, so it meets each marking first by its shortest way.
func (x *index) canHalt(m petri.Multiset, labels labelSet, firings petri.Count) bool {
	defer x.restore(x.held)
	seen := map[key]bool{}
	for queue := (visits{{m, 0}}); len(queue) > 0; {
		at := heap.Pop(&queue).(visit)
		k := keyOf(at.marking)
		if seen[k] {
			continue
		}
		seen[k] = true
		next, halted := x.advance(at, labels, firings)
		if halted {
			return true
		}
		for _, n := range next {
			heap.Push(&queue, n)
		}
	}
	return false
}

// advance fires the enabled members of a stubborn set, staying within a total number of firings.
func (x *index) advance(at visit, labels labelSet, limit petri.Count) (next []visit, halted bool) {
	enabled := x.enabled(at.marking, labels)
	if len(enabled) == 0 || at.firings == limit {
		return nil, len(enabled) == 0
	}
	repeats := func(t petri.Transition) petri.Count { return at.marking.Repeats(x.info(t).Pre, x.info(t).Post) }
	// Any seed is sound. One with no conflict does not branch, and one with few tokens branches least.
	seed := enabled[0]
	for _, t := range enabled {
		if len(x.conflicts(t, labels)) == 0 {
			seed = t
			break
		}
		if repeats(t) < repeats(seed) {
			seed = t
		}
	}
	chosen, lasting := x.stubborn(at.marking, labels, seed)
	times := petri.Count(1)
	if lasting {
		times = min(repeats(seed), limit-at.firings)
	}
	// Tokens that no transition with these labels consumes could only overflow.
	unused := func(out petri.Term) bool {
		return !slices.ContainsFunc(x.consumers()[out.Place], func(u petri.Transition) bool {
			return labels.has(x.info(u).Label)
		})
	}
	for _, t := range chosen {
		post := slices.DeleteFunc(slices.Clone(x.info(t).Post), unused)
		m := must(at.marking.Replace(x.info(t).Pre, post, times))
		x.hold(sizeOf(cap(m)))
		next = append(next, visit{m, at.firings + times})
	}
	return next, false
}

// stubborn returns the enabled members of a stubborn set around the seeds. It is lasting if the first
// seed is the only one of them, and the set stays stubborn however often that fires.
func (x *index) stubborn(
	m petri.Multiset, labels labelSet, seeds ...petri.Transition,
) (enabled []petri.Transition, lasting bool) {
	var members []petri.Transition
	included := map[petri.Transition]bool{}
	include := func(needed []petri.Transition) {
		for _, t := range needed {
			if !included[t] {
				included[t] = true
				members = append(members, t)
			}
		}
	}
	include(seeds)
	feeds := false // the first seed adds to a place that keeps a member disabled
	for i := 0; i < len(members); i++ {
		t := members[i]
		lacking := x.info(t).Pre.Sub(m)
		if len(lacking) == 0 {
			enabled = append(enabled, t)
			include(x.conflicts(t, labels))
			continue
		}
		p := lacking[0].Place
		suppliers := slices.DeleteFunc(slices.Clone(x.producers()[p]), func(u petri.Transition) bool {
			return !labels.has(x.info(u).Label) || x.effect(u, p) <= 0
		})
		feeds = feeds || slices.Contains(suppliers, seeds[0])
		include(suppliers)
	}
	return enabled, len(enabled) == 1 && !feeds
}

// conflicts lists the other transitions that share with t an input place which one of the two drains.
// Each comes once, so the list is never longer than the net.
func (x *index) conflicts(t petri.Transition, labels labelSet) (found []petri.Transition) {
	listed := map[petri.Transition]bool{t: true}
	for _, in := range x.info(t).Pre {
		drains := x.effect(t, in.Place) < 0
		for _, u := range x.consumers()[in.Place] {
			if labels.has(x.info(u).Label) && !listed[u] && (drains || x.effect(u, in.Place) < 0) {
				listed[u] = true
				found = append(found, u)
			}
		}
	}
	return found
}
