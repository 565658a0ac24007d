package formula

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
)

// Import copies a formula from the table of another net, going by labels and by the ids of places.
// It returns [None] if the formula has a part whose meaning depends on its own net. In a weak table the
// copy of a strong formula is only a guess, which must be evaluated.
func (t *Table) Import(from *Table, f Formula) Formula {
	if from == t {
		return f
	}
	t.meter.Charge(2 * (len(t.net.Labels) + len(t.net.Places)))
	labels, places := map[petri.Label]netindex.Label{}, map[string]petri.Place{}
	for i, label := range t.net.Labels {
		labels[label] = netindex.Label(i)
	}
	for p, info := range t.net.Places {
		places[info.ID] = petri.Place(p)
	}
	// A node comes after its parts, so one pass down finds all that are needed, and one pass up copies them.
	copies := make([]Formula, f.positive()+1)
	needed := make([]bool, len(copies))
	needed[f.positive()] = true
	for g := f.positive(); g > None; g-- {
		t.meter.Charge(1)
		for i := 0; needed[g] && i < len(from.Node(g).Then); i++ {
			needed[from.Node(g).Then[i].positive()] = true
		}
	}
	for g := range Formula(len(copies)) {
		if !needed[g] {
			continue
		}
		n := *from.Node(g)
		ok := n.Kind == Fire || !t.Weak() && (n.Kind == Run || n.Kind == Halt)
		const mostSpeltOut = 4096
		// A weak table has no counts, but a run of one label is also a trace.
		runOfOne := n.Kind == Run && n.Label != netindex.AllLabels
		spell := t.Weak() && runOfOne && 0 < n.Firings && n.Firings <= mostSpeltOut
		ok = ok || spell
		if ok && n.Label != netindex.AllLabels {
			n.Label, ok = labels[from.net.Labels[n.Label]]
		}
		var add []petri.Term
		for _, term := range n.Add {
			p, found := places[from.net.Places[term.Place].ID]
			add = append(add, petri.Term{Place: p, Count: term.Count})
			ok = ok && found
		}
		if !ok {
			return None
		}
		n.Add = budget.Must(petri.NewMultiset(add...))
		n.Then = nil
		for _, part := range from.Node(g).Then {
			n.Then = append(n.Then, copies[part.positive()].NotIf(part.Negated()))
		}
		t.meter.Charge(8 + len(n.Then) + len(n.Add))
		if spell {
			copies[g] = t.InContext(n.Add, t.Trace(slices.Repeat([]netindex.Label{n.Label}, int(n.Firings))))
		} else {
			copies[g] = t.intern(n)
		}
	}
	return copies[f.positive()].NotIf(f.Negated())
}

// Trace returns "these labels can be shown in turn". There must be at least one.
func (t *Table) Trace(labels []netindex.Label) Formula {
	var then []Formula
	for _, label := range slices.Backward(labels) {
		then = []Formula{t.Fire(nil, label, then)}
	}
	return then[0]
}
