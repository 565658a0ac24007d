package draft

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func TestTableAgreesWithMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	got, want := NewTable(0), map[string]int32{}
	for i := range int32(50_000) {
		letters := make([]byte, random.IntN(2*len(key{})))
		for j := range letters {
			letters[j] = byte(random.IntN(2))
		}
		name := string(letters)
		number, ok := got.Get(name)
		if wantNumber, wantOK := want[name]; number != wantNumber || ok != wantOK {
			t.Fatalf("%q: got %d, %t, want %d, %t", name, number, ok, wantNumber, wantOK)
		}
		if !ok {
			got.Add(name, i)
			want[name] = i
		}
	}
}

func TestSeriesAgreeWithMap(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	stems := []string{"", "p", "p0", "p1", "t_", "a", "b", "c", "d", "e", "a_long_stem_", "1000000"}
	for _, expected := range []int{0, 10, 3000} {
		got, want := NewTable(expected), map[string]int32{}
		for i := range int32(30_000) {
			name := fmt.Sprintf("%s%0*d", stems[random.IntN(len(stems))], random.IntN(4), random.IntN(1+int(i)/8))
			number, ok := got.Get(name)
			if wantNumber, wantOK := want[name]; number != wantNumber || ok != wantOK {
				t.Fatalf("%q: got %d, %t, want %d, %t", name, number, ok, wantNumber, wantOK)
			}
			if !ok {
				got.Add(name, i)
				want[name] = i
			}
		}
		if len(got.series) == 0 || got.used == 0 {
			t.Errorf("expecting %d, there are %d series and %d other names", expected, len(got.series), got.used)
		}
	}
}
