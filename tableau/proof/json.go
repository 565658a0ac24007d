package proof

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strconv"
)

// CheckVersion returns an error unless this release reads that version of the format.
func CheckVersion(version uint32) error {
	switch version {
	case Version, LatestVersion:
		return nil
	case 0:
		return errors.New("it has no format version, so it is not a certificate")
	}
	return fmt.Errorf("the certificate has format version %d, and this release reads versions 1 to %d",
		version, LatestVersion)
}

// Write stores c as JSON. The document is also the gRPC API's Certificate message in protobuf's JSON
// form, so 64-bit numbers are strings.
func (c *Certificate) Write(w io.Writer) error { return json.NewEncoder(w).Encode(c) }

// Parse is [Read] with no limits. The result can take a hundred times the memory of the data.
func Parse(data []byte) (*Certificate, error) {
	c, _, err := Read(context.Background(), data, Limits{})
	return c, err
}

// Read reads a certificate file in UTF-8: what [Certificate.Write] wrote, or any other spelling of it
// in protobuf's JSON form. It does not verify. It refuses a version that it does not know, and a key
// that it does not know or that is repeated, since that could be a part of the claim.
//
// It also returns the memory that the certificate takes. It stops with the context's error, or with
// [ErrMemory] before it takes more than the limit.
func Read(ctx context.Context, data []byte, limits Limits) (*Certificate, Bytes, error) {
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, 0, errors.New("the certificate is empty")
	}
	r := reader{scanner: scanner{data: data}, ctx: ctx, limit: limits.Memory, fields: map[reflect.Type][]field{}}
	var c Certificate
	err := r.value(reflect.ValueOf(&c).Elem())
	if _, malformed := errors.AsType[*malformedError](err); malformed {
		// A version that we do not know explains the fault better than its place does.
		if version := versionOf(&c, data); version != 0 && CheckVersion(version) != nil {
			err = CheckVersion(version)
		}
	}
	if err == nil {
		err = CheckVersion(c.Version)
	}
	if err != nil {
		return nil, 0, err
	}
	r.skipSpace()
	if r.at < len(data) {
		return nil, 0, fmt.Errorf("text follows the certificate, at byte %d", r.at+1)
	}
	return &c, r.held, nil
}

// versionOf returns the version of a file that was only read in part, or zero. A tool that sorts keys
// puts the version last. Only a small file is worth a second pass to find it.
func versionOf(partial *Certificate, data []byte) uint32 {
	const small = 1 << 20
	head := struct{ Version uint32 }{partial.Version}
	if head.Version == 0 && len(data) <= small {
		_ = json.Unmarshal(data, &head) // the caller has a better error
	}
	return head.Version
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
	*t = Tokens{}
	r := reader{scanner: scanner{data: data}, ctx: context.Background()}
	return r.value(reflect.ValueOf(t).Elem())
}
