package families

import (
	"math/rand/v2"
	"slices"
)

// Automata is a random automaton with size states, beside an unfolding of it with twice as many. The
// near miss gives one transition of the unfolding a label of its own.
func Automata(r *rand.Rand, size int, yes bool) Case {
	var b builder
	for _, prefix := range [...]string{"s", "u", "v"} {
		b.declare(prefix, 0, size-1)
	}
	labels := []string{"a", "b"}
	for from := range size {
		for _, to := range append([]int{(from + 1) % size}, r.IntN(size), r.IntN(size))[:2+r.IntN(2)] {
			label := labels[r.IntN(2)]
			b.add(label, bagOf(name("s", from)), bagOf(name("s", to)))
			for _, copied := range [...]string{"u", "v"} {
				b.add(label, bagOf(name(copied, from)), bagOf(name(pick(r, []string{"u", "v"}, 1)[0], to)))
			}
		}
	}
	if !yes {
		b.moves[3*r.IntN(len(b.moves)/3)+1].label = "c"
	}
	return b.ask(r, bagOf("s0"), bagOf("u0"), nearMiss(yes))
}

// QBF plays a quantified Boolean formula with size variables and as many clauses. The attacker sets
// the odd variables and the defender the even ones, and a satisfied clause leaves a token that can
// show its own label for ever. At the end the left gets a token for every clause and the right gets
// none, so the two are equivalent exactly if the formula is true.
func QBF(r *rand.Rand, size int, yes bool) Case {
	size = max(size+size%2, 4)
	clauses := randomClauses(r, size)
	for holds(clauses, 1) != yes {
		clauses = randomClauses(r, size)
	}
	var b builder
	b.declare("L", 1, size+1)
	b.declare("R", 1, size+1)
	all := bag{}
	for j := range clauses {
		b.places, all[name("Q", j)] = append(b.places, name("Q", j)), 1
		b.add(name("q", j), bagOf(name("Q", j)), bagOf(name("Q", j)))
	}
	b.add("e", bagOf(name("L", size+1)), all)
	b.add("e", bagOf(name("R", size+1)), nil)
	for i := 1; i <= size; i++ {
		set := func(from, onTrue, onFalse string) {
			b.add("t", bagOf(name(from, i)), satisfied(clauses, literal(i)).plus(bagOf(name(onTrue, i+1))))
			b.add("f", bagOf(name(from, i)), satisfied(clauses, literal(-i)).plus(bagOf(name(onFalse, i+1))))
		}
		if i%2 == 1 {
			set("L", "L", "L")
			set("R", "R", "R")
			continue
		}
		// Unless the attacker goes along with the defender's choice, the two sides become the same.
		b.places = append(b.places, name("C", i), name("T", i), name("F", i))
		for _, move := range [...][2]string{{"L", "C"}, {"L", "T"}, {"L", "F"}, {"R", "T"}, {"R", "F"}} {
			b.add("a", bagOf(name(move[0], i)), bagOf(name(move[1], i)))
		}
		set("C", "L", "L")
		set("T", "R", "L")
		set("F", "L", "R")
	}
	return b.ask(r, bagOf("L1"), bagOf("R1"), verdict(yes))
}

// literal is a variable's number, or its negative.
type literal int

// randomClauses gives each clause one of the attacker's variables and two of the defender's.
func randomClauses(r *rand.Rand, size int) [][]literal {
	clauses := make([][]literal, size)
	for j := range clauses {
		even := r.Perm(size / 2)
		for _, variable := range [...]int{2*r.IntN(size/2) + 1, 2*even[0] + 2, 2*even[1] + 2} {
			clauses[j] = append(clauses[j], literal(variable*(2*r.IntN(2)-1)))
		}
	}
	return clauses
}

func satisfied(clauses [][]literal, by literal) bag {
	tokens := bag{}
	for j, clause := range clauses {
		if slices.Contains(clause, by) {
			tokens[name("Q", j)] = 1
		}
	}
	return tokens
}

// holds evaluates the clauses that the variables before next have left unsatisfied.
func holds(open [][]literal, next literal) bool {
	for _, clause := range open {
		if !slices.ContainsFunc(clause, func(l literal) bool { return max(l, -l) >= next }) {
			return false
		}
	}
	after := func(l literal) bool {
		satisfied := func(clause []literal) bool { return slices.Contains(clause, l) }
		return holds(slices.DeleteFunc(slices.Clone(open), satisfied), next+1)
	}
	switch {
	case len(open) == 0:
		return true
	case next%2 == 1:
		return after(next) && after(-next)
	}
	return after(next) || after(-next)
}
