package web_test

import (
	"bufio"
	"bytes"
	"fmt"
	"net/http"
	"strings"
	"testing"
)

// BenchmarkEvents reads a search's events as JSON. The time is for one event, in server and client.
func BenchmarkEvents(b *testing.B) {
	var ring strings.Builder
	for i := range 9 {
		fmt.Fprintf(&ring, "tr t%d : a%d p%[1]d -> p%[3]d\n", i, i/8, (i+1)%9)
	}
	s := start(b, nil)
	response, err := s.send(rpc+"Check", text(fmt.Sprintf(
		`{"file": {"text": %q}, "left": {"text": "p0"}, "right": {"text": "p1"}, "strategy": "STRATEGY_PAPER", "budget": {"time": "600s"}}`, &ring)))
	if err != nil || response.StatusCode != http.StatusOK {
		b.Fatal(response, err)
	}
	defer response.Body.Close()
	lines, events := bufio.NewReader(response.Body), 0
	for b.Loop() {
		for events == 0 {
			line, err := lines.ReadBytes('\n')
			must(b, err)
			for _, kind := range []string{"expand", "answer", "reduce", "identity", "refute", "withdraw"} {
				events += bytes.Count(line, []byte(`{"`+kind+`":{`))
			}
		}
		events--
	}
}
