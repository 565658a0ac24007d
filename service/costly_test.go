package service

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"runtime/debug"
	runtimemetrics "runtime/metrics"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/dynamicpb"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/refusal"
)

var costlyTime = flag.Duration("costly", 100*time.Millisecond, "the time budget of each call with a costly input")

// costlyMemory is the server's limit for a call.
const costlyMemory = 32 << 20

// costly is an input that is small, but wide, deep or repetitive.
type costly struct {
	name, net, left, right string
	second                 string // the other net of a comparison; by default, the same
	rule                   *pb.RelabelRule
	tables                 string // of a certificate; by default, one that claims 0 = 0
	refusal                string // words of the error that every RPC must give, if any
}

// numbered repeats a text, with each # replaced by the number of the copy, and each % by the next.
func numbered(text string, copies int) string {
	var out strings.Builder
	for i := range copies {
		out.WriteString(strings.ReplaceAll(strings.ReplaceAll(text, "#", fmt.Sprint(i)), "%", fmt.Sprint(i+1)))
	}
	return out.String()
}

func costlyInputs() []costly {
	const (
		tiny    = "tr t : aaaa p -> p\npl q"
		letters = "a b c d e f g h i j k l m n o p q r s t u v w x y z"
		no      = `"claims": [{"relation": 1, "verdict": 2, "left": {"p": 2}, "formula": `
		yes     = `"claims": [{"relation": 3, "verdict": 1`
	)
	long := "p" + strings.Repeat("x", 100_000)
	// The chains differ only at their ends, and no count of firings tells them apart.
	deep := numbered("tr t# : a p# -> x#\ntr u# : b x# -> p%\ntr v# : a q# -> y#\ntr w# : b y# -> q%\n", 500) +
		"tr one : a p500 ->\ntr other : b q500 ->"
	silentChain := "pl p0 (1)\n" + numbered("tr t# : tau p# -> p%\ntr u# : a# p# ->\n", 3000)
	choices := numbered("pl p# (1)\ntr t# : tau p# -> q#\ntr u# : a# p# ->\ntr v# : b# q# ->\n", 200)
	pumps := "pl p (1)\npl q\n" + numbered("tr t# : tau p -> p p#\ntr u# : a p#*2 p% -> q\n", 300)
	doubling := "pl p0 (1)\n" + numbered("tr t# : tau p# -> p%*2\ntr u# : a p# ->\n", 80)
	automaton := "des (0,6000,3001)\n" + numbered("(#,\"tau\",%)\n(#,\"a#\",0)\n", 3000)
	twins := numbered("pl p# (1)\ntr t# : a p# -> p# q#\n", 3000)
	cycles := numbered("pl p# (1)\ntr t# : a p# -> q#\ntr u# : b q# p% -> p# p%\n", 60)
	rule := func(pattern, label string) *pb.RelabelRule { return &pb.RelabelRule{Pattern: pattern, Label: label} }
	return []costly{
		{name: "groups", net: tiny, rule: rule(strings.Repeat("(.?)", 6000), "x"), refusal: "too many groups"},
		{name: "groups within the limit", net: tiny, rule: rule(strings.Repeat("(.?)", 400), "x")},
		{name: "folding", net: tiny, rule: rule("(?i)"+strings.Repeat("[B-\U0001E942]", 1000), "x"), refusal: "wide classes"},
		{name: "one long label for all", net: numbered("tr t# : a p -> q\n", 5000), rule: rule("a", long), refusal: "too long"},
		{name: "dense", net: numbered("tr t# : go "+letters+" -> "+letters+"\n", 15_000), refusal: "memory"},
		{name: "dense within the limit", net: numbered("tr t# : go "+letters+" -> "+letters+" p#\n", 3000)},
		{name: "many places", net: "tr t : a q -> p " + numbered("p# ", 150_000), refusal: "memory"},
		{name: "a huge id", net: "tr t : a p -> q " + strings.Repeat(long, 10), refusal: "name or label"},
		{name: "a long id on many arcs", net: "pl p\npl q\npl " + long + " -> " + numbered("t# ", 3000), left: long},
		{name: "a long id in a long proof", left: "p0 + " + long, right: "q0 + " + long,
			net: numbered("tr t# : a p# -> p%\ntr u# : a q# -> q%\n", 1000) + "pl " + long + " " + numbered("t# u# ", 1000) + "->"},
		{name: "a long label in a deep attack", net: deep, left: "p0", right: "q0", rule: rule("a", long[:3000])},
		{name: "a long name in a deep attack", net: deep + "\npl " + long, left: "p0 + " + long, right: "q0 + " + long},
		{name: "a long label in a loop", left: "400*p", right: "400*q", rule: rule("a", long),
			net: "tr t : a p -> x\ntr u : b x ->\ntr v : a q -> y\ntr w : b y -> z\ntr end : b z*400 ->"},
		{name: "wide firings", net: "tr t : a p -> p " + numbered("p# ", 4000) + "\ntr u : a q -> q*2 " + numbered("p# ", 4000) +
			"\ntr v : b q*900 p0 ->"},
		{name: "many answers", net: numbered("tr t# : a p -> p#\ntr u# : a q -> q#\ntr v# : b# p# ->\ntr w# : b# q# ->\n", 2000)},
		{name: "many sources", net: "tr t : b p ->\ntr u : b q ->\n" + numbered("tr s# : a -> p#\n", 10_000)},
		{name: "huge counts", net: "tr t : a p -> q*1000000000000\ntr u : a q -> p", left: "1000000000000000*p"},
		{name: "a wide marking", net: numbered("pl p# (1)\ntr t# : a p# -> p%\n", 8000), left: "@initial", right: "@initial + p0"},
		{name: "a repetitive resource", net: tiny, left: strings.Repeat("p+", 2_000_000) + "p"},
		{name: "a misspelt place", net: numbered("pl "+long[:48]+"#\n", 30_000), left: strings.Repeat("y", 48)},
		{name: "attributes", net: "<pnml " + strings.Repeat(`a=""`, 1_000_000) + "/>", refusal: "memory"},
		{name: "a silent chain", net: silentChain, left: "p0", right: "p1", second: silentChain + "\ntr x : b p2999 ->"},
		{name: "silent choices side by side", net: choices, left: "@initial", right: "@initial + p0",
			second: choices + "\ntr x : b p0 p1 p2 ->"},
		{name: "silent pumps", net: pumps, second: pumps + "\ntr x : a p0*1000000 ->"},
		{name: "silent doubling", net: doubling, left: "p0", right: "p1", second: doubling + "\ntr x : b p50*3 ->"},
		{name: "a silent automaton", net: automaton, left: "s0", right: "s1",
			second: strings.Replace(automaton, `"a2999"`, `"b"`, 1)},
		{name: "places that all match", net: twins, left: "p0", right: "p1", second: twins + "tr x : a p0*2 ->"},
		{name: "a huge state space", net: cycles, left: "@initial", right: "@initial + p0",
			second: strings.ReplaceAll(cycles, "(1)", "(2)")},
		{name: "a weak formula on pumps", net: pumps,
			tables: no + `2, "weak": true}], "formulas": [{"weak": {"label": "none"}}, {"weak": {"label": "tau", "then": [1]}}]`},
		{name: "shortcuts of shortcuts", net: "tr t0 : tau p -> p " + numbered("q# ", 2000), tables: yes + `, "weak": true}], ` +
			`"steps": [{"shortcuts": [` + numbered(`{"id": "t%", "sequence": ["t#"]}, `, 20_000) + `{"id": "last"}]}]`},
		{name: "many steps", net: twins, tables: yes + `}], "steps": [` +
			numbered(`{"redundant": [{"place": "q#", "scale": 1}]}, `, 3000) + `{"glue": {}}]`},
		{name: "a quotient of a huge state space", net: cycles, tables: yes + `}], "steps": [{"glue": {}}, {"quotient": {}}], ` +
			`"classes": [` + strings.Repeat("1,", 1_000_000) + `1]`},
		{name: "frames", net: "tr t : a p -> p " + numbered("q# ", 4000) + "\npl q",
			tables: no + `10000}], "lemmas": [{"left": {` + numbered(`"q#": 1, `, 3999) + `"q3999": 1}}], ` +
				`"formulas": [{"fire": {"label": "a"}}` + numbered(`, {"fire": {"label": "a", "then": [%]}}`, 9999) + `]`},
		{name: "empty rows", net: tiny, tables: no + `1}], "formulas": [` + strings.Repeat("{},", 1_000_000) + `{}]`},
		{name: "a fault after many rows", net: tiny, tables: `"lemmas": [` + strings.Repeat("{},", 200_000) + `?]`},
		{name: "deep JSON", net: tiny, tables: `"lemmas": ` + strings.Repeat("[", 1_000_000)},
	}
}

