package browsertest

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
)

// endless starts the paper's algorithm on a ring of places, on which it goes on and on. If one
// transition has a label of its own, branches keep failing and the tree stays small. Otherwise it only grows.
func endless(t *testing.T, label string) page {
	net := "pl p4\npl p3\npl p1\npl p0\npl p2\n" +
		"tr t1 : a p1 -> p2\ntr t2 : a p0 -> p1\ntr t3 : a p2 -> p3\ntr t4 : " + label + " p4 -> p0\ntr t5 : a p3 -> p4"
	p := start(t, "--default-time", "10m")
	p.pick(tempFile(t, "ring.net", net))
	p.see("#first h2", "ring.net")
	p.option("#strategy", "As")
	p.ask("p0", "p1")
	return p
}

// events returns how many the page says that it has taken.
func (p page) events() int {
	return evaluate[int](p, `Number(document.querySelector("#statistics").textContent.match(/([\d,]+) events/)?.[1].replaceAll(",", "") ?? 0)`)
}

func (p page) awaitEvents(count int) {
	p.Helper()
	for seen := 0; seen < count; seen = p.events() {
		if time.Sleep(200 * time.Millisecond); !eventually(func() bool { return p.events() > seen }) {
			p.Fatalf("the events stopped. The page has:\n%s", p.text("#result"))
		}
	}
}

func TestAbortFreesTheServer(t *testing.T) {
	p := start(t, "--max-searches", "1", "--default-time", "1h")
	p.enter("#example", "Similar")
	p.see("#first h2", "similar-only")
	p.option("#relation", "Resource s")
	p.click("#check")
	p.awaitEvents(1)
	p.see("#verdict", "Searching")
	p.click("#abort")
	p.see("#result", "Aborted.", "events")
	p.await(`document.activeElement.id === "check"`)
	p.ask("X2", "Y2") // it needs the only slot
	p.see("#verdict", "Yes.")
}

func TestAMillionEvents(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
	p := endless(t, "b")
	began := time.Now()
	evaluate[bool](p, `window.seen = {frames: 0, rows: 0, longestTask: 0};
		new MutationObserver(() => { seen.frames++; seen.rows = Math.max(seen.rows, tree.childElementCount) }).observe(tree, {childList: true});
		new PerformanceObserver(list => list.getEntries().forEach(task => seen.longestTask = Math.max(seen.longestTask, task.duration))).observe({type: "longtask"});
		true`)
	for _, events := range []int{250_000, 500_000, 1_000_000} {
		p.awaitEvents(events)
		p.enter("#left", fmt.Sprint(events))
		p.await(fmt.Sprintf(`document.querySelector("#left").value === "%d"`, events))
	}
	seen := evaluate[struct{ Frames, Rows, LongestTask float64 }](p, "seen")
	t.Logf("%d events in %v, %v frames, longest task %v ms (0 means under 50)", p.events(), time.Since(began), seen.Frames, seen.LongestTask)
	if seen.Frames < 10 || seen.Rows > 50 {
		t.Errorf("the tree was drawn %v times, with up to %v rows", seen.Frames, seen.Rows)
	}
	p.see("#verdict", "Searching")
	p.see("#narration", "EXPAND lists") // so every event has been folded into the tree
	p.screenshot("searching")
	p.press(kb.Escape)
	p.see("#verdict", "Aborted.")
	p.see("#narration", "too long to step through")
}

func TestATreeTooLargeToHold(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
	p := endless(t, "a")
	for !strings.Contains(p.text("#narration"), "all that the page holds") {
		p.awaitEvents(p.events() + 1)
	}
	p.click("#abort")
	p.see("#verdict", "Aborted.")
	p.enter("#tree", kb.End)
	p.see("#earlier", "Show earlier rows")
	p.press(kb.Home)
	p.see(cursor, "question")
}
