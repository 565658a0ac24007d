package proof_test

import (
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

type spoilers map[string]func(*forgery)

// checkFaults wants a certificate to be valid, and each spoilt copy to be refused with those words.
func checkFaults(t *testing.T, valid forgery, table spoilers) {
	t.Helper()
	if err := valid.verify(t.Context()); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range table {
		spoilt := valid.clone()
		spoil(&spoilt)
		wantFault(t, spoilt, want)
	}
}

func TestFaultsInAWeakComparison(t *testing.T) {
	first := families.Sketch("p q r s heap", "tau: p -> q", "a: q -> r + heap", "tau: r -> s", "tau: s -> r")
	second := families.Sketch("q r", "a: q -> r")
	first.Initial, first.Final = families.Resource(first, "p"), families.Resource(first, "r")
	second.Initial, second.Final = families.Resource(second, "q"), families.Resource(second, "r")
	yes := proof.Claim{Relation: proof.Bisimilarity, Verdict: proof.Equivalent, Weak: true}
	yes.Join = []proof.Rewrite{{Lemma: 1, Times: 1}}
	c := &proof.Certificate{
		Version: proof.LatestVersion, Finish: true, Claims: []proof.Claim{yes, yes},
		Lemmas: []proof.Lemma{{Left: proof.Tokens{"first": 1}, Right: proof.Tokens{"second": 1}}},
		Steps: []proof.Step{
			{Substitute: []proof.Substitution{
				{Place: "p", By: proof.Tokens{"q": 1}, Through: "t1"},
				{Place: "s", By: proof.Tokens{"r": 1}, Forth: []string{"t4"}, Back: []string{"t3"}},
				{Place: "heap"},
			}},
			{Second: true, Shortcuts: []proof.Shortcut{{ID: "again", Sequence: []string{"t1"}}}},
			{Glue: &proof.Glue{Matches: []proof.Match{{First: "q", Second: "q"}, {First: "r", Second: "r"}}}},
		},
	}
	c.Claims[1].Relation = proof.ResourceBisimilarity
	type f = *forgery
	law := func(f f, row int) *proof.Substitution { return &f.Steps[0].Substitute[row-1] }
	shortcut := func(f f) *proof.Shortcut { return &f.Steps[1].Shortcuts[0] }
	arcs := func(f f, t int) *petri.TransitionInfo { return &f.nets[0].Transitions[t-1] }
	strong := func(f f) { f.Claims[0].Weak, f.Claims[1].Weak = false, false }
	quotient := proof.Step{Quotient: &proof.Quotient{}}
	checkFaults(t, forgery{c, []*petri.Net{first, second}}, spoilers{
		"fields of version 2":                  func(f f) { f.Version = proof.Version },
		"needs both":                           func(f f) { f.nets = f.nets[:1] },
		"compares none":                        func(f f) { f.Steps = f.Steps[:2] },
		"only a comparison can make finishing": func(f f) { f.Steps, f.nets = nil, f.nets[:1] },
		"no final marking":                     func(f f) { f.nets[1].Final = nil },
		"already has a transition or a label":  func(f f) { arcs(f, 2).Label = petri.Finish },
		"must first claim":                     func(f f) { f.Claims = f.Claims[1:] },
		"claim 2: weak and strong":             func(f f) { f.Claims[1].Weak = false },
		"claim 2: a depth goes with neither":   func(f f) { f.Claims[1].Depth = new(proof.Depth(1)) },
		"claim 1: a claim of a comparison":     func(f f) { f.Claims[0].Left = proof.Tokens{"q": 1} },
		"claim 2: a comparison cannot claim":   func(f f) { f.Claims[1].Verdict = proof.NotEquivalent },
		"a comparison cannot claim this":       func(f f) { f.Claims[1].Relation = proof.ResourceSimilarity },
		"step 1: it must be exactly one of":    func(f f) { f.Steps[0].Unmarked = []string{"heap"} },
		"step 2: it must be exactly one of":    func(f f) { f.Steps[1].Shortcuts = nil },
		"step 1: it serves weak claims only":   strong,
		"it serves weak claims only":           func(f f) { strong(f); f.Steps = f.Steps[1:] },
		"step 1: it serves claims of bisim":    func(f f) { f.Steps[0] = proof.Step{Unmarked: []string{"s"}} },
		"step 2: it serves claims of bisim":    func(f f) { f.Steps[1] = proof.Step{Redundant: []proof.Redundancy{{}}} },
		"step 4: it serves claims of bisim":    func(f f) { f.Steps = append(f.Steps, quotient) },
		"must come after the glue":             func(f f) { f.Claims, f.Steps[1] = f.Claims[:1], quotient },
		"step 3: there is no second net":       func(f f) { f.Steps[1], f.Steps[2] = f.Steps[2], f.Steps[1] },
		"step 4: there is no second net":       func(f f) { f.Steps = append(f.Steps, f.Steps[2]) },
		"match 2: a place is matched twice":    func(f f) { f.Steps[2].Glue.Matches[1].First = "q" },
		"a place is matched twice":             func(f f) { f.Steps[2].Glue.Matches[1].Second = "q" },
		`match 1: the net has no place "p"`:    func(f f) { f.Steps[2].Glue.Matches[0].First = "p" },
		"1: the replacement has a place that":  func(f f) { law(f, 1).By["p"] = 1 },
		"3: the replacement has a place that":  func(f f) { law(f, 3).By = proof.Tokens{"s": 1} },
		"the law has no reason":                func(f f) { law(f, 3).By = proof.Tokens{"q": 1} },
		`"t2" takes from "q"`:                  func(f f) { law(f, 3).Place = "q" },
		`"@final" takes from "heap"`:           func(f f) { f.nets[0].Final = families.Resource(first, "heap") },
		`"t2" takes from "p"`:                  func(f f) { arcs(f, 2).Pre = families.Resource(first, "p + q") },
		`"t3" is no silent step`:               func(f f) { law(f, 1).Through = "t3" },
		`"t1" is no silent step`:               func(f f) { arcs(f, 1).Label = "b" },
		"with a preset":                        func(f f) { arcs(f, 1).Pre, arcs(f, 1).Post, law(f, 1).By = nil, first.Initial, nil },
		"2: a sequence does not lead":          func(f f) { law(f, 2).Back = nil },
		"does not lead silently":               func(f f) { arcs(f, 4).Label = "b" },
		"from one side of the law":             func(f f) { arcs(f, 4).Pre = families.Resource(first, "s + q") },
		`the id "t1" is empty or taken`:        func(f f) { shortcut(f).ID = "t1" },
		`the id "" is empty or taken`:          func(f f) { shortcut(f).ID = "" },
		`no transition "again"`:                func(f f) { shortcut(f).Sequence[0] = "again" },
		"two visible transitions":              func(f f) { shortcut(f).Sequence = []string{"t1", "@final"} },
		"formula 1: it counts firings":         func(f f) { f.Formulas = []proof.Formula{{Fire: &proof.Fire{Label: "a"}}} },
	})
}

func TestFaultsInTrimmingAndQuotients(t *testing.T) {
	net := families.Sketch("p q z dead heap key",
		"a: p + z -> q + heap", "a: q -> p + z", "b: dead -> dead", "c: heap + key -> heap", "c: key -> 0")
	c := claimAbout(net, families.Resource(net, "p + z"), families.Resource(net, "q"), proof.Bisimilarity, false)
	c.Steps = []proof.Step{
		{Unmarked: []string{"dead", "key"}},
		{Redundant: []proof.Redundancy{{Place: "z", Scale: 1, Weights: proof.Tokens{"p": 1}}}},
		{Quotient: &proof.Quotient{Folds: []proof.LemmaID{1}}},
		{Quotient: &proof.Quotient{}},
	}
	c.Lemmas, c.Classes = []proof.Lemma{{Left: proof.Tokens{"heap": 1}}}, []proof.ClassID{1, 2, 1, 1}
	type f = *forgery
	row := func(f f) *proof.Redundancy { return &f.Steps[1].Redundant[0] }
	secondClaim := func(f f, left proof.Tokens) {
		f.Claims = append(f.Claims, proof.Claim{Relation: proof.Bisimilarity, Verdict: proof.Equivalent, Left: left})
	}
	checkFaults(t, forgery{c, []*petri.Net{net}}, spoilers{
		"claim 1: a depth goes with neither": func(f f) { f.Claims[0].Depth = new(proof.Depth(1)) },
		"step 1: there is no second net":     func(f f) { f.Steps[0].Second = true },
		"claim 1 has a token":                func(f f) { f.Claims[0].Right["dead"] = 1 },
		"claim 2 has a token":                func(f f) { secondClaim(f, proof.Tokens{"key": 1}) },
		`"t1" can mark a place`:              func(f f) { f.Steps[0].Unmarked[0] = "heap" },
		"the scale must be positive":         func(f f) { row(f).Scale, row(f).Weights = 0, nil },
		"the count -1 is negative":           func(f f) { row(f).Weights["q"] = -1 },
		"weights on places that remain":      func(f f) { row(f).Weights = proof.Tokens{"z": 1} },
		"redundant place 2: the scale": func(f f) {
			f.Steps[1].Redundant = append(f.Steps[1].Redundant, proof.Redundancy{Place: "p", Scale: 1, Weights: proof.Tokens{"z": 1}})
		},
		`"t1" lowers its surplus`:          func(f f) { row(f).Weights = nil },
		`1: it could disable "t1"`:         func(f f) { f.Claims[0].Right["p"] = 1 },
		`it could disable "t1"`:            func(f f) { secondClaim(f, proof.Tokens{"p": 1}) },
		"step 3: lemma 1: the attack":      func(f f) { f.Lemmas[0].Left = proof.Tokens{"p": 1} },
		"step 3: lemma 1 cannot fold":      func(f f) { f.Lemmas[0].Whole = true },
		"lemma 1 cannot fold":              func(f f) { f.Lemmas[0].Depth = new(proof.Depth(9)) },
		"step 4: there is no lemma 1":      func(f f) { f.Steps[3] = f.Steps[2] },
		"step 1: there is no lemma 1":      func(f f) { f.Claims[0].Join = []proof.Rewrite{{Lemma: 1, Times: 1}} },
		"step 3: there are more markings":  func(f f) { f.Steps[2].Quotient.Folds = nil },
		"step 4: there are more markings":  func(f f) { f.Classes = f.Classes[:3] },
		"more rows of classes":             func(f f) { f.Classes = append(f.Classes, 1) },
		"step 3: the classes of 2":         func(f f) { f.Classes[0] = 0 },
		"step 4: the classes of 2":         func(f f) { f.Classes[3] = 3 },
		"step 4: only some markings":       func(f f) { f.nets[0].Transitions[0].Label = "b" },
		"claim 1: the two sides still":     func(f f) { f.Classes[3] = 2 },
		"claim 2: the two sides still":     func(f f) { secondClaim(f, proof.Tokens{"q": 1}); f.Classes = []proof.ClassID{1, 1, 2, 1, 2} },
		"formula 1: it serves weak claims": func(f f) { f.Formulas = []proof.Formula{{Weak: &proof.Fire{Label: "a"}}} },
	})
}
