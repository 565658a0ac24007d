package petri

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Names translates between a net's places and the text that people read and write.
// It is safe for concurrent use.
type Names struct {
	net    *Net
	byID   map[string]Place
	byName map[string][]Place
}

// NewNames indexes the places of net.
func NewNames(net *Net) *Names {
	n := &Names{net: net, byID: make(map[string]Place, len(net.Places)), byName: map[string][]Place{}}
	for i, p := range net.Places {
		n.byID[p.ID] = Place(i)
		if p.Name != "" && p.Name != p.ID {
			n.byName[p.Name] = append(n.byName[p.Name], Place(i))
		}
	}
	return n
}

// Lookup finds a place by its id, else by its unique name. The error lists the candidates for an
// ambiguous name, and suggests the nearest for a miss.
func (n *Names) Lookup(word string) (Place, error) {
	if p, ok := n.byID[word]; ok {
		return p, nil
	}
	switch places := n.byName[word]; len(places) {
	case 0:
		return 0, n.miss(word)
	case 1:
		return places[0], nil
	default:
		return 0, n.ambiguity(word, places)
	}
}

// Place returns what to call p: its name if [Names.Lookup] finds p by it, else its id, quoted as
// by [Quote].
func (n *Names) Place(p Place) string {
	info := n.net.Places[p]
	if _, taken := n.byID[info.Name]; !taken && len(n.byName[info.Name]) == 1 {
		return Quote(info.Name)
	}
	return Quote(info.ID)
}

// Format writes m as text that [Names.Parse] reads back, such as "2*five + ten", or "0".
func (n *Names) Format(m Multiset) string {
	if len(m) == 0 {
		return "0"
	}
	var text strings.Builder
	for i, t := range m {
		if i > 0 {
			text.WriteString(" + ")
		}
		if t.Count != 1 {
			fmt.Fprintf(&text, "%d*", t.Count)
		}
		text.WriteString(n.Place(t.Place))
	}
	return text.String()
}

// Quote returns a plain word as it is, and any other text in double quotes with Go's escapes. The
// result has no control characters, so it is safe to print on a terminal.
func Quote(word string) string {
	for i, r := range word {
		if !unicode.IsLetter(r) && r != '_' && (i == 0 || !inPlainWord(r)) {
			return strconv.Quote(word)
		}
	}
	if word == "" {
		return `""`
	}
	return word
}

func inPlainWord(r rune) bool {
	return unicode.IsDigit(r) || unicode.IsMark(r) || strings.ContainsRune(".-'", r)
}
