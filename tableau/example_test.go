package tableau_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

// A machine sells a ticket for one 10-cent coin or two 5-cent coins.
func ticketMachine() *petri.Net {
	const ten, five petri.Place = 0, 1
	return &petri.Net{
		Places: []petri.PlaceInfo{ten: {ID: "ten"}, five: {ID: "five"}},
		Transitions: []petri.TransitionInfo{
			{ID: "t1", Label: "ticket", Pre: petri.Multiset{{Place: ten, Count: 1}}},
			{ID: "t2", Label: "ticket", Pre: petri.Multiset{{Place: five, Count: 2}}},
		},
	}
}

func ExampleCheck() {
	net := ticketMachine()
	names := petri.NewNames(net)
	left, _ := names.Parse("ten")
	for _, text := range []string{"2*five", "3*five"} {
		right, _ := names.Parse(text)
		result, err := tableau.Check(context.Background(), net, tableau.Question{Left: left, Right: right},
			tableau.Options{Budget: tableau.Budget{Time: time.Minute}})
		if err != nil {
			log.Fatal(err)
		}
		for _, line := range result.Explanation.Lines {
			fmt.Println(line)
		}
	}
	// Output:
	// ten and 2*five are resource bisimilar.
	// Either can replace the other in any marking with no visible change.
	// Every firing that uses the tokens of one has its match in the other:
	//   ten does ticket by t1 and 2*five by t2, leaving the same tokens
	// ten and 3*five are not resource bisimilar.
	// Add one five to both. The right does ticket by t2. The left must answer by t1, leaving an extra five on the right.
	// The right can then do ticket, and the left cannot: for t2 it lacks one five.
}

func ExampleCompare() {
	read := func(text string) *petri.Net {
		file, err := netfile.Read(context.Background(), []byte(text), netfile.Options{})
		if err != nil {
			log.Fatal(err)
		}
		return file.Net
	}
	old := read(`
		pl idle (1)
		tr t1 : order idle -> busy
		tr t2 : ship busy -> idle`)
	logged := read(`
		pl ready (1)
		tr u1 : order ready -> taken
		tr u2 : tau taken -> noted
		tr u3 : ship noted -> ready`)
	for _, q := range []tableau.CompareQuestion{{}, {Weak: true}} {
		result, err := tableau.Compare(context.Background(), old, logged, q,
			tableau.Options{Budget: tableau.Budget{Time: time.Minute}})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Explanation.Lines[0])
	}
	// Output:
	// The two nets are not bisimilar.
	// The two nets are weakly bisimilar.
}

func ExampleNormaliser() {
	net := ticketMachine()
	basis, err := tableau.Basis(context.Background(), net, tableau.BasisQuestion{}, tableau.Options{})
	if err != nil {
		log.Fatal(err)
	}
	names := petri.NewNames(net)
	marking, _ := names.Parse("ten + 7*five")
	normal, _ := tableau.NewNormaliser(basis.Laws).Normalise(context.Background(), marking)
	fmt.Println(names.Format(normal))
	// Output: 4*ten + five
}
