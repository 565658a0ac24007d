// Package flow holds back work that the server or its reader has no room for.
package flow

import (
	"cmp"
	"container/list"
	"context"
	"errors"
	"sync"
	"time"
)

// ErrFull reports that every slot is taken, and that the client has its share of the queue.
var ErrFull = errors.New("the server is full")

// Client names a caller from the general to the particular: its credentials, its host, its connection.
// At each level the gate is fair among those that agree on the levels before, so more connections do
// not win a host more turns, and two programs on one host still take turns.
type Client [3]string

// Gate hands out a fixed number of slots. A free slot goes to the client that has the fewest, and among
// those to the one that has gone longest without. A client's own calls are served in order of arrival.
// When the queue is full, the client with the most in it loses its latest call.
type Gate struct {
	slots, maxQueue int

	mu    sync.Mutex
	all   share
	turns uint64
}

// share counts the calls of the clients whose names start alike. It exists while they have any.
type share struct {
	parent           *share
	name             string
	children         map[string]*share
	running, waiting int
	turn             uint64    // when it arrived, or last took or left a slot
	queue            list.List // of *waiter, if it has no children
}

type waiter struct {
	owner   *share
	place   *list.Element // nil once it has left the queue
	outcome chan error
}

// NewGate returns a gate at which at most maxQueue callers wait.
func NewGate(slots, maxQueue int) *Gate { return &Gate{slots: slots, maxQueue: maxQueue} }

// Enter waits for a slot, which leave gives back. It fails with [ErrFull], or with the cause of the
// context's end. Either way it says how long it waited, which is zero if a slot was free.
func (g *Gate) Enter(ctx context.Context, client Client) (leave func(), waited time.Duration, err error) {
	arrived := time.Now()
	owner, w := g.arrive(client)
	leave = func() { g.leave(owner) }
	if w == nil {
		return leave, 0, nil
	}
	select {
	case err = <-w.outcome:
	case <-ctx.Done():
		g.withdraw(w, context.Cause(ctx))
		err = <-w.outcome
	}
	if err == nil && ctx.Err() != nil { // the slot came too late
		leave()
		err = context.Cause(ctx)
	}
	return leave, time.Since(arrived), err
}

// arrive takes a slot if one is free, and else a place in the queue.
func (g *Gate) arrive(client Client) (*share, *waiter) {
	g.mu.Lock()
	defer g.mu.Unlock()
	owner := g.find(client)
	if g.all.running < g.slots {
		g.count(owner, +1, 0)
		return owner, nil
	}
	w := &waiter{owner: owner, outcome: make(chan error, 1)}
	w.place = owner.queue.PushBack(w)
	g.count(owner, 0, +1)
	if g.all.waiting > g.maxQueue {
		g.dequeue(g.longest(client).queue.Back().Value.(*waiter), ErrFull)
	}
	return owner, w
}

func (g *Gate) withdraw(w *waiter, cause error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if w.place != nil {
		g.dequeue(w, cause)
	}
}

func (g *Gate) leave(owner *share) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.count(owner, -1, 0)
	if g.all.waiting > 0 {
		g.dequeue(g.next().queue.Front().Value.(*waiter), nil)
	}
}

// dequeue ends a wait, with a slot if the error is nil.
func (g *Gate) dequeue(w *waiter, err error) {
	w.owner.queue.Remove(w.place)
	w.place = nil
	if err == nil {
		g.count(w.owner, +1, -1)
	} else {
		g.count(w.owner, 0, -1)
	}
	w.outcome <- err
}

// find gives a newcomer the latest turn, or a stream of newcomers would starve those who wait.
func (g *Gate) find(client Client) *share {
	g.turns++
	s := &g.all
	for _, name := range client {
		if s.children == nil {
			s.children = map[string]*share{}
		}
		if s.children[name] == nil {
			s.children[name] = &share{parent: s, name: name, turn: g.turns}
		}
		s = s.children[name]
	}
	return s
}

func (g *Gate) count(s *share, running, waiting int) {
	g.turns++
	for ; s != nil; s = s.parent {
		s.running += running
		s.waiting += waiting
		if running != 0 {
			s.turn = g.turns
		}
		if s.running+s.waiting == 0 && s.parent != nil {
			delete(s.parent.children, s.name)
		}
	}
}

// next returns the queue whose turn it is.
func (g *Gate) next() *share {
	s := &g.all
	for len(s.children) > 0 {
		s = s.first(func(a, b *share) int {
			return cmp.Or(cmp.Compare(a.running, b.running), cmp.Compare(a.turn, b.turn))
		})
	}
	return s
}

// longest returns the queue that must give up a place. In a tie it is the newcomer's own.
func (g *Gate) longest(newcomer Client) *share {
	s := &g.all
	for _, name := range newcomer {
		own := s.children[name]
		s = s.first(func(a, b *share) int {
			return cmp.Or(cmp.Compare(b.waiting, a.waiting), cmp.Compare(b.turn, a.turn))
		})
		if own != nil && own.waiting == s.waiting {
			s = own
		}
	}
	return s
}

// first returns the first in some order, of the children that have a call in the queue.
func (s *share) first(compare func(a, b *share) int) (best *share) {
	for _, child := range s.children {
		if child.waiting > 0 && (best == nil || compare(child, best) < 0) {
			best = child
		}
	}
	return best
}

// Running returns the number of slots in use.
func (g *Gate) Running() int {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.all.running
}

// Waiting returns the length of the queue.
func (g *Gate) Waiting() int {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.all.waiting
}
