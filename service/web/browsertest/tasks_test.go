package browsertest

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

func exampleNet(name string) string { return filepath.Join(repository, "examples", name+".net") }

func (p page) task(name string) { p.Helper(); p.click("label:has(#task-" + name + ")") }

// choose takes an example by its title, and presses the button.
func (p page) choose(title string) {
	p.Helper()
	if !evaluate[bool](p, `(list => {
			list.value = %q;
			list.dispatchEvent(new Event("change"));
			return list.selectedIndex >= 0;
		})(document.querySelector("#example"))`, title) {
		p.Fatalf("there is no example %q", title)
	}
	p.await(pictured)
	p.click("#check")
}

func TestThePapersPairsKeepTheirOrder(t *testing.T) {
	p := start(t)
	p.option("#strategy", "As")
	p.see("#chosen", "as in the paper")
	p.click("#check")
	p.see("#tree", "the sides swap\n2*five + bought vs ten + bought EXPAND", "t3\nten + bought vs 2*five + bought")
	p.see("#narration", "a pair is ordered")
}

// The page's nets must be those in examples/, or their certificates would not fit.
func TestTwoNets(t *testing.T) {
	p := start(t)
	p.task("compare")
	p.choose("Choice made too early")
	p.see("#result", "No. The two nets are not weakly bisimilar.")
	p.see("#tree", "second does take by take; ", "first answers take", "cannot")
	p.verify("not weakly bisimilar", exampleNet("order"), exampleNet("order-early"))
	p.click("#view-search")
	p.see("#tree", "first + new vs second + new'")
	p.enter("#step", kb.Home)
	p.see("#narration", "The next stage")

	for _, title := range []string{"Hidden audit", "Only paying and shipping"} {
		p.choose(title)
		p.see("#result", "Yes. The two nets are weakly bisimilar.")
		p.see("#proof-heading", "Proof")
		if tree := p.text("#tree"); strings.Contains(tree, "still open") || strings.Contains(tree, "first.") {
			t.Errorf("the proof is shown as\n%s", tree)
		}
		p.verify("are weakly bisimilar", exampleNet("order"), exampleNet("order-audited"))
	}

	p.choose("Stuck, or finished?")
	p.see(cursor, "done vs forgotten", "first does @final, and second cannot")
	p.marked("#first .tokens.left", "done")
	p.marked("#second .tokens.right", "forgotten")
	p.marked("#second .lacking", "done")
	p.click("#finish")
	p.click("#check")
	p.see("#verdict", "Yes.")
}

func TestDroppingTwoFilesComparesThem(t *testing.T) {
	p := start(t)
	p.drop(tempFile(t, "old.net", "pl p (1)\ntr a p -> q\ntr b q ->"),
		tempFile(t, "new.net", "pl r (1)\ntr a r -> s\ntr b s*2 ->"))
	p.see("#second h2", "Second new.net")
	p.click("#check")
	p.see(cursor, "q vs s", "first does b, and second cannot")
	p.marked("#first .fired.left", "b")
	p.marked("#second .blocked.right", "b")
	p.marked("#second .lacking", "s")
}

func TestSilentSteps(t *testing.T) {
	p := start(t)
	p.choose("Printer that spools silently")
	p.see("#result", "Yes. old and new are weakly resource bisimilar.")
	p.await(`!document.body.textContent.includes("labelled tau")`)
	p.click("#weak")
	p.click("#check")
	p.see("#verdict", "No.")
	p.see("#warnings", "labelled tau")

	p.pick(tempFile(t, "milner.net", "tr t1 : a p -> m\ntr t2 : a p -> n\ntr u : a q -> m\n"+
		"tr b m ->\ntr skip : tau m -> n\ntr c n ->"))
	p.see("#first h2", "milner.net")
	p.click("#weak")
	p.ask("p", "q")
	p.see("#verdict", "Yes.")
	p.clickRow("right answers a by u; skip")
	p.marked("#first .fired.right", "u", "skip")
}

func TestAYesWithNoTreeSaysSo(t *testing.T) {
	var net strings.Builder
	for i := range 2100 {
		fmt.Fprintf(&net, "tr t%d : a%[1]d p%[1]d -> p%d\ntr u%[1]d : a%[1]d q%[1]d -> q%[2]d\n", i, i+1)
	}
	p := start(t)
	p.pick(tempFile(t, "twins.net", net.String()))
	p.see("#first h2", "twins.net")
	p.ask("p0", "q0")
	p.see("#verdict", "Yes.")
	p.see("#narration", "refining a partition of the places, so it has no tree")
}

func TestRelabelling(t *testing.T) {
	p := start(t)
	p.choose("Two ways to pay, relabelled")
	p.see("#verdict", "Yes.")
	p.see("#chosen", "relabel pay_.*=pay")
	p.option("#relabel", kb.Backspace)
	p.click("#check") // which also ends the edit, so the net is read again first
	p.see("#verdict", "No.")
	p.option("#hide", "pay_.*"+kb.Enter)
	p.see("#verdict", "Yes.")
	p.click("#first .listing summary")
	p.see("#first .transitions", "pay_card (tau)", "leave (leave)")
}

func TestTimeLimit(t *testing.T) {
	p := start(t, "--default-time", "1h")
	p.enter("#example", "Similar")
	p.see("#first h2", "similar-only")
	p.option("#relation", "Resource s")
	p.option("#time", "0.2"+kb.Enter)
	p.see("#result", "Unknown.", "time")
}

func TestLaws(t *testing.T) {
	p := start(t)
	p.task("laws")
	p.choose("Coins in a shop")
	p.see("#result", "laws.", "The list is complete")
	p.clickRow("2*five = ten")
	p.marked("#first .tokens.left", "five")
	p.marked("#first .tokens.right", "ten")
	p.verify("are resource bisimilar", example("shop"))
	p.choose("Two ways to pay, relabelled")
	p.see("#tree", "card = cash")
	p.choose("Printers, with silent steps")
	p.see("#tree", "old = new")
}
