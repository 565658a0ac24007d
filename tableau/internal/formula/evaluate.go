package formula

import (
	"unsafe"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
)

// maxRewrites bounds the rewriting of one marking. It only saves work, so it may stop anywhere.
const maxRewrites = 256

// truth is a memoised value.
type truth int8

const (
	isFalse truth = iota + 1
	isTrue
)

// evaluator is the state of [Table.Holds], which is reused between calls.
type evaluator struct {
	proved  *rewrite.Set // nil for no rewriting
	onStep  func(rewrite.Step)
	arena   *scratch.Arena
	memo    *scratch.Table[truth]
	stack   []frame
	firings []petri.Transition // the untried firings of every frame, stacked likewise
	steps   []rewrite.Step

	evaluating budget.Work
}

// frame is the evaluation of a Fire node. Formulas nest too deeply for the call stack.
type frame struct {
	f              Formula
	key            scratch.Key
	marking, after petri.Multiset
	base, mark     scratch.Mark // the arena before the marking, and before the firing's result
	firings        int          // where its firings begin
	asked          int          // subformulas asked about the current firing
}

// Holds evaluates f on m.
func (t *Table) Holds(f Formula, m petri.Multiset) bool {
	before := t.meter.Work() - t.runs.counting
	defer func() { t.evaluating += t.meter.Work() - t.runs.counting - before }()
	t.arena.Rewind(0)
	t.memo.Trim()
	if t.Weak() {
		return t.holdsWeakly(f, m, 0)
	}
	t.stack, t.firings = t.stack[:0], t.firings[:0]
	// While the top frame is open, value says whether its current firing has satisfied every subformula
	// asked so far. When the frame closes, it becomes the value of the frame's own formula.
	value := t.enter(f, m)
	for len(t.stack) > 0 {
		top := &t.stack[len(t.stack)-1]
		then := t.Node(top.f).Then
		switch {
		case value && top.asked < len(then):
			top.asked++
			value = t.enter(then[top.asked-1], top.after)
		case !value && len(t.firings) > top.firings:
			u := t.firings[len(t.firings)-1]
			t.firings = t.firings[:len(t.firings)-1]
			t.arena.Rewind(top.mark)
			top.after = t.arena.Replace(top.marking, t.net.Pre(u), t.net.Post(u), 1)
			top.asked, value = 0, true
		default:
			t.remember(top.key, value)
			t.arena.Rewind(top.base)
			value = value != top.f.Negated()
			t.firings = t.firings[:top.firings]
			t.stack = t.stack[:len(t.stack)-1]
		}
	}
	return value
}

// Evaluating returns the work that [Table.Holds] has taken so far, other than for counting firings.
func (t *Table) Evaluating() budget.Work { return t.evaluating }

// enter returns the value of f, or else pushes a frame and returns false, which asks for its first firing.
func (t *Table) enter(f Formula, m petri.Multiset) bool {
	n, base, firings := t.Node(f), t.arena.Mark(), len(t.firings)
	m = t.arena.Add(m, n.Add)
	var value bool
	switch {
	case n.Kind == Witnessed:
		budget.Stop(errWitnessed)
	case n.Kind == Distance:
		value = t.measures.of(n.Measure, m) <= n.Firings
	case n.Kind == Fire && len(n.Then) == 0:
		t.firings = t.net.Enabled(t.firings, m, n.Label)
		value = len(t.firings) > firings
		t.firings = t.firings[:firings]
	default:
		m = t.rewritten(m)
		key := scratch.KeyOf(m).And(uint64(f.positive()), 0)
		t.meter.Charge(3)
		switch known := t.memo.Get(key); {
		case known != 0:
			value = known == isTrue
		case n.Kind == Fire:
			t.firings = t.net.Enabled(t.firings, m, n.Label)
			t.push(frame{f: f, key: key, marking: m, base: base, mark: t.arena.Mark(), firings: firings})
			return false
		default:
			value = t.runs.count(n.Kind, m, n.Label, n.Firings).satisfies(n)
			t.remember(key, value)
		}
	}
	t.arena.Rewind(base)
	return value != f.Negated()
}

func (t *Table) push(top frame) {
	before := cap(t.stack)
	t.stack = append(t.stack, top)
	if grown := cap(t.stack) - before; grown > 0 {
		t.meter.Hold(grown * int(unsafe.Sizeof(top)))
	}
}

func (t *Table) remember(key scratch.Key, value bool) {
	if value {
		t.memo.Put(key, isTrue)
	} else {
		t.memo.Put(key, isFalse)
	}
}

func (t *Table) rewritten(m petri.Multiset) petri.Multiset {
	if t.proved == nil {
		return m
	}
	m, t.steps = t.proved.Normalise(t.arena, m, equiv.ResourceBisimilarity, t.steps[:0], maxRewrites)
	if t.onStep != nil {
		for _, step := range t.steps {
			t.onStep(step)
		}
	}
	return m
}

// Separating returns whichever of f and its negation holds of r and not of s, or [None].
func (t *Table) Separating(f Formula, r, s petri.Multiset) Formula {
	ofR, ofS := t.Holds(f, r), t.Holds(f, s)
	if ofR == ofS {
		return None
	}
	return f.NotIf(ofS)
}

// cheapWork is as much as a verifier may spend on a formula before lemmas are worth their space.
const cheapWork budget.Work = 200_000

// Helpers reports the proved lemmas that a verifier needs to evaluate f on a pair quickly.
func (t *Table) Helpers(f Formula, r, s petri.Multiset, use func(rewrite.Step)) {
	proved := t.proved
	if proved.Len() == 0 || len(t.Node(f).Then) == 0 {
		return
	}
	defer func() { t.proved, t.onStep = proved, nil }()
	t.proved = nil
	t.memo.Clear()
	if t.meter.Try(cheapWork, func() { t.Separating(f, r, s) }) == budget.Finished {
		return
	}
	t.proved, t.onStep = proved, use
	t.memo.Clear()
	t.Separating(f, r, s)
}
