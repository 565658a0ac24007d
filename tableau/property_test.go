package tableau_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// horizon is as deep as brute force goes quickly.
const horizon = 4

func TestStrategiesAgreeWithEachOtherAndTheDefinition(t *testing.T) {
	seen := tally{}
	forRandomCases(t, 1200, func(_ *rand.Rand, c families.Case) {
		q := about(c)
		fast := check(t, c.Net, q, nodes(100_000)).Verdict
		seen["fast "+fast.String()]++
		level := oracle.NewStrata(c.Net, true).Level(c.Left, c.Right, horizon)
		if level < horizon && fast != proof.NotEquivalent {
			t.Errorf("fast says %v, but the level is %d", fast, level)
		}
		q.Strategy = tableau.Paper
		paper := check(t, c.Net, q, nodes(3000)).Verdict
		if seen["paper "+paper.String()]++; paper != proof.Unknown && paper != fast {
			t.Errorf("paper says %v, and fast says %v", paper, fast)
		}
	})
	seen.atLeast(t, 200, "fast equivalent", "fast not equivalent", "paper equivalent", "paper not equivalent")
}

func TestLevelsAndDepthsAgreeWithTheDefinition(t *testing.T) {
	seen := tally{}
	forRandomCases(t, 600, func(r *rand.Rand, c families.Case) {
		for _, relation := range []proof.Relation{proof.ResourceBisimilarity, proof.Bisimilarity} {
			want := oracle.NewStrata(c.Net, relation == proof.ResourceBisimilarity).Level(c.Left, c.Right, horizon)
			k := r.IntN(horizon + 1)
			q := tableau.Question{Left: c.Left, Right: c.Right, Relation: relation, Depth: depth(k)}
			if got := check(t, c.Net, q, tableau.Options{}).Verdict; (got == proof.Equivalent) != (k <= want) {
				t.Errorf("%v to depth %d: %v, but the level is %d", relation, k, got, want)
			}
			level, err := tableau.Level(t.Context(), c.Net,
				tableau.LevelQuestion{Left: c.Left, Right: c.Right, Relation: relation}, nodes(10_000))
			if err != nil {
				t.Fatal(err)
			}
			verify(t, c.Net, level.Certificate)
			seen[fmt.Sprint("level ", want)]++
			if want < horizon && (level.Kind != tableau.LevelExact || int(level.AtLeast) != want) ||
				level.AtMost != nil && int(*level.AtMost) < want {
				t.Errorf("%v: %s The definition gives %d.", relation, level.Explanation.Lines[0], want)
			}
		}
	})
	seen.atLeast(t, 8, "level 0", "level 1", "level 2", "level 3", "level 4")
}

func TestTheRelationsAreNested(t *testing.T) {
	seen := tally{}
	forRandomCases(t, 500, func(_ *rand.Rand, c families.Case) {
		var verdicts []proof.Verdict
		for _, relation := range []proof.Relation{proof.ResourceBisimilarity, proof.ResourceSimilarity,
			proof.Bisimilarity} {
			verdicts = append(verdicts, check(t, c.Net,
				tableau.Question{Left: c.Left, Right: c.Right, Relation: relation}, nodes(5000)).Verdict)
		}
		seen[fmt.Sprintf("%v", verdicts)]++
		yes := slices.Index(verdicts, proof.Equivalent)
		if yes >= 0 && slices.ContainsFunc(verdicts[yes:],
			func(v proof.Verdict) bool { return v != proof.Equivalent }) {
			t.Errorf("from finest to coarsest: %v", verdicts)
		}
		if c.Net.CommunicationFree() && len(slices.Compact(slices.Clone(verdicts))) > 1 {
			t.Errorf("the relations differ on a communication-free net: %v", verdicts)
		}
	})
	seen.atLeast(t, 20, "[equivalent equivalent equivalent]", "[not equivalent not equivalent equivalent]",
		"[not equivalent not equivalent not equivalent]")
}

func TestBisimilarityAgreesWithPartitionRefinement(t *testing.T) {
	seen := tally{}
	forRandomCases(t, 1200, func(_ *rand.Rand, c families.Case) {
		want, bounded := oracle.Bisimilar(oracle.State{Net: c.Net, Marking: oracle.Dense(c.Left)},
			oracle.State{Net: c.Net, Marking: oracle.Dense(c.Right)}, 200)
		if !bounded {
			return
		}
		got := check(t, c.Net, tableau.Question{Left: c.Left, Right: c.Right, Relation: proof.Bisimilarity},
			nodes(1e6)).Verdict
		if seen[got.String()]++; got == proof.Unknown || (got == proof.Equivalent) != want {
			t.Errorf("got %v, but refinement says %t", got, want)
		}
	})
	seen.atLeast(t, 100, "equivalent", "not equivalent")
}

