package storage

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/aws/ratelimit"
	"github.com/aws/aws-sdk-go-v2/aws/retry"
	awshttp "github.com/aws/aws-sdk-go-v2/aws/transport/http"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/smithy-go/middleware"
	smithyhttp "github.com/aws/smithy-go/transport/http"
)

const (
	defaultAttempts = 8 // unless AWS_MAX_ATTEMPTS says otherwise
	// stallTimeout is short enough for a silent store to bring a warning within a minute.
	stallTimeout = 40 * time.Second
)

var errNoCredentials = errors.New("found no AWS credentials; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, " +
	"or AWS_PROFILE, or give the pod's service account a role; to read a public bucket, name it in " + anonymousVariable)

// newClient makes the client for a bucket. It sends nothing to S3.
func (s *s3Settings) newClient(ctx context.Context, bucket string) (*s3.Client, error) {
	cfg := s.aws.Copy()
	if s.anonymous.has(bucket) {
		cfg.Credentials = aws.AnonymousCredentials{}
	} else if _, err := cfg.Credentials.Retrieve(ctx); err != nil {
		// The instance's role is the chain's last resort, and the SDK has no type for its failure.
		if strings.Contains(err.Error(), "no EC2 IMDS role found") {
			return nil, errNoCredentials
		}
		return nil, fmt.Errorf("getting AWS credentials: %w", err)
	}
	return s3.NewFromConfig(cfg, func(o *s3.Options) {
		o.Retryer = retryer(cmp.Or(cfg.RetryMaxAttempts, defaultAttempts), s.patience)
		o.UsePathStyle = s.addressing == "path" || s.addressing == "" && o.BaseEndpoint != nil
		// Many stores reject the SDK's checksum trailers. Uploads carry a digest in a header instead.
		o.RequestChecksumCalculation = aws.RequestChecksumCalculationWhenRequired
		o.ResponseChecksumValidation = aws.ResponseChecksumValidationWhenRequired
		o.APIOptions = append(o.APIOptions, leaveEncodingUnsigned)
		if s.requesterPays.has(bucket) {
			o.APIOptions = append(o.APIOptions, smithyhttp.SetHeaderValue("X-Amz-Request-Payer", "requester"))
		}
	}), nil
}

// leaveEncodingUnsigned sets Accept-Encoding only after a request is signed, because
// Google Cloud Storage rewrites that header before it checks the signature.
func leaveEncodingUnsigned(stack *middleware.Stack) error {
	setEncoding, err := stack.Finalize.Remove("DisableAcceptEncodingGzip")
	if err != nil {
		return err
	}
	return stack.Finalize.Add(setEncoding, middleware.After)
}

func retryer(attempts int, p *patience) aws.Retryer {
	return retry.NewStandard(func(o *retry.StandardOptions) {
		o.MaxAttempts = attempts
		// The default quota ends all retries after a burst of failures, which a batch job should sit out.
		o.RateLimiter = ratelimit.None
		o.Backoff = retry.BackoffDelayerFunc(func(attempt int, err error) (time.Duration, error) {
			return p.backoff(attempt, err), nil
		})
		o.Retryables = []retry.IsErrorRetryable{retry.IsErrorRetryableFunc(func(err error) aws.Ternary {
			return aws.BoolTernary(transient(err))
		})}
	})
}

// httpClient gives up on a connection that moves no byte for the time stall.
// A deadline for the whole request would fail large files on slow links.
func httpClient(stall time.Duration) *awshttp.BuildableClient {
	return awshttp.NewBuildableClient().WithTransportOptions(func(t *http.Transport) {
		dial := t.DialContext
		t.DialContext = func(ctx context.Context, network, address string) (net.Conn, error) {
			conn, err := dial(ctx, network, address)
			if err != nil {
				return nil, err
			}
			return watchedConn{conn, stall}, nil
		}
	})
}

// watchedConn moves its deadline on with each read and each write.
type watchedConn struct {
	net.Conn
	stall time.Duration
}

func (c watchedConn) Read(p []byte) (int, error) {
	if err := c.SetDeadline(time.Now().Add(c.stall)); err != nil {
		return 0, err
	}
	return c.Conn.Read(p)
}

func (c watchedConn) Write(p []byte) (int, error) {
	if err := c.SetDeadline(time.Now().Add(c.stall)); err != nil {
		return 0, err
	}
	return c.Conn.Write(p)
}
