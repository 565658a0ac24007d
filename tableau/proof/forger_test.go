package proof_test

// The forger makes whole certificates. It chains steps of all kinds at random, has the real search finish
// the proof on the net that they make, and then spoils the certificate or its nets. Whatever the verifier
// accepts must be true of the original nets by brute force.

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

var forgerSeeds = flag.Uint64("forger.seeds", 300, "how many certificates the forger makes and spoils")

// forgery is a certificate with its net, or its two.
type forgery struct {
	*proof.Certificate
	nets []*petri.Net
}

var forgeryLimits = proof.Limits{Memory: 1 << 18}

func (f forgery) verify(ctx context.Context) error {
	if len(f.nets) == 2 {
		return proof.VerifyComparison(ctx, f.nets[0], f.nets[1], f.Certificate, forgeryLimits)
	}
	return proof.Verify(ctx, f.nets[0], f.Certificate, forgeryLimits)
}

func (f forgery) String() string {
	text, _ := json.Marshal([]any{f.Certificate, f.nets})
	return string(text)
}

func (f forgery) stored() []byte {
	var file bytes.Buffer
	_ = f.Write(&file) // a buffer takes all
	return file.Bytes()
}

// clone shares only multisets, which nothing changes.
func (f forgery) clone() forgery {
	twin := forgery{Certificate: &proof.Certificate{}}
	if err := json.Unmarshal(f.stored(), twin.Certificate); err != nil {
		panic(err)
	}
	for _, net := range f.nets {
		own := *net
		own.Transitions = slices.Clone(net.Transitions)
		twin.nets = append(twin.nets, &own)
	}
	return twin
}

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// pose returns a random claim about one net or two, with no proof.
func pose(r *rand.Rand) forgery {
	weak := r.IntN(2) == 0
	net := oneOf(r, families.Bounded(r, 2+r.IntN(3), "a", "b", petri.Tau), families.Silent(r, 1+r.IntN(4), false).Net)
	net.Initial = families.Tokens(r, net, 1+r.IntN(2))
	change := oneOf(r, families.Twinned, families.WithRedundantPlace, families.Padded, families.Edited)
	f := forgery{claimAbout(nil, nil, nil, proof.Bisimilarity, weak), []*petri.Net{change(r, net)}}
	if r.IntN(2) == 0 {
		f.nets = append(f.nets, net)
		f.Finish = r.IntN(4) == 0
		net.Final = families.Tokens(r, net, 1)
		f.nets[0].Final = net.Final
		glue := &proof.Glue{}
		for _, place := range net.Places[r.IntN(2):] {
			glue.Matches = append(glue.Matches, proof.Match{First: place.ID, Second: place.ID})
		}
		f.Steps = []proof.Step{{Glue: glue}}
	} else {
		net = f.nets[0]
		f.Certificate = claimAbout(net, net.Initial, families.Tokens(r, net, 1+r.IntN(2)), proof.Relation(r.IntN(3)), weak)
	}
	return f
}

// forge returns a certificate that is often valid.
func forge(ctx context.Context, r *rand.Rand) forgery {
	f := pose(r)
	for range oneOf(r, 0, 3, 10, 30) {
		f.tryStep(ctx, r)
	}
	f.finishProof(ctx)
	if f.Compares() && r.IntN(2) == 0 {
		f.Claims = append(f.Claims, f.Claims[0])
		f.Claims[1].Relation = proof.ResourceBisimilarity
		if f.verify(ctx) != nil {
			f.Claims = f.Claims[:1]
		}
	}
	return f
}

func (f forgery) derive(ctx context.Context) (*petri.Net, [2]petri.Multiset, error) {
	return proof.Derive(ctx, f.Certificate, forgeryLimits, f.nets...)
}

// tryStep adds a random step, before or after the glue, and keeps it if the verifier does.
func (f forgery) tryStep(ctx context.Context, r *rand.Rand) {
	net, _, err := f.derive(ctx)
	at, second := len(f.Steps), false
	if f.Compares() && r.IntN(2) == 0 {
		at, second = slices.IndexFunc(f.Steps, func(s proof.Step) bool { return s.Glue != nil }), r.IntN(2) == 0
		net = f.nets[0]
		if second {
			net = f.nets[1]
		}
	}
	if err != nil || len(net.Places) == 0 || len(net.Transitions) == 0 {
		return
	}
	step := anyStep(r, net)
	step.Second = second
	before := *f.Certificate
	f.Steps = slices.Insert(slices.Clone(f.Steps), at, step)
	if step.Quotient != nil {
		f.fold(ctx, r, net, step.Quotient)
		f.partition(ctx, r)
	}
	if _, _, err := f.derive(ctx); err != nil {
		*f.Certificate = before
	}
}

