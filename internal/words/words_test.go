package words

import (
	"testing"
	"time"
)

const refused = -1

func expect[N ~int64](t *testing.T, parse func(string) (N, error), cases map[string]N) {
	t.Helper()
	for text, want := range cases {
		got, err := parse(text)
		if err != nil {
			got = refused
		}
		if got != want {
			t.Errorf("%q gave %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestCount(t *testing.T) {
	expect(t, Count, map[string]int64{
		"0": 0, "010": 10, "3.0": 3, "1e6": 1_000_000, "1.50E+02": 150, "9223372036854775807": 1<<63 - 1,
		"": refused, "-2": refused, "1.000": refused, "1,000": refused, "1.5": refused, "1e-1": refused, "1e19": refused, "NaN": refused,
	})
}

func TestTimeout(t *testing.T) {
	expect(t, Timeout, map[string]time.Duration{
		"1m30s": 90 * time.Second, "10 s": 10 * time.Second, "2.5": 2500 * time.Millisecond, "1e-30": 1,
		"0": Forever, "0s": Forever, "1e30": Forever, "-2s": refused, "-2": refused, "NaN": refused, "soon": refused,
	})
}
