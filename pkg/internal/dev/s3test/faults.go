package s3test

import (
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
)

// Kind is a way for a request to go wrong.
type Kind int

// The kinds of fault.
const (
	InternalError Kind = iota // status 500, and nothing is done
	SlowDown                  // status 503, and nothing is done
	CutBody                   // the request is carried out, but the connection breaks halfway through the answer
	NoBody                    // as CutBody, but before the first byte of the body
	Stall                     // as CutBody, but the connection stays open and silent
	Denied                    // status 403
	Replace                   // the object becomes Fault.Content just before the request is served
	Hook                      // Fault.Call runs just before the request is served
)

// Fault says which requests go wrong, and how.
type Fault struct {
	Kind   Kind
	Method string // only requests with this method; "" for all
	Match  string // only requests whose s3://bucket/key contains this
	Skip   int    // spare so many of these requests first
	Times  int    // then hit so many; 0 for all

	Content []byte // for Replace
	Call    func() // for Hook
}

type armed struct {
	Fault
	seen int
}

// Inject adds faults. When several would hit a request, the first one added does.
func (s *Server) Inject(faults ...Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, f := range faults {
		s.faults = append(s.faults, &armed{Fault: f})
	}
}

// Flaky makes the first try of every distinct request fail, with InternalError,
// SlowDown and CutBody in turn. A client that retries always gets through.
func (s *Server) Flaky() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.flaky = map[string]bool{}
}

// Injected returns how many requests a fault has hit, so that a test can check that any did.
func (s *Server) Injected() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.injected
}

// faultFor returns the fault that hits a request, or nil.
func (s *Server) faultFor(r *http.Request, uri string) (hit *Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, f := range s.faults {
		if f.Method != "" && f.Method != r.Method || !strings.Contains(uri, f.Match) {
			continue
		}
		f.seen++
		if hit == nil && f.seen > f.Skip && (f.Times == 0 || f.seen <= f.Skip+f.Times) {
			hit = &f.Fault
		}
	}
	if id := r.Method + r.URL.String() + r.Header.Get("Range"); hit == nil && s.flaky != nil && !s.flaky[id] {
		hit = &Fault{Kind: []Kind{InternalError, SlowDown, CutBody}[len(s.flaky)%3]}
		s.flaky[id] = true
	}
	if hit != nil {
		s.injected++
	}
	return hit
}

// ServeHTTP is the proxy.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	uri := "s3:/" + r.URL.Path
	hit := s.faultFor(r, uri)
	answer := s.answer(r, uri, hit)

	body := answer.Body.Bytes()
	maps.Copy(w.Header(), answer.Header())
	if r.Method == http.MethodHead {
		body = nil
	} else {
		w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	}
	cut := hit != nil && (hit.Kind == CutBody || hit.Kind == NoBody || hit.Kind == Stall)
	sent := body
	if cut {
		sent = body[:len(body)/2]
		if hit.Kind == NoBody {
			sent = nil
		}
	}
	s.mu.Lock()
	s.requests = append(s.requests, Request{r.Method, uri, int64(len(sent))})
	s.mu.Unlock()

	// An answer without a body can only be cut by withholding its header.
	if !cut || len(body) > 0 {
		w.WriteHeader(answer.Code)
		_, _ = w.Write(sent) // the client may have gone
		_ = http.NewResponseController(w).Flush()
	}
	if cut {
		if hit.Kind == Stall {
			select {
			case <-r.Context().Done():
			case <-s.t.Context().Done():
			}
		}
		panic(http.ErrAbortHandler)
	}
}

// answer returns the whole answer to a request: a refusal, or what the S3 server says.
func (s *Server) answer(r *http.Request, uri string, hit *Fault) *httptest.ResponseRecorder {
	answer := httptest.NewRecorder()
	refuse := func(status int, code string) *httptest.ResponseRecorder {
		_, _ = io.Copy(io.Discard, r.Body)
		answer.WriteHeader(status)
		fmt.Fprintf(answer, "<Error><Code>%s</Code><Message>injected fault</Message></Error>", code)
		return answer
	}
	if hit != nil {
		switch hit.Kind {
		case InternalError:
			return refuse(http.StatusInternalServerError, "InternalError")
		case SlowDown:
			return refuse(http.StatusServiceUnavailable, "SlowDown")
		case Denied:
			return refuse(http.StatusForbidden, "AccessDenied")
		case Replace:
			s.Put(uri, hit.Content)
		case Hook:
			hit.Call()
		}
	}
	s.s3.ServeHTTP(answer, r)
	return answer
}
