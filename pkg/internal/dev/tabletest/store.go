package tabletest

import (
	"bytes"
	"context"
	"path/filepath"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
)

// OneFile is a store that holds the same bytes under every name, and counts those that are read.
type OneFile struct {
	storage.Store
	Data []byte
	// Fetched, unless it is nil, receives the size of each read.
	Fetched chan int
}

type openedFile struct {
	*bytes.Reader
	fetched chan int
}

// Open implements [storage.Store].
func (s OneFile) Open(context.Context, string) (storage.Object, error) {
	return openedFile{bytes.NewReader(s.Data), s.Fetched}, nil
}

func (openedFile) Close() error { return nil }

func (f openedFile) ReadAt(p []byte, offset int64) (int, error) {
	if f.fetched != nil {
		f.fetched <- len(p)
	}
	return f.Reader.ReadAt(p, offset)
}

// FolderOf writes files, by their paths, into a temporary folder and returns it.
func FolderOf(t testing.TB, files map[string][]byte) string {
	t.Helper()
	dir := t.TempDir()
	for name, data := range files {
		if err := storage.WriteAll(t.Context(), storage.New(), filepath.Join(dir, name), data); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}