// request fills in the request of any RPC by the types and names of its fields.
func (c costly) request(method protoreflect.MethodDescriptor, weak bool, budget time.Duration) proto.Message {
	rules := ""
	if c.rule != nil {
		rules = `"relabel": [` + protojson.Format(c.rule) + `], `
	}
	version := `{"version": 1, `
	if strings.Contains(c.tables, `"steps"`) || strings.Contains(c.tables, `"weak"`) {
		version = `{"version": 2, `
	}
	certificate := version + rules + cmp.Or(c.tables, `"claims": [{"relation": 1, "verdict": 1}]`) + `}`
	request := dynamicpb.NewMessage(method.Input())
	fields := method.Input().Fields()
	for i := range fields.Len() {
		field := fields.Get(i)
		set := func(m proto.Message) { request.Set(field, protoreflect.ValueOf(m.ProtoReflect())) }
		switch name := string(field.Name()); {
		case name == "second_file" && method.Name() == "Verify" && !strings.Contains(c.tables, `"glue"`):
		case name == "second_file":
			set(textFile(cmp.Or(c.second, c.net)))
		case field.Message() != nil && field.Message().Name() == "NetFile":
			set(textFile(c.net))
		case name == "left":
			set(resource(cmp.Or(c.left, "p")))
		case name == "right":
			set(resource(cmp.Or(c.right, "q")))
		case name == "budget":
			set(&pb.Budget{Time: durationpb.New(budget)})
		case name == "relabel" && c.rule != nil:
			request.Mutable(field).List().Append(protoreflect.ValueOf(c.rule.ProtoReflect()))
		case name == "certificate_file":
			request.Set(field, protoreflect.ValueOf([]byte(certificate)))
		case name == "max_response_bytes":
			request.Set(field, protoreflect.ValueOf(int64(1<<30)))
		case name == "weak":
			request.Set(field, protoreflect.ValueOf(weak))
		}
	}
	return request
}

