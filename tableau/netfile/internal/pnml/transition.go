package pnml

import (
	"cmp"
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

// invisible is how ProM and pm4py mark a silent transition.
const invisible = "$invisible$"

func (r *reader) transition(e *element) {
	r.checkTransition(e)
	r.checkTiming(e)
	info := petri.TransitionInfo{ID: r.exactID(e), Name: r.exactName(e), Position: r.position(e)}
	silent := isSilent(e)
	if !silent {
		standard := cmp.Or(r.only(e, "label").value(), e.attr("label"), e.property("name"))
		info.Label = petri.Label(r.exact(e, "label", standard))
	}
	unnamed := info.Label == "" && info.Name == ""
	if silent || unnamed && r.HideUnnamed {
		// A name beside the label is what tells a silent transition from one that is called tau.
		info.Label = petri.Tau
		if !draft.HasOwnName(info.Name) {
			info.Name = r.exact(e, "name", info.ID)
		}
	} else if unnamed && e.child("name") != nil {
		r.Warn(e.at, "%s has an empty name, so its id is its label; "+
			"if such transitions are silent, as jBPT means them, give --hide-unnamed (hide_unnamed in the API)", e)
	}
	r.declare(e, node{index: int32(r.AddTransition(e.at, info))})
}

func isSilent(e *element) bool {
	return isTrue(e.property("invisible")) || isTrue(e.property("silent")) || isTrue(stochastic(e, "invisible")) ||
		e.find(func(part *element) bool {
			return part.is("toolspecific") && strings.Contains(part.attr("activity"), invisible) ||
				part.is("logevent") && (part.property("name") == invisible || part.property("type") == invisible)
		}) != nil
}

// stochastic returns a property that ProM and pm4py give the transitions of a stochastic net.
func stochastic(e *element, key string) string {
	if tool := e.tool("StochasticPetriNet"); tool != nil {
		return tool.find(func(part *element) bool { return part.attr("key") == key }).value()
	}
	return ""
}

func (r *reader) checkTransition(e *element) {
	guard := cmp.Or(e.child("condition"), e.find(func(part *element) bool { return part.is("guard") }))
	if text := cmp.Or(e.attr("guard"), guard.value()); !oneOf(text, "", "true") {
		r.Refuse(e.at, draft.Guards, e.String()+" with the guard "+draft.Quote(text))
	} else if text == "" && guard.unknownContent() != nil {
		r.Refuse(e.at, draft.Guards, e.String())
	}
	if cmp.Or(e.child("send"), e.child("receive"), e.child("synchronize")) != nil {
		r.Refuse(e.at, draft.Ports, e.String())
	}
	if isTrue(e.tool("WoPeD").child("subprocess").value()) {
		r.Refuse(e.at, draft.Subprocesses, e.String())
	}
	// Yasper's XOR transition takes from one of its inputs, and gives to one of its outputs.
	if kind := e.property("type"); !oneOf(kind, "", "AND", "normal", "transition", "immediate", "timed", "exponential",
		"stochastic") {
		r.Refuse(e.at, draft.UnknownNodes, e.String()+" of type "+draft.Quote(kind))
	}
}

func (r *reader) checkTiming(e *element) {
	delay := cmp.Or(e.child("delay"), e.child("interval"), e.child("timeInterval"))
	if delay != nil && !isAnyTime(delay) {
		r.Refuse(delay.at, draft.Time, e.String()+" with a delay")
	} else if isTrue(e.attr("urgent")) {
		r.Refuse(e.at, draft.Time, "the urgent "+e.String())
	}
	distribution := cmp.Or(stochastic(e, "distributionType"), e.attr("distribution"))
	timed := isTrue(e.property("timed")) || !oneOf(distribution, "", "immediate") ||
		oneOf(e.property("type"), "timed", "exponential", "stochastic")
	if timed || distribution != "" || !oneOf(e.property("rate"), "", "1", "1.0") {
		r.Warn(e.at, "stochastic rates and timed flags are ignored, the first on %s", e)
	}
	if !oneOf(e.tool("WoPeD").child("time").value(), "", "0") {
		r.Warn(e.at, "service times are ignored, the first on %s", e)
	}
	if !timed { // Priorities only rank immediate transitions.
		priority := e.find(func(part *element) bool { return part.is("priority") })
		r.priorities.add(e, cmp.Or(priority.value(), e.attr("priority"), stochastic(e, "priority")))
	}
}

// isAnyTime recognises Tina's [0,w[, written in MathML.
func isAnyTime(delay *element) bool {
	interval := delay.find(func(part *element) bool { return part.is("interval") })
	if interval == nil || interval.attr("closure") != "closed-open" || len(interval.children) != 2 {
		return false
	}
	earliest, latest := interval.children[0], interval.children[1]
	return earliest.value() == "0" && (latest.is("infinity") || oneOf(latest.value(), "infty", "inf", "infinity", "w"))
}
