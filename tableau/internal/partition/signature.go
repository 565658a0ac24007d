package partition

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
)

// move is a label and a block in one number, which sorts quickly.
type move uint64

func moveOf(label netindex.Label, to Block) move { return move(label)<<32 | move(to) }

// signer works out signatures, which are sorted sets of moves.
type signer struct {
	*Refiner
	kind   Kind
	silent netindex.Label
	last   []uint64 // by state: the hash of its signature when it was last signed

	// Unless the kind is Strong, a state inherits from its silent successors, so the sets are kept.
	signatures [][]move
	closures   [][]move // for Weak: the silent moves alone
	buffer     []move
}

func newSigner(r *Refiner, kind Kind, silent netindex.Label) signer {
	s := signer{Refiner: r, kind: kind, silent: silent, last: make([]uint64, len(r.Of))}
	if kind != Strong {
		r.meter.Hold(48 * len(r.Of))
		s.signatures = make([][]move, len(r.Of))
	}
	if kind == Weak {
		s.closures = make([][]move, len(r.Of))
	}
	return s
}

// prepare brings the closures up to date, since a visible edge can lead to a state that is signed later.
func (s *signer) prepare(dirty []State) {
	if s.kind != Weak {
		return
	}
	for _, state := range dirty {
		s.buffer = append(s.buffer[:0], moveOf(s.silent, s.Of[state]))
		for _, e := range s.graph.From(state) {
			if e.Label == s.silent {
				s.gather(s.closures[e.To])
			}
		}
		s.keep(&s.closures[state], s.settle())
	}
}

// sign returns the fingerprint of a state's signature, and whether that has changed.
func (s *signer) sign(state State) (key scratch.Key, changed bool) {
	s.buffer = s.buffer[:0]
	if s.kind == Weak {
		s.gather(s.closures[state])
	}
	for _, e := range s.graph.From(state) {
		switch {
		case s.kind != Strong && e.Label == s.silent && (s.kind == Weak || s.Of[e.To] == s.Of[state]):
			s.gather(s.signatures[e.To])
		case s.kind == Weak:
			start := s.gather(s.closures[e.To])
			for i, after := range s.buffer[start:] {
				s.buffer[start+i] = moveOf(e.Label, Block(after))
			}
		default:
			s.buffer = append(s.buffer, moveOf(e.Label, s.Of[e.To]))
		}
	}
	signature := s.settle()
	if s.kind != Strong {
		s.keep(&s.signatures[state], signature)
	}
	key = key.And(uint64(len(signature)), 1)
	for _, m := range signature {
		key = key.And(uint64(m), 0)
	}
	changed = key.Hi != s.last[state]
	s.last[state] = key.Hi
	return key, changed
}

// gather appends a set to the buffer, and returns where. It first drops repeats if there may be many.
func (s *signer) gather(set []move) int {
	if len(s.buffer)+len(set) > cap(s.buffer) {
		s.buffer = s.settle()
		before := cap(s.buffer)
		s.buffer = slices.Grow(s.buffer, len(s.buffer)+len(set))
		s.meter.Hold(8 * (cap(s.buffer) - before))
	}
	s.buffer = append(s.buffer, set...)
	return len(s.buffer) - len(set)
}

// settle makes a set of the buffer.
func (s *signer) settle() []move {
	s.meter.Charge(3 + len(s.buffer)/2)
	slices.Sort(s.buffer)
	return slices.Compact(s.buffer)
}

func (s *signer) keep(slot *[]move, set []move) {
	before := cap(*slot)
	*slot = append((*slot)[:0], set...)
	s.meter.Hold(8 * (cap(*slot) - before))
}
