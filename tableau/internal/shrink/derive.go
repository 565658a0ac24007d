package shrink

import (
	"context"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Derive takes one step on one net, or glues two, and returns the claim's sides in the result. The verifier
// makes the net, so the search cannot disagree with it about one.
func Derive(
	ctx context.Context, meter *budget.Meter, step proof.Step, claim proof.Claim, nets ...*petri.Net,
) (*petri.Net, [2]petri.Multiset) {
	bytes := 0
	for _, net := range nets {
		bytes += Bytes(net)
	}
	meter.Hold(bytes)
	meter.Charge(bytes / 32)
	c := &proof.Certificate{Version: proof.LatestVersion, Claims: []proof.Claim{claim}, Steps: []proof.Step{step}}
	derived, sides, err := proof.Derive(ctx, c, proof.Limits{Memory: meter.Spare()}, nets...)
	if err != nil {
		budget.Stop(err)
	}
	meter.Hold(Bytes(derived) - bytes) // a substitution can make the arcs fewer, or many more
	return derived, sides
}

// Bytes estimates the memory of a net that shares its names with another.
func Bytes(net *petri.Net) int {
	bytes := 64*len(net.Places) + 112*len(net.Transitions)
	for i := range net.Transitions {
		bytes += scratch.TermBytes * (len(net.Transitions[i].Pre) + len(net.Transitions[i].Post))
	}
	return bytes
}
