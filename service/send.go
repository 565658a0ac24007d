package service

import (
	"context"
	"time"

	"github.com/resbisim/resbisim/service/internal/convert"
)

// flushInterval leaves room, in the 50 ms that the API promises, for a busy scheduler.
const flushInterval = 15 * time.Millisecond

// await sends what the work streams, until it ends or there is no more time to wait for it.
func (c *call) await(done <-chan outcome) outcome {
	var ready <-chan struct{}
	var tick, lastMoment <-chan time.Time
	if c.outbox != nil {
		ready, tick = c.outbox.Ready(), time.Tick(flushInterval)
	}
	if !c.lastMoment.IsZero() {
		lastMoment = time.After(time.Until(c.lastMoment))
	}
	for {
		select {
		case result := <-done:
			return result
		case <-lastMoment:
			return outcome{err: context.DeadlineExceeded}
		case <-c.alive.Done():
			return outcome{err: context.Cause(c.alive)}
		case <-ready:
		case <-tick:
		}
		if err := c.flush(); err != nil {
			c.abort(err)
		}
	}
}

// emit puts an encoded item in the outbox, and fails the call rather than lose it.
func (c *call) emit(item []byte, maxBytes int) {
	if len(item) > maxBytes {
		c.abort(invalidf("max_response_bytes",
			"one item of the stream takes %d bytes, and the client accepts %d; accept more, "+
				"or ask for fewer events", len(item), maxBytes))
	}
	if c.alive.Err() != nil {
		return
	}
	if err := c.outbox.Put(c.spent, item); err != nil {
		c.abort(err)
	}
}

func (c *call) flush() error {
	if c.outbox == nil {
		return nil
	}
	return c.send(convert.Each(c.outbox.Take(), c.rpc.batch))
}

func (c *call) send(messages reply) error {
	switch {
	case len(messages) == 0:
		return nil
	case c.outbox == nil:
		return c.stream.SendMsg(messages[0]) // gRPC never makes the first message of a call wait
	}
	// Only the end of the handler interrupts SendMsg, so the handler must not be inside it.
	sent := c.spawn(func() (reply, error) {
		for _, message := range messages {
			if err := c.stream.SendMsg(message); err != nil {
				return nil, err
			}
		}
		return nil, nil
	})
	select {
	case result := <-sent:
		return result.err
	case <-c.alive.Done():
		return context.Cause(c.alive)
	}
}
