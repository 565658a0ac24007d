package states

import (
	"encoding/binary"

	"github.com/resbisim/resbisim/tableau/internal/partition"
	"github.com/resbisim/resbisim/tableau/petri"
)

// chunkBytes is where a chunk counts as full. One array for all markings would grow to gigabytes, and
// each copy of it would take seconds, in which the search could not notice its deadline.
const chunkBytes = 1 << 20

// store keeps markings as varints.
type store struct {
	chunks [][]byte
	spans  []span // by state
	full   int    // the bytes of all chunks but the last
}

type span struct{ chunk, from, to int32 }

func (s *store) bytes() int { return s.full + cap(s.chunks[len(s.chunks)-1]) + 12*cap(s.spans) }

func (s *store) add(m petri.Multiset) {
	last := len(s.chunks) - 1
	switch {
	case last < 0:
		s.chunks = append(s.chunks, nil) // the first grows as it fills, since most spaces are small
		last++
	case len(s.chunks[last]) >= chunkBytes:
		s.full += cap(s.chunks[last])
		s.chunks = append(s.chunks, make([]byte, 0, chunkBytes+chunkBytes/16))
		last++
	}
	chunk := s.chunks[last]
	var previous petri.Place
	for _, term := range m {
		chunk = binary.AppendUvarint(chunk, uint64(term.Place-previous))
		chunk = binary.AppendUvarint(chunk, uint64(term.Count))
		previous = term.Place
	}
	s.spans = append(s.spans, span{int32(last), int32(len(s.chunks[last])), int32(len(chunk))})
	s.chunks[last] = chunk
}

func (s *store) appendMarking(m petri.Multiset, state partition.State) petri.Multiset {
	at := s.spans[state]
	var place petri.Place
	for rest := s.chunks[at.chunk][at.from:at.to]; len(rest) > 0; {
		gap, gapBytes := binary.Uvarint(rest)
		count, countBytes := binary.Uvarint(rest[gapBytes:])
		place += petri.Place(gap)
		m = append(m, petri.Term{Place: place, Count: petri.Count(count)})
		rest = rest[gapBytes+countBytes:]
	}
	return m
}
