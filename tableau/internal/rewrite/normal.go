package rewrite

import (
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Normalise rewrites m by the equations that hold in the scope, until none applies or it has taken
// maxSteps steps. It applies each equation as often as it fits, so large counts cost no more than small
// ones. It appends the steps, and builds the result in the arena unless that is m itself.
func (s *Set) Normalise(
	a *scratch.Arena, m petri.Multiset, scope equiv.Scope, steps []Step, maxSteps int,
) (petri.Multiset, []Step) {
	taken := 0
	for start := 0; taken < maxSteps; taken++ {
		var e *Equation
		e, start = s.match(m, scope, start)
		if e == nil {
			break
		}
		times := petri.Count(1)
		if !e.Whole {
			times = m.Repeats(e.From, e.To)
		}
		buffer := &s.buffers[taken%2]
		*buffer = scratch.AppendReplace((*buffer)[:0], m, e.From, e.To, times)
		m = *buffer
		steps = append(steps, Step{e, times})
		s.meter.Charge(2 + len(m)/4)
	}
	if taken == 0 {
		return m, steps
	}
	return a.Copy(m), steps
}

// Reducible reports whether an equation that holds in the scope applies to m.
func (s *Set) Reducible(m petri.Multiset, scope equiv.Scope) bool {
	e, _ := s.match(m, scope, 0)
	return e != nil
}

// match finds an equation for m. It looks at the terms from start on and wraps round, so that a long
// marking is not scanned from its beginning after every step. It returns where it found the equation.
func (s *Set) match(m petri.Multiset, scope equiv.Scope, start int) (*Equation, int) {
	if s.size == 0 {
		return nil, 0
	}
	for n, i := 0, start; n < len(m); n, i = n+1, i+1 {
		if i >= len(m) {
			i = 0
		}
		if root := s.roots[m[i].Place]; root != nil {
			if e := s.descend(root, m[i:], scope.Depth); e != nil {
				return e, i
			}
		}
	}
	if scope.Whole {
		for _, e := range s.whole[scratch.KeyOf(m)] {
			if e.Depth >= scope.Depth && e.From.Equal(m) {
				return e, 0
			}
		}
	}
	return nil, 0
}

// descend finds an equation below n whose remaining terms are covered by m.
func (s *Set) descend(n *node, m petri.Multiset, depth proof.Depth) *Equation {
	for _, e := range n.equations {
		if e.Depth >= depth {
			return e
		}
	}
	s.meter.Charge(1)
	// The edges and the terms are both sorted by place, so they are merged.
	const worthBisecting = 8
	for i := 0; i < len(n.edges) && len(m) > 0; {
		switch next := &n.edges[i]; {
		case next.term.Place > m[0].Place:
			m = m[1:]
		case next.term.Place == m[0].Place && next.term.Count <= m[0].Count:
			if e := s.descend(next.to, m[1:], depth); e != nil {
				return e
			}
			i++
		case len(n.edges)-i > worthBisecting:
			i, _ = n.locate(m[0])
		default:
			i++
		}
	}
	return nil
}
