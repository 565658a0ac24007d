package netfile_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

// inNet wraps nodes in a document, in which they start on line 2.
func inNet(nodes string) string { return "<pnml><net id='n'>\n" + nodes + "\n</net></pnml>" }

const (
	placeP      = `<place id="p"/>`
	transitionT = `<transition id="t"/>`
)

func withArc(attributes, content string) string {
	return inNet(placeP + transitionT + `<arc id="a" source="p" target="t" ` + attributes + `>` + content + `</arc>`)
}

func withPlace(attributes, content string) string {
	return inNet(`<place id="p" ` + attributes + `>` + content + `</place>`)
}

func withTransition(attributes, content string) string {
	return inNet(`<transition id="t" ` + attributes + `>` + content + `</transition>`)
}

func annotation(tag, text string) string {
	return "<" + tag + "><text>" + text + "</text></" + tag + ">"
}

func delay(closure, bounds string) string {
	return `<delay><interval xmlns="http://www.w3.org/1998/Math/MathML" closure="` + closure + `">` + bounds + `</interval></delay>`
}

func stochastic(distribution, priority, invisible string) string {
	return `<toolspecific tool="StochasticPetriNet"><property key="distributionType">` + distribution + `</property>
		<property key="priority">` + priority + `</property><property key="invisible">` + invisible + `</property></toolspecific>`
}

const twoNets = `<pnml><net id="one"><place id="a"/></net>
	<net id="two"><place id="b"/><name><text>second</text></name></net></pnml>`

