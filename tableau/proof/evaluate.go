package proof

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// maxShrinks bounds the rewriting of one marking. Rewriting only saves work, so it may stop anywhere.
const maxShrinks = 256

// frame is the evaluation of one formula on one marking. Formulas nest too deeply for the call stack.
type frame struct {
	f       *formula
	key     string
	marking petri.Multiset     // with the formula's tokens added
	firings []petri.Transition // for a fire formula: those not yet tried
	after   petri.Multiset     // the result of the firing that is being tried
	asked   int                // how many subformulas have been asked about it
	size    int                // the terms that it holds
}

// query asks for the value of a formula on a marking.
type query struct {
	id      FormulaID
	marking petri.Multiset
}

func (v *verifier) holds(id FormulaID, m petri.Multiset) (value bool, err error) {
	var stack []frame
	for next := (query{id, m}); ; {
		if next.id != 0 {
			if stack, value, err = v.enter(stack, next); err != nil {
				return false, err
			}
		}
		if len(stack) == 0 {
			return value, nil
		}
		top := &stack[len(stack)-1]
		if next, value, err = v.resume(top, value); err != nil {
			return false, err
		}
		if next.id == 0 {
			v.memo[top.key] = value
			v.release(top.size)
			stack = stack[:len(stack)-1]
		}
	}
}

// enter pushes a frame for q, or returns its value if that is known.
func (v *verifier) enter(stack []frame, q query) (_ []frame, value bool, err error) {
	top := frame{f: &v.formulas[q.id-1]}
	if top.marking, err = q.marking.Add(top.f.add); err != nil {
		return nil, false, err
	}
	if top.marking, err = v.shrink(top.marking); err != nil {
		return nil, false, err
	}
	top.key = keyOf(q.id, top.marking)
	if value, known := v.memo[top.key]; known {
		return stack, value, v.tick(1 + len(top.marking))
	}
	if top.f.Fire != nil {
		if top.firings, err = v.enabled(top.marking, top.f.labels); err != nil {
			return nil, false, err
		}
	}
	// The frame is released when it ends. Its entry in the memo stays.
	top.size = len(top.marking) + len(top.firings)
	return append(stack, top), false, cmp.Or(v.hold(top.size), v.hold(len(top.marking)/4))
}

// resume takes the value of the frame's last query, and returns its next one, or else its own value.
func (v *verifier) resume(top *frame, last bool) (next query, value bool, err error) {
	switch f := top.f; {
	case f.Negate != 0 && top.asked == 0:
		top.asked++
		return query{f.Negate, top.marking}, false, nil
	case f.Negate != 0:
		value = !last
	case f.Run != nil:
		value, err = v.canRun(top.marking, f.labels, f.Run.Firings)
	case f.Halt != nil:
		value, err = v.canHalt(top.marking, f.labels, f.Halt.Firings)
	case f.Distance != nil:
		value = v.measures[f.Distance.Measure-1].of(top.marking) <= f.Distance.Firings
	default:
		return v.resumeFire(top, last)
	}
	return query{}, value, err
}

func (v *verifier) resumeFire(top *frame, last bool) (next query, value bool, err error) {
	if top.asked == 0 || !last {
		if len(top.firings) == 0 {
			return query{}, false, nil
		}
		if top.after, err = v.info(top.firings[0]).Fire(top.marking); err != nil {
			return query{}, false, err
		}
		top.firings, top.asked = top.firings[1:], 0
	}
	if top.asked == len(top.f.Fire.Then) {
		return query{}, true, nil
	}
	top.asked++
	return query{top.f.Fire.Then[top.asked-1], top.after}, false, nil
}

// shrink rewrites m by lemmas that hold in every context and to every depth. That changes the value
// of no formula, and lets more markings share an entry in the memo.
func (v *verifier) shrink(m petri.Multiset) (_ petri.Multiset, err error) {
	if v.rules == nil {
		v.indexRules()
	}
	for i, steps := 0, 0; len(v.rules) > 0 && i < len(m) && steps < maxShrinks; i++ {
		rules := v.rules[m[i].Place]
		if err := v.tick(1 + len(rules)); err != nil {
			return nil, err
		}
		if at := slices.IndexFunc(rules, func(l *lemma) bool { return m.Covers(l.sides[Left]) }); at >= 0 {
			from, to := rules[at].sides[Left], rules[at].sides[Right]
			if m, err = m.Replace(from, to, m.Repeats(from, to)); err != nil {
				return nil, err
			}
			i, steps = -1, steps+1
		}
	}
	return m, nil
}

func (v *verifier) indexRules() {
	v.rules = map[petri.Place][]*lemma{}
	for i := range v.lemmas {
		if l := &v.lemmas[i]; !l.whole && l.depth == unlimited && l.sides[Left].Compare(l.sides[Right]) > 0 {
			p := slices.MinFunc(l.sides[Left], func(a, b petri.Term) int {
				return cmp.Compare(len(v.rules[a.Place]), len(v.rules[b.Place]))
			}).Place
			v.rules[p] = append(v.rules[p], l)
		}
	}
}
