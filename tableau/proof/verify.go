package proof

import (
	"context"
	"errors"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Bytes is an amount of memory.
type Bytes int64

// Limits bounds the verifier's resources. The context bounds its time.
type Limits struct {
	Memory Bytes // zero means no limit
}

// ErrMemory reports that checking a certificate would take more memory than its limit.
var ErrMemory = errors.New("the memory limit is reached")

// InvalidError reports a certificate that does not prove its claims for the given net.
type InvalidError struct {
	Fault string // the first fault found, and its place in the certificate
}

func (e *InvalidError) Error() string { return "invalid certificate: " + e.Fault }

// Verify returns nil if c proves all of its claims for net, under the relabelling that c records,
// and an [*InvalidError] if it does not. Any other error means that the check did not finish: the
// context's error, [ErrMemory], or a malformed net.
func Verify(_ context.Context, _ *petri.Net, _ *Certificate, _ Limits) error {
	return errors.ErrUnsupported
}
