package petri

import (
	"errors"
	"fmt"
	"hash/maphash"
	"math"
	"math/bits"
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
	Final       Multiset // in which a workflow has finished; empty if the net has none
}

// PlaceInfo describes a place.
type PlaceInfo struct {
	ID       string // unique among the places
	Name     string // for people; may be empty, and may repeat
	Position Point
}

// TransitionInfo describes a transition.
type TransitionInfo struct {
	ID       string // unique among the transitions
	Name     string // for people; may be empty, and may repeat
	Label    Label
	Pre      Multiset
	Post     Multiset
	Position Point
}

// Point is where a node is drawn, in the units of the tool that drew it, with Y growing downwards. It has
// no effect on any verdict. A node whose position is not known has the zero Point.
type Point struct{ X, Y float32 }

func (p Point) isFinite() bool {
	sum := float64(p.X) + float64(p.Y)
	return !math.IsNaN(sum) && !math.IsInf(sum, 0)
}

// Fire returns the marking after t fires in m, or [ErrNotCovered] if it is not enabled.
func (t TransitionInfo) Fire(m Multiset) (Multiset, error) { return m.Replace(t.Pre, t.Post, 1) }

// Validate reports the first way in which n is not well formed: an empty or repeated id, an empty
// label, a position that is not finite, or a multiset that [Net.ValidateResource] refuses.
func (n *Net) Validate() error {
	if n == nil {
		return errors.New("there is no net")
	}
	if err := checkIDs("place", len(n.Places), func(i int) string { return n.Places[i].ID }); err != nil {
		return err
	}
	transitionID := func(i int) string { return n.Transitions[i].ID }
	if err := checkIDs("transition", len(n.Transitions), transitionID); err != nil {
		return err
	}
	for _, p := range n.Places {
		if !p.Position.isFinite() {
			return fmt.Errorf("the position of place %q is not finite", p.ID)
		}
	}
	for _, t := range n.Transitions {
		if !t.Position.isFinite() {
			return fmt.Errorf("the position of transition %q is not finite", t.ID)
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
	if err := n.ValidateResource(n.Final); err != nil {
		return fmt.Errorf("the final marking: %w", err)
	}
	return nil
}

// checkIDs finds a repeat with a table of indexes, which takes a fraction of the memory of a map. Every
// call of the library and of the verifier pays for it, mostly in cache misses. So the bits of a slot that
// an index leaves over hold some of the hash, and two ids are compared only if those agree.
func checkIDs(kind string, count int, id func(int) string) error {
	indexMask := uint32(1)<<bits.Len(uint(count)) - 1
	slots, seed := make([]uint32, count+count/2+1), maphash.MakeSeed()
	for i := range count {
		name := id(i)
		if name == "" {
			return fmt.Errorf("%s number %d has no id", kind, i+1)
		}
		hash := maphash.String(seed, name)
		tag := uint32(hash) &^ indexMask
		at, _ := bits.Mul64(hash, uint64(len(slots))) // below len(slots), by the hash's high bits
		for slots[at] != 0 {
			if slots[at]&^indexMask == tag && id(int(slots[at]&indexMask)-1) == name {
				return fmt.Errorf("two %ss have the id %q", kind, name)
			}
			at++
			if at == uint64(len(slots)) {
				at = 0
			}
		}
		slots[at] = tag | uint32(i+1)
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
