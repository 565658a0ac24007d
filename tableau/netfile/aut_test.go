package netfile_test

import (
	"errors"
	"runtime"
	"testing"

	"github.com/resbisim/resbisim/tableau/netfile"
)

var autReadings = []reading{
	{name: "mCRL2", text: "des (0,2,3)   \n(0,\"lock(p2, f2)\",1)\n(1,\"tau\",0)\n",
		want: "s0=1 s1 s2 | t1:lock(p2, f2) s0 -> s1 | t2/t2:tau s1 -> s0"},
	{name: "CADP", text: "\ndes ( 1, 3, 2 )\r\n\r\n ( 0, i, 0 )\r\n(1, G !1, 0)\r\n(1, \"SAY !\"a, b\"\", 1)",
		want: `s0 s1=1 | t1/t1:tau s0 -> s0 | t2:G !1 s1 -> s0 | t3:SAY !"a, b" s1 -> s1`},
	{name: "quotes do not count", text: "des(0,2,1)\n(0,a,0)\n(0,\"a\",0)", want: "s0=1 | t1:a s0 -> s0 | t2:a s0 -> s0"},
	{name: "no edges", text: "des (0,0,1)", want: "s0=1"},
	{name: "quoted i", text: "des (0,1,1)\n(0,\"i\",0)", want: "s0=1 | t1/t1:tau s0 -> s0",
		warning: `line 2: the label "i" is read as silent`},
	{name: "quoted i beside tau", text: "des (0,2,1)\n(0,\"i\",0)\n(0,\"tau\",0)",
		want: "s0=1 | t1:i s0 -> s0 | t2/t2:tau s0 -> s0", warning: `"i" is read as visible`},
	{name: "sparse states", text: "des (70,1,2000000000)\n(1999999999,a,5)", want: "s5 s70=1 s1999999999 | t1:a s1999999999 -> s5",
		warning: "those are left out"},
}

var autFaults = []fault{
	{name: "header", text: "des (0,1)", want: "line 1: expected a header"},
	{name: "no states", text: "des (0,0,0)", want: "the header has 0 states"},
	{name: "too few edges", text: "des (0,2,1)\n(0,a,0)\n", want: "promises 2 edges, but the file has 1; is it truncated?"},
	{name: "too many edges", text: "des (0,1,1)\n(0,a,0)\n(0,b,0)", want: "line 3: the header promises 1 edges"},
	{name: "cut in an edge", text: "des (0,1,1)\n(0,a,", want: "truncated"},
	{name: "two on a line", text: "des (0,2,1)\n(0,a,0) (0,b,0)", want: "promises 2 edges"},
	{name: "numbered from 1", text: "des (1,1,2)\n(1,a,2)", want: `line 2: "(1,a,2)" names a state that is not there`},
	{name: "huge state", text: "des (0,1,2)\n(18446744073709551617,a,0)", want: "names a state that is not there"},
	{name: "probabilities", text: "des (0,1,2)\n(0,\"a\",0 1/2 1)", want: "line 2: expected an edge"},
	{name: "open quote", text: "des (0,1,1)\n(0,\",0)", want: "no closing quote"},
	{name: "empty label", text: "des (0,1,1)\n(0,\"\",0)", want: "is empty"},
}

func TestAut(t *testing.T) { checkFormat(t, netfile.Aut, autReadings, autFaults) }

func TestAutHeaderIsNotTrusted(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	wantError(t, "des (0,4000000,4000000)\n(0,a,1)\n", netfile.Options{}, "truncated")
	read(t, "des (0,1,4000000)\n(0,a,3999999)\n", netfile.Options{})
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 1<<20 {
		t.Errorf("two lines took %d bytes", allocated)
	}
	_, err := netfile.Read(t.Context(), []byte("des (0,0,99999999999)"), netfile.Options{})
	if !errors.Is(err, netfile.ErrLimit) {
		t.Errorf("got %v, want ErrLimit", err)
	}
}
