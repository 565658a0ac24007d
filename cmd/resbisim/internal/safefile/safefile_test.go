//go:build unix

package safefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func text(content string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return errors.Join(err, failure)
	}
}

func check(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, path, content string, filesInFolder int) {
	t.Helper()
	data, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(filepath.Dir(path)); string(data) != content || len(files) != filesInFolder {
		t.Errorf("got %.40q among %v, want %q among %d files", data, files, content, filesInFolder)
	}
}

func TestFailureChangesNothing(t *testing.T) {
	path, failure := filepath.Join(t.TempDir(), "net"), errors.New("failure")
	check(t, Probe(path))
	expect(t, path, "", 0)
	check(t, Write(path, text("old", nil)), Probe(path))
	if err := Write(path, text(strings.Repeat("new", 1<<20), failure)); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	expect(t, path, "old", 1)
}

func TestLinkAndPermissionsStay(t *testing.T) {
	folder := t.TempDir()
	path, link := filepath.Join(folder, "net"), filepath.Join(folder, "link")
	check(t, os.Symlink("net", link), Write(link, text("old", nil)), os.Chmod(path, 0o660), Write(link, text("new", nil)))
	expect(t, path, "new", 2)
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o660 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestLoopOfLinksIsRefused(t *testing.T) {
	link := filepath.Join(t.TempDir(), "link")
	check(t, os.Symlink("link", link))
	if err := Write(link, text("new", nil)); !errors.Is(err, syscall.ELOOP) {
		t.Errorf("got %v", err)
	}
}

func TestPipeIsWrittenDirectly(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	check(t, syscall.Mkfifo(pipe, 0o600), Probe(pipe))
	written := make(chan error)
	go func() { written <- Write(pipe, text("new", nil)) }()
	expect(t, pipe, "new", 1)
	check(t, <-written)
	if info, err := os.Stat(pipe); err != nil || info.Mode().IsRegular() {
		t.Errorf("the pipe was replaced: %v", err)
	}
}
