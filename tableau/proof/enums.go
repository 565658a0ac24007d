package proof

import (
	"fmt"
	"reflect"
)

// Relation is one of the paper's three equivalences. Its zero value is resource bisimilarity.
type Relation uint8

// The relations, from finest to coarsest.
const (
	ResourceBisimilarity Relation = iota // tokens may be added to both sides at any time
	ResourceSimilarity                   // tokens may be added at the start
	Bisimilarity                         // no tokens are added
)

// Verdict is the answer to a question. Its zero value is unknown.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota
	Equivalent
	NotEquivalent
)

// Side is a side of a pair.
type Side uint8

// The sides. They index a [2]T.
const (
	Left Side = iota
	Right
)

// Other returns the opposite side.
func (s Side) Other() Side { return s ^ 1 }

// spelling is how a value reads in a sentence and in JSON, where it follows the gRPC API.
type spelling struct {
	words, json string
	number      int64 // in the API
}

// enumKind is the kind of every enum in a certificate, and of nothing else there.
const enumKind = reflect.Uint8

// spellingsOf returns the spellings of an enum, by value. The reader needs them for each enum.
func spellingsOf(enum reflect.Value) []spelling {
	return enum.Addr().Interface().(interface{ spellings() []spelling }).spellings()
}

func (Relation) spellings() []spelling { return relations }
func (Verdict) spellings() []spelling  { return verdicts }
func (Side) spellings() []spelling     { return sides }

var (
	relations = []spelling{
		{"resource bisimilarity", "RELATION_RESOURCE_BISIMILARITY", 1},
		{"resource similarity", "RELATION_RESOURCE_SIMILARITY", 2},
		{"bisimilarity", "RELATION_BISIMILARITY", 3},
	}
	verdicts = []spelling{
		{"unknown", "VERDICT_UNKNOWN", 3},
		{"equivalent", "VERDICT_EQUIVALENT", 1},
		{"not equivalent", "VERDICT_NOT_EQUIVALENT", 2},
	}
	sides = []spelling{{"left", "SIDE_LEFT", 1}, {"right", "SIDE_RIGHT", 2}}
)

func spell[E ~uint8](table []spelling, e E) spelling {
	if int(e) >= len(table) {
		return spelling{words: "invalid", json: "INVALID"}
	}
	return table[e]
}

func unspell[E ~uint8](table []spelling, e *E, text []byte) error {
	for i, s := range table {
		if s.json == string(text) {
			*e = E(i)
			return nil
		}
	}
	return fmt.Errorf("found %.40q where a value such as %q belongs", text, table[1].json)
}

func (r Relation) String() string { return spell(relations, r).words }
func (v Verdict) String() string  { return spell(verdicts, v).words }
func (s Side) String() string     { return spell(sides, s).words }

// MarshalText implements [encoding.TextMarshaler].
func (r Relation) MarshalText() ([]byte, error) { return []byte(spell(relations, r).json), nil }

// MarshalText implements [encoding.TextMarshaler].
func (v Verdict) MarshalText() ([]byte, error) { return []byte(spell(verdicts, v).json), nil }

// MarshalText implements [encoding.TextMarshaler].
func (s Side) MarshalText() ([]byte, error) { return []byte(spell(sides, s).json), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (r *Relation) UnmarshalText(text []byte) error { return unspell(relations, r, text) }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (v *Verdict) UnmarshalText(text []byte) error { return unspell(verdicts, v, text) }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (s *Side) UnmarshalText(text []byte) error { return unspell(sides, s, text) }
