package explain

// A formula may be about a derived net, with places substituted, dropped or shared. The attack is played
// on the user's own nets all the same. Each marking has an image in the derived net that satisfies the
// same formulas, so the search's table can judge it.

import (
	"iter"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/internal/silent"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// player makes one side's moves.
type player struct {
	Speaker
	formulas *formula.Table
	index    *netindex.Index
	stepper  *silent.Stepper // nil unless the relation is weak
	labels   map[petri.Label]netindex.Label
	bearers  [][]petri.Transition // by label
	images   []petri.Multiset     // by place; nil if the formulas are about this very net

	// In a comparison:
	flag  petri.Multiset // is in every image
	named map[string]petri.Place
}

func newPlayer(w Speaker, formulas *formula.Table, c *proof.Certificate, side proof.Side) *player {
	p := &player{Speaker: w, formulas: formulas, index: formulas.Net(), labels: map[petri.Label]netindex.Label{}}
	if p.index.Net != w.net {
		p.index = netindex.New(w.net, p.index.Meter)
		p.findImages(c, side)
	}
	if c.Compares() {
		p.named = make(map[string]petri.Place, len(w.net.Places))
		for place := range petri.Place(len(w.net.Places)) {
			p.index.Meter.Charge(4)
			p.named[w.names.Place(place)] = place
		}
	}
	if formulas.Weak() {
		p.stepper = silent.NewStepper(p.index, silent.LabelIn(p.index.Labels))
	}
	p.index.Meter.Hold(8*len(w.net.Transitions) + 64*len(p.index.Labels))
	p.bearers = p.index.ByLabel()
	for i, label := range p.index.Labels {
		p.labels[label] = netindex.Label(i)
	}
	return p
}

// findImages follows each place through the certificate's steps.
func (p *player) findImages(c *proof.Certificate, side proof.Side) {
	derived, meter := p.formulas.Net(), p.index.Meter
	meter.Charge(2 * (len(derived.Places) + len(p.net.Places)))
	meter.Hold(64 * (len(derived.Places) + len(p.net.Places)))
	places := make(map[string]petri.Multiset, len(derived.Places))
	for i, info := range derived.Places {
		places[info.ID] = petri.Multiset{{Place: petri.Place(i), Count: 1}}
	}
	prefix, second := "", false
	if c.Compares() {
		second = side == proof.Right
		prefix, p.flag = ordinals[side]+".", places[ordinals[side]]
	}
	// Going backwards, the places that stand for a place already have their images. A dropped one has none.
	for _, step := range slices.Backward(c.Steps) {
		if step.Glue != nil && second {
			for _, match := range step.Glue.Matches {
				places[prefix+match.Second] = places[ordinals[proof.Left]+"."+match.First]
			}
		}
		if step.Second != second {
			continue
		}
		for _, row := range slices.Backward(step.Substitute) {
			var terms []petri.Term
			for id, count := range row.By {
				terms = append(terms, budget.Must(places[prefix+id].Scale(count))...)
			}
			meter.Charge(4 + len(terms))
			meter.Hold(scratch.TermBytes * len(terms))
			places[prefix+row.Place] = budget.Must(petri.NewMultiset(terms...))
		}
	}
	p.images = make([]petri.Multiset, len(p.net.Places))
	for i, info := range p.net.Places {
		p.images[i] = places[prefix+info.ID]
	}
}

// holds evaluates a formula on a marking of the player's own net.
func (p *player) holds(f formula.Formula, m petri.Multiset) bool {
	if p.images == nil {
		return p.formulas.Holds(f, m)
	}
	terms := slices.Clone(p.flag)
	for _, term := range m {
		terms = append(terms, budget.Must(p.images[term.Place].Scale(term.Count))...)
	}
	p.index.Meter.Charge(2 + len(terms))
	return p.formulas.Holds(f, budget.Must(petri.NewMultiset(terms...)))
}

// move is one firing, or the firings of a weak step.
type move struct {
	firings []petri.Transition
	result  petri.Multiset
}

// moves yields the moves with a label, shortest first. Unless trailing is set, a weak one ends with its label.
func (p *player) moves(m petri.Multiset, label petri.Label, trailing bool) iter.Seq[move] {
	return func(yield func(move) bool) {
		own, has := p.labels[label]
		switch {
		case !has && p.isSilent(label):
			yield(move{result: m})
		case !has:
		case p.stepper == nil:
			for _, t := range p.index.Enabled(nil, m, own) {
				p.index.Meter.Charge(4 + len(m)/2)
				if !yield(move{[]petri.Transition{t}, budget.Must(p.net.Transitions[t].Fire(m))}) {
					return
				}
			}
		default:
			for step := range p.stepper.Steps(m, own, silent.Options{Trailing: trailing, Shortest: true}) {
				firings := step.Sequence()
				p.index.Meter.Charge(len(firings) / 4)
				if !yield(move{firings, step.Result}) {
					return
				}
			}
		}
	}
}

func (p *player) isSilent(label petri.Label) bool { return p.stepper != nil && label == petri.Tau }

// chief returns the firing that stands for a move: the visible one, or else the last. An empty move has none.
func (p *player) chief(m move) (t petri.Transition) {
	for _, t = range m.firings {
		if !p.isSilent(p.net.Transitions[t].Label) {
			break
		}
	}
	return t
}
