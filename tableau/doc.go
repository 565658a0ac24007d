// Package tableau decides whether one resource of a labelled Petri net can replace another, and whether
// two nets behave alike.
//
// It implements the tableau of Lomazova, Bashkin and Jančar, "Resource Bisimilarity in Petri Nets is
// Decidable" (arXiv:2101.07711), both as printed and as a much faster search. [Check] answers one
// question about a net, and [Compare] one about two. [Level] says for how long two resources agree, [Basis]
// finds the laws of a net, and [Simplify] uses them to make it smaller. To ask many questions about one
// net, [Prepare] it first. Package netfile reads nets from files.
//
// A question whose field Weak is set looks through the transitions that are labelled [petri.Tau]. It ignores
// whether they can fire for ever. To hide other transitions, give them that label by [Options.Relabel].
//
// Every verdict comes with a certificate that package proof has already verified. Resource bisimilarity is
// at least PSPACE-hard, its weak form is not known to be decidable, and the other relations are undecidable.
// So give each call a [Budget] or a context that ends. A call that runs out says "unknown", with the reason.
//
// A call runs on the caller's goroutine and changes none of its arguments, so calls may run
// concurrently on one net. With the same input it takes the same steps, and sends the same events
// apart from progress, unless its time runs short.
package tableau
