package tableau_test

// An explanation is no part of a certificate, so nothing verifies it. These tests replay it on the user's
// own nets, and hold what it says to brute force.

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// boundedNet never gains tokens, so brute force can go through all that a marking reaches.
func boundedNet(r *rand.Rand) *petri.Net {
	const places = 6
	tokens := func(n int) (m petri.Multiset) {
		for range n {
			m, _ = m.Add(petri.Multiset{{Place: petri.Place(r.IntN(places)), Count: 1}})
		}
		return m
	}
	net := &petri.Net{Initial: tokens(1 + r.IntN(3))}
	for p := range places {
		net.Places = append(net.Places, petri.PlaceInfo{ID: fmt.Sprint("p", p)})
	}
	for t := range 6 + r.IntN(8) {
		size, label := 1+r.IntN(5)/4, []petri.Label{"a", "a", "b", petri.Tau}[r.IntN(4)]
		net.Transitions = append(net.Transitions, petri.TransitionInfo{
			ID: fmt.Sprint("t", t), Label: label, Pre: tokens(size), Post: tokens(size - r.IntN(6)/5),
		})
	}
	return net
}

// edited changes the label of one transition, and reverses their order.
func edited(r *rand.Rand, net *petri.Net) *petri.Net {
	out := *net
	out.Transitions = slices.Clone(net.Transitions)
	out.Transitions[r.IntN(len(out.Transitions))].Label = []petri.Label{"a", "b", "c", petri.Tau}[r.IntN(4)]
	slices.Reverse(out.Transitions)
	return &out
}

// auditor checks one explanation.
type auditor struct {
	*testing.T
	tableau.Explanation
	nets [2]*petri.Net
	weak bool
	seen tally
}

// after returns where some markings can be after a label: once for each firing, or for each weak result.
func (r auditor) after(side proof.Side, from []oracle.Marking, label petri.Label) (to []oracle.Marking) {
	fire := func(m oracle.Marking, label petri.Label) (results []oracle.Marking) {
		for _, f := range oracle.Firings(r.nets[side], m) {
			if f.Label == label {
				results = append(results, f.To)
			}
		}
		return results
	}
	closure := func(todo []oracle.Marking) (all []oracle.Marking) {
		if !r.weak {
			return todo
		}
		for todo = slices.Clone(todo); len(todo) > 0; todo = todo[1:] {
			if !slices.Contains(all, todo[0]) {
				all, todo = append(all, todo[0]), append(todo, fire(todo[0], petri.Tau)...)
			}
		}
		return all
	}
	if r.weak && label == petri.Tau {
		return closure(from)
	}
	for _, m := range closure(from) {
		to = append(to, fire(m, label)...)
	}
	return closure(to)
}

func (r auditor) can(side proof.Side, m oracle.Marking, labels ...petri.Label) bool {
	set := []oracle.Marking{m}
	for _, label := range labels {
		set = r.after(side, set, label)
	}
	return len(set) > 0
}

// start returns a side's marking with the context added.
func start(at tableau.Position, side proof.Side) petri.Multiset {
	m, _ := [...]petri.Multiset{at.Left, at.Right}[side].Add(at.Context)
	return m
}

func (r auditor) canAt(at tableau.Position, side proof.Side, labels ...petri.Label) bool {
	return r.can(side, oracle.Dense(start(at, side)), labels...)
}

func (r auditor) answers(at tableau.Position) []oracle.Marking {
	return r.after(at.Side.Other(), []oracle.Marking{oracle.Dense(start(at, at.Side.Other()))}, at.Label)
}

// replay fires a move, and returns every marking on the way.
func (r auditor) replay(side proof.Side, at tableau.Position, firings []petri.Transition) []petri.Multiset {
	markings, visible := []petri.Multiset{start(at, side)}, []petri.Label(nil)
	for i, t := range firings {
		info := r.nets[side].Transitions[t]
		next, err := info.Fire(markings[i])
		if err != nil {
			r.Fatalf("%s cannot fire", info.ID)
		}
		markings = append(markings, next)
		if !r.weak || info.Label != petri.Tau {
			visible = append(visible, info.Label)
		}
	}
	silent := r.weak && at.Label == petri.Tau
	if silent && visible != nil || !silent && !slices.Equal(visible, []petri.Label{at.Label}) {
		r.Errorf("a move with the label %s shows %v", at.Label, visible)
	}
	return markings
}

func (r auditor) checkPositions() {
	replies := map[tableau.PositionID]int{}
	for _, next := range r.Attack[1:] {
		replies[next.Parent]++
		at := r.Attack[next.Parent-1]
		attack, answer := at.Sequence, next.AnswerSequence
		if !r.weak {
			attack, answer = []petri.Transition{*at.Transition}, []petri.Transition{next.Answer}
		}
		for side, firings := range map[proof.Side][]petri.Transition{at.Side: attack, at.Side.Other(): answer} {
			if !r.replay(side, at, firings)[len(firings)].Equal([...]petri.Multiset{next.Left, next.Right}[side]) {
				r.Errorf("position %v does not follow from %v", next, at)
			}
		}
	}
	for i, at := range r.Attack {
		if at.Transition == nil {
			r.checkCount(at)
			continue
		}
		if got := len(r.answers(at)); got < at.Answers || (got > at.Answers) != at.MoreAnswers {
			r.Errorf("%v has %d answers", at, got)
		}
		if !r.canAt(at, at.Side, at.Label) || r.weak && !slices.Contains(at.Sequence, *at.Transition) {
			r.Errorf("%v has no such move", at)
		}
		if at.Answers > 0 && replies[tableau.PositionID(i+1)] == 0 {
			r.Errorf("%v stops short of a difference", at)
		}
	}
}

