//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var root = filepath.Join("..", "..")

func pages(t *testing.T) map[string]string {
	paths, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	check(t, err)
	texts := map[string]string{}
	for _, path := range append(paths, filepath.Join(root, "README.md")) {
		data, err := os.ReadFile(path)
		check(t, err)
		texts[path] = string(data)
	}
	return texts
}

// Each page's console blocks run in order, in a folder that has the examples. The test binary stands in
// for `go run`, which would only build the same code again.
func TestTheDocsShowRealOutput(t *testing.T) {
	t.Parallel()
	examples, err := filepath.Abs(example(""))
	check(t, err)
	ran := 0
	for path, text := range pages(t) {
		folder := t.TempDir()
		check(t, os.Symlink(examples, filepath.Join(folder, "examples")))
		for _, block := range regexp.MustCompile("(?s)```console(\n.*?)\n```").FindAllStringSubmatch(text, -1) {
			for _, session := range strings.Split(block[1], "\n$ ")[1:] {
				line, want, _ := strings.Cut(session, "\n")
				shell := exec.CommandContext(t.Context(), "sh", "-c", strings.Replace(line, "go run ./cmd/resbisim", "resbisim", 1))
				shell.Dir = folder
				got, _ := shell.CombinedOutput()
				if ran++; strings.TrimSpace(string(got)) != strings.TrimSpace(want) {
					t.Errorf("%s: %s\ngot:\n%s\nwant:\n%s", path, line, got, want)
				}
			}
		}
	}
	if ran < 8 {
		t.Errorf("only %d commands were found", ran)
	}
}

func TestTheDocsLinkToFilesThatExist(t *testing.T) {
	for path, text := range pages(t) {
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)[)#]`).FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}
