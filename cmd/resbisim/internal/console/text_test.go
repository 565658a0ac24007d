package console

import "testing"

func TestText(t *testing.T) {
	for _, c := range [][2]string{
		{Escape(`"é\" 位置`), `"é\" 位置`},
		{Escape("a\x1b[2J\n\t\x7f\u009b\u202e\xff\ufffd"), `a\x1b[2J\n\t\x7f\u009b\u202e\xff` + "\ufffd"},
		{escapeJSON("\"é\x7f\u2028\""), `"é\u007f\u2028"`},
		{wrap("  - één two three unbreakable", 11), "  - één two\n    three\n    unbreakable"},
		{wrap("a  b", 80), "a  b"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
