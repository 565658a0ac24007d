package flow

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"testing"
	"testing/synctest"
)

func TestOutboxKeepsOrderAndHoldsBackTheProducer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const largest = 3 * batchBytes
		outbox, random := NewOutbox(), rand.NewChaCha8([32]byte{})
		var put, taken []byte
		go func() {
			for range 300 {
				item := make([]byte, 1+random.Uint64()%largest>>(random.Uint64()%12))
				_, _ = random.Read(item)
				put = append(put, item...)
				if err := outbox.Put(t.Context(), item); err != nil {
					t.Error(err)
				}
			}
		}()
		for {
			synctest.Wait()
			backlog := bytes.Join(outbox.Take(), nil)
			if len(backlog) > softLimit+largest {
				t.Errorf("the backlog is %d bytes", len(backlog))
			}
			if taken = append(taken, backlog...); len(backlog) == 0 {
				break
			}
		}
		if !bytes.Equal(put, taken) {
			t.Errorf("%d bytes went in, and %d came out", len(put), len(taken))
		}
	})
}

func TestOnlyTheFirstItemAndFullBatchesAreSignalled(t *testing.T) {
	outbox := NewOutbox()
	for i, c := range []struct{ size, signals int }{{1, 1}, {1, 0}, {batchBytes - 2, 0}, {1, 1}} {
		if err := outbox.Put(t.Context(), make([]byte, c.size)); err != nil || len(outbox.Ready()) != c.signals {
			t.Fatalf("item %d: %d signals, %v", i, len(outbox.Ready()), err)
		}
		if c.signals > 0 {
			<-outbox.Ready()
		}
	}
}

func TestProducerOutOfTimeIsStillBounded(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	outbox := NewOutbox()
	if err := outbox.Put(ctx, make([]byte, hardLimit)); err != nil {
		t.Fatal(err)
	}
	if err := outbox.Put(ctx, []byte{0}); !errors.Is(err, ErrBacklog) {
		t.Errorf("got %v", err)
	}
}