var (
	countPattern  = regexp.MustCompile(`do (\w+) (\d+) times in a row, and the \w+ at most`)
	commitPattern = regexp.MustCompile(`commits by (?:the silent step|firing) (\w+), which rules out ([a-c, ]+)\.`)
)

func (r auditor) checkCount(at tableau.Position) {
	if m := countPattern.FindStringSubmatch(at.Text); m != nil {
		times, _ := strconv.Atoi(m[2])
		run := slices.Repeat([]petri.Label{petri.Label(m[1])}, times)
		if !r.canAt(at, at.Side, run...) || r.canAt(at, at.Side.Other(), run...) {
			r.Errorf("it is false that %s", at.Text)
		}
	}
}

// checkCommit looks for a firing in the attack before which a trace is possible, and after which it is not.
func (r auditor) checkCommit(id, ruledOut string) {
	var trace []petri.Label
	for label := range strings.SplitSeq(ruledOut, ", ") {
		trace = append(trace, petri.Label(label))
	}
	for _, at := range r.Attack {
		markings := r.replay(at.Side, at, at.Sequence)
		for i, t := range at.Sequence {
			info, rest := r.nets[at.Side].Transitions[t], trace
			if info.Label != petri.Tau {
				rest = trace[1:]
			}
			if info.ID == id && r.can(at.Side, oracle.Dense(markings[i]), trace...) &&
				!r.can(at.Side, oracle.Dense(markings[i+1]), rest...) {
				return
			}
		}
	}
	r.Errorf("%s does not rule out %s", id, ruledOut)
}

// checkRegardless holds the end of the first line of play to every answer in the round before.
func (r auditor) checkRegardless() {
	end := slices.IndexFunc(r.Attack, func(at tableau.Position) bool { return at.Answers == 0 })
	last, before := r.Attack[end], r.Attack[end-1]
	for _, m := range r.answers(before) {
		for _, term := range last.Context {
			m[term.Place] += int32(term.Count)
		}
		if last.Transition != nil && r.can(before.Side.Other(), m, last.Label) != (last.Side != before.Side) {
			r.Errorf("the answer that leaves %v ends otherwise", m)
		}
	}
	// If one side plays on and no round admits other answers, the words claim a trace that the other lacks.
	first := r.Attack[0]
	var trace []petri.Label
	for i, at := range r.Attack[:end+1] {
		if at.Side != first.Side || at.Transition == nil || i > 0 && len(at.Context) > 0 {
			return
		}
		trace = append(trace, at.Label)
	}
	if !strings.Contains(strings.Join(r.Lines, " "), "all fail") && r.canAt(first, first.Side.Other(), trace...) {
		r.Errorf("both sides have the trace %v", trace)
	}
}

func (r auditor) judge(left, right petri.Multiset) {
	text := strings.Join(r.Lines, "\n")
	if len(r.Attack) == 0 || !r.Attack[0].Left.Equal(left) || !r.Attack[0].Right.Equal(right) {
		r.Fatalf("the attack does not begin at the question:\n%s", text)
	}
	r.checkPositions()
	for _, m := range commitPattern.FindAllStringSubmatch(text, -1) {
		r.seen["commit"]++
		r.checkCommit(m[1], m[2])
	}
	branches := strings.Contains(text, "\n1. ")
	if branches {
		r.seen["branches"]++
	}
	if !branches && strings.Contains(text, "however it has answered") {
		r.seen["regardless"]++
		r.checkRegardless()
	}
	forced := func(at tableau.Position) bool { return at.Answers == 1 }
	if strings.Contains(text, "must answer") && !slices.ContainsFunc(r.Attack, forced) {
		r.Error("no answer is forced")
	}
	if strings.Contains(text, "first.p") || strings.Contains(text, "second.p") || r.Failed() {
		r.Fatalf("%v\n%v\n%s", r.nets[0], r.nets[1], text)
	}
}

func TestAnAttackReplaysAndSaysOnlyWhatIsTrue(t *testing.T) {
	t.Parallel()
	seen, seeds := tally{}, 600**seedFactor
	if testing.Short() {
		seeds /= 4
	}
	for seed := range seeds {
		r := families.Rand(uint64(seed))
		net, weak := boundedNet(r), seed%2 == 0
		nets := [2]*petri.Net{net, edited(r, net)}
		compared, err := tableau.Compare(t.Context(), net, nets[1], tableau.CompareQuestion{Weak: weak},
			tableau.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if compared.Verdict == proof.NotEquivalent {
			seen["compared"]++
			auditor{t, compared.Explanation, nets, weak, seen}.judge(net.Initial, net.Initial)
		}
		q := tableau.Question{Left: net.Initial, Right: boundedNet(r).Initial, Weak: weak}
		q.Relation = proof.Relation(seed % 3)
		checked, err := tableau.Check(t.Context(), net, q, nodes(2000))
		if err != nil {
			t.Fatal(err)
		}
		if checked.Verdict == proof.NotEquivalent {
			seen["checked"]++
			verify(t, net, checked.Certificate)
			auditor{t, checked.Explanation, [2]*petri.Net{net, net}, weak, seen}.judge(q.Left, q.Right)
		}
	}
	seen.atLeast(t, 100, "compared", "checked")
	seen.atLeast(t, 8, "commit", "regardless")
}
