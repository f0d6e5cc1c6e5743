package storage

import (
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

func TestListReadsEveryPage(t *testing.T) {
	server := s3test.Start(t)
	server.Put("s3://test/many/", nil)
	for i := range 2100 {
		server.Put(fmt.Sprintf("s3://test/many/%04d", i), nil)
	}
	server.Inject(s3test.Fault{Kind: s3test.CutBody, Skip: 1, Times: 1})
	entries, err := New().List(t.Context(), "s3://test/many")
	if err != nil || len(entries) != 2100 || server.Injected() != 1 {
		t.Errorf("listed %d of 2100 through %d cut pages, error %v", len(entries), server.Injected(), err)
	}
}

func TestRefusalsAreNotRetried(t *testing.T) {
	server := s3test.Start(t)
	wantError(t, WriteAll(t.Context(), New(), "s3://absent/key", nil), fault.Input, "s3://absent/key", "no such bucket")
	server.Inject(s3test.Fault{Kind: s3test.Denied})
	_, err := New().Open(t.Context(), object)
	wantError(t, err, fault.Other, object, "AccessDenied", "s3:ListBucket")
	if errors.Is(err, fs.ErrNotExist) || len(server.Requests()) != 3 {
		t.Errorf("error %v after %v", err, server.Requests())
	}
}

func TestWrongSettings(t *testing.T) {
	for name, c := range map[string]struct {
		variable, value string
		kind            fault.Kind
		word            string
	}{
		"no credentials": {"AWS_ACCESS_KEY_ID", "", fault.Other, "no AWS credentials"},
		"addressing":     {addressingVariable, "dns", fault.Usage, "path or virtual"},
		"encryption":     {encryptionVariable, "kms", fault.Usage, "AES256, aws:kms"},
		"patience":       {patienceVariable, "20", fault.Usage, "90s or 20m"},
		"CA bundle":      {"AWS_CA_BUNDLE", "absent.pem", fault.Usage, "absent.pem"},
	} {
		t.Run(name, func(t *testing.T) {
			s3test.Start(t)
			t.Setenv(c.variable, c.value)
			_, err := New().Open(t.Context(), object)
			wantError(t, err, c.kind, c.word)
		})
	}
}

func TestAddressing(t *testing.T) {
	for _, c := range []struct {
		endpoint, addressing string
		pathStyle            bool
	}{{"", "", false}, {"", "path", true}, {"http://localhost", "", true}, {"http://localhost", "virtual", false}} {
		s3test.Isolate(t, c.endpoint)
		t.Setenv(addressingVariable, c.addressing)
		at, err := (&s3Store{stall: stallTimeout}).locate(t.Context(), object) // sends no request
		if err != nil || at.bucket.client.Load().Options().UsePathStyle != c.pathStyle {
			t.Errorf("%+v: wrong style, or error %v", c, err)
		}
	}
}

// serve points the AWS settings at a handler of the test's own.
func serve(t *testing.T, handler http.HandlerFunc) {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	s3test.Isolate(t, server.URL)
}

func TestEndlessRedirectionEnds(t *testing.T) {
	serve(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("X-Amz-Bucket-Region", "eu-north-1")
		w.WriteHeader(http.StatusMovedPermanently)
	})
	_, err := New().Open(t.Context(), object)
	wantError(t, err, fault.Other, "eu-north-1", "AWS_ENDPOINT_URL")
}

func TestIgnoredRangeIsNoticed(t *testing.T) {
	serve(t, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "the whole object") })
	_, err := mustOpen(t, New(), object).ReadAt(make([]byte, 5), 4)
	wantError(t, err, fault.Other, "ranged reads")
}

func TestDroppedConnectionsAreTransient(t *testing.T) {
	serve(t, func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	_, err := New().List(t.Context(), "s3://test")
	wantError(t, err, fault.Transient, "s3://test")
	if errors.Is(err, io.EOF) {
		t.Errorf("%v passes for the end of a file", err)
	}
}

func TestPrivateCertificateAuthority(t *testing.T) {
	plain := s3test.Start(t)
	plain.Put(object, []byte("secret"))
	server := httptest.NewUnstartedServer(plain)
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	s3test.Isolate(t, server.URL)
	_, err := New().Open(t.Context(), object)
	wantError(t, err, fault.Other, "AWS_CA_BUNDLE")

	bundle := filepath.Join(t.TempDir(), "ca.pem")
	mustPut(t, New(), bundle, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}))
	t.Setenv("AWS_CA_BUNDLE", bundle)
	wantContent(t, New(), object, []byte("secret"))
}
