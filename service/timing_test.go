package service

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/wire"
	"github.com/resbisim/resbisim/tableau/event"
)

// onFakeClock runs a test against a server whose Check is the given work. Time passes only while
// everything waits, so the test sees the server's timers and not the machine's speed.
func onFakeClock(t *testing.T, work func(*call), test func(*testing.T, pb.TableauServiceClient)) {
	synctest.Test(t, func(t *testing.T) {
		_, conn := startInBubble(t, func(c *call, _ []byte) (reply, error) {
			work(c)
			<-c.spent.Done()
			return nil, c.spent.Err()
		})
		test(t, pb.NewTableauServiceClient(conn))
	})
}

// startInBubble starts a server with one slot and no socket, whose every RPC is run.
func startInBubble(t *testing.T, run func(*call, []byte) (reply, error)) (*Server, *Conn) {
	methods, config := rpcs(), DefaultConfig()
	for i := range methods {
		methods[i].run = run
	}
	oneSlot(&config)
	server := must(newServer(config, methods))
	conn := must(server.Connect())
	t.Cleanup(func() {
		conn.Close()
		server.Drain(context.Background())
	})
	return server, conn
}

func TestFirstEventComesAtOnceAndTheRestInPromptBatches(t *testing.T) {
	const events, gap = 200, time.Millisecond
	trickle := func(c *call) {
		encoder := wire.NewEvents(nil, defaultResponseBytes, func(item []byte) { c.emit(item, defaultResponseBytes) })
		for i := range event.NodeID(events) {
			encoder.Observe(event.Identity{Node: i})
			time.Sleep(gap)
		}
	}
	onFakeClock(t, trickle, func(t *testing.T, client pb.TableauServiceClient) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		began, stream := time.Now(), must(client.Check(ctx, &pb.CheckRequest{}))
		messages := 0
		for received := 0; received < events; messages++ {
			batch := must(stream.Recv()).GetEvents()
			delay := time.Since(began) - time.Duration(received)*gap
			if batch[0].GetIdentity().GetNode() != uint64(received) || delay > 50*time.Millisecond || received == 0 && delay > 0 {
				t.Errorf("after %d events, %v came %v late", received, batch[0], delay)
			}
			received += len(batch)
		}
		if messages > events/10 {
			t.Errorf("%d events took %d messages", events, messages)
		}
		time.Sleep(time.Second) // for the work to end
	})
}

func TestAnswerComesJustBeforeTheDeadline(t *testing.T) {
	onFakeClock(t, func(*call) {}, func(t *testing.T, client pb.TableauServiceClient) {
		for timeout, early := range map[time.Duration]time.Duration{
			40 * time.Millisecond:  20 * time.Millisecond,
			500 * time.Millisecond: 100 * time.Millisecond,
			2 * time.Second:        200 * time.Millisecond,
			30 * time.Second:       500 * time.Millisecond,
		} {
			began := time.Now()
			got := must(collect(client.Check(within(t, timeout), &pb.CheckRequest{}))).GetResult()
			if took := time.Since(began); took != timeout-early || got.GetReason() != pb.Reason_REASON_TIME {
				t.Errorf("with %v, got %v after %v", timeout, got, took)
			}
		}
	})
}