func anyStep(r *rand.Rand, net *petri.Net) proof.Step {
	t, u := oneOf(r, net.Transitions...), oneOf(r, net.Transitions...)
	law := proof.Substitution{Place: anyPlace(r, net), By: proof.TokensOf(net, oneOf(r, t.Pre, t.Post))}
	through, cycle := law, law
	through.Through, cycle.Forth, cycle.Back = t.ID, []string{t.ID}, []string{u.ID}
	return oneOf(r,
		proof.Step{Unmarked: []string{anyPlace(r, net), anyPlace(r, net)}},
		proof.Step{Redundant: []proof.Redundancy{{Place: anyPlace(r, net), Scale: 1, Weights: anyTokens(r, net)}}},
		proof.Step{Substitute: []proof.Substitution{{Place: law.Place}}},
		proof.Step{Substitute: []proof.Substitution{through}},
		proof.Step{Substitute: []proof.Substitution{cycle}},
		proof.Step{Shortcuts: []proof.Shortcut{{ID: fmt.Sprint("s", r.IntN(3)), Sequence: anySequence(r, net, 3)}}},
		proof.Step{Quotient: &proof.Quotient{}},
	)
}

// fold has a quotient fold by the lemmas of a random law, if the search can prove one.
func (f forgery) fold(ctx context.Context, r *rand.Rand, net *petri.Net, quotient *proof.Quotient) {
	sides := [2]petri.Multiset{families.Tokens(r, net, 2), families.Tokens(r, net, 1)}
	if law := search(ctx, net, sides, proof.Claim{}); law != nil && len(f.Lemmas) == 0 {
		f.Lemmas, f.Answers = law.Lemmas, law.Answers
		for i := range f.Lemmas {
			quotient.Folds = append(quotient.Folds, proof.LemmaID(i+1))
		}
	}
}

// partition gives the last step a class for each marking, and then merges classes while they stay stable.
func (f forgery) partition(ctx context.Context, r *rand.Rand) {
	const mostMarkings = 24
	taken := len(f.Classes)
	for class := range proof.ClassID(mostMarkings) {
		f.Classes = append(f.Classes, class+1)
	}
	automaton, _, err := f.derive(ctx)
	if err != nil || len(automaton.Places) == 0 {
		f.Classes = f.Classes[:taken]
		return
	}
	f.Classes = f.Classes[:taken+len(automaton.Places)]
	for range r.IntN(8) {
		stable := slices.Clone(f.Classes)
		f.Classes[taken+r.IntN(len(automaton.Places))] = oneOf(r, f.Classes[taken:]...)
		if _, _, err := f.derive(ctx); err != nil {
			f.Classes = stable
		}
	}
}

func search(ctx context.Context, net *petri.Net, sides [2]petri.Multiset, claim proof.Claim) *proof.Certificate {
	q := tableau.Question{Left: sides[0], Right: sides[1], Relation: claim.Relation, Weak: claim.Weak}
	result, _ := tableau.Check(ctx, net, q, tableau.Options{Budget: tableau.Budget{Nodes: 200, Memory: 1 << 20}})
	return result.Certificate // nil after an error
}

// finishProof puts the search's proof about the derived net after the steps.
func (f forgery) finishProof(ctx context.Context) {
	net, sides, err := f.derive(ctx)
	if err != nil {
		return
	}
	if rest := search(ctx, net, sides, f.Claims[0]); rest != nil {
		rest.Claims[0].Left, rest.Claims[0].Right = f.Claims[0].Left, f.Claims[0].Right
		rest.Steps, rest.Classes = slices.Concat(f.Steps, rest.Steps), slices.Concat(f.Classes, rest.Classes)
		rest.Version, rest.Finish = proof.LatestVersion, f.Finish
		if len(f.Lemmas) > 0 {
			rest.Lemmas, rest.Answers = f.Lemmas, f.Answers
		}
		*f.Certificate = *rest
	}
}

