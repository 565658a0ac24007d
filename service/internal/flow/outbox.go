package flow

import (
	"context"
	"errors"
	"sync"
)

const (
	// batchBytes is about 500 small events. Larger messages gain no speed.
	batchBytes = 32 << 10
	// softLimit is the backlog at which the producer waits for the reader.
	softLimit = 4 * batchBytes
	// hardLimit bounds what a producer may add between the end of its time and its noticing that.
	hardLimit = 16 << 20
)

// ErrBacklog reports a reader that is too far behind to be given everything.
var ErrBacklog = errors.New("the reader has fallen too far behind")

// Outbox gathers encoded items into batches, for one producer and one consumer. It keeps their
// order and drops none: the producer waits instead. Only a batch of one item exceeds 32 KiB.
type Outbox struct {
	ready chan struct{}
	room  chan struct{}

	mu      sync.Mutex
	batches [][]byte
	backlog int
	started bool
}

// NewOutbox returns an empty outbox.
func NewOutbox() *Outbox {
	return &Outbox{ready: make(chan struct{}, 1), room: make(chan struct{}, 1)}
}

// Put copies an item in, after waiting for room. Once ctx is done it no longer waits, so that the
// producer can wind up.
func (o *Outbox) Put(ctx context.Context, item []byte) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	for o.backlog >= softLimit && ctx.Err() == nil {
		o.mu.Unlock()
		signal(o.ready)
		select {
		case <-o.room:
		case <-ctx.Done():
		}
		o.mu.Lock()
	}
	if o.backlog >= hardLimit {
		return ErrBacklog
	}
	o.add(item)
	return nil
}

func (o *Outbox) add(item []byte) {
	o.backlog += len(item)
	last := len(o.batches) - 1
	if last >= 0 && len(o.batches[last])+len(item) <= batchBytes {
		o.batches[last] = append(o.batches[last], item...)
		return
	}
	var batch []byte
	if last >= 0 { // items are coming fast, so this batch will fill too
		batch = make([]byte, 0, max(batchBytes, len(item)))
	}
	o.batches = append(o.batches, append(batch, item...))
	if last >= 0 || !o.started {
		o.started = true
		signal(o.ready)
	}
}

// Ready signals the first item of all, and each full batch. The consumer polls for the rest.
func (o *Outbox) Ready() <-chan struct{} { return o.ready }

// Take removes everything.
func (o *Outbox) Take() [][]byte {
	o.mu.Lock()
	defer o.mu.Unlock()
	batches := o.batches
	o.batches, o.backlog = nil, 0
	signal(o.room)
	return batches
}

func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
