package console

import (
	"strings"
	"sync"
	"time"
	"unicode/utf8"
)

const (
	statusDelay    = 500 * time.Millisecond // quick work shows no status
	statusInterval = 100 * time.Millisecond
)

// ShowStatus keeps a line at the foot of the terminal up to date until stop is called. It calls text
// from another goroutine. If standard error is not a terminal, it does nothing.
func (c *Console) ShowStatus(text func() string) (stop func()) {
	if !c.stderr.terminal {
		return func() {}
	}
	stopped := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for wait := statusDelay; ; wait = statusInterval {
			select {
			case <-time.After(wait):
				c.drawStatus(text())
			case <-stopped:
				c.mutex.Lock()
				defer c.mutex.Unlock()
				c.eraseStatus()
				return
			}
		}
	})
	return sync.OnceFunc(func() {
		close(stopped)
		drawing.Wait()
	})
}

// drawStatus and eraseStatus use only carriage returns and spaces, which every terminal understands.
func (c *Console) drawStatus(text string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	_ = c.stdout.Flush()
	// A line that wrapped could not be erased. The margin leaves room for the echo of Ctrl-C.
	text = Clip(Escape(text), c.stderr.width()-len("^C")-1)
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
