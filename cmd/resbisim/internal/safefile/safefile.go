// Package safefile writes a file whole or not at all, so that a failed write leaves an existing file
// untouched.
package safefile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what content writes. The file keeps its permissions, and a
// symbolic link to it stays a link. A device or a pipe cannot be replaced, and is written directly.
func Write(path string, content func(io.Writer) error) error {
	d, err := open(path)
	if err == nil {
		defer d.discard()
		err = d.commit(content)
	}
	return describe(path, err)
}

// Probe reports what would stop [Write] from starting, so that long work can be refused beforehand.
func Probe(path string) error {
	if info, err := os.Stat(path); err == nil && isDevice(info) {
		return nil // opening a pipe would wait for its reader, and closing it would end the data
	}
	d, err := open(path)
	if err == nil {
		d.discard()
	}
	return describe(path, err)
}

// draft is an open file that is to become the target.
type draft struct {
	*os.File
	target   string      // empty if the file is the target itself
	replaces fs.FileInfo // nil if the target is new
}

func isDevice(info fs.FileInfo) bool { return !info.Mode().IsRegular() && !info.IsDir() }

func open(path string) (*draft, error) {
	info, err := os.Stat(path)
	mode := fs.FileMode(0o666)
	switch {
	case err == nil:
		// This also refuses a folder, and a read-only file, which a rename would replace.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil || isDevice(info) {
			return &draft{File: file}, err
		}
		file.Close()
		mode = info.Mode().Perm()
	case !errors.Is(err, fs.ErrNotExist):
		return nil, err
	}
	target := followLinks(path)
	folder, _ := filepath.Split(target)
	file, err := os.OpenFile(folder+".resbisim-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrNotExist) {
		err = errors.New("its folder does not exist")
	}
	return &draft{file, target, info}, err
}

// followLinks also follows a link to a file that is yet to be. The caller's Stat has ruled out a loop.
func followLinks(path string) string {
	for {
		next, err := os.Readlink(path)
		if err != nil {
			return path
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(next) {
			next = folder + next // Join would cancel ".." against a folder that may be a link
		}
		path = next
	}
}

func (d *draft) commit(content func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(d, 256<<10)
	if err := content(buffer); err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	if d.replaces != nil {
		_ = d.Chmod(d.replaces.Mode().Perm()) // undoes the umask, where the file system has permissions
		if err := d.Sync(); err != nil {
			return err
		}
	}
	if err := d.Close(); err != nil || d.target == "" {
		return err
	}
	return os.Rename(d.Name(), d.target)
}

// discard does nothing after a commit.
func (d *draft) discard() {
	d.Close()
	if d.target != "" {
		os.Remove(d.Name())
	}
}

// describe names the user's file in place of the draft.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
