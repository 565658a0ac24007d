// Package fast is the default search.
//
// It keeps one shared set of lemmas. Each is an expanded pair, which rewrites its larger side to
// its smaller, and has a goal for each attack on it. A goal is closed when the
// attacker's result and some answer's result rewrite to the same multiset. The question is a goal too,
// with a single answer. It is equivalent when no goal that it rests on is open.
//
// Nothing is undone by backtracking. A pair that fails gets a formula, and evaluating the formula
// along a goal's rewriting finds the one lemma or answer to blame.
//
// The same loop decides every [equiv.Scope]. Under a depth, a lemma's goals ask for one less. For
// whole markings, attacks add no context, and new lemmas rewrite nothing but their own left side.
//
// The paper's two rules are in expand.go and reduce.go, the loop over a goal in goal.go, and blame in blame.go.
// Every other technique only proposes a pair, orders work or finds a formula, and has its own file.
package fast
