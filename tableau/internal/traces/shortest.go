package traces

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/proof"
)

// node is where both sides can be after a trace.
type node struct {
	sets   [2]set
	before *node
	label  netindex.Label
	length int
}

// Shortest searches breadth first within that much work.
func (s *Search) Shortest(work budget.Work) (trace Trace, found bool) {
	s.briefly(work, func() {
		queue := []*node{{sets: [2]set{s.start(proof.Left), s.start(proof.Right)}}}
		seen := map[[2]scratch.Key]bool{}
		offered := [2][]bool{make([]bool, len(s.net.Labels)), make([]bool, len(s.net.Labels))}
		for ; len(queue) > 0; queue = queue[1:] {
			at := queue[0]
			s.Agree = max(s.Agree, at.length)
			leftSilent := s.offers(at.sets[proof.Left], offered[proof.Left])
			rightSilent := s.offers(at.sets[proof.Right], offered[proof.Right])
			for label := range netindex.Label(len(s.net.Labels)) {
				possible := leftSilent || rightSilent || offered[proof.Left][label] || offered[proof.Right][label]
				if label == s.stepper.Silent || !possible {
					continue
				}
				left, right := s.after(at.sets[proof.Left], label), s.after(at.sets[proof.Right], label)
				next := &node{[2]set{left, right}, at, label, at.length + 1}
				if (len(left.markings) == 0) != (len(right.markings) == 0) {
					trace, found = next.trace(), true
					return
				}
				if key := [2]scratch.Key{left.key, right.key}; len(left.markings) > 0 && !seen[key] {
					s.meter.Hold(192)
					seen[key] = true
					queue = append(queue, next)
				}
			}
			at.sets = [2]set{}
		}
		s.AllSame = true
	})
	return trace, found
}

func (n *node) trace() (t Trace) {
	if len(n.sets[proof.Left].markings) == 0 {
		t.Side = proof.Right
	}
	for ; n.before != nil; n = n.before {
		t.Labels = append(t.Labels, n.label)
	}
	slices.Reverse(t.Labels)
	return t
}
