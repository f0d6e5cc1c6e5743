// Package s3test runs an S3 server inside a test, behind a proxy that injects faults.
package s3test

import (
	"bytes"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"
)

// Bucket is a bucket that every server starts with.
const Bucket = "test"

// Attempts is how often a client tries a request, kept low so that lasting faults fail fast.
const Attempts = 4

// Server is an S3 server on a loopback port. Its methods that take a URI work
// on the stored objects directly: they meet no fault and are not counted.
type Server struct {
	URL string

	t       testing.TB
	backend *s3mem.Backend
	s3      http.Handler

	mu       sync.Mutex
	faults   []*armed
	flaky    map[string]bool // the requests that have had their failure; nil when off
	injected int
	requests []Request
}

// Request is a request that the proxy has answered.
type Request struct {
	Method string
	URI    string // s3://bucket/key, or s3://bucket for a listing
	Bytes  int64  // of the answer's body
}

// Start starts a server with [Bucket] and the given buckets, for the length of
// the test. It points the AWS environment at it, with dummy credentials, so the
// test cannot be parallel; child processes inherit the settings.
func Start(t testing.TB, buckets ...string) *Server {
	t.Helper()
	s := &Server{t: t, backend: s3mem.New()}
	s.s3 = gofakes3.New(s.backend).Server()
	for _, bucket := range append(buckets, Bucket) {
		s.ensureBucket(bucket)
	}
	server := httptest.NewUnstartedServer(s)
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.Start()
	t.Cleanup(server.Close)
	s.URL = server.URL
	Isolate(t, s.URL)
	return s
}

// Isolate replaces every AWS setting of the environment, so that a client
// reaches only endpoint and never sees the user's credentials.
func Isolate(t testing.TB, endpoint string) {
	t.Helper()
	for _, entry := range os.Environ() {
		if name, _, _ := strings.Cut(entry, "="); strings.HasPrefix(name, "AWS_") || strings.HasPrefix(name, "SGGM_S3_") {
			t.Setenv(name, "") // to have it restored
			os.Unsetenv(name)
		}
	}
	none := filepath.Join(t.TempDir(), "none")
	t.Setenv("AWS_CONFIG_FILE", none)
	t.Setenv("AWS_SHARED_CREDENTIALS_FILE", none)
	t.Setenv("AWS_EC2_METADATA_DISABLED", "true")
	t.Setenv("AWS_ACCESS_KEY_ID", "dummy")
	t.Setenv("AWS_SECRET_ACCESS_KEY", "dummy")
	t.Setenv("AWS_ENDPOINT_URL", endpoint)
	t.Setenv("AWS_ENDPOINT_URL_STS", endpoint) // the SDK does not apply the former when it assumes a role
	t.Setenv("AWS_MAX_ATTEMPTS", strconv.Itoa(Attempts))
}

func split(uri string) (bucket, key string) {
	bucket, key, _ = strings.Cut(strings.TrimPrefix(uri, "s3://"), "/")
	return bucket, key
}

func (s *Server) ensureBucket(bucket string) {
	if err := s.backend.CreateBucket(bucket); err != nil && !gofakes3.IsAlreadyExists(err) {
		s.t.Errorf("creating bucket %s: %v", bucket, err)
	}
}

// Put stores an object, and creates its bucket if need be.
func (s *Server) Put(uri string, content []byte) {
	s.t.Helper()
	bucket, key := split(uri)
	s.ensureBucket(bucket)
	if _, err := s.backend.PutObject(bucket, key, map[string]string{}, bytes.NewReader(content), int64(len(content)), nil); err != nil {
		s.t.Errorf("storing %s: %v", uri, err)
	}
}

// Get returns an object's content, and whether it exists.
func (s *Server) Get(uri string) ([]byte, bool) {
	s.t.Helper()
	bucket, key := split(uri)
	object, err := s.backend.GetObject(bucket, key, nil)
	if err != nil {
		return nil, false
	}
	defer object.Contents.Close()
	content, err := io.ReadAll(object.Contents)
	if err != nil {
		s.t.Errorf("reading %s: %v", uri, err)
	}
	return content, true
}

// List returns the sorted URIs that begin with prefix.
func (s *Server) List(prefix string) []string {
	s.t.Helper()
	bucket, key := split(prefix)
	list, err := s.backend.ListBucket(bucket, &gofakes3.Prefix{HasPrefix: key != "", Prefix: key}, gofakes3.ListBucketPage{})
	if err != nil {
		s.t.Errorf("listing %s: %v", prefix, err)
		return nil
	}
	var uris []string
	for _, object := range list.Contents {
		uris = append(uris, "s3://"+bucket+"/"+object.Key)
	}
	slices.Sort(uris)
	return uris
}

// Requests returns the requests since the start or the last [Server.Reset], oldest first.
func (s *Server) Requests() []Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.requests)
}

// BytesServed returns how much was sent in answer to the GET requests whose URI contains match.
func (s *Server) BytesServed(match string) (total int64) {
	for _, r := range s.Requests() {
		if r.Method == http.MethodGet && strings.Contains(r.URI, match) {
			total += r.Bytes
		}
	}
	return total
}

// Reset removes all faults and forgets all requests. The objects stay.
func (s *Server) Reset() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.faults, s.flaky, s.injected, s.requests = nil, nil, 0, nil
}
