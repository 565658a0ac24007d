package shrink

// To keep a place is more than not to remove it. The law sink = 0 holds of a workflow net, and after using
// it the net would never finish. So laws are sought in a net where what is kept can be seen: it has a
// transition that takes the final marking, and one that takes a token from each place to keep, each with a
// label of its own. Such laws keep what those transitions see. They hold in the user's net as well, since
// an attack with another label is never answered by one of them.

import (
	"fmt"
	"maps"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Watch is a net with transitions that make some resources visible.
type Watch struct {
	Net      *petri.Net
	watchers map[string]bool // by id
}

// NewWatch adds a transition for each resource. If there is none, it keeps the net itself.
func NewWatch(net *petri.Net, resources []petri.Multiset) Watch {
	if len(resources) == 0 {
		return Watch{Net: net}
	}
	taken := map[string]bool{}
	for _, t := range net.Transitions {
		taken[t.ID], taken[string(t.Label)] = true, true
	}
	w := Watch{Net: new(*net), watchers: map[string]bool{}}
	w.Net.Transitions = slices.Clip(net.Transitions)
	for n := 0; len(w.watchers) < len(resources); n++ {
		if id := fmt.Sprint("@watch", n); !taken[id] {
			t := petri.TransitionInfo{ID: id, Label: petri.Label(id), Pre: resources[len(w.watchers)]}
			w.Net.Transitions = append(w.Net.Transitions, t)
			w.watchers[id] = true
		}
	}
	return w
}

// Strip returns a net that was made of the watched one, without the added transitions.
func (w Watch) Strip(net *petri.Net) *petri.Net {
	stripped := *net
	stripped.Transitions = slices.DeleteFunc(slices.Clone(net.Transitions), func(t petri.TransitionInfo) bool {
		return w.watchers[t.ID]
	})
	return &stripped
}

// Restrict turns a certificate of laws of the watched net into one for the user's. It drops the shortcuts
// through the added transitions, and the answers to the attacks by either.
func (w Watch) Restrict(c *proof.Certificate) {
	shortcuts := map[string]bool{}
	added := func(id string) bool { return w.watchers[id] || shortcuts[id] }
	for i, step := range c.Steps {
		for _, shortcut := range step.Shortcuts {
			shortcuts[shortcut.ID] = slices.ContainsFunc(shortcut.Sequence, added)
		}
		c.Steps[i].Shortcuts = slices.DeleteFunc(step.Shortcuts, func(s proof.Shortcut) bool { return added(s.ID) })
	}
	c.Steps = slices.DeleteFunc(c.Steps, func(s proof.Step) bool { return len(s.Substitute)+len(s.Shortcuts) == 0 })
	c.Answers = slices.DeleteFunc(c.Answers, func(a proof.Answer) bool { return added(a.Attack) })
}

// Keeping returns the rules that keep some places and a workflow's shape, and what a [Watch] must see for
// that. A workflow is a net with a final marking. Its sources are the initially marked places that nothing
// produces, and its sinks are the final places that nothing takes from.
func Keeping(net *petri.Net, keep []petri.Place, weak bool) (rules Rules, visible []petri.Multiset) {
	rules = Rules{weak, map[petri.Place]bool{}, map[petri.Place]bool{}, map[petri.Place]bool{}}
	for _, p := range keep {
		if !rules.Keep[p] {
			rules.Keep[p] = true
			visible = append(visible, single(p))
		}
	}
	if len(net.Final) == 0 {
		return rules, visible
	}
	for _, term := range net.Initial {
		rules.Sources[term.Place] = true
	}
	for _, term := range net.Final {
		rules.Keep[term.Place], rules.Sinks[term.Place] = true, true
	}
	for _, t := range net.Transitions {
		for _, term := range t.Pre {
			delete(rules.Sinks, term.Place)
		}
		for _, term := range t.Post {
			delete(rules.Sources, term.Place)
		}
	}
	for p := range rules.Sources {
		rules.Keep[p] = true
	}
	return rules, append(visible, net.Final)
}

// Silent is [Silent] under the rules. It watches the sources, so that no replacement has one. None has a
// sink in place of a token that is then taken, since nothing can fire back from a sink.
func (r Rules) Silent(meter *budget.Meter, net *petri.Net) []SilentLaw {
	var sources []petri.Multiset
	for _, p := range slices.Sorted(maps.Keys(r.Sources)) {
		sources = append(sources, single(p))
	}
	return Silent(meter, NewWatch(net, sources).Net, slices.Collect(maps.Keys(r.Keep)))
}
