package petri_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Ids are found by a scan at first, and then through tables.
func TestManyIDs(t *testing.T) {
	for _, count := range []int{1, 2, 255, 256, 5000} {
		net := &petri.Net{}
		for i := range count {
			net.Places = append(net.Places, petri.PlaceInfo{ID: fmt.Sprint("p", i)})
		}
		if err := net.Validate(); err != nil {
			t.Fatal(err)
		}
		names := petri.NewNames(net)
		for i, info := range net.Places {
			if p, err := names.Lookup(info.ID); err != nil || int(p) != i {
				t.Fatalf("%s is place %d, %v", info.ID, p, err)
			}
		}
		for _, repeated := range []int{0, count / 2, count - 1} {
			twice := petri.Net{Places: append(net.Places[:count:count], net.Places[repeated])}
			if err := twice.Validate(); err == nil || !strings.Contains(err.Error(), "two places") {
				t.Errorf("with place %d of %d repeated: %v", repeated, count, err)
			}
		}
	}
}
