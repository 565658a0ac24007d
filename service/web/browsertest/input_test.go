package browsertest

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func (p page) drop(paths ...string) {
	p.Helper()
	data := &input.DragData{Items: []*input.DragDataItem{}, Files: paths, DragOperationsMask: 1}
	for _, stage := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		_, err := chromedp.Call(p.ctx, input.DispatchDragEvent, input.DispatchDragEventParams{Type: stage, X: 700, Y: 400, Data: data})
		must(p.T, err)
	}
}

func TestBadInput(t *testing.T) {
	p := start(t)
	p.drop(tempFile(t, "broken.pnml", "<pnml>\n<net id='n'>\n<place id='p'></net>"))
	p.see("#first .error", "broken.pnml", "line 3")
	p.await(`!document.querySelector("#first img")`)
	p.screenshot("bad-file")

	p.drop(tempFile(t, "good.net", "tr t : a here -> there"))
	p.see("#first h2", "good.net 2 places, 1 transition.")
	p.ask("here", "thare")
	p.see("#question-error", "thare", "there")
	p.await(`document.activeElement.id === "right" && document.activeElement.ariaInvalid === "true"`)

	for _, c := range []struct{ field, bad, fault string }{{"#hide", "a(", "a("}, {"#relabel", "a", "REGEX=LABEL"}} {
		p.option(c.field, c.bad+kb.Tab)
		p.see("#question-error", c.fault)
		p.await(`document.querySelector("` + c.field + `").ariaInvalid === "true"`)
		p.option(c.field, kb.Backspace+kb.Tab)
		p.await(pictured)
	}

	p.task("compare")
	p.click("#check")
	p.see("#question-error", "Open a second net")
	p.pickFor("#second", tempFile(t, "endless.net", "tr t : a here -> here"))
	p.see("#second h2", "endless.net")
	p.click("#finish")
	p.click("#check")
	p.see("#question-error", "no final marking")
}

func TestMarkupStaysText(t *testing.T) {
	const place, label = `<img src=x onerror="alert('&amp;')">`, `</text><script>"\N"</script>`
	p := start(t)
	p.pick(tempFile(t, "<i>.json", fmt.Sprintf(`{"name": %[1]q, "places": [{"id": "p", "name": %[1]q}, {"id": "__proto__"}, {"id": "constructor"}],
		"transitions": [{"id": "<b>", "label": %[2]q, "pre": {"p": 1}, "post": {"p": 2}}, {"id": "<u>", "label": %[2]q, "pre": {"__proto__": 1}, "post": {"__proto__": 2}}]}`,
		place, label)))
	p.see("#first h2", "<i>.json 3 places")
	p.await(pictured)
	p.click("#first .listing summary")
	p.see("#first .transitions", strconv.Quote(place), strconv.Quote(label))
	for _, c := range []struct{ right, verdict string }{{"constructor", "No."}, {"__proto__", "Yes."}} {
		p.ask(strconv.Quote(place), c.right)
		p.see("#result", c.verdict, strconv.Quote(place))
		p.see("#tree", strconv.Quote(place)+" vs "+c.right, "does "+strconv.Quote(label)+` by "<b>"`)
	}
	p.clickPlace("p")
	p.await(`document.querySelector("#right").value === ` + strconv.Quote("__proto__ + "+strconv.Quote(place)))
	if strays := evaluate[string](p, `[...document.querySelectorAll("main :is(script, i, b, u, img:not([src^=blob]))")].join()`); strays != "" {
		t.Errorf("names became elements: %s", strays)
	}
}

func TestLargeNetIsListedWithoutAPicture(t *testing.T) {
	var net strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&net, "tr t%d : a p%[1]d -> p%d\n", i, i+1)
	}
	p := start(t)
	p.pick(tempFile(t, "chain.net", net.String()))
	p.see("#first h2", "5,001 places", "too large")
	p.ask("p4999", "p5000")
	p.see("#verdict", "No.")
}
