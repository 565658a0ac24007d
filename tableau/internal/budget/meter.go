// Package budget stops a search when its context, nodes or memory run out.
//
// Every inner loop charges a [Meter]. A charge that cannot be paid unwinds the search with a private
// panic, which [Meter.Run] and [Meter.Try] recover. That keeps error checks out of the loops, at a
// price: code must not charge in the middle of a change that a later attempt will rely on.
package budget

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Work counts basic steps of some tens of nanoseconds. Searches decide by work and never by the
// clock, so they are deterministic.
type Work int64

// Endless is a limit that is never reached.
const Endless Work = math.MaxInt64 / 4

const (
	pollEvery     Work = 4096 // about 0.1 ms, so cancellation is prompt and asking is cheap
	progressEvery      = 100 * time.Millisecond

	// The collector lets the heap grow to twice what is live, so each byte held costs two.
	heapPerByte = 2
)

// ErrNodes reports a spent node budget.
var ErrNodes = errors.New("the node budget is spent")

type (
	stop  struct{ cause error } // ends the whole search
	spent struct{}              // ends the innermost attempt
)

// Meter counts a search's work, and enforces its limits.
type Meter struct {
	Stats event.Statistics // the search keeps the counts; the meter keeps Memory and Elapsed

	ctx             context.Context
	observer        event.Observer
	maxNodes        int64
	held, maxMemory proof.Bytes
	work            Work
	next            Work // the work at which to poll
	limit           Work // the work at which the innermost attempt ends
	start           time.Time
	reported        time.Duration // when progress was last sent
}

// New starts a meter. A zero limit is no limit. The observer, if not nil, receives progress.
func New(ctx context.Context, nodes int64, memory proof.Bytes, observer event.Observer) *Meter {
	return &Meter{
		ctx: ctx, observer: observer, start: time.Now(),
		maxNodes: nodes, maxMemory: memory, limit: math.MaxInt64,
	}
}

// Resume lets the meter go on under another context, after the first has stopped it.
func (m *Meter) Resume(ctx context.Context) { m.ctx = ctx }

// Reserve withholds a tenth of the nodes and of the memory, until its result is called.
func (m *Meter) Reserve() (release func()) {
	nodes, memory := m.maxNodes/10, m.maxMemory/10
	m.maxNodes -= nodes
	m.maxMemory -= memory
	return func() {
		m.maxNodes += nodes
		m.maxMemory += memory
	}
}

// TieMemory gives a meter with a limit on nodes alone that much memory, and more for each node. It reports
// whether it has.
func (m *Meter) TieMemory(least proof.Bytes) bool {
	const perNode, mostNodes = 4 << 10, 1 << 40 // the second keeps the product from overflowing
	if m.maxNodes == 0 || m.maxMemory != 0 {
		return false
	}
	m.maxMemory = least + perNode*proof.Bytes(min(m.maxNodes, mostNodes))
	return true
}

// Work returns the work done so far.
func (m *Meter) Work() Work { return m.work }

// Charge pays for some basic steps.
func (m *Meter) Charge(steps int) {
	m.work += Work(steps)
	if m.work >= m.next {
		m.poll()
	}
}

func (m *Meter) poll() {
	if err := m.ctx.Err(); err != nil {
		Stop(err)
	}
	if m.observer != nil && time.Since(m.start) >= m.reported+progressEvery {
		stats := m.Statistics()
		m.reported = stats.Elapsed
		m.observer.Observe(event.Progress{Statistics: stats})
	}
	if m.work >= m.limit {
		panic(spent{})
	}
	m.next = min(m.work+pollEvery, m.limit)
}

// Node pays for a new node, and returns its id.
func (m *Meter) Node() event.NodeID {
	if m.Stats.Nodes == m.maxNodes && m.maxNodes > 0 {
		Stop(ErrNodes)
	}
	m.Stats.Nodes++
	return event.NodeID(m.Stats.Nodes)
}

// Hold accounts for memory that the search keeps, or gives back if bytes is negative.
func (m *Meter) Hold(bytes int) {
	m.held += heapPerByte * proof.Bytes(bytes)
	if bytes > 0 && m.maxMemory > 0 && m.held > m.maxMemory {
		Stop(proof.ErrMemory)
	}
	m.Stats.Memory = max(m.Stats.Memory, m.held)
}

// Held returns the memory that is accounted for now.
func (m *Meter) Held() proof.Bytes { return m.held }

// Release gives back all that was held since [Meter.Held] returned that value.
func (m *Meter) Release(held proof.Bytes) { m.held = held }

// Affords reports whether the budget has room for four times this much, which is the test for
// growing a cache that could be emptied instead.
func (m *Meter) Affords(bytes int) bool {
	return m.maxMemory == 0 || m.held+4*heapPerByte*proof.Bytes(bytes) <= m.maxMemory
}

// Spare returns the memory that is left, or zero if there is no limit.
func (m *Meter) Spare() proof.Bytes {
	if m.maxMemory == 0 {
		return 0
	}
	return max(m.maxMemory-m.held, 1)
}

// Statistics returns the counts so far.
func (m *Meter) Statistics() event.Statistics {
	stats := m.Stats
	stats.Elapsed = time.Since(m.start)
	return stats
}

// Stop unwinds to [Meter.Run], which returns the cause.
func Stop(cause error) { panic(stop{cause}) }

// Must returns m, or stops with err.
func Must(m petri.Multiset, err error) petri.Multiset {
	if err != nil {
		Stop(err)
	}
	return m
}

// Run calls search, and returns the cause if it was stopped.
func (m *Meter) Run(search func()) (cause error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case stop:
			cause = r.cause
		default:
			panic(r)
		}
	}()
	m.poll()
	search()
	return nil
}

// Ending says how an attempt ended.
type Ending uint8

// The endings.
const (
	Finished   Ending = iota
	Spent             // it reached its limit
	Overflowed        // a count outgrew 63 bits, which another attempt may avoid
)

// Try calls attempt, and abandons it after the given work. Attempts nest: an inner one
// spends the work of those around it, and ends with the first of them that runs out.
func (m *Meter) Try(work Work, attempt func()) (ending Ending) {
	outer := m.limit
	m.limit = min(outer, m.work+min(work, Endless))
	m.next = min(m.next, m.limit)
	defer func() {
		m.limit = outer
		r := recover()
		stopped, _ := r.(stop)
		switch {
		case errors.Is(stopped.cause, petri.ErrOverflow):
			ending = Overflowed
		case r == (spent{}) && m.work < outer: // otherwise an outer attempt is spent too
			ending = Spent
		case r != nil:
			panic(r)
		}
	}()
	attempt()
	return Finished
}
