package service

import (
	"context"
	"time"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/proof"
)

// surveyTime is the default for Basis and Simplify, which seldom run out of pairs to try, and whose
// partial answers are useful. It lets them end within 10 s.
const surveyTime = 8 * time.Second

// margin is how long before a client's deadline the work stops, so that the answer arrives in time.
func margin(left time.Duration) time.Duration {
	return min(max(left/10, 100*time.Millisecond), 500*time.Millisecond, left/2)
}

func (c *call) watchDeadline() {
	deadline, ok := c.alive.Deadline()
	if !ok {
		c.spent, c.spend = context.WithCancel(c.alive)
		return
	}
	early := margin(time.Until(deadline))
	c.spent, c.spend = context.WithDeadline(c.alive, deadline.Add(-early))
	c.lastMoment = deadline.Add(-early / 2)
}

// budget settles what a request may use, and starts its clock. The context ends with the time.
// The returned budget has no time in it, since reading the net takes some.
func (c *call) budget(asked *pb.Budget, defaultTime time.Duration) (context.Context, tableau.Budget, error) {
	limits := c.server.config.Limits
	switch {
	case asked.GetTime() != nil && (!asked.GetTime().IsValid() || asked.GetTime().AsDuration() < 0):
		return nil, tableau.Budget{}, invalidf("budget.time", "it must be a duration that is not negative")
	case asked.GetNodes() < 0:
		return nil, tableau.Budget{}, invalidf("budget.nodes", "%d is negative", asked.GetNodes())
	case asked.GetMemoryBytes() < 0:
		return nil, tableau.Budget{}, invalidf("budget.memory_bytes", "%d is negative", asked.GetMemoryBytes())
	}
	memory := grant(c, "budget.memory_bytes", proof.Bytes(asked.GetMemoryBytes()), limits.DefaultMemory,
		limits.MaxMemory)
	duration := grant(c, "budget.time", asked.GetTime().AsDuration(), least(defaultTime, limits.DefaultTime),
		limits.MaxTime)
	return c.limitTime(duration), tableau.Budget{Nodes: asked.GetNodes(), Memory: memory}, nil
}

func grant[N ~int64](c *call, field string, asked, standard, most N) N {
	if asked == 0 {
		return least(standard, most)
	}
	if most > 0 && asked > most {
		c.warn("%s is lowered from %v to this server's limit of %v", field, asked, most)
	}
	return least(asked, most)
}

// least returns the tighter of two limits, of which zero is none.
func least[N ~int64](a, b N) N {
	if a == 0 || b == 0 {
		return max(a, b)
	}
	return min(a, b)
}

// limitTime returns the context for the work. When that ends, the reader's hold on the slot ends
// too, and the reader has a little longer to take the rest of the response.
func (c *call) limitTime(duration time.Duration) context.Context {
	if duration == 0 {
		return c.spent
	}
	ctx, cancel := context.WithDeadline(c.spent, c.started.Add(duration))
	context.AfterFunc(ctx, func() {
		cancel()
		c.spend()
		if c.outbox == nil {
			return
		}
		select {
		case <-c.alive.Done():
		case <-after(c.server.config.Limits.TransferTimeout):
			c.abort(errSlowReader)
		}
	})
	return ctx
}
