package browsertest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// patience is generous, since it is only ever used up by a failure.
const patience = time.Minute

// page is a tab with the page in it.
type page struct {
	*testing.T
	ctx context.Context
}

func chromium(t *testing.T) (path string) {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") == "true" {
		t.Fatal("chromium is not on PATH")
	}
	t.Skip("chromium is not on PATH")
	return ""
}

// The tests share one browser, which [TestMain] stops.
var (
	running     context.Context
	stopBrowser = func() {}
)

func launch(t *testing.T) context.Context {
	if running == nil {
		options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(chromium(t)), chromedp.DisableGPU,
			chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
		running, stopBrowser = chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
		running, _ = chromedp.NewContext(running)
		must(t, chromedp.Do(running))
	}
	return running
}

// visit fails the test if the page throws an exception, or breaks its content security policy.
func visit(t *testing.T, url string) page {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(launch(t))
	p, console, heard := page{t, ctx}, chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(heard)
		for message, err := range console {
			if err == nil && (message.Type == chromedp.ConsoleException || message.Type == "error") && !strings.Contains(message.Text, "status of 4") {
				t.Errorf("the browser's console has: %s", message.Text)
			}
		}
	}()
	t.Cleanup(func() {
		defer func() { closeTab(); <-heard }()
		p.screenshot(t.Name())
	})
	p.do(chromedp.EmulateViewport(1200, 800), chromedp.Navigate(url))
	return p
}

// start visits a new server's page, and waits for the first example.
func start(t *testing.T, flags ...string) page {
	t.Helper()
	p := visit(t, serve(t, flags...))
	p.see("#first h2", "shop 4 places, 3 transitions.")
	return p
}

func (p page) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	must(p.T, chromedp.Do(ctx, steps...))
}

func evaluate[T any](p page, format string, args ...any) T {
	p.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
	must(p.T, err)
	return value
}

func eventually(holds func() bool) bool {
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(25 * time.Millisecond) {
		if holds() {
			return true
		}
	}
	return false
}

// text returns what a user can see in an element.
func (p page) text(selector string) string {
	p.Helper()
	return evaluate[string](p, `(e => e?.checkVisibility() ? e.innerText : "")(document.querySelector(%q))`, selector)
}

// see waits until an element shows each text.
func (p page) see(selector string, texts ...string) {
	p.Helper()
	for _, text := range texts {
		if !eventually(func() bool { return strings.Contains(p.text(selector), text) }) {
			p.Fatalf("%s never showed %q. The page has:\n%s", selector, text, p.text("body"))
		}
	}
}

func (p page) await(condition string) {
	p.Helper()
	if !eventually(func() bool { return evaluate[bool](p, "Boolean(%s)", condition) }) {
		p.Fatalf("%s never held. The page has:\n%s", condition, p.text("body"))
	}
}

func (p page) click(selector string) { p.Helper(); p.do(chromedp.Click(chromedp.CSS(selector))) }
func (p page) press(keys string)     { p.Helper(); p.do(chromedp.KeyEvent(keys)) }

// enter replaces the content of a field. In a list, it chooses the option that starts so.
func (p page) enter(selector, keys string) {
	p.Helper()
	evaluate[bool](p, `(e => { e.focus(); e.select?.(); return true })(document.querySelector(%q))`, selector)
	p.press(keys)
}

// option enters one of the fields that are folded away.
func (p page) option(selector, keys string) {
	p.Helper()
	if !evaluate[bool](p, `document.querySelector("#options").open`) {
		p.click("#options summary")
	}
	p.enter(selector, keys)
}

func (p page) pick(path string) { p.Helper(); p.pickFor("#first", path) }

func (p page) pickFor(panel, path string) {
	p.Helper()
	path, err := filepath.Abs(path)
	must(p.T, err)
	p.do(chromedp.SetUploadFiles(chromedp.CSS(panel+" .file"), []string{path}))
}

func (p page) ask(left, right string) {
	p.Helper()
	p.enter("#left", left)
	p.enter("#right", right)
	p.click("#check")
}

func (p page) screenshot(name string) {
	if folder := os.Getenv("RESBISIM_SCREENSHOTS"); folder != "" {
		png, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
		must(p.T, err)
		must(p.T, os.WriteFile(filepath.Join(folder, name+".png"), png, 0o600))
	}
}
