package browsertest

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

const repository = "../../.."

// program is the resbisim under test.
var program string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "resbisim")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	program = filepath.Join(folder, "resbisim")
	build := exec.Command("go", "build", "-o", program, "./cmd/resbisim")
	build.Dir = repository
	if output, err := build.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, output))
	}
	m.Run()
	stopBrowser()
}

// serve starts a server, and returns the address of its page.
func serve(t *testing.T, flags ...string) (url string) {
	t.Helper()
	server := exec.CommandContext(t.Context(), program,
		append([]string{"serve", "--listen", "127.0.0.1:0", "--web", "127.0.0.1:0", "--log-format", "json"}, flags...)...)
	log, err := server.StderrPipe()
	must(t, err)
	must(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() })
	for lines := bufio.NewScanner(log); lines.Scan(); {
		var line struct{ URL string }
		if json.Unmarshal(lines.Bytes(), &line) == nil && line.URL != "" {
			go func() { _, _ = io.Copy(io.Discard, log) }()
			return line.URL
		}
		t.Log(lines.Text())
	}
	t.Fatal("the server did not start")
	return ""
}

func tempFile(t *testing.T, name, content string) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
