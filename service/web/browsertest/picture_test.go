package browsertest

import (
	"fmt"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// marked waits until exactly these nodes have a mark.
func (p page) marked(selector string, ids ...string) {
	p.Helper()
	p.await(fmt.Sprintf(`"[" + [...document.querySelectorAll(%q)].map(mark => mark.dataset.id).join(" ") + "]" === %q`,
		selector, fmt.Sprint(ids)))
}

type spot struct{ X, Y float64 }

// middle scrolls to the element that a script gives, and returns where it is.
func (p page) middle(script string) spot {
	p.Helper()
	p.await(script)
	return evaluate[spot](p, `(e => {
		e.scrollIntoView({block: "nearest"});
		const { x, y, width, height } = e.getBoundingClientRect();
		return { X: x + width / 2, Y: y + height / 2 };
	})(%s)`, script)
}

// drag presses the mouse, and lets it go at another spot or the same.
func (p page) drag(from, to spot) {
	p.Helper()
	for _, event := range []input.DispatchMouseEventParams{
		{Type: "mousePressed", X: from.X, Y: from.Y},
		{Type: "mouseMoved", X: to.X, Y: to.Y},
		{Type: "mouseReleased", X: to.X, Y: to.Y},
	} {
		event.Button, event.ClickCount = "left", 1
		_, err := chromedp.Call(p.ctx, input.DispatchMouseEvent, event)
		must(p.T, err)
	}
}

func place(id string) string {
	return fmt.Sprintf(`document.querySelector('#first .place[data-id=%q]')`, id)
}

func (p page) clickPlace(id string) {
	p.Helper()
	at := p.middle(place(id))
	p.drag(at, at)
}

func (p page) clickRow(text string) {
	p.Helper()
	at := p.middle(fmt.Sprintf(`[...document.querySelectorAll(".row")].find(row => row.innerText.includes(%q))`, text))
	p.drag(at, at)
}

func TestClickingAPlaceAddsIt(t *testing.T) {
	p := start(t)
	p.clickPlace("shop")
	p.enter("#right", "0")
	for _, id := range []string{"five", "shop", "five"} {
		p.clickPlace(id)
	}
	p.await(`left.value === "ten + shop" && right.value === "2*five + shop"`)
	p.click("#check")
	p.see("#verdict", "Yes.")
}

func TestAStepIsShownOnTheNet(t *testing.T) {
	p := start(t)
	p.choose("Nurses in a clinic")
	p.see(cursor, "does inject by inject_s, and", "cannot")
	p.marked("#first .fired", "inject_s")
	p.marked("#first .blocked", "inject_s")
	p.marked("#first .lacking", "senior")
	p.see("#legend", "fires", "cannot", "lacks")

	p.enter("#tree", kb.Home)
	p.see(cursor, "senior vs junior, each plus @initial")
	p.marked("#first .fired")
	p.marked("#first .tokens.left", "senior", "junior")
	p.marked("#first .tokens.quiet", "arrived", "doctor", "room")
	p.verify("are not resource bisimilar", exampleNet("clinic"))
}

func TestZoomAndPan(t *testing.T) {
	const frame = `document.querySelector("#first .frame")`
	const fits = frame + ".scrollHeight <= " + frame + ".clientHeight"
	p := start(t)
	p.choose("Nurses in a clinic")
	p.see("#verdict", "No.")
	p.click("#first .fit")
	p.await(fits)
	p.enter("#first .frame", "+++")
	p.await("!(" + fits + ")")

	at := p.middle(place("room"))
	before := evaluate[float64](p, frame+".scrollTop")
	p.drag(at, spot{at.X, at.Y + 40})
	p.await(fmt.Sprintf(`Math.abs(%s.scrollTop - %v) < 2 && left.value === "@initial + senior"`, frame, before-40))
	p.enter("#first .frame", "0")
	p.await(fits)
}

func TestNothingRunsOffTheScreen(t *testing.T) {
	const name = "a_place_with_a_name_that_goes_on_and_on_for_rather_long_"
	var net, left, right string
	for i := range 8 {
		net += fmt.Sprintf("tr t%d : go %s%[1]d -> %[2]s%[1]d*2\npl x%[2]s%[1]d\n", i, name)
		left, right = left+fmt.Sprintf("%s%d + ", name, i), right+fmt.Sprintf("x%s%d + ", name, i)
	}
	p := start(t)
	p.pick(tempFile(t, "long.net", net))
	p.see("#first h2", "long.net")
	evaluate[bool](p, `left.value = %q; right.value = %q; true`, left+"0", right+"0")
	for _, width := range []int64{1366, 390} {
		p.do(chromedp.EmulateViewport(width, 500))
		p.click("#check")
		p.see("#tree", "cannot")
		p.await(`[...document.querySelectorAll(".row *, #result *")]
			.every(e => e.getBoundingClientRect().right <= innerWidth)`)
		p.await(`document.documentElement.scrollWidth <= innerWidth`)
	}
}

func TestAPhoneShowsTheVerdict(t *testing.T) {
	p := start(t)
	p.do(chromedp.EmulateViewport(390, 420))
	p.option("#time", "20")
	p.enter("#right", "five"+kb.Enter)
	p.see("#verdict", "No.")
	p.await(`(({ top, bottom }) => scrollY > 0 && top >= 0 && bottom <= innerHeight)(verdict.getBoundingClientRect())`)
}
