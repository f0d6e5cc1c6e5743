package storage

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

const maxReadAhead = 8 << 20

// s3Object reads ranges of one version of an object.
//
// A read fetches only what it asks for, unless it continues a run of reads that
// followed each other. Then it fetches as much again as the run has covered. So
// streaming through a small buffer takes few requests, and no pattern of reads
// fetches more than twice what it uses.
type s3Object struct {
	ctx  context.Context
	at   location
	etag *string
	size int64

	mu       sync.Mutex
	runStart int64
	runEnd   int64
	ahead    []byte // the bytes from runEnd on, never modified
}

// VersionOf returns the ETag of an object in S3, and "" for any other file.
func VersionOf(object Object) string {
	if o, ok := object.(*s3Object); ok {
		return aws.ToString(o.etag)
	}
	return ""
}

func (o *s3Object) Size() int64  { return o.size }
func (o *s3Object) Close() error { return nil }

func (o *s3Object) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, fmt.Errorf("reading %s: negative offset %d", o.at.uri, offset)
	}
	if offset >= o.size {
		return 0, io.EOF
	}
	var atEnd error
	if int64(len(p)) > o.size-offset {
		p, atEnd = p[:o.size-offset], io.EOF
	}
	end := offset + int64(len(p))

	start, ahead := o.runAt(offset)
	n := copy(p, ahead)
	rest, ahead := p[n:], ahead[n:]
	if len(rest) > 0 {
		buffer := rest
		if extra := min(offset-start, maxReadAhead, o.size-end); extra > int64(len(rest)) {
			buffer = make([]byte, int64(len(rest))+extra)
		}
		if err := o.fetch(buffer, offset+int64(n)); err != nil {
			return 0, err
		}
		ahead = buffer[copy(rest, buffer):]
	}

	o.mu.Lock()
	defer o.mu.Unlock()
	// Even an empty slice of p would keep the caller's buffer alive.
	if len(ahead) == 0 {
		ahead = nil
	}
	o.runStart, o.runEnd, o.ahead = start, end, ahead
	return len(p), atEnd
}

// runAt returns where the run that ends at offset began, and what was read ahead for it.
func (o *s3Object) runAt(offset int64) (start int64, ahead []byte) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if offset != o.runEnd {
		return offset, nil
	}
	return o.runStart, o.ahead
}

// fetch fills p from offset. The SDK retries a request but not its body, so a
// body that is cut is resumed here, for as long as attempts bring new bytes.
func (o *s3Object) fetch(p []byte, offset int64) error {
	patience := o.at.bucket.settings.patience
	for failures, since := 0, time.Now(); ; {
		body, err := o.request(offset, int64(len(p)))
		if err != nil {
			return err
		}
		n, err := io.ReadFull(body, p)
		body.Close()
		if err == nil {
			return nil
		}
		p, offset = p[n:], offset+int64(n)
		if n > 0 {
			failures, since = 0, time.Now()
		}
		if failures++; failures > o.at.bucket.client.Load().Options().Retryer.MaxAttempts() && !patience.lasts(since) {
			// Not wrapped: a parser would take io.EOF or io.ErrUnexpectedEOF for the end of the file.
			return fault.Transientf("reading %s: the connection broke at byte %d (%s); try again later", o.at.uri, offset, err.Error())
		}
		if !patience.pause(o.ctx, failures, err) {
			return explain(o.ctx, "reading", o.at.uri, err)
		}
	}
}

func (o *s3Object) request(offset, length int64) (io.ReadCloser, error) {
	span := fmt.Sprintf("%d-%d", offset, offset+length-1)
	out, err := send(o.ctx, o.at.bucket, (*s3.Client).GetObject, &s3.GetObjectInput{
		Bucket: &o.at.bucket.name, Key: &o.at.key, Range: aws.String("bytes=" + span), IfMatch: o.etag,
	})
	switch statusOf(err) {
	case http.StatusNotFound, http.StatusPreconditionFailed, http.StatusRequestedRangeNotSatisfiable:
		return nil, replaced(o.at.uri)
	}
	if err != nil {
		return nil, explain(o.ctx, "reading", o.at.uri, err)
	}
	// Some stores ignore If-Match, and some proxies ignore Range.
	if aws.ToString(out.ETag) != aws.ToString(o.etag) {
		return nil, errors.Join(replaced(o.at.uri), out.Body.Close())
	}
	if length < o.size && !strings.HasPrefix(aws.ToString(out.ContentRange), "bytes "+span+"/") {
		err := fmt.Errorf("reading %s: the store did not answer with bytes %s; it must support ranged reads", o.at.uri, span)
		return nil, errors.Join(err, out.Body.Close())
	}
	return out.Body, nil
}