// spoil changes a net, what is claimed, or any one value of the certificate.
func (f forgery) spoil(r *rand.Rand) {
	net := oneOf(r, f.nets...)
	t, tokens := &net.Transitions[r.IntN(len(net.Transitions))], families.Tokens(r, net, r.IntN(3))
	claim := &proof.Claim{}
	if len(f.Claims) > 0 {
		claim = &f.Claims[r.IntN(len(f.Claims))]
	}
	anyValue := func() {
		values := valuesIn(reflect.ValueOf(f.Certificate).Elem())
		mutate(r, oneOf(r, values...), values, net)
	}
	oneOf(r,
		func() { t.Pre = tokens },
		func() { t.Post = tokens },
		func() { t.Label = oneOf(r, append(net.Labels(), petri.Tau)...) },
		func() { net.Initial, claim.Right = tokens, nil },
		func() { claim.Left = proof.TokensOf(net, tokens) },
		func() { claim.Relation = proof.Relation(r.IntN(3)) },
		func() { claim.Weak = !claim.Weak },
		func() { claim.Verdict = oneOf(r, proof.Equivalent, proof.NotEquivalent) },
		func() { f.Steps = slices.Insert(f.Steps, r.IntN(len(f.Steps)+1), anyStep(r, net)) },
		func() { f.Twins = append(f.Twins, proof.Twin{Place: anyPlace(r, net), Of: anyPlace(r, net)}) },
		func() { claim.Verdict, claim.Witness = proof.NotEquivalent, randomWitness(r, net, net.Initial) },
		anyValue, anyValue, anyValue, anyValue, anyValue, anyValue,
	)()
}

// valuesIn lists v and all that it is made of.
func valuesIn(v reflect.Value) []reflect.Value {
	values := []reflect.Value{v}
	switch kind := v.Kind(); {
	case kind == reflect.Pointer && !v.IsNil():
		values = append(values, valuesIn(v.Elem())...)
	case kind == reflect.Struct:
		for i := range v.NumField() {
			values = append(values, valuesIn(v.Field(i))...)
		}
	case kind == reflect.Slice:
		for i := range v.Len() {
			values = append(values, valuesIn(v.Index(i))...)
		}
	}
	return values
}

func mutate(r *rand.Rand, v reflect.Value, all []reflect.Value, net *petri.Net) {
	switch kind := v.Kind(); {
	case kind == reflect.Bool:
		v.SetBool(!v.Bool())
	case v.CanInt():
		v.SetInt(oneOf(r, v.Int()+1, v.Int()-1, 0, -1, math.MaxInt64, math.MinInt64))
	case v.CanUint():
		v.SetUint(oneOf(r, v.Uint()+1, v.Uint()-1, 0, 1))
	case kind == reflect.Map:
		tokens := proof.Tokens{}
		maps.Copy(tokens, v.Interface().(proof.Tokens))
		tokens[oneOf(r, append(slices.Sorted(maps.Keys(tokens)), anyPlace(r, net))...)] += oneOf[petri.Count](r, -1, 1, 1<<62)
		v.Set(reflect.ValueOf(tokens))
	case kind == reflect.Pointer && v.IsNil():
		v.Set(reflect.New(v.Type().Elem()))
	case kind == reflect.Slice && v.Len() > 0:
		i, j := r.IntN(v.Len()), r.IntN(v.Len())
		reflect.Swapper(v.Interface())(i, j)
		v.Set(oneOf(r, v, v.Slice(1, v.Len()), reflect.Append(v, v.Index(i))))
	default:
		alike := slices.DeleteFunc(slices.Clone(all), func(w reflect.Value) bool { return w.Type() != v.Type() })
		v.Set(oneOf(r, append(alike, reflect.Zero(v.Type()))...))
	}
}

// small resolves tokens, unless they are too many for brute force.
func small(net *petri.Net, tokens proof.Tokens) (_ petri.Multiset, ok bool) {
	var m petri.Multiset
	for p, info := range net.Places {
		if tokens[info.ID] > 0 {
			m = append(m, petri.Term{Place: petri.Place(p), Count: tokens[info.ID]})
		}
	}
	return m, m.Size() < 100
}

// refutes reports whether a claim that verifies is surely false.
func (f forgery) refutes(ctx context.Context, r *rand.Rand, claim proof.Claim) bool {
	var nets []*petri.Net
	for _, net := range f.nets {
		net, _, _ = net.Relabel(ctx, f.Relabel) // the verifier has done both
		if f.Finish {
			net, _ = net.WithFinish()
		}
		nets = append(nets, net)
	}
	if len(nets) == 1 {
		return refutesInOneNet(ctx, nets[0], claim)
	}
	markings := [2]petri.Multiset{nets[0].Initial, nets[1].Initial}
	if claim.Relation != proof.Bisimilarity {
		glue := f.Steps[slices.IndexFunc(f.Steps, func(s proof.Step) bool { return s.Glue != nil })].Glue
		first, second := proof.Tokens{}, proof.Tokens{}
		for _, match := range glue.Matches {
			first[match.First] = petri.Count(r.IntN(2))
			second[match.Second] = first[match.First]
		}
		markings[0], _ = small(nets[0], first)
		markings[1], _ = small(nets[1], second)
	}
	truth := oracle.Compare(stateOf(nets[0], markings[0]), stateOf(nets[1], markings[1]), claim.Weak)
	return truth != proof.Unknown && truth != claim.Verdict
}

