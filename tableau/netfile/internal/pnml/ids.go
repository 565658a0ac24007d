package pnml

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/resbisim/resbisim/tableau/petri"
)

// ids hands out XML ids, which must be unique in the whole document.
type ids struct {
	taken map[string]bool // the net's own ids
	count map[string]int  // by prefix
}

// assign keeps each id that XML allows, and a place's before a transition's. The rest get fresh ones.
func (s *ids) assign(net *petri.Net) (places, transitions []string) {
	s.taken, s.count = map[string]bool{}, map[string]int{}
	keep := func(id string) string {
		if s.taken[id] || !isXMLName(id) {
			return ""
		}
		s.taken[id] = true
		return id
	}
	for _, p := range net.Places {
		places = append(places, keep(p.ID))
	}
	for _, t := range net.Transitions {
		transitions = append(transitions, keep(t.ID))
	}
	s.fill(places, "place")
	s.fill(transitions, "transition")
	return places, transitions
}

func (s *ids) fill(list []string, prefix string) {
	for i := range list {
		if list[i] == "" {
			list[i] = s.fresh(prefix)
		}
	}
}

func (s *ids) fresh(prefix string) string {
	for {
		s.count[prefix]++
		if id := prefix + "-" + strconv.Itoa(s.count[prefix]); !s.taken[id] {
			return id
		}
	}
}

// isXMLName accepts a subset of XML's names without a colon.
func isXMLName(id string) bool {
	for i, c := range id {
		letter := unicode.IsLetter(c) && (c <= 'z' || c >= 'À')
		if !letter && c != '_' && (i == 0 || !strings.ContainsRune("0123456789-.", c)) {
			return false
		}
	}
	return true
}