var pnmlReadings = []reading{
	{name: "net as the root", text: `<net>` + placeP + `</net>`, want: "p"},
	{name: "module without ports", text: `<pnml><module><ports/><net>` + placeP + `</net></module></pnml>`, want: "p"},
	{name: "XML 1.1 after a blank line", text: "\n<?xml version='1.1'?><!DOCTYPE pnml SYSTEM 'absent.dtd'>" + inNet(placeP), want: "p"},
	{name: "prefixes", want: "p=2", text: `<x:pnml xmlns:x="urn:any"><x:net><x:place x:id="p">
		<x:initialMarking><x:text>2</x:text></x:initialMarking></x:place></x:net></x:pnml>`},
	{name: "namespace on the net", text: `<pnml><net xmlns="urn:any">` + placeP + `</net></pnml>`, want: "p"},
	{name: "foreign namespace", text: inNet(placeP + `<x:place xmlns:x="urn:maps" id="Paris"/>`), want: "p", warning: `"Paris" is ignored`},
	{name: "padding, comments and CDATA", want: "p/a<b=12", text: inNet(`<place id=" p "><name><text><![CDATA[a<b]]></text></name>
		<initialMarking><text> 1<!-- one -->2
		</text></initialMarking></place>`)},
	{name: "bare value", text: withArc("", `<inscription>3</inscription>`), want: "p | t:t 3*p ->"},
	{name: "parallel arcs before their ends", want: "p | t:t 3*p ->",
		text: inNet(`<arc source="p" target="t"/><arc source="p" target="t">` + annotation("inscription", "2") + `</arc>` + transitionT + placeP)},
	{name: "weight 0", text: withArc("", annotation("inscription", "0")), want: "p | t:t ->", warning: "weight 0"},
	{name: "large marking", text: withPlace("", annotation("initialMarking", "4000000000")), want: "p=4000000000"},
	{name: "current beside initial marking", text: withPlace("", annotation("marking", "7")+annotation("initialMarking", "2")), want: "p=2"},
	{name: "label beside name", text: withTransition("", annotation("name", "n")+annotation("label", "a")), want: "| t/n:a ->"},
	{name: "read arc", text: withArc("", `<type value="test"/>`+annotation("inscription", "2")), want: "p | t:t 2*p -> 2*p"},
	{name: "references, forward and chained", want: "p | t:t p ->", text: inNet(`<page><arc source="r1" target="rt"/>
		<referencePlace id="r1" ref="r2"/><page><referencePlace id="r2" ref="p"/><referenceTransition id="rt" ref="t"/></page></page>
		<page>` + placeP + transitionT + `</page>`)},
	{name: "tool data about presets", text: inNet(placeP + `<toolspecific tool="x"><preset transition="t"/></toolspecific>`), want: "p"},
	{name: "first of two nets", text: twoNets, want: "a", warning: `2 nets ("one", "two" named "second")`},
	{name: "net by id", text: twoNets, options: netfile.Options{Net: "two"}, want: "b"},
	{name: "net by name", text: twoNets, options: netfile.Options{Net: "second"}, want: "b"},
	{name: "plain net beside a coloured one", options: netfile.Options{Net: "b"}, want: "p",
		text: `<pnml><net id="a" type="symmetricnet"/><net id="b">` + placeP + `</net></pnml>`},

	{name: "ProM silence", text: withTransition("", annotation("name", "pay")+`<toolspecific tool="ProM" activity="$invisible$"/>`), want: "| t/pay:tau ->"},
	{name: "ProM silence as an attribute", text: withTransition(`invisible="true" guard="true"`, ""), want: "| t/t:tau ->"},
	{name: "ProM final markings", text: inNet(placeP + `<finalmarkings><marking><place idref="p"><text>1</text></place></marking></finalmarkings>`), want: "p | final p"},
	{name: "final markings first, and an empty one", want: "p | final 2*p", text: inNet(`<finalmarkings><marking><place idref="p"><text>0</text></place></marking>
		<marking><place idref="p"><text>2</text></place></marking></finalmarkings>` + placeP)},
	{name: "final tokens in a place", text: withPlace("", `<finalMarking><text>2</text></finalMarking>`), want: "p | final 2*p"},
	{name: "two final markings", want: "p | final p", warning: "only the first is kept",
		text: inNet(placeP + `<finalmarkings><marking><place idref="p"/></marking><marking><place idref="p">2</place></marking></finalmarkings>`)},
	{name: "stale final marking", want: "p", warning: `final marking is ignored, since no place has the id "gone"`,
		text: inNet(placeP + `<finalmarkings><marking><place idref="p">1</place><place idref="gone">1</place></marking></finalmarkings>`)},
	{name: "Renew", want: "p=4 | t:t p -> p", text: inNet(`<place id="p"><initialMarking><text>[]; []</text></initialMarking>
		<initialMarking><text>[]; []</text></initialMarking></place><transition id="t"/>
		<arc source="p" target="t"><type><text>both</text></type><inscription><text>[]</text></inscription></arc>`)},
	{name: "a saved query", want: "p", text: inNet(placeP + `<query><place id="p"/></query><properties><place>N.p</place></properties>`)},
	{name: "empty name", text: inNet(unnamed), want: "| t:t -> | u:u -> | v/a:a ->", warning: `transition "t" has an empty name`},
	{name: "hide unnamed", text: inNet(unnamed), options: netfile.Options{HideUnnamed: true}, want: "| t/t:tau -> | u/u:tau -> | v/a:a ->"},
	{name: "ProM number as an arc's name", text: withArc("", annotation("name", "2")+`<toolspecific tool="ProM"/>`), want: "p | t:t p ->", warning: "its weight is 1"},
	{name: "pm4py stochastic", want: "| t/t:tau -> | u:u ->", warning: "stochastic", text: inNet(`<transition id="t">` + stochastic("IMMEDIATE", "1", "true") +
		`</transition><transition id="u">` + stochastic("EXPONENTIAL", "0", "false") + `</transition>`)},
	{name: "WoPeD service time", text: withTransition("", `<toolspecific tool="WoPeD"><time>5</time></toolspecific>`), want: "| t:t ->", warning: "service times"},
	{name: "PIPE default colour", text: withPlace("", `<initialMarking><value>Default,3</value></initialMarking><capacity><value>0</value></capacity>`), want: "p=3"},
	{name: "PIPE unused colours", text: withPlace("", `<initialMarking><value>Red,0,Default,3</value></initialMarking>`), want: "p=3"},
	{name: "PIPE empty inscription", text: withArc("", `<inscription><value/><graphics/></inscription><type value="normal"/>`), want: "p | t:t p ->"},
	{name: "PIPE timed", text: withTransition("", `<timed><value>true</value></timed>`), want: "| t:t ->", warning: "timed flags are ignored"},
	{name: "PIPE equal priorities", text: inNet(`<transition id="t" priority="4"/><transition id="u" priority="4"/>`), want: "| t:t -> | u:u ->"},
	{name: "TAPAAL attributes", want: "p/start=4 | t/go:go p -> 3*p", text: inNet(`<place id="p" name="start" invariant="&lt; inf" initialMarking="4"/>
		<transition id="t" name="go"/><inputArc inscription="[0,inf)" source="p" target="t"/><outputArc inscription="1" weight="3" source="t" target="p"/>`)},
	{name: "TAPAAL constant", text: strings.Replace(withArc(`weight="K"`, ""), "<net", `<constant name="K" value="5"/><net`, 1), want: "p | t:t 5*p ->"},
	{name: "TAPAAL dots", want: "p=2", text: withPlace(`initialMarking="2"`, `<type><text>dot</text><structure/></type>`+annotation("hlinitialMarking", "(2'dot)"))},
	{name: "TAPAAL without time", text: withArc(`type="timed" inscription="[2,4]" weight="2"`, ""), options: ignoreTime, want: "p | t:t 2*p ->", warning: "untimed"},
	{name: "Yasper biflow", text: withArc("", annotation("type", "biflow")), want: "p | t:t p -> p"},
	{name: "Tina any time", text: withTransition("", delay("closed-open", "<cn>0</cn><ci>infty</ci>")), want: "| t:t ->"},
}

