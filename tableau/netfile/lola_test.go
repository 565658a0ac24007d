package netfile_test

import (
	"testing"

	"github.com/resbisim/resbisim/tableau/netfile"
)

var lolaReadings = []reading{
	{name: "closed open net", want: "p=1 q | t:t p -> q | final q",
		text: "PLACE INTERNAL p, q; INPUT ; OUTPUT; INITIALMARKING p; FINALMARKING q; TRANSITION t CONSUME p; PRODUCE q;"},
	{name: "final condition", want: "p", warning: "final condition is ignored",
		text: "PLACE INTERNAL p; INITIALMARKING; FINALCONDITION (p = 1) AND ALL_OTHER_PLACES_EMPTY;"},
	{name: "keywords of open nets as names", text: "PLACE INPUT; INITIALMARKING, INTERNAL; MARKING;", want: "INPUT INITIALMARKING INTERNAL"},
	{name: "comments and notes", want: "p=2 q r | t:t p -> 3*q", text: `{ "first" } /* second; */ PLACE SAFE 2: p; SAFE: q; r/* third */;
		MARKING p: 2; TRANSITION t STRONG FAIR CONSUME p; PRODUCE q {weight}: 3;`},
	{name: "repeats add up", text: "PLACE p; MARKING p, p:2; TRANSITION t CONSUME p, p; PRODUCE;", want: "p=3 | t:t 2*p ->"},
	{name: "odd names", text: "PLACE 1, ✓, INPUT, a/b; MARKING 1:1; TRANSITION 1 CONSUME 1:2; PRODUCE ✓;", want: "1=1 ✓ INPUT a/b | 1:1 2*1 -> ✓"},
	{name: "task", text: "PLACE p; MARKING;\nFORMULA (p > 0)", want: "p", warning: `line 2: the task "FORMULA (p > 0)"`},
}

var lolaFaults = []fault{
	{name: "junk in a final marking", text: "PLACE INTERNAL p; INITIALMARKING; FINALMARKING x y z;", want: `"x" is not declared`},
	{name: "an interface", text: "PLACE INTERNAL p;\nOUTPUT q; INITIALMARKING p;", want: "module ports (line 2"},
	{name: "undeclared", text: "PLACE p;\nMARKING q;", want: `line 2: the place "q" is not declared`},
	{name: "duplicate place", text: "PLACE p, p; MARKING;", want: `the place "p" is declared twice`},
	{name: "duplicate transition", text: "PLACE p; MARKING; TRANSITION t CONSUME; PRODUCE; TRANSITION t CONSUME; PRODUCE;", want: `"t" is declared twice`},
	{name: "negative", text: "PLACE p; MARKING p:-2;", want: `"-2" is negative`},
	{name: "no comma", text: "PLACE p q; MARKING;", want: `expected "," or ";", found "q; MARKING;"`},
	{name: "truncated", text: "PLACE p; MARKING; TRANSITION t CONSUME p; PRODUCE p:1", want: "truncated"},
	{name: "open comment", text: "PLACE p; MARKING; { TRANSITION", want: `the comment "{ TRANSITION" is not closed`},
	{name: "transition after the task", text: "PLACE p; MARKING; FORMULA x TRANSITION t CONSUME; PRODUCE;", want: "after the task"},
	{name: "sorts", text: "SORT n = [1,3]; PLACE p: n;", want: "colours (line 1"},
	{name: "guard", text: "PLACE p; MARKING; TRANSITION t GUARD x CONSUME; PRODUCE;", want: "guards (line 1"},
	{name: "open net", text: "PLACE INTERNAL p; INPUT a; OUTPUT b;", want: "module ports"},
}

func TestLoLA(t *testing.T) { checkFormat(t, netfile.LoLA, lolaReadings, lolaFaults) }
