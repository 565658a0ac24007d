// Package flow holds back work that the server or its reader has no room for.
package flow

import (
	"context"
	"errors"
	"sync/atomic"
)

// ErrFull reports that every slot and every place in the queue is taken.
var ErrFull = errors.New("the server is full")

// Gate hands out a fixed number of slots, in order of arrival.
type Gate struct {
	slots    chan struct{}
	maxQueue int64
	waiting  atomic.Int64
}

// NewGate returns a gate at which at most maxQueue callers wait.
func NewGate(slots, maxQueue int) *Gate {
	return &Gate{slots: make(chan struct{}, slots), maxQueue: int64(maxQueue)}
}

// Enter waits for a slot. It fails with [ErrFull] at once, or with the context's error.
func (g *Gate) Enter(ctx context.Context) error {
	select {
	case g.slots <- struct{}{}:
		return nil
	default:
	}
	if !g.join() {
		return ErrFull
	}
	defer g.waiting.Add(-1)
	select {
	case g.slots <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (g *Gate) join() bool {
	for {
		waiting := g.waiting.Load()
		if waiting >= g.maxQueue {
			return false
		}
		if g.waiting.CompareAndSwap(waiting, waiting+1) {
			return true
		}
	}
}

// Leave gives back a slot.
func (g *Gate) Leave() { <-g.slots }

// Running returns the number of slots in use.
func (g *Gate) Running() int { return len(g.slots) }

// Waiting returns the length of the queue.
func (g *Gate) Waiting() int { return int(g.waiting.Load()) }
