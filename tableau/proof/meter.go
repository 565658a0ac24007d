package proof

// A certificate is untrusted, so all work on it is metered. When the time or the memory ends, or a
// count overflows, the check unwinds with a private panic. That leaves the error results of this
// package one meaning: the certificate is wrong.

import (
	"context"
	"errors"

	"github.com/resbisim/resbisim/tableau/petri"
)

const (
	ticksPerPoll = 4096 // a tick is well under a microsecond, and asking the context costs more
	textPerTick  = 256  // bytes of an id or a label that are compared or hashed

	// Estimates that include the slack of maps, of slices and of the garbage collector.
	entryBytes Bytes = 128
	termBytes  Bytes = 32
)

// meter keeps a hostile certificate from taking unbounded time or memory.
type meter struct {
	ctx         context.Context
	ticks       int // until the next look at the context
	held, limit Bytes
}

// unfinished unwinds a check that shows neither that a certificate is valid nor that it is not.
type unfinished struct{ cause error }

// run returns nil if the check passes, an [*InvalidError] if it fails, and else why it did not finish.
func (m *meter) run(check func() error) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case unfinished:
			err = r.cause
		default:
			panic(r)
		}
	}()
	fault := check()
	switch {
	case fault == nil:
		return nil
	case errors.Is(fault, petri.ErrOverflow):
		return petri.ErrOverflow
	case m.ctx.Err() != nil && errors.Is(fault, m.ctx.Err()):
		return m.ctx.Err()
	}
	return &InvalidError{fault.Error()}
}

// must returns the result of arithmetic that can fail only by overflow.
func must(m petri.Multiset, err error) petri.Multiset {
	if err != nil {
		panic(unfinished{err})
	}
	return m
}

func (m *meter) tick(n int) {
	m.ticks -= n
	if m.ticks > 0 {
		return
	}
	m.ticks = ticksPerPoll
	if err := m.ctx.Err(); err != nil {
		panic(unfinished{err})
	}
}

// hold accounts for memory that is kept, or given back if bytes is negative.
func (m *meter) hold(bytes Bytes) {
	m.held += bytes
	if m.limit > 0 && m.held > m.limit {
		panic(unfinished{ErrMemory})
	}
	m.tick(1 + int(max(bytes, 0)/termBytes))
}

// restore gives back all that has been held since m.held had that value.
func (m *meter) restore(held Bytes) { m.held = held }

// sizeOf is the memory of an entry of a table, with that many terms.
func sizeOf(terms int) Bytes { return entryBytes + termBytes*Bytes(terms) }
