package proof

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Write stores c as JSON. The document is also the gRPC API's Certificate message in protobuf's JSON
// form, so 64-bit numbers are strings.
func (c *Certificate) Write(w io.Writer) error { return json.NewEncoder(w).Encode(c) }

// Parse reads what [Certificate.Write] wrote. It refuses a key that it does not know, since that
// could be a part of the claim, and a version that it does not know. It does not verify.
func Parse(data []byte) (*Certificate, error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	var c Certificate
	err := decoder.Decode(&c)
	offset := decoder.InputOffset()
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset = mistyped.Offset
	}
	switch {
	case c.Version > Version:
		return nil, errVersion(c.Version)
	case errors.Is(err, io.EOF):
		return nil, errors.New("the certificate is empty")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("the certificate is truncated")
	case err != nil:
		return nil, fmt.Errorf("not a certificate, at or before byte %d: %w", offset, err)
	case len(bytes.TrimSpace(data[offset:])) > 0:
		return nil, fmt.Errorf("text follows the certificate, after byte %d", offset)
	case c.Version != Version:
		return nil, errVersion(c.Version)
	}
	return &c, nil
}

func errVersion(v uint32) error {
	return fmt.Errorf("the certificate has format version %d, and this release reads version %d", v, Version)
}

// MarshalJSON writes the counts as strings, which every JSON reader keeps exact.
func (t Tokens) MarshalJSON() ([]byte, error) {
	counts := make(map[string]string, len(t))
	for id, count := range t {
		counts[id] = strconv.FormatInt(int64(count), 10)
	}
	return json.Marshal(counts)
}

// UnmarshalJSON reads counts that are strings or numbers.
func (t *Tokens) UnmarshalJSON(data []byte) error {
	var counts map[string]json.Number
	if err := json.Unmarshal(data, &counts); err != nil {
		return err
	}
	*t = make(Tokens, len(counts))
	for id, text := range counts {
		count, err := text.Int64()
		if err != nil {
			return fmt.Errorf("the count %.30q on place %.80q is not a 64-bit integer", text, id)
		}
		(*t)[id] = petri.Count(count)
	}
	return nil
}
