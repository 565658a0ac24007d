package fast

// A wrong answer costs a lemma and its retraction. Places get colours that describe what their tokens
// can do for a few firings, and an answer whose tokens have the attacker's colours is tried first.

import (
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
)

// colourRounds is how far colours look. Further, and one edit would recolour most of a net.
const colourRounds = 4

type colour uint64

// lookAlike reports whether two multisets have the same colours.
func (s *Search) lookAlike(a, b petri.Multiset) bool {
	if !s.uses(Colours) {
		return false
	}
	if s.colours == nil {
		s.colours = s.paint()
	}
	return blend(s.colours, a) == blend(s.colours, b)
}

// blend wraps around on purpose: it is a hash.
func blend(colours []colour, m petri.Multiset) (sum colour) {
	for _, term := range m {
		sum += colours[term.Place] * colour(term.Count)
	}
	return sum
}

// paint colours each place by the least and the greatest hash of its consumers, so that consumers
// which look alike count once.
func (s *Search) paint() []colour {
	colours, extremes := make([]colour, len(s.net.Places)), make([][2]uint64, len(s.net.Places))
	for range colourRounds {
		for i := range s.net.Transitions {
			t := petri.Transition(i)
			s.meter.Charge(1)
			pre, post := blend(colours, s.net.Pre(t)), blend(colours, s.net.Post(t))
			hash := scratch.Key{Hi: uint64(s.net.Label(t))}.And(uint64(pre), uint64(post)).Hi
			for _, in := range s.net.Pre(t) {
				e := &extremes[in.Place]
				e[0], e[1] = max(e[0], hash), max(e[1], ^hash) // the greatest complement is that of the least hash
			}
		}
		for p, e := range extremes {
			if e != [2]uint64{} {
				colours[p] = colour(scratch.Key{}.And(e[0], e[1]).Hi)
				extremes[p] = [2]uint64{}
			}
		}
	}
	s.meter.Hold(8 * len(colours))
	return colours
}