func refutesInOneNet(ctx context.Context, net *petri.Net, claim proof.Claim) bool {
	const lookAhead = 3
	left, leftSmall := small(net, claim.Left)
	right, rightSmall := small(net, claim.Right)
	yes, strata := claim.Verdict == proof.Equivalent, oracle.NewStrata
	if claim.Weak {
		strata = oracle.NewWeakStrata
	}
	relatedTo := func(depth int) bool {
		return strata(net, claim.Relation == proof.ResourceBisimilarity).Level(left, right, depth) == depth
	}
	switch {
	case !leftSmall || !rightSmall:
		return false
	case claim.Depth != nil:
		return *claim.Depth <= lookAhead && relatedTo(int(*claim.Depth)) != yes
	case yes && !relatedTo(lookAhead):
		return true
	case !yes && claim.Relation != proof.Bisimilarity:
		// Brute force cannot try every context, but two proofs must not contradict each other.
		other := search(ctx, net, [2]petri.Multiset{left, right}, claim)
		return other != nil && other.Claims[0].Verdict != claim.Verdict
	}
	contexts := []petri.Multiset{nil}
	for p := 0; claim.Relation != proof.Bisimilarity && p < len(net.Places); p++ {
		contexts = append(contexts, petri.Multiset{{Place: petri.Place(p), Count: 1}})
	}
	return slices.ContainsFunc(contexts, func(added petri.Multiset) bool {
		l, _ := left.Add(added)
		r, _ := right.Add(added)
		truth := oracle.Compare(stateOf(net, l), stateOf(net, r), claim.Weak)
		return truth != proof.Unknown && truth != claim.Verdict
	})
}

// check fails if the verifier changes its inputs, or accepts a false claim.
func (f forgery) check(ctx context.Context, t *testing.T, r *rand.Rand) (accepted bool) {
	before := f.String()
	accepted = f.verify(ctx) == nil
	if f.String() != before {
		t.Fatalf("the verifier has changed %s", before)
	}
	for i := 0; accepted && i < len(f.Claims); i++ {
		if f.refutes(ctx, r, f.Claims[i]) {
			t.Fatalf("claim %d is false in %v", i+1, f)
		}
	}
	return accepted
}

// rules names the rules of format 2 that a certificate uses.
func (f forgery) rules() (used []string) {
	for _, rule := range []string{
		"unmarked", "redundant", "substitute", "shortcuts", "glue", "second", "quotient", "folds",
		"finish", "twins", "witness",
	} {
		if bytes.Contains(f.stored(), []byte(`"`+rule+`":`)) {
			used = append(used, rule)
		}
	}
	if slices.ContainsFunc(f.Formulas, func(row proof.Formula) bool { return row.Weak != nil }) {
		used = append(used, "weak formula")
	}
	if f.Compares() && slices.ContainsFunc(f.Claims, func(c proof.Claim) bool { return c.Relation != proof.Bisimilarity }) {
		used = append(used, "every marking")
	}
	return used
}

func TestNoForgedCertificateProvesAFalseClaim(t *testing.T) {
	const spoilings, allRules = 40, 13
	accepted, byRule := 0, map[string]int{}
	for seed := range *forgerSeeds {
		r := families.Rand(seed)
		original := forge(t.Context(), r)
		for i := range spoilings {
			f := original.clone()
			for j := 0; i > 0 && j <= i%2; j++ {
				f.spoil(r)
			}
			if (i == 0 || f.String() != original.String()) && f.check(t.Context(), t, r) {
				accepted++
				for _, rule := range f.rules() {
					byRule[rule]++
				}
			}
		}
	}
	t.Logf("%d of at most %d were accepted: %v", accepted, *forgerSeeds*spoilings, byRule)
	if len(byRule) < allRules {
		t.Errorf("the accepted certificates use only %v", byRule)
	}
}

// No bytes may crash the verifier, or prove a false claim about the nets that the seed gives.
func FuzzVerify(f *testing.F) {
	for seed := range uint64(60) {
		f.Add(seed, forge(f.Context(), families.Rand(seed)).stored())
	}
	f.Fuzz(func(t *testing.T, seed uint64, data []byte) {
		if c, err := proof.Parse(data); err == nil {
			r := families.Rand(seed)
			forgery{c, pose(r).nets}.check(t.Context(), t, r)
		}
	})
}
