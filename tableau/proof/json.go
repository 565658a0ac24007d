package proof

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Write stores c as JSON. The document is also the gRPC API's Certificate message in protobuf's JSON
// form, so 64-bit numbers are strings.
func (c *Certificate) Write(w io.Writer) error { return json.NewEncoder(w).Encode(c) }

// Parse reads what [Certificate.Write] wrote. It refuses a version that it does not know, and a key
// that it does not know or that is repeated, since that could be a part of the claim. It does not
// verify. The result can take a hundred times the memory of the data, so bound the size of that.
func Parse(data []byte) (*Certificate, error) {
	var head struct {
		Version uint32 `json:"version"`
	}
	if err := json.Unmarshal(data, &head); err != nil {
		return nil, malformed(data, err)
	}
	if head.Version != Version {
		return nil, errVersion(head.Version)
	}
	data, err := canonical(data)
	if err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	var c Certificate
	if err := decoder.Decode(&c); err != nil {
		return nil, malformed(data, err)
	}
	return &c, nil
}

func malformed(data []byte, err error) error {
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("not a certificate, near byte %d: %w", mistyped.Offset, err)
	}
	switch syntax, ok := errors.AsType[*json.SyntaxError](err); {
	case !ok:
		return fmt.Errorf("not a certificate: %w", err)
	case len(bytes.TrimSpace(data)) == 0:
		return errors.New("the certificate is empty")
	case strings.Contains(err.Error(), "unexpected end"):
		return errors.New("the certificate is truncated")
	case strings.Contains(err.Error(), "after top-level value"):
		return fmt.Errorf("text follows the certificate, at byte %d", syntax.Offset)
	default:
		return fmt.Errorf("not a certificate, at byte %d: %w", syntax.Offset, err)
	}
}

func errVersion(v uint32) error {
	if v == 0 {
		return errors.New("it has no format version, so it is not a certificate")
	}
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
