// Package aut reads Aldebaran's .aut format, in which CADP and mCRL2 save a labelled transition system:
//
//	des (0, 2, 3)     the first state, the number of edges, and the number of states
//	(0, "buy", 1)
//	(1, i, 2)
//
// Each state becomes a place, each edge a transition, and the first state has the only token.
package aut

import (
	"math"
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

// state is a state's number in the file.
type state int32

// edge has no pointers, so that the garbage collector passes over a list of millions.
type edge struct {
	from, to state
	label    int32 // an index into reader.labels
}

type reader struct {
	*draft.Draft
	first, states state
	promised      int // edges, by the header
	edges         []edge
	labels        []petri.Label
	spellings     *draft.Table // the index of each label, as the file spells it
	quotedI       int          // where the label "i" first is, or 0
}

// Starts reports whether text starts like a header.
func Starts(text string) bool {
	rest, found := strings.CutPrefix(text, "des")
	return found && strings.HasPrefix(trim(rest), "(")
}

// Read reads the draft's text into it.
func Read(d *draft.Draft) {
	r := reader{Draft: d, spellings: draft.NewTable(0)}
	headerAt := -1
	for at := 0; at < len(d.Text) && d.OK(); {
		line, _, _ := strings.Cut(d.Text[at:], "\n")
		switch content := trim(line); {
		case content == "":
		case headerAt < 0:
			headerAt = at
			r.header(at, content)
		default:
			r.edge(at, content)
		}
		at += len(line) + 1
	}
	// The format has no closing mark, so only the header can show that a file was cut.
	if len(r.edges) < r.promised {
		d.Fail(headerAt, "the header promises %d edges, but the file has %d; is it truncated?",
			r.promised, len(r.edges))
	}
	r.settleQuotedI()
	if d.OK() {
		r.build(headerAt)
	}
}

func (r *reader) header(at int, line string) {
	a, b, c, split := triple(trim(strings.TrimPrefix(line, "des")))
	first, okFirst := number(a)
	edges, okEdges := number(b)
	states, okStates := number(c)
	switch {
	case !split || !okFirst || !okEdges || !okStates:
		r.Expected(at, "a header such as des (0, 12, 10), with the first state and the numbers of edges and states")
	case edges > int64(r.MaxTransitions):
		r.Fail(at, "the net is %w of %d transitions", draft.ErrLimit, r.MaxTransitions)
	case max(states, edges) > math.MaxInt32:
		r.Fail(at, "the header %s is %w of %d", draft.Quote(line), draft.ErrLimit, math.MaxInt32)
	default:
		r.states, r.promised = state(states), int(edges)
		r.first = r.state(at, first)
		// The header's word is taken only as far as the text could bear it out.
		r.edges = draft.Reserve[edge](r.Draft, min(r.promised, len(r.Text)/len("(0,a,0)\n")))
	}
}

func (r *reader) edge(at int, line string) {
	source, label, target, split := triple(line)
	from, okFrom := number(source)
	to, okTo := number(target)
	switch {
	case !split && at+len(line) >= len(r.Text) && !strings.HasSuffix(line, ")"):
		r.Expected(len(r.Text), "the rest of an edge")
	case !split || !okFrom || !okTo:
		r.Expected(at, `an edge such as (0, "a", 1), on a line of its own`)
	case len(r.edges) == r.promised:
		r.Fail(at, "the header promises %d edges, but there are more: %s", r.promised, draft.Quote(line))
	default:
		r.edges = draft.Append(r.Draft, r.edges, edge{r.state(at, from), r.state(at, to), r.label(at, label)})
	}
}

func (r *reader) state(at int, n int64) state {
	if n >= int64(r.states) {
		r.Fail(at, "%s names a state that is not there: the header has %d states, numbered from 0",
			draft.Excerpt(r.Text, at), r.states)
	}
	return state(n)
}

func (r *reader) label(at int, spelling string) int32 {
	if index, known := r.spellings.Get(spelling); known {
		return index
	}
	text, opened := strings.CutPrefix(spelling, `"`)
	closed := false
	if opened {
		text, closed = strings.CutSuffix(text, `"`)
	}
	switch {
	case opened && !closed:
		r.Fail(at, "the label in %s has no closing quote", draft.Excerpt(r.Text, at))
	case text == "":
		r.Fail(at, "the label in %s is empty; a silent one is written tau or i", draft.Excerpt(r.Text, at))
	case spelling == "i":
		text = string(petri.Tau)
	case text == "i":
		r.quotedI = at
	}
	index := int32(len(r.labels))
	r.Hold(draft.EntryBytes + len(text))
	r.spellings.Add(spelling, index)
	// With a copy of each label, nothing in the net keeps the file's text alive.
	r.labels = draft.Append(r.Draft, r.labels, petri.Label(strings.Clone(text)))
	return index
}

// settleQuotedI decides what "i" in quotes means. To CADP it is the silent label, as i is. To mCRL2, which
// quotes every label and writes the silent one as "tau", it is an action like any other.
func (r *reader) settleQuotedI() {
	index, used := r.spellings.Get(`"i"`)
	_, usesTau := r.spellings.Get(`"tau"`)
	switch {
	case !used || !r.OK():
	case usesTau:
		r.Warn(r.quotedI, `the label "i" is read as visible, since the file has "tau" too; if it is silent, hide it`)
	default:
		r.Warn(r.quotedI, `the label "i" is read as silent, as in CADP; if it is visible, rename it in the file`)
		r.labels[index] = petri.Tau
	}
}

// triple splits "(a, b, c)" at its first comma and its last, since a label may have commas and quotes.
func triple(line string) (a, b, c string, ok bool) {
	first, last := strings.IndexByte(line, ','), strings.LastIndexByte(line, ',')
	if first == last || line[0] != '(' || line[len(line)-1] != ')' {
		return "", "", "", false
	}
	return trim(line[1:first]), trim(line[first+1 : last]), trim(line[last+1 : len(line)-1]), true
}

// number reads digits. Whatever is too large for a state stays so, and does not overflow.
func number(digits string) (n int64, ok bool) {
	for i := range len(digits) {
		if digits[i] < '0' || digits[i] > '9' {
			return 0, false
		}
		n = min(10*n+int64(digits[i]-'0'), math.MaxInt32+1)
	}
	return n, digits != ""
}

// trim is called four times for each edge, and nearly always has nothing to do.
func trim(text string) string {
	if text != "" && isGraphic(text[0]) && isGraphic(text[len(text)-1]) {
		return text
	}
	return strings.TrimFunc(text, draft.IsSpace)
}

func isGraphic(c byte) bool { return ' ' < c && c <= '~' }
