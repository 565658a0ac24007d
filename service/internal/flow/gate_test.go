package flow

import (
	"context"
	"errors"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// play sends calls of a second each to a gate with one slot. A call is written as its client's three
// names. It returns the calls in the order in which they got the slot, and those that were refused.
func play(t *testing.T, maxQueue int, calls string) (served, refused string) {
	synctest.Test(t, func(t *testing.T) {
		g := NewGate(1, maxQueue)
		var mu sync.Mutex
		var all sync.WaitGroup
		note := func(list *string, name string) {
			mu.Lock()
			defer mu.Unlock()
			*list += name + " "
		}
		for name := range strings.FieldsSeq(calls) {
			all.Go(func() {
				leave, _, err := g.Enter(t.Context(), Client{name[:1], name[1:2], name[2:]})
				if err != nil {
					note(&refused, name)
					return
				}
				note(&served, name)
				time.Sleep(time.Second)
				leave()
			})
			synctest.Wait()
		}
		all.Wait()
		if g.Running() != 0 || g.Waiting() != 0 || len(g.all.children) != 0 {
			t.Errorf("the gate is left with %+v", g.all)
		}
	})
	return strings.TrimSpace(served), strings.TrimSpace(refused)
}

func TestClientsTakeTurns(t *testing.T) {
	for name, c := range map[string]struct {
		maxQueue               int
		calls, served, refused string
	}{
		"connections":      {9, "Ta1 Ta1 Ta1 Ta1 Ta2 Ta2", "Ta1 Ta2 Ta1 Ta2 Ta1 Ta1", ""},
		"hosts":            {9, "Ta1 Ta2 Ta3 Ta4 Tb1 Tb1", "Ta1 Tb1 Ta2 Tb1 Ta3 Ta4", ""},
		"tokens":           {9, "Ta1 Tb1 Tc1 Ua1 Ua1", "Ta1 Ua1 Tb1 Ua1 Tc1", ""},
		"a full queue":     {3, "Ta1 Ta1 Ta1 Ta1 Ta1 Ta2", "Ta1 Ta2 Ta1 Ta1", "Ta1 Ta1"},
		"many connections": {3, "Ta1 Ta2 Ta3 Ta4 Tb1", "Ta1 Tb1 Ta2 Ta3", "Ta4"},
		"equal shares":     {2, "Ta1 Tb1 Tc1 Td1", "Ta1 Tb1 Tc1", "Td1"},
		"no queue":         {0, "Ta1 Tb1", "Ta1", "Tb1"},
	} {
		if served, refused := play(t, c.maxQueue, c.calls); served != c.served || refused != c.refused {
			t.Errorf("%s: it served %q and refused %q", name, served, refused)
		}
	}
}

func TestAFreeSlotGoesToTheClientWithTheFewest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, slow, quick := NewGate(2, 9), Client{"slow"}, Client{"quick"}
		leaveSlow, _, _ := g.Enter(t.Context(), slow)
		defer leaveSlow()
		leaveQuick, _, _ := g.Enter(t.Context(), quick)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		errs := map[Client]chan error{slow: make(chan error), quick: make(chan error)}
		for _, client := range []Client{slow, quick} {
			go func() {
				_, waited, err := g.Enter(ctx, client)
				if err != nil && waited != time.Minute {
					t.Errorf("it waited %v", waited)
				}
				errs[client] <- err
			}()
			synctest.Wait()
		}
		leaveQuick()
		if quick, slow := <-errs[quick], <-errs[slow]; quick != nil || !errors.Is(slow, context.DeadlineExceeded) {
			t.Errorf("the quick client got %v, and the slow one %v", quick, slow)
		}
	})
}
