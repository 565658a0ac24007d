package browsertest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const (
	pictured = `document.querySelector("#first img")?.naturalWidth`
	cursor   = `[aria-selected="true"]`
)

func example(name string) string { return filepath.Join(repository, "examples", name+".pnml") }

// verify downloads the certificate, and has the command line check it against the nets.
func (p page) verify(claim string, nets ...string) (size int) {
	p.Helper()
	folder := p.TempDir()
	_, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
	must(p.T, err)
	p.click("#download")
	certificate := filepath.Join(folder, "certificate.json")
	eventually(func() bool { info, err := os.Stat(certificate); return err == nil && info.Size() > 0 })
	output, err := exec.Command(program, slices.Concat([]string{"verify"}, nets, []string{certificate})...).CombinedOutput()
	if err != nil || !strings.Contains(string(output), claim) {
		p.Errorf("verify: %v\n%s", err, output)
	}
	content, err := os.ReadFile(certificate)
	must(p.T, err)
	return len(content)
}

func TestYes(t *testing.T) {
	p := start(t)
	p.await(pictured)
	p.click("#check")
	p.see("#result", "Yes. ten and 2*five are resource bisimilar.")
	p.see("#tree", "ten vs 2*five", "EXPAND: lemma 1", "left does b by t1", "right does b by", "✓ equal sides")
	if strings.Contains(p.text("#tree"), "still open") {
		t.Error("the proof has an open leaf")
	}
	p.verify("ten and 2*five are resource bisimilar", example("shop"))
}

// The certificate takes over 2 MiB, and a part at most 1 MiB.
func TestCertificateInSeveralParts(t *testing.T) {
	const stages = 2000
	var net strings.Builder
	flow := strings.Repeat("x", 300)
	for i := range stages {
		fmt.Fprintf(&net, "tr t%[1]d%[3]s : a%[1]d old%[1]d%[3]s -> old%[2]d%[3]s\n", i, i+1, flow)
		fmt.Fprintf(&net, "tr u%[1]d%[3]s : a%[1]d new%[1]d%[3]s -> new%[2]d%[3]s\n", i, i+1, flow)
	}
	net.WriteString("tr t : go old -> old0" + flow + "\ntr u : go new -> new0" + flow)
	path := tempFile(t, "stages.net", net.String())
	p := start(t)
	p.pick(path)
	p.see("#first h2", "stages.net")
	p.ask("old", "new")
	p.see("#verdict", "Yes.")
	if size := p.verify("old and new are resource bisimilar", path); size < 3<<20 {
		t.Errorf("the certificate has only %d bytes, so it may have come whole", size)
	}
}

func TestYesByReduction(t *testing.T) {
	p := start(t)
	p.enter("#example", "Cells")
	p.see("#first h2", "cells")
	p.await(pictured)
	p.click("#check")
	p.see("#tree", "right does divide by u1, left answers divide by t1\n2*cell vs 2*clone", "REDUCE left by lemma 1, 2 times: cell → clone\n2*clone = 2*clone")
}

// The page's nets must be those in examples/, or their certificates would not fit.
func TestNo(t *testing.T) {
	p := start(t)
	for _, c := range []struct{ title, net, pair, win string }{
		{"Alike", "not-congruent", "X and Y", "add X to both; left does b by t2, and right cannot"},
		{"No two", "identity", "X + Y and Z", "cannot"},
		{"Similar", "similar-only", "X1 and Y1", "add Z to both; left does b by t5, and right cannot"},
	} {
		p.enter("#example", c.title)
		p.see("#first h2", c.net)
		p.await(pictured)
		p.click("#check")
		p.see("#result", "No. "+c.pair+" are not resource bisimilar.")
		p.see("#tree", c.win)
		p.verify(c.pair+" are not resource bisimilar", example(c.net))
		p.screenshot(c.net)
	}
}

func TestSteppingShowsWithdrawals(t *testing.T) {
	p := start(t)
	_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}}})
	must(t, err)
	p.pick(example("similar-only"))
	p.see("#first h2", "similar-only.pnml")
	p.option("#strategy", "As")
	p.ask("X1", "Y1")
	p.click("#view-search")
	p.enter("#step", kb.Home)
	p.see("#narration", "Step 1 of")
	p.see("#tree", "X1 vs Y1 still open")
	rows := func() int { return evaluate[int](p, `document.querySelectorAll(".row").length`) }
	for step := 0; !strings.Contains(p.text("#narration"), "gives this branch up"); step++ {
		if p.click("#forward"); step > 200 {
			t.Fatal("no branch was withdrawn")
		}
	}
	p.see(".withdrawn", "cannot (withdrawn)")
	before := rows()
	p.click("#forward")
	if p.text(".withdrawn") != "" || rows() != before {
		t.Errorf("the next answer did not replace the withdrawn one:\n%s", p.text("#tree"))
	}
	p.click("#back")
	p.see(".withdrawn", "(withdrawn)")
}

func TestKeyboardAlone(t *testing.T) {
	p := start(t)
	tabTo := func(id string) {
		t.Helper()
		for tabs := 0; evaluate[string](p, "document.activeElement.id") != id; tabs++ {
			if p.press(kb.Tab); tabs > 30 {
				t.Fatalf("Tab never reaches #%s", id)
			}
		}
	}
	tabTo("example")
	p.press(kb.ArrowDown)
	p.see("#first h2", "cells")
	tabTo("right")
	p.press(kb.Enter)
	p.see("#verdict", "Yes.")
	tabTo("download")
	tabTo("play")
	tabTo("tree")
	p.see(cursor, "question")
	p.press(kb.ArrowDown + kb.ArrowRight)
	p.see(cursor, "REDUCE")
	p.await(`document.getElementById(document.activeElement.getAttribute("aria-activedescendant")).ariaLevel === "3"`)
	p.press(kb.Enter)
	p.see(cursor, "EXPAND: lemma 1")
	p.press(kb.ArrowLeft)
	p.await(`document.querySelectorAll("[role=treeitem]").length === 1 && document.querySelector("[aria-expanded=false]")`)
	p.press(kb.ArrowRight + kb.End)
	p.see(cursor, "✓ equal sides")
}

func TestToken(t *testing.T) {
	p := visit(t, serve(t, "--token-file", tempFile(t, "token", "sesame")))
	p.see("#sign-in", "needs a token")
	p.press("barley" + kb.Enter)
	p.see("#first .error", "the bearer token is wrong")
	p.enter("#token", "sesame"+kb.Enter)
	p.await(pictured)
	p.click("#check")
	p.see("#verdict", "Yes.")
}
