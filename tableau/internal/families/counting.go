package families

import (
	"math/rand/v2"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Ring is a cycle of places with one label, on which all markings but the empty one are equivalent.
// For a no, one transition rings a bell, which tells every place from every other.
func Ring(r *rand.Rand, size int, yes bool) Case {
	size = max(size, 4)
	var b builder
	b.declare("p", 0, size-1)
	for i := range size {
		b.add("a", bagOf(name("p", i)), bagOf(name("p", (i+1)%size)))
	}
	if yes {
		return b.ask(r, bagOf("p0"), bagOf(pick(r, b.places, 6)...), verdict(true))
	}
	b.moves[size-1].label = "b"
	return b.ask(r, bagOf("p0", "p2"), bagOf("p1", "p1"), verdict(false))
}

// Coins has a transition for each way to pay a price of size cents. Two purses are equivalent if they
// hold the same sum, which for a yes is 10^9 cents.
func Coins(r *rand.Rand, size int, yes bool) Case {
	price, values := max(size, 2), []int{1}
	for value := 2; value < price; value++ {
		if price%value == 0 && value%values[len(values)-1] == 0 {
			values = append(values, value)
		}
	}
	b := builder{places: []string{"shop", "bought"}}
	var pay func(owed, coin int, paid bag)
	pay = func(owed, coin int, paid bag) {
		if coin == 0 {
			b.add("buy", paid.plus(bag{"c1": petri.Count(owed), "shop": 1}), bagOf("bought"))
			return
		}
		for n := 0; n*values[coin] <= owed; n++ {
			pay(owed-n*values[coin], coin-1, paid.plus(bag{name("c", values[coin]): petri.Count(n)}))
		}
	}
	pay(price, len(values)-1, bag{})
	for _, value := range values {
		b.places = append(b.places, name("c", value))
	}
	purse := func(sum int) bag {
		coins := bag{}
		for i := len(values) - 1; i > 0; i-- {
			n := r.IntN(sum/values[i] + 1)
			coins[name("c", values[i])], sum = petri.Count(n), sum-n*values[i]
		}
		return coins.plus(bag{"c1": petri.Count(sum)})
	}
	if yes {
		return b.ask(r, purse(1e9), purse(1e9), verdict(true))
	}
	return b.ask(r, purse(10*price), purse(10*price+1), verdict(false))
}

func (b bag) plus(other bag) bag {
	sum := bag{}
	for _, part := range [...]bag{b, other} {
		for id, count := range part {
			sum[id] += count
		}
	}
	return sum
}

// Countdown has a place for each number of firings that a token is still good for. Two resources are
// equivalent if they last equally long.
func Countdown(r *rand.Rand, size int, yes bool) Case {
	var b builder
	b.declare("p", 1, size)
	b.add("a", bagOf("p1"), nil)
	for i := 2; i <= size; i++ {
		b.add("a", bagOf(name("p", i)), bagOf(name("p", i-1)))
	}
	lasting := func(firings int) bag {
		tokens := bag{}
		for firings > 0 {
			i := 1 + r.IntN(min(size, firings))
			tokens[name("p", i)]++
			firings -= i
		}
		return tokens
	}
	if yes {
		return b.ask(r, lasting(6*size), lasting(6*size), verdict(true))
	}
	return b.ask(r, lasting(6*size), lasting(6*size+1), verdict(false))
}

// Doubling has tokens that split in two with each firing, so a no has a level of about 2^size.
func Doubling(r *rand.Rand, size int, yes bool) Case {
	var b builder
	b.declare("x", 0, size)
	b.declare("y", 0, size)
	b.add("a", bagOf("x0"), nil)
	b.add("a", bagOf("y0"), nil)
	for i := 1; i <= size; i++ {
		b.add("a", bagOf(name("x", i)), bagOf(name("x", i-1), name("x", i-1)))
		b.add("a", bagOf(name("y", i)), bagOf(name("x", i-1), name("y", i-1)))
	}
	right := bagOf(name("y", size))
	if !yes {
		right["x0"]++
	}
	return b.ask(r, bagOf(name("x", size)), right, verdict(yes))
}
