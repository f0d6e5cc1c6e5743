package storage

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"net/http"
	"sync"
	"testing"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

const object = "s3://test/object"

func TestReadsSurvivePassingFaults(t *testing.T) {
	server, content := s3test.Start(t), noise(10_000)
	server.Put(object, content)
	for _, kind := range []s3test.Kind{s3test.InternalError, s3test.SlowDown, s3test.CutBody, s3test.NoBody} {
		for _, method := range []string{http.MethodHead, http.MethodGet} {
			server.Reset()
			server.Inject(s3test.Fault{Kind: kind, Method: method, Times: 2})
			wantContent(t, New(), object, content)
			if server.Injected() != 2 {
				t.Errorf("fault %d hit %d %s requests, want 2", kind, server.Injected(), method)
			}
		}
	}
}

func TestCutBodyIsResumed(t *testing.T) {
	server, content := s3test.Start(t), noise(10_000)
	server.Put(object, content)
	server.Inject(s3test.Fault{Kind: s3test.CutBody, Method: http.MethodGet, Times: 2 * s3test.Attempts})
	wantContent(t, New(), object, content)
	if got := server.BytesServed(object); got != 10_000 {
		t.Errorf("fetched %d bytes, want each of 10000 once", got)
	}
}

func TestStalledBodyIsResumed(t *testing.T) {
	server, content := s3test.Start(t), noise(10_000)
	server.Put(object, content)
	server.Inject(s3test.Fault{Kind: s3test.Stall, Method: http.MethodGet, Times: 1})
	wantContent(t, &router{s3: &s3Store{stall: time.Second}}, object, content)
}

func TestLastingFaultsAreTransient(t *testing.T) {
	server := s3test.Start(t)
	server.Put(object, noise(100))
	for _, kind := range []s3test.Kind{s3test.InternalError, s3test.SlowDown, s3test.NoBody} {
		server.Reset()
		server.Inject(s3test.Fault{Kind: kind, Method: http.MethodGet})
		_, err := ReadAll(t.Context(), New(), object)
		wantError(t, err, fault.Transient, object)
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%v passes for the end of the file", err)
		}
	}
}

func TestVersionsAreNeverMixed(t *testing.T) {
	server := s3test.Start(t)
	for _, content := range [][]byte{bytes.Repeat([]byte("n"), 100), []byte("shorter")} {
		server.Reset()
		server.Put(object, noise(100))
		server.Inject(
			s3test.Fault{Kind: s3test.CutBody, Method: http.MethodGet, Times: 1},
			s3test.Fault{Kind: s3test.Replace, Method: http.MethodGet, Skip: 1, Content: content})
		_, err := ReadAll(t.Context(), New(), object)
		wantError(t, err, fault.Transient, object, "changed")
	}

	store := New()
	opened := mustOpen(t, store, object)
	if err := store.Delete(t.Context(), object); err != nil {
		t.Fatal(err)
	}
	server.Reset()
	_, err := opened.ReadAt(make([]byte, 1), 0)
	wantError(t, err, fault.Transient, "changed")
}

func TestScatteredReadsFetchNothingElse(t *testing.T) {
	server := s3test.Start(t)
	server.Put(object, noise(1<<20))
	opened := mustOpen(t, New(), object)
	for _, offset := range []int64{900_000, 0, 5_000, 70_000} {
		if _, err := opened.ReadAt(make([]byte, 1000), offset); err != nil {
			t.Fatal(err)
		}
	}
	if got := server.BytesServed(object); got != 4000 {
		t.Errorf("fetched %d bytes for 4000", got)
	}
}

func TestStreamingTakesFewRequests(t *testing.T) {
	server, content := s3test.Start(t), noise(4<<20)
	server.Put(object, content)
	opened := mustOpen(t, New(), object)
	var got bytes.Buffer
	_, err := io.CopyBuffer(struct{ io.Writer }{&got}, io.NewSectionReader(opened, 0, opened.Size()), make([]byte, 4096))
	if err != nil || !bytes.Equal(got.Bytes(), content) {
		t.Fatalf("streamed %d bytes, %v", got.Len(), err)
	}
	// 1,024 reads, in windows that double.
	if requests, served := len(server.Requests()), server.BytesServed(object); requests > 13 || served != 4<<20 {
		t.Errorf("%d requests fetched %d bytes", requests, served)
	}
}

func TestConcurrentReadsMatchTheContent(t *testing.T) {
	server, content := s3test.Start(t), noise(50_000)
	server.Put(object, content)
	opened := mustOpen(t, New(), object)
	var readers sync.WaitGroup
	for seed := range uint64(4) {
		readers.Go(func() {
			rng, offset := rand.New(rand.NewPCG(seed, 0)), 0
			for range 150 {
				if rng.IntN(10) == 0 || offset == len(content) {
					offset = rng.IntN(len(content))
				}
				p := make([]byte, min(rng.IntN(900), len(content)-offset))
				if _, err := opened.ReadAt(p, int64(offset)); err != nil || !bytes.Equal(p, content[offset:offset+len(p)]) {
					t.Errorf("%d bytes at %d are wrong, error %v", len(p), offset, err)
				}
				offset += len(p)
			}
		})
	}
	readers.Wait()
}
