package storage

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// guard puts a rule before a server with some buckets. The rule returns the status and the code of a refusal, or 0.
func guard(t *testing.T, rule func(w http.ResponseWriter, r *http.Request, bucket string) (int, string), buckets ...string) *s3test.Server {
	server := s3test.Start(t, buckets...)
	serve(t, func(w http.ResponseWriter, r *http.Request) {
		status, code := rule(w, r, strings.Split(r.URL.Path, "/")[1])
		switch {
		case status == 0:
			server.ServeHTTP(w, r)
		case status != http.StatusOK:
			_, _ = io.Copy(io.Discard, r.Body)
			w.WriteHeader(status)
			fmt.Fprintf(w, "<Error><Code>%s</Code><Message>refused</Message></Error>", code)
		}
	})
	return server
}

// useEveryRequest writes a small and a large file, and reads, lists and deletes them. It starts each with a new store.
func useEveryRequest(t *testing.T, folder string) {
	t.Helper()
	for _, content := range [][]byte{[]byte("small"), bytes.Repeat([]byte("large"), partSize/4)} {
		mustPut(t, New(), folder+"/file", content)
		wantContent(t, New(), folder+"/file", content)
		if entries, err := New().List(t.Context(), folder); err != nil || len(entries) != 1 {
			t.Errorf("listed %v, %v", entries, err)
		}
		if err := New().Delete(t.Context(), folder+"/file"); err != nil {
			t.Error(err)
		}
	}
}

// S3 refuses a request that is signed for another region in one of these ways, and names the region always to HEAD.
func TestEachBucketIsReachedInItsRegion(t *testing.T) {
	for code, status := range map[string]int{"PermanentRedirect": 301, "AuthorizationHeaderMalformed": 400, "IllegalLocationConstraintException": 400} {
		var refusals atomic.Int32
		guard(t, func(w http.ResponseWriter, r *http.Request, region string) (int, string) {
			if strings.Contains(r.Header.Get("Authorization"), "/"+region+"/s3/") {
				return 0, ""
			}
			if refusals.Add(1); r.Method == http.MethodHead {
				w.Header().Set(regionHeader, region)
			}
			return status, code
		}, "eu-north-1", "us-west-2")
		useEveryRequest(t, "s3://eu-north-1/a")

		store := New()
		for round := range 2 {
			refusals.Store(0)
			mustPut(t, store, "s3://eu-north-1/b", []byte("north"))
			mustPut(t, store, "s3://us-west-2/b", []byte("west"))
			wantContent(t, store, "s3://eu-north-1/b", []byte("north"))
			if (refusals.Load() == 0) != (round == 1) {
				t.Errorf("%s: %d refusals in round %d; only the first should need any", code, refusals.Load(), round)
			}
		}
	}
}

func TestPublicAndPaidBuckets(t *testing.T) {
	server := guard(t, func(_ http.ResponseWriter, r *http.Request, bucket string) (int, string) {
		signature, pays := r.Header.Get("Authorization"), r.Header.Get("X-Amz-Request-Payer") == "requester"
		if (signature == "") != (bucket == "public") || pays != (bucket == "paid") || pays && !strings.Contains(signature, "x-amz-request-payer") {
			return http.StatusForbidden, "AccessDenied"
		}
		return 0, ""
	}, "public", "paid")
	server.Put("s3://public/data", []byte("open"))
	_, err := New().Open(t.Context(), "s3://paid/data")
	wantError(t, err, fault.Other, requesterPaysVariable, anonymousVariable)

	t.Setenv(anonymousVariable, "other, s3://public/")
	t.Setenv(requesterPaysVariable, "paid")
	useEveryRequest(t, "s3://paid/a")
	store := New()
	wantContent(t, store, "s3://public/data", []byte("open"))
	mustPut(t, store, object, []byte("private"))

	t.Setenv("AWS_ACCESS_KEY_ID", "")
	wantContent(t, New(), "s3://public/data", []byte("open"))
}

// Google Cloud Storage changes Accept-Encoding on the way, so a signature that covers it fails (aws-sdk-go-v2 issue 1816).
func TestAcceptEncodingIsNotSigned(t *testing.T) {
	guard(t, func(_ http.ResponseWriter, r *http.Request, _ string) (int, string) {
		if strings.Contains(r.Header.Get("Authorization"), "accept-encoding") || r.Header.Get("Accept-Encoding") != "identity" {
			return http.StatusForbidden, "SignatureDoesNotMatch"
		}
		return 0, ""
	}).Inject(s3test.Fault{Kind: s3test.SlowDown, Times: 1})
	useEveryRequest(t, "s3://test/a")
}

// A policy sees the headers of PutObject and CreateMultipartUpload. S3 refuses them on any other request.
func TestAPolicyThatDemandsAKey(t *testing.T) {
	guard(t, func(_ http.ResponseWriter, r *http.Request, _ string) (int, string) {
		creates := r.Method == http.MethodPut && !r.URL.Query().Has("uploadId") || r.URL.Query().Has("uploads")
		switch asked := r.Header.Get("X-Amz-Server-Side-Encryption") + r.Header.Get("X-Amz-Server-Side-Encryption-Aws-Kms-Key-Id"); {
		case creates && asked != "aws:kms"+"the-key":
			return http.StatusForbidden, "AccessDenied"
		case !creates && asked != "":
			return http.StatusBadRequest, "InvalidArgument"
		}
		return 0, ""
	})
	wantError(t, WriteAll(t.Context(), New(), object, nil), fault.Other, kmsKeyVariable)
	t.Setenv(kmsKeyVariable, "the-key")
	useEveryRequest(t, "s3://test/a")
	t.Setenv(encryptionVariable, "AES256")
	wantError(t, WriteAll(t.Context(), New(), object, nil), fault.Usage, "aws:kms")
}

// A directory bucket wants a session, and a checksum other than MD5.
func TestS3Express(t *testing.T) {
	const name = "lab--use1-az4--x-s3"
	guard(t, func(w http.ResponseWriter, r *http.Request, _ string) (int, string) {
		if r.URL.Query().Has("session") {
			fmt.Fprint(w, `<CreateSessionResult><Credentials><SessionToken>token</SessionToken><SecretAccessKey>dummy</SecretAccessKey>
				<AccessKeyId>dummy</AccessKeyId><Expiration>2999-01-01T00:00:00Z</Expiration></Credentials></CreateSessionResult>`)
			return http.StatusOK, ""
		}
		body, _ := io.ReadAll(r.Body)
		r.Body = io.NopCloser(bytes.NewReader(body))
		sum := base64.StdEncoding.EncodeToString(binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(body)))
		switch {
		case r.Header.Get("X-Amz-S3session-Token") != "token":
			return http.StatusForbidden, "AccessDenied"
		case r.Header.Get("Content-Md5") != "":
			return http.StatusNotImplemented, "NotImplemented"
		case r.Method == http.MethodPut && r.Header.Get("X-Amz-Checksum-Crc32") != sum,
			r.URL.Query().Has("uploads") && r.Header.Get("X-Amz-Checksum-Algorithm") != "CRC32",
			r.Method == http.MethodPost && r.URL.Query().Has("uploadId") && bytes.Count(body, []byte("<ChecksumCRC32>")) != 2:
			return http.StatusBadRequest, "InvalidRequest"
		}
		return 0, ""
	}, name)
	useEveryRequest(t, "s3://"+name+"/a")
}
