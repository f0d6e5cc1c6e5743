package storage

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// everywhere runs a test on a local folder, on S3, and on S3 whose every request fails once.
func everywhere(t *testing.T, test func(t *testing.T, store Store, root string)) {
	t.Run("local", func(t *testing.T) { test(t, New(), t.TempDir()) })
	t.Run("s3", func(t *testing.T) {
		s3test.Start(t)
		test(t, New(), "s3://test/root")
	})
	t.Run("flaky s3", func(t *testing.T) {
		s3test.Start(t).Flaky()
		test(t, New(), "s3://test/root")
	})
}

func noise(n int) []byte {
	content := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{}).Read(content)
	return content
}

func mustPut(t *testing.T, store Store, uri string, content []byte) {
	t.Helper()
	if err := WriteAll(t.Context(), store, uri, content); err != nil {
		t.Fatal(err)
	}
}

func mustOpen(t *testing.T, store Store, uri string) Object {
	t.Helper()
	object, err := store.Open(t.Context(), uri)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { object.Close() })
	return object
}

func wantContent(t *testing.T, store Store, uri string, want []byte) {
	t.Helper()
	if got, err := ReadAll(t.Context(), store, uri); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%s: read %d bytes, error %v; want the %d that were written", uri, len(got), err, len(want))
	}
}

func wantError(t *testing.T, err error, kind fault.Kind, words ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error; want one with %q", words)
	}
	if got := fault.KindOf(err); got != kind {
		t.Errorf("%q is of kind %d, want %d", err, got, kind)
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("%q lacks %q", err, word)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	everywhere(t, func(t *testing.T, store Store, root string) {
		for name, size := range map[string]int{"empty": 0, "one": 1, "a/b/deep": 100_000, `a b+c%20/é?#&'"$(x).parquet`: 50} {
			mustPut(t, store, Join(root, name), noise(size))
			wantContent(t, store, Join(root, name), noise(size))
		}
	})
}

func TestObjectIsAReaderAt(t *testing.T) {
	everywhere(t, func(t *testing.T, store Store, root string) {
		uri, content := Join(root, "file"), noise(12)
		mustPut(t, store, uri, content)
		object := mustOpen(t, store, uri)
		if err := iotest.TestReader(io.NewSectionReader(object, 0, object.Size()), content); err != nil {
			t.Error(err)
		}
		p := make([]byte, 10)
		if n, err := object.ReadAt(p, 8); n != 4 || !errors.Is(err, io.EOF) || !bytes.Equal(p[:4], content[8:]) {
			t.Errorf("a read across the end gave %d bytes and %v", n, err)
		}
		if _, err := object.ReadAt(p, -1); err == nil {
			t.Error("a negative offset was accepted")
		}
	})
}

func TestMissingFile(t *testing.T) {
	everywhere(t, func(t *testing.T, store Store, root string) {
		mustPut(t, store, Join(root, "folder/file"), nil)
		for _, uri := range []string{Join(root, "none"), Join(root, "folder"), Join(root, "folder") + "/", Join(root, "folder/file/below")} {
			_, err := store.Open(t.Context(), uri)
			wantError(t, err, fault.Input, uri)
			if !errors.Is(err, fs.ErrNotExist) {
				t.Errorf("%v is not fs.ErrNotExist", err)
			}
		}
	})
}

func TestFailedPutKeepsTheOldFile(t *testing.T) {
	everywhere(t, func(t *testing.T, store Store, root string) {
		uri, broken := Join(root, "file"), errors.New("broken")
		mustPut(t, store, uri, []byte("old"))
		ctx, cancel := context.WithCancel(t.Context())
		for _, c := range []struct {
			end  func() error
			want error
		}{
			{func() error { return broken }, broken},
			{func() error { cancel(); return nil }, context.Canceled},
		} {
			err := store.Put(ctx, uri, func(w io.Writer) error {
				if _, err := w.Write(noise(200_000)); err != nil {
					return err
				}
				wantContent(t, store, uri, []byte("old"))
				return c.end()
			})
			if !errors.Is(err, c.want) {
				t.Errorf("error %v, want %v", err, c.want)
			}
			wantContent(t, store, uri, []byte("old"))
		}
		cancel()
	})
}

func TestListAndDelete(t *testing.T) {
	everywhere(t, func(t *testing.T, store Store, root string) {
		for _, name := range []string{"run/z", "run/a/b", "run/a.b", "run/gone", "run2/other"} {
			mustPut(t, store, Join(root, name), []byte(name))
		}
		for range 2 {
			if err := store.Delete(t.Context(), Join(root, "run/gone")); err != nil {
				t.Fatal(err)
			}
		}
		isListed := func(got, want Entry) bool {
			return got.URI == want.URI && got.Size == want.Size && (got.Version != "") == IsS3(root)
		}
		run := []Entry{{URI: Join(root, "run/a.b"), Size: 7}, {URI: Join(root, "run/a/b"), Size: 7}, {URI: Join(root, "run/z"), Size: 5}}
		for prefix, want := range map[string][]Entry{"/run": run, "/run/": run, "/ru": nil, "/run/z": nil} {
			if got, err := store.List(t.Context(), root+prefix); err != nil || !slices.EqualFunc(got, want, isListed) {
				t.Errorf("%s lists %v, %v; want %v", prefix, got, err, want)
			}
		}
	})
}

func TestReadsEndWithTheirContext(t *testing.T) {
	everywhere(t, func(t *testing.T, store Store, root string) {
		mustPut(t, store, Join(root, "file"), noise(10))
		ctx, cancel := context.WithCancel(t.Context())
		object, err := store.Open(ctx, Join(root, "file"))
		cancel()
		if err != nil {
			t.Fatal(err)
		}
		defer object.Close()
		if _, err := object.ReadAt(make([]byte, 5), 0); !errors.Is(err, context.Canceled) || fault.KindOf(err) != fault.Other {
			t.Errorf("error %v, want an unmarked cancellation", err)
		}
	})
}
