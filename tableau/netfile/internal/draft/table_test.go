package draft

import (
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
