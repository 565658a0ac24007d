package proof

import (
	"encoding/binary"

	"github.com/resbisim/resbisim/tableau/petri"
)

// key is a marking, encoded exactly. The verifier never trusts a hash.
type key string

func keyOf(m petri.Multiset) key { return key(appendKey(make([]byte, 0, 128), m)) }

func appendKey(encoded []byte, m petri.Multiset) []byte {
	for _, t := range m {
		encoded = binary.AppendUvarint(encoded, uint64(t.Place))
		encoded = binary.AppendUvarint(encoded, uint64(t.Count))
	}
	return encoded
}

// marking undoes keyOf.
func (k key) marking() petri.Multiset {
	m := make(petri.Multiset, 0, len(k)/2)
	for rest := []byte(k); len(rest) > 0; {
		place, placeBytes := binary.Uvarint(rest)
		count, countBytes := binary.Uvarint(rest[placeBytes:])
		m = append(m, petri.Term{Place: petri.Place(place), Count: petri.Count(count)})
		rest = rest[placeBytes+countBytes:]
	}
	return m
}

// bytes is the memory of an entry of a map with this key.
func (k key) bytes() Bytes { return entryBytes + 2*Bytes(len(k)) }
