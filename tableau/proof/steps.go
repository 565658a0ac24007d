package proof

import "github.com/resbisim/resbisim/tableau/petri"

// Step changes the net, and with it the sides of every claim, in a way that keeps the claims' verdicts.
// Exactly one field other than Second is set.
type Step struct {
	Second     bool           `json:"second,omitempty"`     // before the glue: it changes the second net
	Substitute []Substitution `json:"substitute,omitempty"` // for weak claims
	Unmarked   []string       `json:"unmarked,omitempty"`   // for bisimilarity: places that never get a token
	Redundant  []Redundancy   `json:"redundant,omitempty"`  // for bisimilarity
	Glue       *Glue          `json:"glue,omitempty"`       // once in a comparison, and nowhere else
	Shortcuts  []Shortcut     `json:"shortcuts,omitempty"`  // for weak claims
	Quotient   *Quotient      `json:"quotient,omitempty"`   // for bisimilarity
}

func (s Step) glues() bool { return s.Glue != nil }

// Substitution puts By for each token on Place, by the weak law Place = By. The other fields say why
// the law holds. With none of them, it is because no transition takes from Place, and By is empty.
type Substitution struct {
	Place   string   `json:"place"`
	By      Tokens   `json:"by,omitempty"`
	Through string   `json:"through,omitempty"` // a silent transition between the two, with no competitor
	Forth   []string `json:"forth,omitempty"`   // silent firings from Place to By
	Back    []string `json:"back,omitempty"`    // and from By to Place
}

// Redundancy removes a place that never disables a transition, because Scale times its count keeps
// up with a weighted sum of other places.
type Redundancy struct {
	Place   string      `json:"place"`
	Scale   petri.Count `json:"scale,string"`
	Weights Tokens      `json:"weights,omitempty"`
}

// Glue makes one net of two.
type Glue struct {
	Matches []Match `json:"matches,omitempty"` // the places that they share
}

// Match is a place of each net, by id.
type Match struct {
	First  string `json:"first"`
	Second string `json:"second"`
}

// Shortcut is a new transition that does at once what a sequence with at most one visible firing does.
type Shortcut struct {
	ID       string   `json:"id"`
	Sequence []string `json:"sequence,omitempty"`
}

// Quotient replaces the net by an automaton on classes of its reachable markings. It takes the next
// rows of [Certificate.Classes], one for each marking in the order in which the verifier meets them.
type Quotient struct {
	Folds []LemmaID `json:"folds,omitempty"` // each rewrites every marking, in turn and as often as it fits
}
