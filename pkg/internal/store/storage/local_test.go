//go:build linux || darwin

package storage

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestOpenFileKeepsItsVersion(t *testing.T) {
	path, store, p := filepath.Join(t.TempDir(), "file"), New(), make([]byte, 3)
	mustPut(t, store, path, []byte("old"))
	object := mustOpen(t, store, path)
	mustPut(t, store, path, []byte("newer"))
	if _, err := object.ReadAt(p, 0); err != nil || string(p) != "old" {
		t.Errorf("after a rename, read %q, %v", p, err)
	}

	object = mustOpen(t, store, path)
	must(t, os.WriteFile(path, []byte("in place"), 0o600))
	_, err := object.ReadAt(p, 0)
	wantError(t, err, fault.Transient, path, "changed")
}

func TestOnlyAbandonedDraftsAreRemoved(t *testing.T) {
	dir, store := t.TempDir(), New()
	killed, err := newDraft(dir)
	must(t, err)
	live, err := newDraft(dir)
	must(t, err)
	defer live.Close()
	must(t, killed.Close())
	earlier, oldElsewhere, elsewhere := filepath.Join(dir, draftPrefix+"a"), filepath.Join(dir, draftPrefix+"b@other"), filepath.Join(dir, draftPrefix+"c@other")
	must(t, errors.Join(os.WriteFile(earlier, nil, 0o600), os.WriteFile(oldElsewhere, nil, 0o600), os.WriteFile(elsewhere, nil, 0o600)))
	old := time.Now().Add(-2 * abandonedAfter)
	must(t, errors.Join(os.Chtimes(oldElsewhere, old, old), os.Chtimes(live.Name(), old, old)))
	if entries, err := store.List(t.Context(), dir); err != nil || len(entries) > 0 {
		t.Errorf("listed %v, %v", entries, err)
	}
	swept.Delete(dir)
	err = store.Put(t.Context(), filepath.Join(dir, "file"), func(io.Writer) error { return fault.Inputf("broken") })
	wantError(t, err, fault.Input, "broken")
	if left, _ := filepath.Glob(filepath.Join(dir, "*")); !slices.Equal(left, []string{live.Name(), elsewhere}) {
		t.Errorf("left %v, want only the drafts that may still be written", left)
	}
}

func TestSweepingNeverFailsAWriter(t *testing.T) {
	dir, done := t.TempDir(), make(chan error)
	go func() {
		var err error
		for range 200 {
			err = errors.Join(err, WriteAll(t.Context(), New(), filepath.Join(dir, "file"), nil))
		}
		done <- err
	}()
	for {
		select {
		case err := <-done:
			must(t, err)
			return
		default:
			RemoveAbandonedDrafts(dir)
		}
	}
}

func TestPutFollowsLinksAndTheUmask(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o027))
	dir, store := t.TempDir(), New()
	file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	mustPut(t, store, file, []byte("old"))
	must(t, errors.Join(os.Symlink(file, link), os.Symlink(dir, filepath.Join(dir, "cycle"))))
	mustPut(t, store, link, []byte("new"))
	wantContent(t, store, file, []byte("new"))
	if info, err := os.Stat(file); err != nil || info.Mode() != 0o640 {
		t.Errorf("the file is %v, %v; want mode 0640", info, err)
	}
	if entries, err := store.List(t.Context(), dir); err != nil || !slices.Equal(entries, []Entry{{URI: filepath.Join(dir, "cycle")}, {URI: file, Size: 3}, {URI: link, Size: 3}}) {
		t.Errorf("listed %v, %v; want the link to the folder unfollowed, the file and the link to it", entries, err)
	}
	wantError(t, WriteAll(t.Context(), store, dir, nil), fault.Usage, "folder")
}

func TestPipes(t *testing.T) {
	pipe, store := filepath.Join(t.TempDir(), "pipe"), New()
	must(t, syscall.Mkfifo(pipe, 0o600))
	_, err := store.Open(t.Context(), pipe)
	wantError(t, err, fault.Input, "save it to a file")

	reader, err := os.OpenFile(pipe, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	must(t, err)
	defer reader.Close()
	mustPut(t, store, pipe, []byte("through"))
	if got, err := io.ReadAll(reader); err != nil || string(got) != "through" {
		t.Errorf("the pipe gave %q, %v", got, err)
	}
}
