package proof

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

const (
	// maxShrinks bounds the rewriting of one marking. Rewriting only saves work, so it may stop anywhere.
	maxShrinks = 256

	frameBytes  Bytes = 320 // with the slack of the stack, and its copy while it grows
	firingBytes Bytes = 8
)

// query asks for the value of a formula on a marking.
type query struct {
	id      FormulaID
	marking petri.Multiset
}

// memoKey is a query with its marking encoded.
type memoKey struct {
	id      FormulaID
	marking key
}

// frame is the evaluation of one query. Formulas nest too deeply for the call stack.
type frame struct {
	f       *formula
	key     memoKey
	marking petri.Multiset     // with the formula's tokens added
	firings []petri.Transition // for a fire formula: the enabled ones with its label
	tried   int                // how many of them
	steps   *weakSteps         // for a weak formula, in their place
	after   petri.Multiset     // the result of the firing that is being tried
	asked   int                // how many subformulas have been asked about it
	bytes   Bytes              // what the meter holds for it
}

func (v *verifier) holds(id FormulaID, m petri.Multiset) bool {
	stack, value := v.enter(nil, query{id, m})
	for len(stack) > 0 {
		top := &stack[len(stack)-1]
		var next query
		next, value = v.resume(top, value)
		v.reweigh(top)
		if next.id != 0 {
			stack, value = v.enter(stack, next)
			continue
		}
		v.memo[top.key] = value
		v.hold(-top.bytes)
		if top.steps != nil {
			v.hold(-top.steps.bytes)
		}
		*top = frame{} // or the stack's spare room would keep its markings alive
		stack = stack[:len(stack)-1]
	}
	return value
}

// reweigh brings the meter up to date with a frame. It counts capacity, since a short marking can sit
// in a long array.
func (v *verifier) reweigh(top *frame) {
	bytes := frameBytes + termBytes*Bytes(cap(top.marking)+cap(top.after)) + firingBytes*Bytes(cap(top.firings))
	v.hold(bytes - top.bytes)
	top.bytes = bytes
}

// enter pushes a frame for q, or returns its value if that is known.
func (v *verifier) enter(stack []frame, q query) (_ []frame, value bool) {
	top := frame{f: &v.formulas[q.id-1]}
	top.marking = v.shrink(must(q.marking.Add(top.f.add)))
	top.key = memoKey{q.id, keyOf(top.marking)}
	v.tick(1 + len(top.marking))
	if value, known := v.memo[top.key]; known {
		return stack, value
	}
	v.hold(top.key.marking.bytes()) // for its entry in the memo, which outlives the frame
	switch {
	case top.f.Fire != nil:
		top.firings = v.enabled(top.marking, top.f.labels)
	case top.f.Weak != nil:
		top.steps = v.newWeakSteps(q.id, top.marking)
	}
	return append(stack, top), false
}

// resume takes the value of the frame's last query, and returns its next one, or else its own value.
func (v *verifier) resume(top *frame, last bool) (next query, value bool) {
	switch f := top.f; {
	case f.Negate != 0 && top.asked == 0:
		top.asked++
		return query{f.Negate, top.marking}, false
	case f.Negate != 0:
		value = !last
	case f.Run != nil:
		value = v.canRun(top.marking, f.labels, f.Run.Firings)
	case f.Halt != nil:
		value = v.canHalt(top.marking, f.labels, f.Halt.Firings)
	case f.Distance != nil:
		value = v.measures[f.Distance.Measure-1].of(top.marking) <= f.Distance.Firings
	default:
		return v.resumeFire(top, last)
	}
	return query{}, value
}

// resumeFire asks about the result of one firing or weak step after another, until all subformulas hold of one.
func (v *verifier) resumeFire(top *frame, last bool) (next query, value bool) {
	if top.asked == 0 || !last {
		if !v.advanceFrame(top) {
			return query{}, false
		}
		top.asked = 0
	}
	then := cmp.Or(top.f.Fire, top.f.Weak).Then
	if top.asked == len(then) {
		return query{}, true
	}
	top.asked++
	return query{then[top.asked-1], top.after}, false
}

// advanceFrame moves on to the next result, if there is one.
func (v *verifier) advanceFrame(top *frame) (found bool) {
	switch {
	case top.steps != nil:
		top.after, found = v.nextResult(top.steps)
	case top.tried < len(top.firings):
		top.after, found = v.fire(top.firings[top.tried], top.marking), true
		top.tried++
	}
	return found
}

// shrink rewrites m by lemmas that hold in every context and to every depth. That changes the value
// of no formula, and lets more markings share an entry in the memo.
func (v *verifier) shrink(m petri.Multiset) petri.Multiset {
	if v.shrinkers == nil {
		v.indexShrinkers()
	}
	fits := func(l *lemma) bool {
		v.tick(1 + len(l.sides[Left]))
		return m.Covers(l.sides[Left])
	}
	for i, steps := 0, 0; len(v.shrinkers) > 0 && i < len(m) && steps < maxShrinks; i++ {
		lemmas := v.shrinkers[m[i].Place]
		v.tick(1)
		if at := slices.IndexFunc(lemmas, fits); at >= 0 {
			m = v.applyFully(lemmas[at], m)
			steps++
			i = -1 // start again from the first place
		}
	}
	return m
}

// applyFully rewrites m by a lemma as often as it fits.
func (v *verifier) applyFully(l *lemma, m petri.Multiset) petri.Multiset {
	from, to := l.sides[Left], l.sides[Right]
	v.tick(1 + len(m) + len(from) + len(to))
	return must(m.Replace(from, to, m.Repeats(from, to)))
}

// indexShrinkers files each lemma under the place of its left side that has the fewest so far.
func (v *verifier) indexShrinkers() {
	v.shrinkers = map[petri.Place][]*lemma{}
	byLoad := func(a, b petri.Term) int { return cmp.Compare(len(v.shrinkers[a.Place]), len(v.shrinkers[b.Place])) }
	for i := range v.lemmas {
		l := &v.lemmas[i]
		if !l.whole && l.depth == unlimited && l.sides[Left].Compare(l.sides[Right]) > 0 {
			p := slices.MinFunc(l.sides[Left], byLoad).Place
			v.shrinkers[p] = append(v.shrinkers[p], l)
		}
	}
}