// suits leaves out the calls in which an input's point would be lost.
func (c costly) suits(method protoreflect.MethodDescriptor) bool {
	switch {
	case c.tables != "":
		return method.Name() == "Verify"
	case c.second != "":
		return method.Input().Fields().ByName("weak") != nil
	}
	return true
}

// send makes a call and drops its responses unread, so that the heap's growth is the server's.
func send(ctx context.Context, conn *grpc.ClientConn, method protoreflect.MethodDescriptor, request sharedBytes) error {
	stream, err := conn.NewStream(ctx, &grpc.StreamDesc{ServerStreams: true}, pathOf(method),
		grpc.ForceCodecV2(request), grpc.MaxCallRecvMsgSize(1<<30))
	if err != nil {
		return err
	}
	_ = stream.SendMsg(request) // if it fails, RecvMsg says why
	for err == nil {
		err = stream.RecvMsg(nil)
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// peakGrowth returns the most that the live heap grew by during some work.
func peakGrowth(work func()) (peak int64) {
	defer debug.SetGCPercent(debug.SetGCPercent(25))
	before, done := liveHeap(), make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	sample := []runtimemetrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for running := true; running; {
		select {
		case <-done:
			running = false
		case <-time.After(time.Millisecond):
		}
		runtimemetrics.Read(sample)
		peak = max(peak, int64(sample[0].Value.Uint64())-before)
	}
	return peak
}

// The bound is the one in docs/service.md, for one slot and no cache.
func TestCostlyInputsKeepToTheLimitsOfEveryRPC(t *testing.T) {
	if testing.Short() {
		t.Skip("heavy")
	}
	f := start(t, oneSlot, func(c *Config) { c.Limits.MaxMemory, c.Limits.NetCache = costlyMemory, 0 })
	inputs := costlyInputs()
	eachRPC(t, func(t *testing.T, method protoreflect.MethodDescriptor) {
		modes := []bool{false}
		if method.Input().Fields().ByName("weak") != nil {
			modes = append(modes, true)
		}
		for _, c := range inputs {
			if !c.suits(method) {
				continue
			}
			for _, weak := range modes {
				budget := *costlyTime
				if c.refusal != "" {
					budget = patience
				}
				request := sharedBytes(must(proto.Marshal(c.request(method, weak, budget))))
				var err error
				began := time.Now()
				peak := peakGrowth(func() {
					err = send(within(t, 2*patience), f.conn, method, request)
					f.awaitIdle(t)
				})
				t.Logf("%s, weak %t: %d KiB sent, %d MiB held, %v: %.100v", c.name, weak, len(request)>>10, peak>>20,
					time.Since(began).Round(time.Millisecond), err)
				if bound := int64(costlyMemory*3/2 + 3*len(request)); peak > bound {
					t.Errorf("%s, weak %t: it held %d bytes, over %d", c.name, weak, peak, bound)
				}
				if c.refusal != "" {
					wantCode(t, err, codes.InvalidArgument, c.refusal)
				} else if !isOrderly(err) {
					t.Errorf("%s, weak %t: %v", c.name, weak, err)
				}
			}
		}
	})
}

// isOrderly allows a result, a refusal, and the end of the time for an RPC that cannot say "unknown".
func isOrderly(err error) bool {
	return err == nil || status.Code(err) == codes.InvalidArgument || refusal.Of(err) == refusal.OutOfTime
}
