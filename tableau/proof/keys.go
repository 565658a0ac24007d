package proof

// Package encoding/json merges repeated keys and ignores their case, so one file could show a person
// one claim and the verifier another. It is also stricter about numbers than protobuf's JSON form.

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// object is a JSON object that is being read.
type object struct {
	keys   map[string]bool // nil for an array
	key    string          // the latest
	onKey  bool            // a key comes next
	tokens bool            // its keys are place ids
}

// canonical takes well-formed JSON. It refuses a key that is repeated or not in lower case, and puts
// quotes around 64-bit numbers.
func canonical(data []byte) ([]byte, error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	var out []byte
	copied := 0
	for stack := []object{{}}; ; {
		token, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		top, end := &stack[len(stack)-1], int(decoder.InputOffset())
		if key, ok := token.(string); ok && top.onKey {
			if err := top.take(key); err != nil {
				return nil, fmt.Errorf("not a certificate, at byte %d: %w", end, err)
			}
			continue
		}
		top.onKey = top.keys != nil
		switch token {
		case json.Delim('{'):
			stack = append(stack, object{keys: map[string]bool{}, onKey: true, tokens: slices.Contains([]string{"left", "right", "add"}, top.key)})
		case json.Delim('['):
			stack = append(stack, object{})
		case json.Delim('}'), json.Delim(']'):
			stack = stack[:len(stack)-1]
		}
		if number, ok := token.(json.Number); ok && slices.Contains([]string{"depth", "times", "firings", "by"}, top.key) {
			out, copied = fmt.Appendf(append(out, data[copied:end-len(number)]...), "%q", number), end
		}
		if len(stack) == 1 {
			return append(out, data[copied:]...), nil
		}
	}
}

func (o *object) take(key string) error {
	switch {
	case o.keys[key]:
		return fmt.Errorf("the key %.80q is repeated", key)
	case !o.tokens && strings.Trim(key, "abcdefghijklmnopqrstuvwxyz") != "":
		return fmt.Errorf("unknown field %.80q", key)
	}
	o.keys[key], o.key, o.onKey = true, key, false
	return nil
}
