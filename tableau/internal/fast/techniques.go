package fast

// Technique is a set of the search's optional parts. BenchmarkAblation switches each off in turn, and
// a technique stays only while that makes the search worse.
type Technique uint16

// The techniques.
const (
	Generalise   Technique = 1 << iota // generalise.go: try a pair without its common part
	Lift                               // generalise.go: try that pair's formula on the whole
	Colours                            // colours.go
	Killers                            // killers.go
	SmallLemmas                        // smalllemmas.go
	DeadlockFree                       // deadlockfree.go
	Probes                             // probes.go
	Rehearsal                          // probes.go: rank the probes on smaller counts
	Distances                          // formula/measures.go
	Refinement                         // formula/refine.go
	Lifetimes                          // lifetimes.go
	Witnesses                          // package witness
	Twins                              // twins.go
	Deepening                          // deepening.go
	Restarts                           // restarts.go

	AllTechniques Technique = 1<<iota - 1
)
