package storage

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"

	"github.com/aws/aws-sdk-go-v2/aws/retry"
	"github.com/aws/smithy-go"
	smithyhttp "github.com/aws/smithy-go/transport/http"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// fixes says what to do about the refusals that a wrong setting causes.
var fixes = map[string]string{
	"AccessDenied": "the credentials need s3:GetObject and s3:ListBucket, and for the output s3:PutObject and s3:DeleteObject; " +
		"a bucket may also need " + anonymousVariable + ", " + requesterPaysVariable + " or " + kmsKeyVariable,
	"AuthorizationHeaderMalformed": "set AWS_REGION to the bucket's region",
	"InvalidAccessKeyId":           "check AWS_ACCESS_KEY_ID and AWS_ENDPOINT_URL",
	"InvalidObjectState":           "restore the object from its archive first",
	"SignatureDoesNotMatch":        "check AWS_SECRET_ACCESS_KEY",
}

// responseOf returns the HTTP response that err reports, or an empty one.
func responseOf(err error) http.Response {
	if e, ok := errors.AsType[*smithyhttp.ResponseError](err); ok && e.Response != nil && e.Response.Response != nil {
		return *e.Response.Response
	}
	return http.Response{}
}

func statusOf(err error) int { return responseOf(err).StatusCode }

// codeOf returns the store's name for a refusal, or "".
func codeOf(err error) string {
	if api, ok := errors.AsType[smithy.APIError](err); ok {
		return api.ErrorCode()
	}
	return ""
}

// isExpired knows the codes of S3, and that of STS for a pod's own token.
func isExpired(err error) bool {
	return slices.Contains([]string{"ExpiredToken", "TokenRefreshRequired", "ExpiredTokenException"}, codeOf(err))
}

func untrusted(err error) bool {
	_, ok := errors.AsType[*tls.CertificateVerificationError](err)
	return ok
}

// transient reports whether the same request may succeed later.
func transient(err error) bool {
	if untrusted(err) || errors.Is(err, http.ErrSchemeMismatch) {
		return false
	}
	switch statusOf(err) {
	case http.StatusRequestTimeout, http.StatusTooManyRequests:
		return true
	}
	// A multipart upload can fail inside an answer with status 200, or be lost with that answer.
	switch codeOf(err) {
	case "InternalError", "BadDigest", "IncompleteBody", "NoSuchUpload", "OperationAborted":
		return true
	}
	return errors.Is(err, io.ErrUnexpectedEOF) || retry.IsErrorRetryables(retry.DefaultRetryables).IsErrorRetryable(err).Bool()
}

// causeOf returns the part of the SDK's error that tells a user something.
func causeOf(err error) error {
	if api, ok := errors.AsType[smithy.APIError](err); ok {
		return api
	}
	if send, ok := errors.AsType[*smithyhttp.RequestSendError](err); ok {
		err = send.Err
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		// A parser would take either for the end of the file.
		return errors.New("the store closed the connection")
	}
	return err
}

// explain turns the SDK's error into one line with the URI, the cause and the fix, and marks its kind.
func explain(ctx context.Context, doing, uri string, err error) error {
	if ctx.Err() != nil {
		return fmt.Errorf("%s %s: %w", doing, uri, ctx.Err())
	}
	cause, code := fmt.Errorf("%s %s: %w", doing, uri, causeOf(err)), codeOf(err)

	response := responseOf(err)
	_, unknownHost := errors.AsType[*net.DNSError](err)
	switch region := response.Header.Get(regionHeader); {
	case code == "NoSuchBucket":
		return fault.Inputf("%s %s: no such bucket; check its name, or create it", doing, uri)
	case response.StatusCode == http.StatusMovedPermanently && region != "":
		return fmt.Errorf("%s %s: the store says that the bucket is in %s, and does not serve it there; check AWS_ENDPOINT_URL", doing, uri, region)
	case untrusted(err):
		return fmt.Errorf("%w; if the store has its own certificate authority, set AWS_CA_BUNDLE", cause)
	case fixes[code] != "":
		return fmt.Errorf("%w; %s", cause, fixes[code])
	case isExpired(err):
		// A new pod reads its Secret or its token anew.
		return fault.Transientf("%w; renew the credentials", cause)
	case unknownHost:
		return fault.Transientf("%w; check AWS_ENDPOINT_URL and AWS_REGION", cause)
	case transient(err):
		return fault.Transientf("%w; try again later", cause)
	}
	return cause
}
