package storage

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

type localStore struct{}

// absent also covers a path that leads through a file, which in S3 is just a missing key.
func absent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}

func (localStore) Open(ctx context.Context, path string) (Object, error) {
	// Look first, because opening a named pipe blocks until it has a writer.
	switch info, err := os.Stat(path); {
	case absent(err):
		return nil, missing(path, "no such file; check the path")
	case err != nil:
		return nil, fault.Inputf("%w", err)
	case info.IsDir():
		return nil, missing(path, "is a folder, not a file")
	case !info.Mode().IsRegular():
		return nil, fault.Inputf("%s is a pipe or a device, which cannot be read twice; save it to a file first", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fault.Inputf("%w", err)
	}
	info, err := file.Stat()
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &localObject{ctx, file, info}, nil
}

type localObject struct {
	ctx    context.Context
	file   *os.File
	opened fs.FileInfo
}

func (o *localObject) Size() int64  { return o.opened.Size() }
func (o *localObject) Close() error { return o.file.Close() }

func (o *localObject) ReadAt(p []byte, offset int64) (int, error) {
	if err := o.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := o.file.ReadAt(p, offset)
	// The descriptor outlives a rename, but not a rewrite in place.
	now, statErr := o.file.Stat()
	if statErr != nil {
		return 0, statErr
	}
	if now.Size() != o.opened.Size() || !now.ModTime().Equal(o.opened.ModTime()) {
		return 0, replaced(o.file.Name())
	}
	return n, err
}

func (localStore) Put(ctx context.Context, path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		if info.IsDir() {
			return fault.Usagef("%s is a folder; name a file to write", path)
		}
		return putStream(ctx, path, write)
	}
	// Renaming onto a symbolic link would replace the link, not the file it names.
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	draft, err := newDraft(dir)
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	defer os.Remove(draft.Name())
	defer draft.Close()
	if err := fill(ctx, draft, write); err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	// The content must be on disk before the name is, or a power cut leaves an empty file.
	if err = draft.Sync(); err == nil {
		err = publishDraft(draft, path)
	}
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

// putStream writes to a pipe or a device, which must not be renamed over.
func putStream(ctx context.Context, path string, write func(io.Writer) error) error {
	stream, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(fill(ctx, stream, write), stream.Close())
}

func fill(ctx context.Context, file io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(stoppable{ctx, file}, 64<<10)
	if err := write(buffer); err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	return ctx.Err()
}

// stoppable is a writer that fails once its context has ended.
type stoppable struct {
	ctx context.Context
	w   io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.w.Write(p)
}

func (s localStore) List(ctx context.Context, dir string) ([]Entry, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	children, err := os.ReadDir(dir)
	if absent(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var entries []Entry
	for _, child := range children {
		path := filepath.Join(dir, child.Name())
		if child.IsDir() {
			below, err := s.List(ctx, path)
			if err != nil {
				return nil, err
			}
			entries = append(entries, below...)
			continue
		}
		switch info, err := os.Stat(path); {
		case strings.HasPrefix(child.Name(), draftPrefix):
		case child.Type() == fs.ModeSymlink && (absent(err) || err == nil && info.IsDir()):
			// A link to a folder may form a cycle, so it is not followed. Like a broken
			// link it is listed as an empty file, or a table would lose those parts unnoticed.
			entries = append(entries, Entry{URI: path})
		case absent(err): // deleted meanwhile
		case err != nil:
			return nil, err
		case info.Mode().IsRegular():
			entries = append(entries, Entry{URI: path, Size: info.Size()})
		}
	}
	return entries, nil
}

func (localStore) Delete(_ context.Context, path string) error {
	if err := os.Remove(path); err != nil && !absent(err) {
		return err
	}
	return nil
}
