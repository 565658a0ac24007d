package console

import (
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/resbisim/resbisim/internal/wording"
)

const (
	statusDelay    = 500 * time.Millisecond // quick work shows no status
	statusInterval = 100 * time.Millisecond
	logInterval    = 10 * time.Second
)

// ShowStatus keeps a line at the foot of the terminal up to date until stop is called. It calls text
// from another goroutine. If standard error is not a terminal, it does nothing.
func (c *Console) ShowStatus(text func() string) (stop func()) {
	if !c.stderr.terminal {
		return func() {}
	}
	stopDrawing := repeat(statusDelay, statusInterval, func() { c.drawStatus(text()) })
	return func() {
		stopDrawing()
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.eraseStatus()
	}
}

// ShowProgress is [Console.ShowStatus] for work that often runs unattended: without a terminal, it
// writes a plain line now and then.
func (c *Console) ShowProgress(text func() string) (stop func()) {
	if c.stderr.terminal {
		return c.ShowStatus(text)
	}
	return repeat(logInterval, logInterval, func() { c.remark(Plain, text()) })
}

// repeat calls f until stop is called, which may be done more than once.
func repeat(delay, interval time.Duration, f func()) (stop func()) {
	stopped := make(chan struct{})
	var running sync.WaitGroup
	running.Go(func() {
		for ; ; delay = interval {
			select {
			case <-time.After(delay):
				f()
			case <-stopped:
				return
			}
		}
	})
	return sync.OnceFunc(func() {
		close(stopped)
		running.Wait()
	})
}

// drawStatus and eraseStatus use only carriage returns and spaces, which every terminal understands.
func (c *Console) drawStatus(text string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	_ = c.stdout.Flush()
	// A line that wrapped could not be erased. The margin leaves room for the echo of Ctrl-C.
	text = wording.Clip(Escape(text), c.stderr.width()-len("^C")-1)
	cells := utf8.RuneCountInString(text)
	_, _ = c.stderr.WriteString("\r" + text + strings.Repeat(" ", max(c.statusCells-cells, 0)))
	_ = c.stderr.Flush()
	c.statusCells = max(c.statusCells, cells)
}

func (c *Console) eraseStatus() {
	if c.statusCells > 0 {
		_, _ = c.stderr.WriteString("\r" + strings.Repeat(" ", c.statusCells+len("^C")) + "\r")
		_ = c.stderr.Flush()
		c.statusCells = 0
	}
}
