package phrase

// A comparison searches one net made of the two, which never goes on the wire. Its ids follow a rule,
// though, so a client that has both nets can tell what the user calls each node.

import (
	"cmp"

	"github.com/resbisim/resbisim/tableau/petri"
)

// TogetherLegend explains the names that [Together] gives.
const TogetherLegend = "A token on first or second says which net is running. " +
	"A place that the nets share goes by the first's name. Where both have a name, p' is the second's."

const first, second = "first", "second"

// Together returns a net that has every id of a search's events under the user's name. Of one net that is
// the net itself, and of two it has no arcs.
func Together(nets ...*petri.Net) *petri.Net {
	if len(nets) == 1 {
		return nets[0]
	}
	together := &petri.Net{Places: []petri.PlaceInfo{{ID: first}, {ID: second}}}
	places, transitions := owners{first: "", second: ""}, owners{}
	for i, net := range nets {
		role := [...]string{first, second}[i]
		for _, p := range net.Places {
			name := places.claim(role, cmp.Or(p.Name, p.ID))
			together.Places = append(together.Places, petri.PlaceInfo{ID: role + "." + p.ID, Name: name})
		}
		for _, t := range net.Transitions {
			name := transitions.claim(role, cmp.Or(t.Name, t.ID))
			together.Transitions = append(together.Transitions,
				petri.TransitionInfo{ID: role + "." + t.ID, Name: name, Label: t.Label})
		}
		finish := string(petri.Finish)
		together.Transitions = append(together.Transitions,
			petri.TransitionInfo{ID: role + "." + finish, Name: transitions.claim(role, finish)})
	}
	return together
}

// owners says which net has each name.
type owners map[string]string

// claim adds primes to a name until it is not another net's.
func (o owners) claim(role, name string) string {
	for ; ; name += "'" {
		if owner, taken := o[name]; !taken || owner == role {
			o[name] = role
			return name
		}
	}
}
