package storage

import (
	"bytes"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

const outageWarning = "does not answer"

func loggingStore(stall time.Duration) (Store, *bytes.Buffer) {
	var log bytes.Buffer
	return &router{s3: &s3Store{stall: stall, log: slog.New(slog.NewTextHandler(&log, nil))}}, &log
}

func TestPatienceOutlastsAQuarterOfAnHour(t *testing.T) {
	for _, c := range []struct {
		variable                    string
		hasAnswered, hasOwnAttempts bool
		outage                      time.Duration
		survives                    bool
	}{
		{"", true, false, 16 * time.Minute, true},
		{"", true, false, 21 * time.Minute, false},
		{"", false, false, time.Minute, false},
		{"", true, true, time.Minute, false},
		{"20m", false, true, 16 * time.Minute, true},
		{"0", true, false, time.Minute, false},
	} {
		t.Setenv(patienceVariable, c.variable)
		synctest.Test(t, func(t *testing.T) {
			var log bytes.Buffer
			p, err := newPatience(slog.New(slog.NewTextHandler(&log, nil)), c.hasOwnAttempts)
			if err != nil || c.hasAnswered && p.outlast(t.Context(), func() error { return nil }) != nil {
				t.Fatal(err)
			}
			start := time.Now()
			err = p.outlast(t.Context(), func() error {
				if time.Since(start) < c.outage {
					return &net.DNSError{Err: "no such host"}
				}
				return nil
			})
			warnings := strings.Count(log.String(), outageWarning)
			if (err == nil) != c.survives || c.survives && (warnings < 10 || warnings > 17) {
				t.Errorf("%+v: got %v after %d warnings", c, err, warnings)
			}
		})
	}
}

func TestEveryRequestWaitsOutAnOutage(t *testing.T) {
	for _, f := range []s3test.Fault{
		{Kind: s3test.SlowDown, Method: http.MethodPut}, {Kind: s3test.InternalError, Method: http.MethodHead}, {Kind: s3test.NoBody, Method: http.MethodGet},
	} {
		server := s3test.Start(t)
		t.Setenv("AWS_MAX_ATTEMPTS", "1")
		t.Setenv(patienceVariable, "1h")
		f.Times = 3
		server.Inject(f)
		store, log := loggingStore(stallTimeout)
		mustPut(t, store, object, []byte("content"))
		if wantContent(t, store, object, []byte("content")); server.Injected() != 3 || strings.Count(log.String(), outageWarning) != 1 {
			t.Errorf("%+v hit %d requests, and the log is: %s", f, server.Injected(), log)
		}
	}
}

func TestASilentStoreBringsAWarningAtTheFirstTimeout(t *testing.T) {
	for _, method := range []string{http.MethodHead, http.MethodGet} {
		server := s3test.Start(t)
		server.Put(object, noise(100))
		server.Inject(s3test.Fault{Kind: s3test.Stall, Method: method, Times: 1})
		store, log := loggingStore(time.Second)
		if wantContent(t, store, object, noise(100)); !strings.Contains(log.String(), "timeout") {
			t.Errorf("%s: the log is %q", method, log)
		}
	}
}

// The replies follow AWS's references for AssumeRoleWithWebIdentity and for S3's errors.
const (
	sessionReply = `<AssumeRoleWithWebIdentityResponse xmlns="https://sts.amazonaws.com/doc/2011-06-15/"><AssumeRoleWithWebIdentityResult><Credentials>
<SessionToken>%d</SessionToken><SecretAccessKey>dummy</SecretAccessKey><Expiration>%s</Expiration><AccessKeyId>dummy</AccessKeyId>
</Credentials></AssumeRoleWithWebIdentityResult></AssumeRoleWithWebIdentityResponse>`
	expiredReply = `<Error><Code>ExpiredToken</Code><Message>The provided token has expired.</Message></Error>`
)

// withRole gives the client a pod's role, whose sessions last so long. The store takes all before the first valid one for expired.
func withRole(t *testing.T, lifetime time.Duration) (sessions, firstValid *atomic.Int32) {
	store := s3test.Start(t)
	sessions, firstValid = new(atomic.Int32), new(atomic.Int32)
	serve(t, func(w http.ResponseWriter, r *http.Request) {
		session, _ := strconv.Atoi(r.Header.Get("X-Amz-Security-Token"))
		switch {
		case r.URL.Path == "/":
			fmt.Fprintf(w, sessionReply, sessions.Add(1), time.Now().Add(lifetime).UTC().Format(time.RFC3339))
		case session < int(firstValid.Load()):
			_, _ = io.Copy(io.Discard, r.Body)
			http.Error(w, expiredReply, http.StatusBadRequest)
		default:
			store.ServeHTTP(w, r)
		}
	})
	token := filepath.Join(t.TempDir(), "token")
	mustPut(t, New(), token, []byte("dummy"))
	t.Setenv("AWS_ACCESS_KEY_ID", "")
	t.Setenv("AWS_WEB_IDENTITY_TOKEN_FILE", token)
	t.Setenv("AWS_ROLE_ARN", "arn:aws:iam::123456789012:role/steps")
	return sessions, firstValid
}

func TestCredentialsAreRenewedBeforeTheyEnd(t *testing.T) {
	for lifetime, isRenewed := range map[time.Duration]bool{time.Hour: false, time.Minute: true} {
		sessions, _ := withRole(t, lifetime)
		if mustPut(t, New(), object, nil); (sessions.Load() > 1) != isRenewed {
			t.Errorf("with %v left, there were %d sessions", lifetime, sessions.Load())
		}
	}
}

func TestExpiredCredentialsAreRenewed(t *testing.T) {
	sessions, firstValid := withRole(t, time.Hour)
	store, content := New(), noise(partSize+10)
	expire := func() { firstValid.Store(sessions.Load() + 1) }
	err := store.Put(t.Context(), object, func(w io.Writer) error {
		_, err := w.Write(content)
		expire()
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	expire()
	wantContent(t, store, object, content)

	firstValid.Store(1000)
	_, err = store.Open(t.Context(), object)
	wantError(t, err, fault.Transient, "ExpiredToken", "renew the credentials")
}
