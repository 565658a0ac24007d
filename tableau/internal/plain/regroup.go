package plain

// In most files a transition's label is its name, so two that do the same job are told apart by that
// alone. To find out, give all such transitions one label. If the answer is then yes, its proof says
// which of them answer each other, and only those need to share a label.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/relate"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// regrouping is the work that a hint is worth: about a millisecond.
const regrouping budget.Work = 1 << 15

// LabelledByName reports whether a transition's label is no more than its name or its id.
func LabelledByName(t petri.TransitionInfo) bool {
	return t.Label != petri.Tau && (string(t.Label) == t.Name || string(t.Label) == t.ID)
}

// Regroup briefly looks for groups of such labels that turn a no into a strong yes. It returns them with
// the net in which each group has its first label, and a certificate for that net, or else with nil.
func Regroup(net *netindex.Index, question fast.Finding) (groups [][]petri.Label, _ *petri.Net, c *proof.Certificate) {
	defer unseen(net.Meter)()
	net.Meter.Try(regrouping, func() {
		net.Meter.Charge(4 * len(net.Transitions))
		own := ownLabels(net)
		if len(own) < 2 {
			return
		}
		search := fast.New(netindex.New(regrouped(net.Net, [][]petri.Label{own}), net.Meter), nil)
		scope := equiv.ScopeOf(question.Relation, question.Depth)
		question.Outcome = relate.Decide(search, question.Pair, scope, regrouping)
		if question.Verdict == proof.Equivalent {
			c = search.Certify(question)
		}
	})
	if c == nil {
		return nil, nil, nil
	}
	groups = answering(net, c)
	return groups, regrouped(net.Net, groups), c
}

func ownLabels(net *netindex.Index) (own []petri.Label) {
	bearers := make([]int, len(net.Labels))
	for t := range petri.Transition(len(net.Transitions)) {
		bearers[net.Label(t)]++
	}
	for t, info := range net.Transitions {
		if bearers[net.Label(petri.Transition(t))] == 1 && LabelledByName(info) {
			own = append(own, info.Label)
		}
	}
	return own
}

func regrouped(net *petri.Net, groups [][]petri.Label) *petri.Net {
	first := map[petri.Label]petri.Label{}
	for _, group := range groups {
		for _, label := range group {
			first[label] = group[0]
		}
	}
	out := *net
	out.Transitions = slices.Clone(net.Transitions)
	for t, info := range out.Transitions {
		if label, grouped := first[info.Label]; grouped {
			out.Transitions[t].Label = label
		}
	}
	return &out
}

// answering returns the groups of different labels whose transitions answer each other in a proof.
func answering(net *netindex.Index, c *proof.Certificate) [][]petri.Label {
	labelOf := map[string]netindex.Label{}
	for t, info := range net.Transitions {
		labelOf[info.ID] = net.Label(petri.Transition(t))
	}
	earlier := map[netindex.Label]netindex.Label{} // a label of the same group
	first := func(label netindex.Label) netindex.Label {
		for next, ok := earlier[label]; ok; next, ok = earlier[label] {
			label = next
		}
		return label
	}
	for _, row := range c.Answers {
		a, b := first(labelOf[row.Attack]), first(labelOf[row.Answer])
		if a != b {
			earlier[max(a, b)] = min(a, b)
		}
	}
	groups := make([][]petri.Label, len(net.Labels))
	for i, label := range net.Labels {
		at := first(netindex.Label(i))
		groups[at] = append(groups[at], label)
	}
	return slices.DeleteFunc(groups, func(group []petri.Label) bool { return len(group) < 2 })
}
