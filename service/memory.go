package service

// A call has one account of memory, whose limit is Limits.MaxMemory. Its request, its nets and its
// certificate are entered before they are built, and the search or the verifier gets what is left.

import (
	"unsafe"

	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

type account struct {
	held  proof.Bytes
	limit proof.Bytes // zero for none
}

// hold enters something that a field of the request makes the call keep, or refuses the request.
func (a *account) hold(field, what string, bytes proof.Bytes) error {
	if a.limit > 0 && bytes > a.limit-a.held {
		return overLimit(field, "%s would take about %d bytes of memory, and this server's limit of %d leaves %d",
			what, bytes, a.limit, a.limit-a.held)
	}
	a.held += bytes
	return nil
}

// within lowers a budget to what is left. As a budget or as the result, zero means no limit.
func (a *account) within(budget proof.Bytes) proof.Bytes {
	if a.limit == 0 {
		return budget
	}
	return least(budget, max(a.limit-a.held, 1))
}

// room returns the memory in which a net may be read, or zero for no limit. It is rounded down, so that
// requests which differ by a few bytes have the same room, and so the same key in the cache.
func (a *account) room() proof.Bytes {
	const steps = 32
	left, step := a.within(0), max(a.limit/steps, 1)
	return max(left-left%step, min(left, 1))
}

// preparedBytes is the most that a net takes beside its text, with its indexes and whatever is built on
// the way to them. It needs only the net as it was read, so it is known before any of those is paid for.
func preparedBytes(net *petri.Net, relabelled bool) proof.Bytes {
	const (
		perPlace      = 300 // two tables of names, and the lists of transitions
		perTransition = 150 // the lists, and a table of labels
		perRelabelled = 350 // a copy, a longer label, and another table of labels
		perTerm       = int(unsafe.Sizeof(petri.Term{})) + 8
		perNet        = 4 << 10
	)
	bytes := perNet + perPlace*len(net.Places) + perTransition*len(net.Transitions)
	bytes += perTerm * (len(net.Initial) + len(net.Final))
	bytes += cap(net.Places)*int(unsafe.Sizeof(petri.PlaceInfo{})) +
		cap(net.Transitions)*int(unsafe.Sizeof(petri.TransitionInfo{}))
	if relabelled {
		bytes += perRelabelled * len(net.Transitions)
	}
	for _, t := range net.Transitions {
		bytes += perTerm * (len(t.Pre) + len(t.Post))
	}
	return proof.Bytes(bytes)
}

// messageBytes is the memory of a net as a message, and of its binary form. Every arc spells out its
// place's id, so this can be far more than the file took.
func messageBytes(net *petri.Net) proof.Bytes {
	const perNode, perMap, perEntry = 192, 256, 64
	counts := func(m petri.Multiset) int {
		bytes := perMap * min(len(m), 1)
		for _, term := range m {
			bytes += perEntry + len(net.Places[term.Place].ID)
		}
		return bytes
	}
	bytes := len(net.Name) + counts(net.Initial) + counts(net.Final)
	for _, p := range net.Places {
		bytes += perNode + len(p.ID) + len(p.Name)
	}
	for _, t := range net.Transitions {
		bytes += perNode + len(t.ID) + len(t.Name) + len(t.Label) + counts(t.Pre) + counts(t.Post)
	}
	return proof.Bytes(bytes)
}
