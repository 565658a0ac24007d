package wording

// OwnLabels warns of a net in which no two transitions share a label. It bears only on a search for laws,
// and on a look at the labels themselves.
const OwnLabels = "every transition has a label of its own, so little can be equivalent; " +
	"relabel the transitions that an observer should not tell apart, " +
	"with --relabel 'REGEX=LABEL' or --hide REGEX (relabel in the API)"
