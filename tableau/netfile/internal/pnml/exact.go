package pnml

import (
	"cmp"
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
)

// PNML cannot hold every net as it is: ids must be XML names that places and transitions do not
// share, text loses its padding and control characters, and a transition has a name but no label.
// The writer puts what other tools need in the standard fields, and whatever would then read back
// differently in <toolspecific tool="resbisim">, as Go string literals:
//
//	<id>, <name>, <label>   the exact values
//	<shown>                 the standard name as written
//
// If the standard name is no longer the one written, someone has renamed the node in another tool,
// and the exact name and label are out of date.
const ownTool = "resbisim"

// exact returns a field of e's own data, or else the standard value.
func (r *reader) exact(e *element, field, standard string) string {
	own := e.tool(ownTool)
	literal := own.child(field)
	if literal == nil || field != "id" && r.Unquote(own.at, own.child("shown").value()) != e.property("name") {
		return standard
	}
	return r.Unquote(literal.at, literal.value())
}

func (r *reader) exactName(e *element) string {
	r.only(e, "name")
	return r.exact(e, "name", e.property("name"))
}

func (r *reader) exactID(e *element) string {
	id := cmp.Or(r.exact(e, "id", ""), e.attr("id"))
	if id != e.attr("id") {
		r.renamed = draft.Append(r.Draft, r.renamed, renaming{e.at, e.is("place"), id})
	}
	return id
}

// renaming is a node whose id is not the one in its attribute.
type renaming struct {
	at      int
	isPlace bool
	id      string
}

// checkExactIDs finds duplicates that the attributes do not show, as after a node was copied.
func (r *reader) checkExactIDs() {
	if len(r.renamed) == 0 || !r.OK() {
		return
	}
	uses := map[renaming]int{}
	for _, p := range r.Places {
		uses[renaming{isPlace: true, id: p.ID}]++
	}
	for _, t := range r.Transitions {
		uses[renaming{id: t.ID}]++
	}
	for _, n := range r.renamed {
		if uses[renaming{isPlace: n.isPlace, id: n.id}] > 1 {
			r.Fail(n.at, "duplicate id %s in the toolspecific element of %s", draft.Quote(n.id),
				draft.Excerpt(r.Text, n.at))
			return
		}
	}
}

// storable returns text as a standard field gives it back.
func storable(text string) string {
	return strings.TrimSpace(strings.Map(func(c rune) rune {
		if c < ' ' && c != '\t' && c != '\n' || c == 0xFFFE || c == 0xFFFF {
			return ' '
		}
		return c
	}, text))
}
