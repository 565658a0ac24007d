package pnml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
)

// heading is what a net can be chosen by.
type heading struct {
	at       int
	id, name string
}

// choose returns the index of the net that the options ask for, by id or else by name.
func choose(d *draft.Draft, nets []heading) int {
	if i := slices.IndexFunc(nets, func(h heading) bool { return h.id == d.Net }); i >= 0 {
		return i
	}
	named := func(h heading) bool { return h.name == d.Net }
	i := slices.IndexFunc(nets, named)
	if i < 0 {
		d.Fail(0, "the file has no net %s; it has %s", draft.Quote(d.Net), list(nets))
	} else if slices.ContainsFunc(nets[i+1:], named) {
		d.Fail(nets[i].at, "several nets have the name %s; choose by id from %s", draft.Quote(d.Net), list(nets))
	}
	return i
}

func list(nets []heading) string {
	const most = 10
	var texts []string
	for _, h := range nets[:min(len(nets), most)] {
		text := draft.Quote(cmp.Or(h.id, h.name))
		if h.id != "" && h.name != "" && h.id != h.name {
			text += " named " + draft.Quote(h.name)
		}
		texts = append(texts, text)
	}
	if len(nets) > most {
		texts = append(texts, "...")
	}
	return strings.Join(texts, ", ")
}
