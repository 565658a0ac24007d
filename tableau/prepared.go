package tableau

import (
	"context"
	"errors"
	"slices"
	"sync"
	"unsafe"

	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Prepared is a net that is validated, relabelled and indexed once for many questions. It is safe for
// concurrent use, and keeps nothing from one question for the next: each has the same answer,
// statistics and use of its budget as on a net that is prepared afresh.
//
// Its methods refuse [Options.Relabel], since the labels are settled.
type Prepared struct {
	net           *petri.Net // relabelled
	rules, unused []petri.RelabelRule
	tables        *netindex.Tables
	verifier      *proof.Prepared
	names         func() *petri.Names
}

// Prepare validates a net and relabels it. The result shares memory with the net, which must not
// change afterwards. The error is an [*InputError], or the context's if that ends during relabelling.
func Prepare(ctx context.Context, net *petri.Net, rules []petri.RelabelRule) (*Prepared, error) {
	verifier, err := proof.Prepare(net)
	if err != nil {
		return nil, &InputError{"net", err}
	}
	relabelled, unused, err := net.Relabel(ctx, rules)
	switch {
	case err != nil && errors.Is(err, ctx.Err()):
		return nil, err
	case err != nil:
		return nil, &InputError{"relabel", err}
	}
	if relabelled != net {
		verifier, err = proof.Prepare(relabelled)
		if err != nil {
			return nil, &InputError{"relabel", err}
		}
	}
	return &Prepared{
		verifier: verifier,
		net:      relabelled,
		rules:    slices.Clone(rules),
		unused:   unused,
		tables:   netindex.NewTables(relabelled),
		names:    sync.OnceValue(func() *petri.Names { return petri.NewNames(relabelled) }),
	}, nil
}

// Net returns the relabelled net, which the caller must not change.
func (p *Prepared) Net() *petri.Net { return p.net }

// UnusedRules returns the relabel rules that applied to no label, which are usually mistakes.
func (p *Prepared) UnusedRules() []petri.RelabelRule { return slices.Clone(p.unused) }

// Bytes estimates the most memory that p keeps alive, the relabelled net included. It takes time
// linear in the net.
func (p *Prepared) Bytes() proof.Bytes {
	const (
		termBytes       = int(unsafe.Sizeof(petri.Term{}))
		transitionBytes = int(unsafe.Sizeof(petri.TransitionInfo{}))
		placeBytes      = int(unsafe.Sizeof(petri.PlaceInfo{})) + 96 // with its entries among the names
	)
	bytes := p.tables.Bytes() + termBytes*len(p.net.Initial)
	for _, place := range p.net.Places {
		bytes += placeBytes + len(place.ID) + len(place.Name)
	}
	for _, t := range p.net.Transitions {
		bytes += transitionBytes + len(t.ID) + len(t.Name) + len(t.Label) + termBytes*(len(t.Pre)+len(t.Post))
	}
	for _, rule := range p.rules {
		bytes += len(rule.Pattern) + len(rule.Label)
	}
	return proof.Bytes(bytes) + p.verifier.Bytes()
}
