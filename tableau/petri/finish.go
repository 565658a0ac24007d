package petri

import (
	"errors"
	"fmt"
	"slices"
)

// Finish is the label, and the id, of the transition that [Net.WithFinish] adds.
const Finish Label = "@final"

// WithFinish returns n with one more transition, which takes the tokens of the final marking. An observer
// can then tell finishing from getting stuck. It is enabled whenever those tokens are there, even if
// others are left over.
func (n *Net) WithFinish() (*Net, error) {
	if len(n.Final) == 0 {
		return nil, errors.New("the net has no final marking")
	}
	clashes := func(t TransitionInfo) bool { return t.ID == string(Finish) || t.Label == Finish }
	if slices.ContainsFunc(n.Transitions, clashes) {
		return nil, fmt.Errorf("the net already has a transition or a label %s", Finish)
	}
	out := *n
	finish := TransitionInfo{ID: string(Finish), Label: Finish, Pre: n.Final}
	out.Transitions = append(slices.Clip(n.Transitions), finish)
	return &out, nil
}
