package storage

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

func count(server *s3test.Server, method string) (n int) {
	for _, r := range server.Requests() {
		if r.Method == method {
			n++
		}
	}
	return n
}

func TestLargeFilesGoInParts(t *testing.T) {
	server, content := s3test.Start(t), noise(partSize+1)
	for size, puts := range map[int]int{partSize: 1, partSize + 1: 2} {
		server.Reset()
		server.Inject(
			s3test.Fault{Kind: s3test.SlowDown, Method: http.MethodPut, Times: 1},
			s3test.Fault{Kind: s3test.InternalError, Method: http.MethodPost, Skip: 1, Times: 1})
		mustPut(t, New(), object, content[:size])
		if got, _ := server.Get(object); !bytes.Equal(got, content[:size]) {
			t.Errorf("stored %d bytes of %d", len(got), size)
		}
		if got := count(server, http.MethodPut); got != puts+1 {
			t.Errorf("%d bytes took %d PUT requests, want %d and a retry", size, got, puts)
		}
	}
}

func TestUnfinishedUploadIsAborted(t *testing.T) {
	server, content := s3test.Start(t), noise(partSize+1)
	server.Put(object, []byte("old"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	server.Inject(s3test.Fault{Kind: s3test.Hook, Method: http.MethodPut, Skip: 1, Call: cancel})
	if err := WriteAll(ctx, New(), object, content); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v, want a cancellation", err)
	}
	if got, _ := server.Get(object); string(got) != "old" || count(server, http.MethodDelete) != 1 {
		t.Errorf("the object has %d bytes after %v; want the old one and an abort", len(got), server.Requests())
	}
}

func TestFailedPartFailsACarelessWriter(t *testing.T) {
	server := s3test.Start(t)
	server.Inject(s3test.Fault{Kind: s3test.InternalError, Method: http.MethodPut, Times: s3test.Attempts})
	err := New().Put(t.Context(), object, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, partSize+1))
		return nil
	})
	wantError(t, err, fault.Transient, object)
	if _, ok := server.Get(object); ok {
		t.Error("a part of the file was stored")
	}
}

func TestReportIsServedAsAPage(t *testing.T) {
	server := s3test.Start(t)
	mustPut(t, New(), "s3://test/report.html", []byte("text"))
	response, err := http.Get(server.URL + "/test/report.html")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if got := response.Header.Get("Content-Type"); got != "text/html; charset=utf-8" {
		t.Errorf("content type %q", got)
	}
}
