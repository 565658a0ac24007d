package cache

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestTheLeastRecentlyUsedGoesFirst(t *testing.T) {
	c, built := New[rune, rune](10), ""
	for _, key := range "abacabXXa" {
		got, err := c.Get(t.Context(), key, func() (rune, int64, error) {
			built += string(key)
			return key, map[bool]int64{false: 4, true: 11}[key == 'X'], nil
		})
		if got != key || err != nil || c.Size() > 10 {
			t.Fatalf("%c: got %c, %v, with a size of %d", key, got, err, c.Size())
		}
	}
	if built != "abcbXX" {
		t.Errorf("it built %s", built)
	}
}

func TestCallersShareAValueButNoError(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := New[int, int](0)
		var builds atomic.Int32
		get := func(ctx context.Context) (int, error) {
			return c.Get(ctx, 0, func() (int, int64, error) {
				time.Sleep(time.Second)
				if builds.Add(1) == 1 {
					return 0, 0, errors.New("the first caller's time ran out")
				}
				return 7, 1, nil
			})
		}
		values := make(chan int)
		for range 5 {
			go func() {
				value, _ := get(t.Context())
				values <- value
			}()
		}
		synctest.Wait()
		hurried, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		defer cancel()
		if _, err := get(hurried); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("a caller that could not wait got %v", err)
		}
		if sum := <-values + <-values + <-values + <-values + <-values; sum != 4*7 || builds.Load() != 2 {
			t.Errorf("the values add up to %d, after %d builds", sum, builds.Load())
		}
	})
}
