// Package cache keeps values that are costly to make, up to a total size.
package cache

import (
	"container/list"
	"context"
	"sync"
)

// Cache drops the values that were used least recently. It is safe for concurrent use.
type Cache[K comparable, V any] struct {
	capacity int64

	mu      sync.Mutex
	entries map[K]*entry[K, V]
	recent  list.List // of the entries that are made, the latest first
	size    int64
}

type entry[K comparable, V any] struct {
	key   K
	ended chan struct{} // closed when the attempt to make it has ended
	made  bool
	value V
	size  int64
	place *list.Element // in recent
}

// New returns an empty cache.
func New[K comparable, V any](capacity int64) *Cache[K, V] {
	return &Cache[K, V]{capacity: capacity, entries: map[K]*entry[K, V]{}}
}

// Get returns the value for a key, and calls build if there is none. Callers that want the same key
// meanwhile wait for that one. An error is never shared, since it may be the end of one caller's time.
func (c *Cache[K, V]) Get(ctx context.Context, key K, build func() (V, int64, error)) (none V, _ error) {
	for {
		e, isNew := c.find(key)
		if isNew {
			return c.fill(e, build)
		}
		select {
		case <-e.ended:
		case <-ctx.Done():
			return none, ctx.Err()
		}
		if e.made {
			return e.value, nil
		}
	}
}

// Size returns the total size of the values that are kept.
func (c *Cache[K, V]) Size() int64 {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.size
}

func (c *Cache[K, V]) find(key K) (e *entry[K, V], isNew bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	e, found := c.entries[key]
	switch {
	case !found:
		e = &entry[K, V]{key: key, ended: make(chan struct{})}
		c.entries[key] = e
	case e.place != nil:
		c.recent.MoveToFront(e.place)
	}
	return e, !found
}

func (c *Cache[K, V]) fill(e *entry[K, V], build func() (V, int64, error)) (_ V, err error) {
	defer c.settle(e) // even after a panic, or the others would wait for ever
	e.value, e.size, err = build()
	e.made = err == nil
	return e.value, err
}

func (c *Cache[K, V]) settle(e *entry[K, V]) {
	c.mu.Lock()
	defer c.mu.Unlock()
	close(e.ended)
	if !e.made || e.size > c.capacity {
		delete(c.entries, e.key)
		return
	}
	e.place = c.recent.PushFront(e)
	c.size += e.size
	for c.size > c.capacity {
		oldest := c.recent.Remove(c.recent.Back()).(*entry[K, V])
		delete(c.entries, oldest.key)
		c.size -= oldest.size
	}
}
