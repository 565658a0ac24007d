// Package console writes for people: results to standard output, and warnings and a live status
// line to standard error. All text is escaped, since much of it comes from nets and servers.
package console

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"

	"golang.org/x/term"
)

// Style is a way to mark text on a terminal, as the parameter of an SGR escape sequence.
type Style string

// The styles.
const (
	Plain  Style = ""
	Strong Style = "1"
	Faint  Style = "2"
	Good   Style = "1;32"
	Bad    Style = "1;31"
	Unsure Style = "1;33"
)

// stream is one of the two outputs.
type stream struct {
	*bufio.Writer
	fd               int
	terminal, colour bool
}

func newStream(file *os.File) *stream {
	s := &stream{Writer: bufio.NewWriterSize(file, 32<<10), fd: int(file.Fd())}
	s.terminal = term.IsTerminal(s.fd) && os.Getenv("TERM") != "dumb"
	// The old console of Windows shows escape sequences as text.
	understands := runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "" || os.Getenv("TERM") != ""
	s.colour = s.terminal && understands && os.Getenv("NO_COLOR") == ""
	return s
}

// Console is the process's two outputs. It is safe for concurrent use. Results are buffered until
// [Console.Flush], which also reports any failure to write them.
type Console struct {
	mutex          sync.Mutex
	stdout, stderr *stream
	results        *stream
	statusCells    int // the width of the status line, if one is showing
}

// New returns a console on the two files.
func New(stdout, stderr *os.File) *Console {
	c := &Console{stdout: newStream(stdout), stderr: newStream(stderr)}
	c.results = c.stdout
	return c
}

// CedeStdout sends the results to standard error from now on, because a file goes to standard output.
func (c *Console) CedeStdout() { c.results = c.stderr }

// Print writes a line of the result.
func (c *Console) Print(style Style, line string) { c.write(c.results, style, Escape(line)) }

// PrintProse is [Console.Print] for sentences, which on a terminal are broken between words.
func (c *Console) PrintProse(style Style, line string) {
	c.write(c.results, style, c.results.fit(Escape(line)))
}

// Printf writes a plain line of the result.
func (c *Console) Printf(format string, args ...any) { c.Print(Plain, fmt.Sprintf(format, args...)) }

// PrintJSON writes a document that has no line breaks as a line of the result.
func (c *Console) PrintJSON(document []byte) {
	c.write(c.results, Plain, escapeJSON(string(document)))
}

// Notef writes a line to standard error, after the results so far.
func (c *Console) Notef(format string, args ...any) { c.remark(Plain, fmt.Sprintf(format, args...)) }

// Warn writes warnings to standard error, after the results so far.
func (c *Console) Warn(warnings ...string) {
	for _, warning := range warnings {
		c.remark(Unsure, "warning: "+warning)
	}
}

func (c *Console) remark(style Style, line string) {
	_ = c.Flush() // the error stays, for the last Flush to report
	c.write(c.stderr, style, c.stderr.fit(Escape(line)))
	_ = c.Flush()
}

func (c *Console) write(to *stream, style Style, line string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if to.terminal {
		c.eraseStatus()
	}
	if to.colour && style != Plain {
		line = "\x1b[" + string(style) + "m" + line + "\x1b[0m"
	}
	_, _ = io.WriteString(to, line)
	_ = to.WriteByte('\n')
}

// Flush writes out what is buffered.
func (c *Console) Flush() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	err := c.stdout.Flush()
	_ = c.stderr.Flush() // there is nowhere to report this
	if err != nil {
		return fmt.Errorf("cannot write the result: %w", err)
	}
	return nil
}

func (s *stream) fit(line string) string {
	if !s.terminal {
		return line
	}
	return wrap(line, s.width())
}

func (s *stream) width() int {
	if columns, _, err := term.GetSize(s.fd); err == nil && columns > 0 {
		return columns
	}
	return 80
}
