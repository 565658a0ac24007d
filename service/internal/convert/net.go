package convert

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Net converts the values that refer to a net's places and transitions.
type Net struct {
	net   *petri.Net
	names *petri.Names
}

// For indexes a net.
func For(net *petri.Net) Net { return Net{net, petri.NewNames(net)} }

// Multiset reads a resource of a request.
func (n Net) Multiset(r *pb.Resource) (petri.Multiset, error) {
	if r.GetText() == "" {
		return n.lookUp(r.GetTokens())
	}
	parsed, err := n.names.Parse(r.GetText())
	if err != nil || len(r.GetTokens()) == 0 {
		return parsed, err
	}
	// A resource from a response has both forms, and may be sent back as it is.
	counted, err := n.lookUp(r.GetTokens())
	if err == nil && !counted.Equal(parsed) {
		err = errors.New("tokens and text are different resources; give only one of them")
	}
	return counted, err
}

func (n Net) lookUp(tokens map[string]int64) (petri.Multiset, error) {
	terms := make([]petri.Term, 0, len(tokens))
	for _, word := range slices.Sorted(maps.Keys(tokens)) { // so that the error is always the same one
		place, err := n.names.Lookup(word)
		if err != nil {
			return nil, err
		}
		count := petri.Count(tokens[word])
		if count < 0 || count > petri.MaxCount {
			return nil, fmt.Errorf("the count %d on place %.80q is not between 0 and 10^15", count, word)
		}
		terms = append(terms, petri.Term{Place: place, Count: count})
	}
	m, err := petri.NewMultiset(terms...)
	if err != nil {
		return nil, err
	}
	return m, n.net.ValidateResource(m)
}

// Places reads ids or names.
func (n Net) Places(words []string) (places []petri.Place, _ error) {
	for _, word := range words {
		place, err := n.names.Lookup(word)
		if err != nil {
			return nil, err
		}
		places = append(places, place)
	}
	return places, nil
}

// Resource writes a multiset in both of its forms.
func (n Net) Resource(m petri.Multiset) *pb.Resource {
	return &pb.Resource{Tokens: tokens(n.net, m), Text: n.names.Format(m)}
}

func tokens(net *petri.Net, m petri.Multiset) map[string]int64 {
	return counts[int64](proof.TokensOf(net, m))
}

// Pair writes two resources.
func (n Net) Pair(p tableau.Pair) *pb.Pair {
	return &pb.Pair{Left: n.Resource(p.Left), Right: n.Resource(p.Right)}
}

// Replacement writes a law that removes a place.
func (n Net) Replacement(r tableau.Replacement) *pb.Replacement {
	by := n.Resource(r.By)
	return &pb.Replacement{Place: n.net.Places[r.Place].ID, By: by, Text: n.names.Place(r.Place) + " = " + by.GetText()}
}

// ProvedClaim writes a claim of a verified certificate.
func (n Net) ProvedClaim(c proof.Claim) *pb.ProvedClaim {
	return &pb.ProvedClaim{
		Relation: Relations.Message(c.Relation),
		Left:     n.claimed(c.Left),
		Right:    n.claimed(c.Right),
		Verdict:  Verdicts.Message(c.Verdict),
		Depth:    Optional[int64](c.Depth),
		Weak:     c.Weak,
		Text:     tableau.Describe(n.names, c),
	}
}

// claimed differs from lookUp in allowing any count: a claim may have more than a question can.
func (n Net) claimed(tokens proof.Tokens) *pb.Resource {
	terms := make([]petri.Term, 0, len(tokens))
	for id, count := range tokens {
		place, _ := n.names.Lookup(id) // the verifier has found every id
		terms = append(terms, petri.Term{Place: place, Count: count})
	}
	m, _ := petri.NewMultiset(terms...) // and no negative count
	return n.Resource(m)
}

// Explanation writes the reasons for a verdict.
func (n Net) Explanation(e tableau.Explanation) *pb.Explanation {
	return TwoNets{n.net, n.net}.Explanation(e)
}
