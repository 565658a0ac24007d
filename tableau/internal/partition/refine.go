package partition

// Each round gives the states signatures, which say into which blocks they can move, and splits the
// blocks by them. After k rounds, two states share a block just when they agree for k moves.
//
// A round looks only at the states whose signatures the last one may have changed. The part of a block
// that was not looked at, or else its largest part, keeps its number. So a long chain takes many rounds
// but little work.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
)

// Kind is a sense of bisimilarity.
type Kind uint8

// The kinds. For the last two, every silent edge must lead to a smaller state, as it does after
// merging by [Graph.SilentComponents].
const (
	Strong    Kind = iota
	Branching      // a move may follow silent ones that stay in the block; this implies Weak, and costs less
	Weak           // a move may have any silent ones before and after it
)

// Block is a class of the partition, numbered from zero.
type Block = State

// Round counts the rounds of refinement, from one.
type Round int32

type block struct {
	size    int32
	largest int32 // of its parts, during a round
	parent  Block // what it split from
	born    Round
}

// Refiner holds a partition with its history.
type Refiner struct {
	Of     []Block // by state
	Rounds Round   // so far

	meter  *budget.Meter
	graph  *Graph
	into   *Graph // reversed
	blocks []block
	signer signer
	dirty  []State
	listed []bool // by state: it is among the dirty

	// The room that each round reuses.
	parts   []part
	numbers *scratch.Table[int32] // of the parts, from 1
	partOf  []int32               // by position among the dirty
	moved   []State
}

// NewRefiner starts with all states in one block.
func NewRefiner(meter *budget.Meter, g *Graph, kind Kind, silent netindex.Label) *Refiner {
	const bytesPerState = 64
	meter.Hold(bytesPerState * int(g.Size()))
	r := &Refiner{
		Of: make([]Block, g.Size()), meter: meter, graph: g, into: g.reversed(meter),
		blocks: []block{{size: int32(g.Size())}}, listed: make([]bool, g.Size()),
		numbers: scratch.NewTable[int32](meter), partOf: make([]int32, g.Size()), dirty: make([]State, 0, g.Size()),
	}
	r.signer = newSigner(r, kind, silent)
	for s := range g.Size() {
		r.list(s)
	}
	return r
}

// Stable reports whether further rounds would change nothing.
func (r *Refiner) Stable() bool { return len(r.dirty) == 0 }

// part is the dirty states of a block that have one signature.
type part struct {
	from, to Block
	size     int32
}

// Refine runs one round.
func (r *Refiner) Refine() {
	r.Rounds++
	r.sortDirty()
	r.signer.prepare(r.dirty)
	parts, numbers, partOf := r.parts[:0], r.numbers, r.partOf[:len(r.dirty)]
	defer numbers.Reuse()
	for i, s := range r.dirty {
		r.listed[s] = false
		key, changed := r.signer.sign(s)
		if !changed {
			partOf[i] = stays
			continue
		}
		key = key.And(uint64(r.Of[s]), 0)
		number := numbers.Get(key)
		if number == 0 {
			parts = append(parts, part{from: r.Of[s]})
			number = int32(len(parts))
			numbers.Put(key, number)
		}
		partOf[i] = number - 1
		parts[number-1].size++
	}
	r.assign(parts)
	r.parts = parts
	moved := r.moved[:0]
	for i, s := range r.dirty {
		if partOf[i] != stays && parts[partOf[i]].to != r.Of[s] {
			r.Of[s] = parts[partOf[i]].to
			moved = append(moved, s)
		}
	}
	r.moved = moved
	r.soil(moved)
}

// sortDirty has silent successors signed first. It also reads the graph in order, which saves cache misses.
func (r *Refiner) sortDirty() {
	if 16*len(r.dirty) < len(r.listed) {
		slices.Sort(r.dirty)
		return
	}
	r.dirty = r.dirty[:0]
	for s, listed := range r.listed {
		if listed {
			r.dirty = append(r.dirty, State(s))
		}
	}
}

// stays is the part of a dirty state whose signature turns out to be as it was.
const stays = -1

// assign gives each part a block.
func (r *Refiner) assign(parts []part) {
	r.meter.Charge(2 * len(parts))
	for _, p := range parts {
		b := &r.blocks[p.from]
		b.size -= p.size
		b.largest = max(b.largest, p.size)
	}
	for i := range parts {
		p := &parts[i]
		if b := &r.blocks[p.from]; b.size == 0 && b.largest == p.size {
			p.to, b.size = p.from, p.size
			continue
		}
		p.to = Block(len(r.blocks))
		r.blocks = append(r.blocks, block{size: p.size, parent: p.from, born: r.Rounds})
	}
	for _, p := range parts {
		r.blocks[p.from].largest = 0
	}
}

func (r *Refiner) list(s State) {
	if !r.listed[s] {
		r.listed[s] = true
		r.dirty = append(r.dirty, s)
	}
}

// soil lists the states that can move to one that has changed its block.
func (r *Refiner) soil(moved []State) {
	r.dirty = r.dirty[:0]
	spreadSilently := func() {
		for i := 0; i < len(r.dirty); i++ {
			r.meter.Charge(1 + len(r.into.From(r.dirty[i]))/4)
			for _, e := range r.into.From(r.dirty[i]) {
				if e.Label == r.signer.silent && (r.signer.kind == Weak || r.Of[e.To] == r.Of[r.dirty[i]]) {
					r.list(e.To)
				}
			}
		}
	}
	if r.signer.kind != Strong {
		for _, s := range moved {
			r.list(s)
		}
	}
	if r.signer.kind == Weak {
		spreadSilently()
		moved = slices.Clone(r.dirty)
	}
	for _, s := range moved {
		r.meter.Charge(1 + len(r.into.From(s))/4)
		for _, e := range r.into.From(s) {
			r.list(e.To)
		}
	}
	if r.signer.kind != Strong {
		spreadSilently()
	}
}

// At returns the block that s was in after a round.
func (r *Refiner) At(s State, round Round) Block {
	b := r.Of[s]
	for r.blocks[b].born > round {
		r.meter.Charge(1)
		b = r.blocks[b].parent
	}
	return b
}

// Parted returns the round that first put two states in different blocks, or zero if none has.
func (r *Refiner) Parted(s, t State) (round Round) {
	for a, b := r.Of[s], r.Of[t]; a != b; {
		r.meter.Charge(1)
		if r.blocks[a].born < r.blocks[b].born {
			a, b = b, a
		}
		round, a = r.blocks[a].born, r.blocks[a].parent
	}
	return round
}
