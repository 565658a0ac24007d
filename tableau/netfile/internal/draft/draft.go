// Package draft collects a net while a reader goes through a file, and holds what all the formats
// share: limits, the adding up of arcs, the default label, and the wording of errors.
//
// A Draft keeps the first error and ignores later ones. So a reader need not check each step: it
// stops when [Draft.OK] says so, and [Draft.Finish] returns the outcome.
package draft

import (
	"cmp"
	"context"
	"errors"

	"github.com/resbisim/resbisim/tableau/petri"
)

// ErrLimit is wrapped by every refusal for size, count or nesting.
var ErrLimit = errors.New("over the limit")

// Options says how to read. Its limits on nodes must be positive.
type Options struct {
	Net            string
	IgnoreTime     bool
	HideUnnamed    bool
	MaxPlaces      int
	MaxTransitions int
	MaxMemory      int // zero for no limit
}

// Draft is a net being read from Text. Positions are byte offsets into Text.
type Draft struct {
	Options
	Text        string
	Name        string
	Places      []petri.PlaceInfo
	Transitions []petri.TransitionInfo // an empty label becomes the name, else the id
	Initial     petri.Multiset         // for a reader that builds the net whole, without AddTokens and AddArc

	ctx      context.Context
	steps    uint
	held     int           // bytes of memory
	terms    int           // the most that the arcs can make
	tokens   []petri.Count // by place
	final    petri.Multiset
	arcs     [][]Arc
	err      error
	refusals []refusal
	warnings []string
	warned   map[string]bool // by format string
}

// New starts an empty net.
func New(ctx context.Context, text string, options Options) *Draft {
	d := &Draft{Options: options, Text: text, ctx: ctx, err: ctx.Err(), warned: map[string]bool{}}
	d.Hold(textCopies * len(text))
	return d
}

// stepsPerPoll keeps the context's lock off the hot path. A step is at most a token or an element.
const stepsPerPoll = 256

// OK reports whether reading should go on: nothing has failed, and the context has not ended.
func (d *Draft) OK() bool {
	d.steps++
	if d.steps%stepsPerPoll == 0 && d.err == nil {
		d.err = d.ctx.Err()
	}
	return d.err == nil
}

// ReserveNodes makes room in an empty draft, within the limits, and returns for how many nodes.
func (d *Draft) ReserveNodes(places, transitions int) (_, _ int) {
	d.Places = Reserve[petri.PlaceInfo](d, min(places, d.MaxPlaces))
	d.tokens = Reserve[petri.Count](d, cap(d.Places))
	d.Transitions = Reserve[petri.TransitionInfo](d, min(transitions, d.MaxTransitions))
	return cap(d.Places), cap(d.Transitions)
}

// AddPlace appends a place. The caller sees to it that ids are unique.
func (d *Draft) AddPlace(at int, place petri.PlaceInfo) petri.Place {
	if len(d.Places) >= d.MaxPlaces {
		d.Fail(at, "the net is %w of %d places", ErrLimit, d.MaxPlaces)
	}
	d.Hold(EntryBytes + termBytes)
	d.Places = Append(d, d.Places, place)
	d.tokens = Append(d, d.tokens, 0)
	return petri.Place(len(d.Places) - 1)
}

// AddTransition appends a transition without arcs. The caller sees to it that ids are unique.
func (d *Draft) AddTransition(at int, transition petri.TransitionInfo) petri.Transition {
	if len(d.Transitions) >= d.MaxTransitions {
		d.Fail(at, "the net is %w of %d transitions", ErrLimit, d.MaxTransitions)
	}
	d.Hold(EntryBytes)
	d.Transitions = Append(d, d.Transitions, transition)
	return petri.Transition(len(d.Transitions) - 1)
}

// AddTokens adds to the initial marking.
func (d *Draft) AddTokens(at int, p petri.Place, count petri.Count) {
	if d.err != nil {
		return
	}
	d.tokens[p] += count
	if d.tokens[p] > petri.MaxCount {
		d.Fail(at, "the tokens on place %s add up to more than 10^15", Quote(d.Places[p].ID))
	}
}

// Finish returns the net and the warnings, or the reason why there is no net.
func (d *Draft) Finish() (*petri.Net, []string, error) {
	if len(d.refusals) == 0 && d.err == nil && len(d.arcs) > 0 {
		d.joinArcs()
	}
	// A feature that is not supported explains the syntax errors that follow from it.
	if err := cmp.Or(d.ctx.Err(), d.refusal(), d.err); err != nil {
		return nil, nil, err
	}
	net := &petri.Net{Name: d.Name, Places: d.Places, Transitions: d.Transitions, Initial: d.Initial, Final: d.final}
	if len(net.Places) == 0 {
		net.Places = nil
	}
	if len(net.Transitions) == 0 {
		net.Transitions = nil
	}
	for i := range net.Transitions {
		t := &net.Transitions[i]
		t.Label = cmp.Or(t.Label, petri.Label(t.Name), petri.Label(t.ID))
	}
	d.warnOfLookAlikes()
	for p, count := range d.tokens {
		if count > 0 {
			net.Initial = append(net.Initial, petri.Term{Place: petri.Place(p), Count: count})
		}
	}
	return net, d.warnings, nil
}

// HasOwnName reports whether the name of a transition with the label tau is more than that label.
func HasOwnName(name string) bool { return name != "" && name != string(petri.Tau) }
