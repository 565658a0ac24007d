package netfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	resbisimv1 "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/petri"
)

// FieldError is a fault in one field of a Net message.
type FieldError struct {
	Field string // a path from the Net, such as "transitions[2].pre"
	Err   error
}

func (e *FieldError) Error() string { return e.Field + ": " + e.Err.Error() }

// Unwrap returns the fault without its field.
func (e *FieldError) Unwrap() error { return e.Err }

// FromMessage returns the net that a message describes, or a [*FieldError].
func FromMessage(message *resbisimv1.Net) (*petri.Net, error) {
	net := &petri.Net{Name: message.GetName()}
	net.Places = slices.Grow(net.Places, len(message.GetPlaces()))
	net.Transitions = slices.Grow(net.Transitions, len(message.GetTransitions()))
	c := newConverter(len(message.GetPlaces()), len(message.GetTransitions()))
	for _, p := range message.GetPlaces() {
		place, err := c.place(p)
		if err != nil {
			return nil, err
		}
		net.Places = append(net.Places, place)
	}
	for _, t := range message.GetTransitions() {
		transition, err := c.transition(t)
		if err != nil {
			return nil, err
		}
		net.Transitions = append(net.Transitions, transition)
	}
	var err error
	if net.Initial, err = c.multiset(message.GetInitial()); err != nil {
		return nil, &FieldError{"initial", err}
	}
	if net.Final, err = c.multiset(message.GetFinal()); err != nil {
		return nil, &FieldError{"final", err}
	}
	return net, nil
}

// converter checks the parts of a message in order, places first.
type converter struct {
	places, transitions map[string]int
}

func newConverter(places, transitions int) converter {
	return converter{make(map[string]int, places), make(map[string]int, transitions)}
}

func (c converter) place(p *resbisimv1.Place) (petri.PlaceInfo, error) {
	position, err := fromPoint(p.GetPosition())
	if err != nil {
		return petri.PlaceInfo{}, &FieldError{fmt.Sprintf("places[%d].position", len(c.places)), err}
	}
	return petri.PlaceInfo{ID: p.GetId(), Name: p.GetName(), Position: position}, claim(c.places, "places", p.GetId())
}

func (c converter) transition(t *resbisimv1.Transition) (info petri.TransitionInfo, err error) {
	index := len(c.transitions)
	if err := claim(c.transitions, "transitions", t.GetId()); err != nil {
		return info, err
	}
	label := cmp.Or(t.GetLabel(), t.GetName(), t.GetId())
	info = petri.TransitionInfo{ID: t.GetId(), Name: t.GetName(), Label: petri.Label(label)}
	if info.Pre, err = c.multiset(t.GetPre()); err != nil {
		return info, &FieldError{fmt.Sprintf("transitions[%d].pre", index), err}
	}
	if info.Post, err = c.multiset(t.GetPost()); err != nil {
		return info, &FieldError{fmt.Sprintf("transitions[%d].post", index), err}
	}
	if info.Position, err = fromPoint(t.GetPosition()); err != nil {
		return info, &FieldError{fmt.Sprintf("transitions[%d].position", index), err}
	}
	return info, nil
}

func fromPoint(p *resbisimv1.Point) (petri.Point, error) {
	if sum := float64(p.GetX()) + float64(p.GetY()); math.IsNaN(sum) || math.IsInf(sum, 0) {
		return petri.Point{}, errors.New("it is not finite")
	}
	return petri.Point{X: p.GetX(), Y: p.GetY()}, nil
}

func toPoint(p petri.Point) *resbisimv1.Point {
	if p == (petri.Point{}) {
		return nil
	}
	return &resbisimv1.Point{X: p.X, Y: p.Y}
}

func claim(ids map[string]int, list, id string) error {
	var err error
	if earlier, taken := ids[id]; taken {
		err = fmt.Errorf("duplicate id %.80q: %s[%d] has it too", id, list, earlier)
	} else if id == "" {
		err = errors.New("the id is empty")
	}
	if err != nil {
		return &FieldError{fmt.Sprintf("%s[%d].id", list, len(ids)), err}
	}
	ids[id] = len(ids)
	return nil
}

// multiset reports the least bad key, so that the error does not depend on the order of a map.
func (c converter) multiset(counts map[string]int64) (petri.Multiset, error) {
	var m petri.Multiset
	var bad []string
	for id, count := range counts {
		if place, ok := c.places[id]; !ok || count < 0 || petri.Count(count) > petri.MaxCount {
			bad = append(bad, id)
		} else if count > 0 {
			m = append(slices.Grow(m, len(counts)-len(m)),
				petri.Term{Place: petri.Place(place), Count: petri.Count(count)})
		}
	}
	if len(bad) == 0 {
		slices.SortFunc(m, func(a, b petri.Term) int { return cmp.Compare(a.Place, b.Place) })
		return m, nil
	}
	id := slices.Min(bad)
	if _, ok := c.places[id]; !ok {
		return nil, fmt.Errorf("no place has the id %.80q", id)
	}
	return nil, fmt.Errorf("the count %d on place %.80q is not between 0 and 10^15", counts[id], id)
}

// ToMessage returns a valid net as a message.
func ToMessage(net *petri.Net) *resbisimv1.Net {
	counts := func(m petri.Multiset) map[string]int64 {
		if len(m) == 0 {
			return nil
		}
		byID := make(map[string]int64, len(m))
		for _, term := range m {
			byID[net.Places[term.Place].ID] = int64(term.Count)
		}
		return byID
	}
	message := &resbisimv1.Net{
		Name:        net.Name,
		Places:      make([]*resbisimv1.Place, len(net.Places)),
		Transitions: make([]*resbisimv1.Transition, len(net.Transitions)),
		Initial:     counts(net.Initial),
		Final:       counts(net.Final),
	}
	for i, p := range net.Places {
		message.Places[i] = &resbisimv1.Place{Id: p.ID, Name: p.Name, Position: toPoint(p.Position)}
	}
	for i, t := range net.Transitions {
		message.Transitions[i] = &resbisimv1.Transition{
			Id: t.ID, Name: t.Name, Label: string(t.Label), Pre: counts(t.Pre), Post: counts(t.Post),
			Position: toPoint(t.Position),
		}
	}
	return message
}