var pnmlFaults = []fault{
	{name: "a sort called Input", text: withPlace("", `<type><text>Input</text><structure/></type>`), want: "it has colours"},
	{name: "inhibitor by attribute", text: withArc(`type="tapnInhibitor"`, ""), want: `inhibitor arcs (line 2: arc "a" from "p" to "t"`},
	{name: "inhibitor by value", text: withArc("", `<type value="inhibitor"/>`), want: "inhibitor arcs"},
	{name: "inhibitor by text", text: withArc("", annotation("type", "inhibitor")), want: "inhibitor arcs"},
	{name: "inhibitor by arctype", text: withArc("", annotation("arcType", " Inhibitor ")), want: "inhibitor arcs"},
	{name: "inhibitor by flag", text: withArc(`inhibitor="true"`, ""), want: "inhibitor arcs"},
	{name: "inhibitor by tag", text: inNet(placeP + transitionT + `<inhibitorArc source="p" target="t"/>`), want: "inhibitor arcs"},
	{name: "inhibitor in the arc's tool data", text: withArc("", `<toolspecific tool="x"><type>inhibitor</type></toolspecific>`), want: "inhibitor arcs"},
	{name: "inhibitor in the net's tool data", text: inNet(`<toolspecific tool="x"><inhibitorArc source="p" target="t"/></toolspecific>`), want: "inhibitor arcs"},
	{name: "reset", text: withArc("", annotation("arctype", "reset")), want: "reset arcs"},
	{name: "transport", text: withArc(`inscription="[0,inf):1"`, ""), options: ignoreTime, want: "transport arcs"},
	{name: "stopwatch", text: withArc("", `<type value="stopwatch-inhibitor"/>`), options: ignoreTime, want: "stopwatch arcs"},
	{name: "unknown arc", text: withArc(`type="equal"`, ""), want: `arcs of an unknown type (line 2: arc "a" from "p" to "t" of type "equal")`},
	{name: "capacity", text: withPlace("", `<capacity><value>2</value></capacity>`), want: `capacities (line 2: place "p" with capacity "2")`},
	{name: "priorities", text: inNet(`<transition id="t" priority="1"/><transition id="u" priority="2"/>`), want: `priorities (line 2: transition "u"`},
	{name: "one priority", text: inNet(`<transition id="u">` + annotation("priority", "2") + `</transition>` + transitionT), want: `priorities (line 2: transition "u"`},
	{name: "guard", text: withTransition(`guard="x&gt;1"`, ""), want: `guards (line 2: transition "t" with the guard "x>1")`},
	{name: "condition", text: withTransition("", `<condition><structure><and/></structure></condition>`), want: "guards"},
	{name: "symmetric net", text: `<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/symmetricnet"/></pnml>`, want: `colours (line 1: the coloured net "n"`},
	{name: "high-level inscription", text: withArc("", annotation("hlinscription", "1'x")), want: "colours"},
	{name: "two of PIPE's colours", want: "colours", text: inNet(`<place id="p" initialMarking="Red,1"/><place id="q" initialMarking="Red,0,Blue,1"/>`)},
	{name: "ports", text: `<pnml><module><ports><port id="in"/></ports><net/></module></pnml>`, want: `module ports (line 1: port "in")`},
	{name: "subprocess", text: withTransition("", `<toolspecific tool="WoPeD"><subprocess>true</subprocess></toolspecific>`), want: `subprocesses (line 2: transition "t")`},
	{name: "nested net", text: inNet(`<page><net>` + placeP + `</net></page>`), want: "subprocesses"},
	{name: "page in a transition", text: withTransition("", `<page>`+placeP+`</page>`), want: "subprocesses"},
	{name: "XOR", text: withTransition("", annotation("type", "XOR")), want: `transition "t" of type "XOR"`},
	{name: "components", text: `<pnml><shared-place name="s"/><net/><net/></pnml>`, want: `nodes shared between nets (line 1: shared-place "s")`},
	{name: "delay", text: withTransition("", delay("closed-open", "<cn>1</cn><ci>infty</ci>")), want: `time intervals (line 2: transition "t" with a delay); --ignore-time`},
	{name: "invariant", text: withPlace(`invariant="&lt;= 5"`, ""), want: "time intervals"},
	{name: "urgent", text: withTransition(`urgent="true"`, ""), want: "time intervals"},

	{name: "dangling arc", text: inNet(placeP + "\n" + `<arc source="p" target="x"/>`), want: `line 3: the arc from "p" to "x" dangles`},
	{name: "arc between places", text: inNet(placeP + `<arc source="p" target="p"/>`), want: "joins two places"},
	{name: "arc without a target", text: inNet(`<arc source="p"/>`), want: "lacks its source or its target"},
	{name: "duplicate id", text: inNet(placeP + "\n" + `<transition id="p"/>`), want: `line 3: duplicate id "p": the place on line 2`},
	{name: "no id", text: inNet(`<place/>`), want: `line 2: a place has no id: "<place/>"`},
	{name: "negative", text: withPlace("", "\n"+annotation("initialMarking", "-1")), want: `line 3: the marking "-1" is negative`},
	{name: "huge", text: withArc("", annotation("inscription", "99999999999999999999")), want: `the weight "99999999999999999999" is too large`},
	{name: "thousands", text: withPlace("", annotation("initialMarking", "1,000")), want: `"1,000" is not a whole number`},
	{name: "fraction", text: withArc(`weight="1.5"`, ""), want: `"1.5" is not a whole number`},
	{name: "two markings", text: withPlace("", annotation("initialMarking", "1")+annotation("initialMarking", "2")), want: `twice: "1" and "2"`},
	{name: "marking twice over", text: withPlace(`initialMarking="2"`, annotation("initialMarking", "1")), want: "both the marking"},
	{name: "marking in an unknown form", text: withPlace("", `<initialMarking><token/><token/></initialMarking>`), want: `found "<token/>`},
	{name: "repeated attribute", text: withArc(`weight="1" weight="2"`, ""), want: `"weight" is repeated`},
	{name: "cycle", text: inNet(`<referencePlace id="a" ref="b"/><referencePlace id="b" ref="a"/>`), want: `line 2: a cycle of references: "a" -> "b" -> "a"`},
	{name: "dangling reference", text: inNet(`<referencePlace id="a" ref="b"/>`), want: `the reference "a" points to "b"`},
	{name: "reference of the wrong kind", text: inNet(transitionT + `<referencePlace id="a" ref="t"/>`), want: `"t" is a transition`},
	{name: "truncated", text: "<pnml><net>\n<place id=\"p", want: `line 2: expected the end of the element "net", but the file ends after "<place id=\"p"`},
	{name: "mismatched tag", text: inNet(`<place id="p"></arc>`), want: `line 2: bad XML at "</arc>"`},
	{name: "two documents", text: inNet(placeP) + "\n" + inNet(transitionT), want: "line 4: there is more outside the root"},
	{name: "text after the document", text: inNet(placeP) + "\nThanks", want: `line 4: there is more outside the root element: "Thanks"`},
	{name: "no net", text: `<pnml/>`, want: "there is no <net>"},
	{name: "other XML", text: `<html/>`, want: `not PNML: it starts with "<html/>"`},
	{name: "attribute defaults", text: `<!DOCTYPE pnml [<!ATTLIST arc weight CDATA "2">]>` + withArc("", ""), want: "declares attributes"},
	{name: "no such net", text: twoNets, options: netfile.Options{Net: "three"}, want: `no net "three"; it has "one", "two" named "second"`},
	{name: "ambiguous net", text: `<pnml><net id="a" name="x"/><net id="b" name="x"/></pnml>`, options: netfile.Options{Net: "x"}, want: "choose by id"},
}

