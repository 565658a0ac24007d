//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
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

// reader runs commands as a reader of the manual does, in a folder that has the examples.
type reader struct {
	t      *testing.T
	folder string
}

func newReader(t *testing.T) reader {
	examples, err := filepath.Abs(example(""))
	check(t, err)
	folder := t.TempDir()
	check(t, os.Symlink(examples, filepath.Join(folder, "examples")))
	return reader{t, folder}
}

// run returns all that a command prints. The test binary stands in for `go run`, which would only build the
// same code again.
func (r reader) run(command string) string {
	command = strings.Replace(command, "go run ./cmd/resbisim", "resbisim", 1)
	shell := exec.CommandContext(r.t.Context(), "sh", "-c", command)
	shell.Dir = r.folder
	// A no is a failure to the shell. A page that relies on an exit code prints it.
	output, _ := shell.CombinedOutput()
	return strings.TrimSpace(string(output))
}

// replay returns a console block with what its commands print now.
func (r reader) replay(block string) string {
	lines := []string{"```console"}
	for _, command := range prompt.FindAllStringSubmatch(block, -1) {
		lines = append(lines, command[0])
		output := r.run(command[1])
		if output != "" {
			lines = append(lines, output)
		}
	}
	return strings.Join(append(lines, "```"), "\n")
}

// timeless leaves out how long a command says that it took.
func timeless(output string) string {
	return elapsed.ReplaceAllString(output, "")
}

var (
	elapsed      = regexp.MustCompile(` in [0-9.]+ s:`)
	consoleBlock = regexp.MustCompile("(?s)```console\n.*?\n```")
	prompt       = regexp.MustCompile(`(?m)^\$ (.*)$`)
	codeBlock    = regexp.MustCompile("(?s)```.*?```")
	heading      = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation  = regexp.MustCompile(`[^\pL\pN _-]`)
	localLink    = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
)

// Each page's console blocks run in order, in one folder. With -update, the pages take the new output.
func TestTheDocsShowRealOutput(t *testing.T) {
	t.Parallel()
	ran := 0
	for path, text := range pages(t) {
		reader := newReader(t)
		current := consoleBlock.ReplaceAllStringFunc(text, func(want string) string {
			ran++
			got := reader.replay(want)
			if timeless(got) == timeless(want) {
				return want
			}
			if !*update {
				t.Errorf("%s\ngot:\n%s\nwant:\n%s", path, got, want)
			}
			return got
		})
		if *update && current != text {
			check(t, os.WriteFile(path, []byte(current), 0o600))
		}
	}
	if ran < 20 {
		t.Errorf("only %d console blocks were found", ran)
	}
}

// Each row of the table ends with a command, and with a part of what it prints.
func TestThePapersExamplesAreReproduced(t *testing.T) {
	t.Parallel()
	text := pages(t)[filepath.Join(root, "docs", "paper.md")]
	rows := regexp.MustCompile("(?m)\\| `(resbisim [^`]+)` \\| `([^`]+)` \\|$").FindAllStringSubmatch(text, -1)
	commands := strings.Count(text, "`resbisim ")
	if len(rows) == 0 || len(rows) != commands {
		t.Fatalf("%d rows were understood, but the page has %d commands", len(rows), commands)
	}
	reader := newReader(t)
	for _, row := range rows {
		command, want := row[1], row[2]
		got := reader.run(command)
		if !strings.Contains(got, want) {
			t.Errorf("%s\ngot:\n%s\nwant in it: %s", command, got, want)
		}
	}
}

// anchors returns the names by which GitHub links to a page's headings.
func anchors(text string) []string {
	var names []string
	for _, match := range heading.FindAllStringSubmatch(codeBlock.ReplaceAllString(text, ""), -1) {
		words := punctuation.ReplaceAllString(strings.ToLower(match[1]), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}

func TestTheDocsLinkToFilesAndHeadingsThatExist(t *testing.T) {
	texts := pages(t)
	for path, text := range texts {
		for _, link := range localLink.FindAllStringSubmatch(codeBlock.ReplaceAllString(text, ""), -1) {
			target, anchor := path, link[2]
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			_, err := os.Stat(target)
			if err != nil {
				t.Errorf("%s: %v", path, err)
			} else if anchor != "" && !slices.Contains(anchors(texts[target]), anchor) {
				t.Errorf("%s: %s has no heading #%s", path, target, anchor)
			}
		}
	}
}

func TestTheReadmeLinksToEveryPage(t *testing.T) {
	texts := pages(t)
	readme := filepath.Join(root, "README.md")
	for path := range texts {
		link := "(docs/" + filepath.Base(path) + ")"
		if path != readme && !strings.Contains(texts[readme], link) {
			t.Errorf("README.md has no link %s", link)
		}
	}
}