func TestRenamingAndReorderingChangeNoVerdict(t *testing.T) {
	seen := tally{}
	forRandomCases(t, 600, func(r *rand.Rand, c families.Case) {
		before := check(t, c.Net, about(c), nodes(100_000))
		shuffled := reorder(r, c)
		if before.Certificate != nil {
			verify(t, shuffled.Net, before.Certificate)
		}
		for i := range shuffled.Net.Places {
			shuffled.Net.Places[i].ID = fmt.Sprint("место ", i)
		}
		for i := range shuffled.Net.Transitions {
			info := &shuffled.Net.Transitions[i]
			info.ID, info.Label = fmt.Sprint("<", i), "\""+info.Label
		}
		after := check(t, shuffled.Net, tableau.Question{Left: shuffled.Right, Right: shuffled.Left}, nodes(100_000))
		if after.Verdict != before.Verdict && after.Verdict != proof.Unknown && before.Verdict != proof.Unknown {
			t.Errorf("%v became %v", before.Verdict, after.Verdict)
		}
		if after.Verdict == before.Verdict {
			seen[after.Verdict.String()]++
		}
	})
	seen.atLeast(t, 150, "equivalent", "not equivalent")
}

func reorder(r *rand.Rand, c families.Case) families.Case {
	to := r.Perm(len(c.Net.Places))
	move := func(m petri.Multiset) petri.Multiset {
		m = slices.Clone(m)
		for i := range m {
			m[i].Place = petri.Place(to[m[i].Place])
		}
		m, _ = petri.NewMultiset(m...)
		return m
	}
	net := &petri.Net{Places: make([]petri.PlaceInfo, len(to))}
	for i, p := range c.Net.Places {
		net.Places[to[i]] = p
	}
	for _, i := range r.Perm(len(c.Net.Transitions)) {
		info := c.Net.Transitions[i]
		info.Pre, info.Post = move(info.Pre), move(info.Post)
		net.Transitions = append(net.Transitions, info)
	}
	return families.Case{Net: net, Left: move(c.Left), Right: move(c.Right)}
}

// A certificate is altered in its claim, or moved to a net with one arc changed. Whenever the claim is
// then false, the verifier must refuse it.
func TestAFalseClaimIsRefused(t *testing.T) {
	seen := tally{}
	forRandomCases(t, 1000, func(r *rand.Rand, c families.Case) {
		q := about(c)
		if q.Relation = proof.Relation(2 * r.IntN(2)); r.IntN(2) == 0 {
			q.Depth = depth(1 + r.IntN(2))
		}
		honest := check(t, c.Net, q, nodes(5000)).Certificate
		for i := 0; honest != nil && i < 8; i++ {
			net, altered, claim, what := alter(r, c.Net, q, honest.Claims[0])
			if !isFalse(t, net, altered, claim.Verdict) {
				continue
			}
			forged := *honest
			forged.Claims = []proof.Claim{claim}
			seen[what]++
			_, refused := errors.AsType[*proof.InvalidError](proof.Verify(t.Context(), net, &forged, proof.Limits{}))
			if !refused {
				t.Errorf("accepted with its %s altered: %+v", what, claim)
			}
		}
	})
	seen.atLeast(t, 30, "side", "verdict", "relation", "depth", "net")
}

func alter(r *rand.Rand, net *petri.Net, q tableau.Question, claim proof.Claim) (*petri.Net, tableau.Question,
	proof.Claim, string) {
	token := petri.Multiset{{Place: petri.Place(r.IntN(len(net.Places))), Count: 1}}
	what := []string{"side", "verdict", "relation", "depth", "net"}[r.IntN(5)]
	switch what {
	case "side":
		q.Left, _ = q.Left.Add(token)
	case "verdict":
		claim.Verdict = proof.Equivalent + proof.NotEquivalent - claim.Verdict
	case "relation":
		q.Relation = proof.Bisimilarity - q.Relation
	case "depth":
		q.Depth = []*proof.Depth{nil, depth(0), depth(1), depth(2), depth(3)}[r.IntN(5)]
	case "net":
		net = &petri.Net{Places: net.Places, Transitions: slices.Clone(net.Transitions)}
		info := &net.Transitions[r.IntN(len(net.Transitions))]
		arcs := []*petri.Multiset{&info.Pre, &info.Post}[r.IntN(2)]
		*arcs, _ = arcs.Add(token)
	}
	claim.Left, claim.Relation, claim.Depth = proof.TokensOf(net, q.Left), q.Relation, q.Depth
	return net, q, claim, what
}

func isFalse(t *testing.T, net *petri.Net, q tableau.Question, claimed proof.Verdict) bool {
	limit := horizon
	if q.Depth != nil {
		limit = int(*q.Depth)
	}
	if oracle.NewStrata(net, q.Relation == proof.ResourceBisimilarity).Level(q.Left, q.Right, limit) < limit {
		return claimed == proof.Equivalent
	}
	return claimed == proof.NotEquivalent && (q.Depth != nil ||
		check(t, net, q, nodes(5000)).Verdict == proof.Equivalent)
}

func TestFamiliesGetTheirKnownAnswers(t *testing.T) {
	for _, family := range families.All {
		for seed := range uint64(4) {
			c := family.Make(families.Rand(seed), family.Sizes[seed/2], seed%2 == 0)
			got := check(t, c.Net, about(c), nodes(2e6)).Verdict
			if got == proof.Unknown || c.Known != proof.Unknown && got != c.Known {
				t.Errorf("%s, seed %d: got %v, want %v", family.Name, seed, got, c.Known)
			}
		}
	}
}
