package petri

import (
	"fmt"
	"strconv"
	"strings"
)

const (
	maxCandidates = 10         // more would bury the error
	maxCompared   = 48         // runes of a name that count towards nearness, which bounds the cost of a miss
	maxCells      = 20_000_000 // of all tables of edit distances for one miss; the rest of a huge net is not searched
)

func (n *Names) ambiguity(word string, places []Place) error {
	var ids []string
	for _, p := range places[:min(len(places), maxCandidates)] {
		ids = append(ids, strconv.Quote(n.net.Places[p].ID))
	}
	if hidden := len(places) - len(ids); hidden > 0 {
		ids = append(ids, fmt.Sprintf("and %d more", hidden))
	}
	return fmt.Errorf("%d places are named %.80q; use one of their ids: %s", len(places), word, strings.Join(ids, ", "))
}

func (n *Names) miss(word string) error {
	wanted := folded(word)
	nearest, least := "", maxCompared+1
	cells := 0
	for _, p := range n.net.Places {
		if cells > maxCells {
			break
		}
		for _, candidate := range [...]string{p.Name, p.ID} {
			if candidate == "" {
				continue
			}
			cells += (1 + len(wanted)) * min(len(candidate), maxCompared)
			if d := editDistance(wanted, folded(candidate)); d < least {
				nearest, least = candidate, d
			}
		}
	}
	if nearest == "" {
		return fmt.Errorf("no place %.80q: the net has no places", word)
	}
	return fmt.Errorf("no place %.80q; the nearest is %.80q", word, nearest)
}

func folded(word string) []rune {
	runes := []rune(strings.ToLower(word[:min(len(word), 4*maxCompared)]))
	return runes[:min(len(runes), maxCompared)]
}

// editDistance is Levenshtein's, with one row of the table kept at a time.
func editDistance(a, b []rune) int {
	var row [maxCompared + 1]int
	for j := range row {
		row[j] = j
	}
	for i, x := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j, y := range b {
			if x != y {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
