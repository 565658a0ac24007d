package client

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/safefile"
)

// Output is the path of a file that a command is to write. It is empty if none was asked for.
type Output string

// Declare adds a flag that names the file.
func (o *Output) Declare(command *cobra.Command, name, shorthand, usage string) {
	command.Flags().FuncP(name, shorthand, usage, func(path string) error {
		*o = Output(path)
		if path == "" {
			return errors.New("expected the name of a file")
		}
		return nil
	})
}

func (o Output) isStdout() bool { return o == StandardStream || o == "/dev/stdout" }

// Reserve makes sure, before any long work, that a file can be written, and that it is neither another
// Output nor one of the inputs. If it is standard output, the command's report moves to standard error.
func (s *Session) Reserve(o Output, inputs ...string) error {
	if o == "" {
		return nil
	}
	for _, other := range s.outputs {
		if o.isStdout() && other.isStdout() || sameFile(string(o), string(other)) {
			return fmt.Errorf("two outputs cannot both go to %s", o)
		}
	}
	s.outputs = append(s.outputs, o)
	if o.isStdout() {
		s.CedeStdout()
		return nil
	}
	for _, input := range inputs {
		if sameFile(string(o), input) {
			return fmt.Errorf("writing %s would overwrite the net; choose another name", o)
		}
	}
	return safefile.Probe(string(o))
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA != nil || errB != nil {
		return filepath.Clean(a) == filepath.Clean(b)
	}
	return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
}

// Write leaves an existing file untouched if it fails.
func (o Output) Write(content func(io.Writer) error) error {
	if o.isStdout() {
		return content(os.Stdout)
	}
	return safefile.Write(string(o), content)
}
