package remote

import "testing"

func TestParseAddress(t *testing.T) { // nothing is dialled
	for _, c := range []struct {
		text  string
		want  Address
		local bool
	}{
		{" a.test ", "a.test:50051", false},
		{":1", "localhost:1", true},
		{"::1", "[::1]:50051", true},
		{"127.0.0.2:1", "127.0.0.2:1", true},
		{"dns:///a.test:1", "dns:///a.test:1", false},
		{"unix:/run/a", "unix:/run/a", true},
		{"https://a.test", "", false},
		{"a.test:70000", "", false},
	} {
		if got, err := ParseAddress(c.text); got != c.want || (err != nil) != (c.want == "") || got.IsLocal() != c.local {
			t.Errorf("%q gave %q, %v, local %v", c.text, got, err, got.IsLocal())
		}
	}
}
