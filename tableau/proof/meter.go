package proof

import (
	"context"
	"encoding/binary"

	"github.com/resbisim/resbisim/tableau/petri"
)

const (
	ticksPerPoll = 4096 // a tick is well under a microsecond, and asking the context costs more

	// Estimates that include the slack of maps and of the garbage collector.
	entryBytes Bytes = 128
	termBytes  Bytes = 32
)

// meter keeps a hostile certificate from taking unbounded time or memory.
type meter struct {
	ctx         context.Context
	ticks       int
	held, limit Bytes
}

func (m *meter) tick(n int) error {
	if m.ticks -= n; m.ticks > 0 {
		return nil
	}
	m.ticks = ticksPerPoll
	return m.ctx.Err()
}

// hold accounts for one entry of a table, with that many terms.
func (m *meter) hold(terms int) error {
	if m.held += sizeOf(terms); m.limit > 0 && m.held > m.limit {
		return ErrMemory
	}
	return m.tick(1 + terms)
}

func (m *meter) release(terms int) { m.held -= sizeOf(terms) }

func sizeOf(terms int) Bytes { return entryBytes + termBytes*Bytes(terms) }

// keyOf encodes a formula and a marking exactly. The verifier never trusts a hash.
func keyOf(f FormulaID, m petri.Multiset) string {
	key := binary.AppendUvarint(make([]byte, 0, 128), uint64(f))
	for _, t := range m {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(t.Place)), uint64(t.Count))
	}
	return string(key)
}
