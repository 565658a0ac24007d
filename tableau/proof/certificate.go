// Package proof has certificates, their JSON form, and the verifier.
//
// The verifier replays a certificate and does not search. It shares no code with the search beyond
// package petri, and it treats a certificate as untrusted input. A verdict therefore rests on this
// package and petri alone.
package proof

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// The format versions. A certificate has the least one that can express it, so that older releases
// can read all that they could have written.
const (
	Version       = 1
	LatestVersion = 2 // adds comparisons, weak claims, steps, twins and witnesses
)

// Depth is a number of firings to look ahead. Where a *Depth is nil, there is no limit.
type Depth int64

// The rows of a certificate's tables are numbered from 1.
type (
	// LemmaID is a row of [Certificate.Lemmas].
	LemmaID uint32
	// FormulaID is a row of [Certificate.Formulas].
	FormulaID uint32
	// MeasureID is a row of [Certificate.Measures].
	MeasureID uint32
)

// ClassID is a class of markings in a [Quotient], numbered from 1.
type ClassID uint32

// Tokens is a multiset by place id, so that a certificate outlives a reordering of its net.
type Tokens map[string]petri.Count

// TokensOf returns m by place id.
func TokensOf(net *petri.Net, m petri.Multiset) Tokens {
	if len(m) == 0 {
		return nil
	}
	tokens := make(Tokens, len(m))
	for _, t := range m {
		tokens[net.Places[t.Place].ID] = t.Count
	}
	return tokens
}

// Certificate is a list of claims about a net, or about two, with their proofs.
type Certificate struct {
	Version  uint32              `json:"version"`
	Relabel  []petri.RelabelRule `json:"relabel,omitempty"` // the claims hold under these rules
	Claims   []Claim             `json:"claims,omitempty"`
	Lemmas   []Lemma             `json:"lemmas,omitempty"`
	Answers  []Answer            `json:"answers,omitempty"`
	Formulas []Formula           `json:"formulas,omitempty"`
	Measures []Measure           `json:"measures,omitempty"`
	Finish   bool                `json:"finish,omitempty"`  // the claims hold after [petri.Net.WithFinish]
	Steps    []Step              `json:"steps,omitempty"`   // lemmas and formulas are about the net that these make
	Classes  []ClassID           `json:"classes,omitempty"` // for the steps that are quotients
	Twins    []Twin              `json:"twins,omitempty"`   // a join may end with sides that differ only by these
}

// Compares reports whether c is about two nets, and so is for [VerifyComparison].
func (c *Certificate) Compares() bool { return slices.ContainsFunc(c.Steps, Step.glues) }

// NeededVersion returns the least format version that can express c.
func (c *Certificate) NeededVersion() uint32 {
	if c.Finish || len(c.Steps)+len(c.Classes)+len(c.Twins) > 0 ||
		slices.ContainsFunc(c.Claims, func(claim Claim) bool { return claim.Weak || claim.Witness != nil }) ||
		slices.ContainsFunc(c.Formulas, func(f Formula) bool { return f.Weak != nil }) {
		return LatestVersion
	}
	return Version
}

// Claim states that two multisets are related, or are not.
//
// In a comparison it names no tokens. There, bisimilarity is about the two initial markings, and
// resource bisimilarity says that the nets agree from every marking of the places that they share, with
// all other places empty.
type Claim struct {
	Relation Relation  `json:"relation"`
	Left     Tokens    `json:"left,omitempty"`
	Right    Tokens    `json:"right,omitempty"`
	Verdict  Verdict   `json:"verdict"`
	Depth    *Depth    `json:"depth,omitempty,string"`
	Join     []Rewrite `json:"join,omitempty"`    // for a yes: makes the two sides equal
	Formula  FormulaID `json:"formula,omitempty"` // for a no: holds of exactly one side
	Weak     bool      `json:"weak,omitempty"`    // [petri.Tau] is silent; the same in all claims
	Witness  *Witness  `json:"witness,omitempty"` // for a no, in place of a formula
}

// Lemma is an equivalent pair, used as a rewrite rule from left to right.
type Lemma struct {
	Left  Tokens `json:"left,omitempty"`
	Right Tokens `json:"right,omitempty"`
	Whole bool   `json:"whole,omitempty"` // only bisimilar: it takes no context, in attacks or as a rule
	Depth *Depth `json:"depth,omitempty,string"`
}

// Rewrite applies a lemma to one side of a pair, some times in a row.
type Rewrite struct {
	Side  Side        `json:"side"`
	Lemma LemmaID     `json:"lemma"`
	Times petri.Count `json:"times,string"`
}

// Answer is the reply to one attack on a lemma. Each result keeps its side of the lemma.
type Answer struct {
	Lemma  LemmaID   `json:"lemma"`
	Side   Side      `json:"side"`   // the side that fires first
	Attack string    `json:"attack"` // its transition's id
	Answer string    `json:"answer"` // the other side's transition's id
	Join   []Rewrite `json:"join,omitempty"`
}

// Formula is a property of a marking with Add added to it. Exactly one other field is set, and it
// refers to earlier rows only.
type Formula struct {
	Add      Tokens    `json:"add,omitempty"`
	Negate   FormulaID `json:"negate,omitempty"`   // that formula does not hold
	Fire     *Fire     `json:"fire,omitempty"`     // some firing reaches a marking where others hold
	Run      *Run      `json:"run,omitempty"`      // that many firings in a row are possible
	Halt     *Run      `json:"halt,omitempty"`     // at most that many firings disable their own labels
	Distance *Distance `json:"distance,omitempty"` // a measure is within a bound
	Weak     *Fire     `json:"weak,omitempty"`     // as Fire, for a weak step; in weak claims only
}

// Fire says that some firing with the label reaches a marking where all of Then hold.
type Fire struct {
	Label petri.Label `json:"label"`
	Then  []FormulaID `json:"then,omitempty"`
}

// Run describes sequences of firings that use only some labels.
type Run struct {
	Labels  []petri.Label `json:"labels,omitempty"` // empty means all
	Firings petri.Count   `json:"firings,omitempty,string"`
}

// Distance says that a measure is at most Firings. The net must be communication-free.
type Distance struct {
	Measure MeasureID   `json:"measure"`
	Firings petri.Count `json:"firings,omitempty,string"`
}

// Measure is the least number of firings, with any labels, that disables a set of transitions: those
// that have one of the labels and make all of the changes.
type Measure struct {
	Labels  []petri.Label `json:"labels,omitempty"` // empty means all
	Changes []Change      `json:"changes,omitempty"`
}

// Change says that a firing adds By to an earlier measure, which must be finite on every marking.
type Change struct {
	Measure MeasureID   `json:"measure"`
	By      petri.Count `json:"by,omitempty,string"`
}
