package tableau

import (
	"time"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Options holds what every call of this package can be given. The zero value sets no limit.
type Options struct {
	Budget  Budget
	Relabel []petri.RelabelRule // applied to the net first, and recorded in the certificate; see also [Prepare]

	Observer     event.Observer // may be nil
	ProgressOnly bool           // send the observer nothing but [event.Progress]

	// MaxCertificateVersion, if not zero, leaves out the methods whose proofs need a later format, which can
	// make a question slower. Comparisons and weak questions need version 2 whatever it says.
	MaxCertificateVersion uint32
}

// Budget limits the work of one call, the check of its certificate included. Zero means no limit.
//
// Silent firings may never end, and make no nodes. So if a weak question has a limit on nodes and none on
// memory, the nodes also stand for memory: 4 KiB each, beyond 64 MiB and what its nets need.
type Budget struct {
	Time   time.Duration
	Nodes  int64
	Memory proof.Bytes
}

// Reason says why work stopped without an answer.
type Reason uint8

// The reasons.
const (
	NoReason    Reason = iota // there is an answer
	OutOfTime                 // the time budget or the context's deadline
	OutOfNodes                // the node budget
	OutOfMemory               // the memory budget
	Cancelled                 // the context was cancelled
	Overflow                  // a count outgrew 63 bits
)

func (r Reason) String() string {
	return name(r, "the search finished", "the time ran out", "the node budget ran out", "the memory budget ran out",
		"the search was cancelled", "a count outgrew 63 bits")
}

// isBudget reports whether a larger budget would have let the work go on.
func (r Reason) isBudget() bool { return r == OutOfTime || r == OutOfNodes || r == OutOfMemory }

func name[E ~uint8](value E, names ...string) string {
	if int(value) >= len(names) {
		return "invalid"
	}
	return names[value]
}

// InputError reports an argument that a call cannot accept. Any other error is a fault of this
// package, such as a certificate that the verifier refused.
type InputError struct {
	// Field is as the gRPC API names it: net, first, second, relabel, left, right, relation, depth, strategy,
	// max_size, keep or budget.
	Field string
	Err   error
}

func (e *InputError) Error() string { return e.Field + ": " + e.Err.Error() }
func (e *InputError) Unwrap() error { return e.Err }
