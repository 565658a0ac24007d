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
	"cmp"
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

func (v *verifier) canRun(m petri.Multiset, labels labelSet, firings petri.Count) (bool, error) {
	defer func(held Bytes) { v.held = held }(v.held)
	most := map[string]petri.Count{}
	for stack := []visit{{m, 0}}; len(stack) > 0; {
		at := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if at.firings == firings {
			return true, nil
		}
		key := keyOf(0, at.marking)
		if before, seen := most[key]; seen && before >= at.firings {
			continue
		}
		most[key] = at.firings
		next, _, err := v.advance(at, labels, firings)
		if err != nil {
			return false, err
		}
		stack = append(stack, next...)
	}
	return false, nil
}

func (v *verifier) canHalt(m petri.Multiset, labels labelSet, firings petri.Count) (bool, error) {
	defer func(held Bytes) { v.held = held }(v.held)
	seen := map[string]bool{}
	for queue := (visits{{m, 0}}); len(queue) > 0; {
		at := heap.Pop(&queue).(visit)
		key := keyOf(0, at.marking)
		if seen[key] {
			continue
		}
		seen[key] = true
		next, halted, err := v.advance(at, labels, firings)
		if halted || err != nil {
			return halted, err
		}
		for _, n := range next {
			heap.Push(&queue, n)
		}
	}
	return false, nil
}

// advance fires the enabled members of a stubborn set, staying within a total number of firings.
func (v *verifier) advance(at visit, labels labelSet, limit petri.Count) (next []visit, halted bool, err error) {
	enabled, err := v.enabled(at.marking, labels)
	if err != nil || len(enabled) == 0 || at.firings == limit {
		return nil, err == nil && len(enabled) == 0, err
	}
	repeats := func(t petri.Transition) petri.Count { return at.marking.Repeats(v.info(t).Pre, v.info(t).Post) }
	// Any seed is sound. One with no rival does not branch, and one with few tokens branches least.
	seed := enabled[0]
	for _, t := range enabled {
		if len(v.rivals(t, labels)) == 0 {
			seed = t
			break
		}
		if repeats(t) < repeats(seed) {
			seed = t
		}
		if err := v.tick(1); err != nil {
			return nil, false, err
		}
	}
	chosen, lasting, err := v.stubborn(at.marking, labels, seed)
	if err != nil {
		return nil, false, err
	}
	times := petri.Count(1)
	if lasting {
		times = min(repeats(seed), limit-at.firings)
	}
	for _, t := range chosen {
		// Tokens that no transition with these labels consumes could only overflow.
		post := slices.DeleteFunc(slices.Clone(v.info(t).Post), func(out petri.Term) bool {
			return !slices.ContainsFunc(v.consumers[out.Place], func(u petri.Transition) bool { return labels.has(v.info(u).Label) })
		})
		m, err := at.marking.Replace(v.info(t).Pre, post, times)
		if err := cmp.Or(err, v.hold(len(m))); err != nil {
			return nil, false, err
		}
		next = append(next, visit{m, at.firings + times})
	}
	return next, false, nil
}

// stubborn returns the enabled members of a stubborn set around seed. It is lasting if seed is the
// only one, and the set stays stubborn however often seed fires.
func (v *verifier) stubborn(m petri.Multiset, labels labelSet, seed petri.Transition) (enabled []petri.Transition, lasting bool, err error) {
	members := map[petri.Transition]bool{seed: true}
	feeds := false // seed adds to a place that keeps a member disabled
	for todo := []petri.Transition{seed}; len(todo) > 0; todo = todo[1:] {
		var needed []petri.Transition
		if lacking := v.info(todo[0]).Pre.Sub(m); len(lacking) == 0 {
			enabled, needed = append(enabled, todo[0]), v.rivals(todo[0], labels)
		} else {
			p := lacking[0].Place
			needed = slices.DeleteFunc(slices.Clone(v.producers()[p]), func(u petri.Transition) bool {
				return !labels.has(v.info(u).Label) || v.effect(u, p) <= 0
			})
			feeds = feeds || slices.Contains(needed, seed)
		}
		for _, u := range needed {
			if !members[u] {
				members[u], todo = true, append(todo, u)
			}
		}
		if err := v.tick(1 + len(needed)); err != nil {
			return nil, false, err
		}
	}
	return enabled, len(enabled) == 1 && !feeds, nil
}

// rivals lists the other transitions that share with t an input place which one of the two drains.
func (v *verifier) rivals(t petri.Transition, labels labelSet) []petri.Transition {
	var rivals []petri.Transition
	for _, in := range v.info(t).Pre {
		v.ticks -= len(v.consumers[in.Place])
		drains := v.effect(t, in.Place) < 0
		for _, u := range v.consumers[in.Place] {
			if u != t && labels.has(v.info(u).Label) && (drains || v.effect(u, in.Place) < 0) {
				rivals = append(rivals, u)
			}
		}
	}
	return rivals
}

func (x *index) effect(t petri.Transition, p petri.Place) petri.Count {
	return x.info(t).Post.Count(p) - x.info(t).Pre.Count(p)
}