func TestPNML(t *testing.T) { checkFormat(t, netfile.PNML, pnmlReadings, pnmlFaults) }

func TestSilentIsNotTheSameAsCalledTau(t *testing.T) {
	const named = `<name><text>tau</text></name></transition>`
	file := read(t, inNet(`<transition id="t">`+named+`<transition id="u" invisible="true">`+named), netfile.Options{})
	for _, format := range []netfile.Format{netfile.PNML, netfile.Tina, netfile.JSON} {
		if again := read(t, write(t, file.Net, format), netfile.Options{}); len(again.Silent) != 1 || again.Silent[0] != 1 {
			t.Errorf("%s: the silent transitions are %v, want u alone", format, again.Silent)
		}
	}
}

func TestEntitiesAreNotExpanded(t *testing.T) {
	path := filepath.Join(t.TempDir(), "count")
	if err := os.WriteFile(path, []byte("7"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, definition := range []string{`SYSTEM "file://` + path + `"`, `"7"`} {
		text := `<!DOCTYPE pnml [<!ENTITY count ` + definition + `>]>` + withPlace("", annotation("initialMarking", "&count;"))
		wantError(t, text, netfile.Options{}, "line 2", "&count;", "not expanded")
	}
}

const unnamed = `<transition id="t"><name><text/></name></transition><transition id="u"/><transition id="v" name="a"/>`

func TestPositions(t *testing.T) {
	const place = `<place id="p"><name><graphics><position x="9" y="9"/></graphics></name>
		<graphics><position x="1.5" y="-2"/><dimension x="40" y="40"/></graphics></place>`
	const transition = `<transition id="t" positionX="3" positionY="4"/>`
	for nodes, want := range map[string][2]petri.Point{
		place + transition: {{X: 1.5, Y: -2}, {X: 3, Y: 4}},
		place + `<transition id="t" positionX="NaN" positionY="4"/>`: {{X: 1.5, Y: -2}},
		place + "<page>" + transition + "</page>":                    {},
	} {
		net := read(t, inNet(nodes), netfile.Options{}).Net
		if got := [2]petri.Point{net.Places[0].Position, net.Transitions[0].Position}; got != want {
			t.Errorf("%s: got %v, want %v", nodes, got, want)
		}
	}
}
