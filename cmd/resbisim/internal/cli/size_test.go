package cli

import "testing"

func TestByteSize(t *testing.T) {
	for text, want := range map[string]int{"0": 0, "17": 17, "3B": 3, "2 kib": 2048, "5MB": 5e6, "1GiB": 1 << 30} {
		var got, again int
		size := ByteSize[int]{&got}
		if err := size.Set(text); err != nil || got != want || (ByteSize[int]{&again}).Set(size.String()) != nil || again != want {
			t.Errorf("%q: got %d, then %d, %v", text, got, again, err)
		}
	}
}
