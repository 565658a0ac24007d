package petri

import (
	"errors"
	"fmt"
)

// Label is what an observer sees of a firing.
type Label string

// Tau is the label of silent and hidden transitions. The paper has no silent steps, so it is
// matched like any other label.
const Tau Label = "tau"

// Transition is an index into [Net.Transitions].
type Transition int32

// Net is a labelled place/transition net.
type Net struct {
	Name        string
	Places      []PlaceInfo
	Transitions []TransitionInfo
	Initial     Multiset
}

// PlaceInfo describes a place.
type PlaceInfo struct {
	ID   string // unique among the places
	Name string // for people; may be empty, and may repeat
}

// TransitionInfo describes a transition.
type TransitionInfo struct {
	ID    string // unique among the transitions
	Name  string // for people; may be empty, and may repeat
	Label Label
	Pre   Multiset
	Post  Multiset
}

// Fire returns the marking after t fires in m, or [ErrNotCovered] if it is not enabled.
func (t TransitionInfo) Fire(m Multiset) (Multiset, error) { return m.Replace(t.Pre, t.Post, 1) }

// Validate reports the first way in which n is not well formed: an empty or repeated id, an empty
// label, or a multiset that [Net.ValidateResource] refuses.
func (n *Net) Validate() error {
	if n == nil {
		return errors.New("there is no net")
	}
	seen := make(map[string]struct{}, max(len(n.Places), len(n.Transitions)))
	claim := func(kind string, index int, id string) error {
		if id == "" {
			return fmt.Errorf("%s number %d has no id", kind, index+1)
		}
		if seen[id] = struct{}{}; len(seen) != index+1 {
			return fmt.Errorf("two %ss have the id %q", kind, id)
		}
		return nil
	}
	for i, p := range n.Places {
		if err := claim("place", i, p.ID); err != nil {
			return err
		}
	}
	clear(seen)
	for i, t := range n.Transitions {
		if err := claim("transition", i, t.ID); err != nil {
			return err
		}
		if t.Label == "" {
			return fmt.Errorf("transition %q has no label", t.ID)
		}
		if err := n.ValidateResource(t.Pre); err != nil {
			return fmt.Errorf("the preset of transition %q: %w", t.ID, err)
		}
		if err := n.ValidateResource(t.Post); err != nil {
			return fmt.Errorf("the postset of transition %q: %w", t.ID, err)
		}
	}
	if err := n.ValidateResource(n.Initial); err != nil {
		return fmt.Errorf("the initial marking: %w", err)
	}
	return nil
}

// ValidateResource checks that m has places of n in rising order, with counts from 1 to [MaxCount].
func (n *Net) ValidateResource(m Multiset) error {
	for i, t := range m {
		switch {
		case t.Place < 0 || int(t.Place) >= len(n.Places):
			return fmt.Errorf("the net has no place with index %d", t.Place)
		case i > 0 && m[i-1].Place >= t.Place:
			return errors.New("the places are not in rising order; build multisets with NewMultiset")
		case t.Count < 1 || t.Count > MaxCount:
			return fmt.Errorf("the count %d on place %q is not between 1 and 10^15", t.Count, n.Places[t.Place].ID)
		}
	}
	return nil
}

// Labels returns the distinct labels, in order of first use.
func (n *Net) Labels() []Label {
	var labels []Label
	seen := map[Label]bool{}
	for _, t := range n.Transitions {
		if !seen[t.Label] {
			seen[t.Label] = true
			labels = append(labels, t.Label)
		}
	}
	return labels
}

// CommunicationFree reports whether every transition consumes at most one token. The three
// relations of the paper coincide in such a net.
func (n *Net) CommunicationFree() bool {
	for _, t := range n.Transitions {
		if t.Pre.Size() > 1 {
			return false
		}
	}
	return true
}
