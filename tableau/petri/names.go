package petri

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"unicode"
)

// Names translates between a net's places and the text that people read and write.
// It is safe for concurrent use.
type Names struct {
	net    *Net
	byID   func() map[string]Place
	byName map[string][]Place
	scans  atomic.Int32 // lookups so far that did without byID
}

// maxScans is about how many scans of the places cost as much as an index. Most questions need fewer.
const maxScans = 64

// NewNames indexes the places of net.
func NewNames(net *Net) *Names {
	n := &Names{net: net, byName: map[string][]Place{}}
	for i, p := range net.Places {
		if p.Name != "" && p.Name != p.ID {
			n.byName[p.Name] = append(n.byName[p.Name], Place(i))
		}
	}
	n.byID = sync.OnceValue(func() map[string]Place {
		byID := make(map[string]Place, len(net.Places))
		for i, p := range net.Places {
			byID[p.ID] = Place(i)
		}
		return byID
	})
	return n
}

func (n *Names) withID(id string) (Place, bool) {
	if n.scans.Load() >= maxScans {
		p, ok := n.byID()[id]
		return p, ok
	}
	n.scans.Add(1)
	p := slices.IndexFunc(n.net.Places, func(p PlaceInfo) bool { return p.ID == id })
	return Place(p), p >= 0
}

// Lookup finds a place by its id, else by its unique name. The error lists the candidates for an
// ambiguous name, and suggests the nearest for a miss.
func (n *Names) Lookup(word string) (Place, error) {
	if p, ok := n.withID(word); ok {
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
	if len(n.byName[info.Name]) == 1 {
		if _, taken := n.withID(info.Name); !taken {
			return Quote(info.Name)
		}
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
