package main

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/tableau/proof"
)

var update = flag.Bool("update", false, "rewrite the expected output in testdata/script")

// TestMain puts this test binary on the PATH as resbisim, so that tests run the real process.
func TestMain(m *testing.M) {
	if os.Getenv("GORACE") == "" {
		os.Setenv("GORACE", "atexit_sleep_ms=0") // or each process would wait a second at its exit
	}
	testscript.Main(m, map[string]func(){"resbisim": main})
}

// TestScripts runs the transcripts. Each has the files of examples/ in its folder.
func TestScripts(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{
		Dir:           filepath.Join("testdata", "script"),
		UpdateScripts: *update,
		Setup:         copyExamples,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits":  exits,
			"parses": parses,
		},
	})
}

func example(name string) string { return filepath.Join("..", "..", "examples", name) }

func copyExamples(env *testscript.Env) error {
	entries, err := os.ReadDir(example(""))
	for _, entry := range entries {
		if data, err := os.ReadFile(example(entry.Name())); err == nil {
			if err := os.WriteFile(filepath.Join(env.WorkDir, entry.Name()), data, 0o644); err != nil {
				return err
			}
		}
	}
	return err
}

// exits is `exits CODE PROGRAM ARGUMENT...`.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code, err := codeOf(ts.Exec(args[1], args[2:]...))
	ts.Check(err)
	if strconv.Itoa(int(code)) != args[0] {
		ts.Fatalf("%v, want %s", code, args[0])
	}
}

// parses is `parses FILE`: the library can read this certificate.
func parses(ts *testscript.TestScript, _ bool, args []string) {
	_, err := proof.Parse([]byte(ts.ReadFile(args[0])))
	ts.Check(err)
}

func codeOf(err error) (cli.ExitCode, error) {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return cli.ExitCode(exit.ExitCode()), nil
	}
	return cli.ExitYes, err
}
