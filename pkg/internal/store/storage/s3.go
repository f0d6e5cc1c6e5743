package storage

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

type s3Store struct {
	stall time.Duration // how long a connection may be silent
	log   *slog.Logger  // may be nil

	mu       sync.Mutex
	settings *s3Settings
	buckets  map[string]*bucket
}

// location is a place in S3.
type location struct {
	bucket   *bucket
	uri, key string
}

// locate connects to the bucket if that has not been done. A failure is not remembered, since it may pass.
func (s *s3Store) locate(ctx context.Context, uri string) (_ location, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.settings == nil {
		if s.settings, err = loadSettings(ctx, s.stall, cmp.Or(s.log, slog.New(slog.DiscardHandler))); err != nil {
			return location{}, explain(ctx, "connecting to", uri, err)
		}
		s.buckets = map[string]*bucket{}
	}
	name, key := SplitS3(uri)
	if s.buckets[name] == nil {
		if s.buckets[name], err = newBucket(ctx, s.settings, name); err != nil {
			return location{}, explain(ctx, "connecting to", uri, err)
		}
	}
	return location{s.buckets[name], uri, key}, nil
}

func (l location) isFolder() bool { return l.key == "" || strings.HasSuffix(l.key, "/") }

func (s *s3Store) Open(ctx context.Context, uri string) (Object, error) {
	at, err := s.locate(ctx, uri)
	if err != nil {
		return nil, err
	}
	if at.isFolder() {
		return nil, missing(uri, "is a folder, not a file")
	}
	head, err := send(ctx, at.bucket, (*s3.Client).HeadObject, &s3.HeadObjectInput{Bucket: &at.bucket.name, Key: &at.key})
	switch status := statusOf(err); {
	case err == nil:
		return &s3Object{ctx: ctx, at: at, etag: head.ETag, size: aws.ToInt64(head.ContentLength)}, nil
	case status == http.StatusNotFound:
		return nil, missing(uri, "no such object; check the bucket and the key")
	case status == http.StatusBadRequest, status == http.StatusForbidden:
		// The answer to HEAD has no body. The answer to GET says what is wrong.
		out, getErr := send(ctx, at.bucket, (*s3.Client).GetObject, &s3.GetObjectInput{Bucket: &at.bucket.name, Key: &at.key, Range: aws.String("bytes=0-0")})
		if getErr != nil {
			err = getErr
		} else {
			err = errors.Join(err, out.Body.Close())
		}
	}
	return nil, explain(ctx, "reading", uri, err)
}

func (s *s3Store) List(ctx context.Context, prefix string) ([]Entry, error) {
	at, err := s.locate(ctx, prefix)
	if err != nil {
		return nil, err
	}
	if !at.isFolder() {
		at.key += "/"
	}
	var entries []Entry
	pages := s3.NewListObjectsV2Paginator(at.bucket, &s3.ListObjectsV2Input{Bucket: &at.bucket.name, Prefix: &at.key})
	for pages.HasMorePages() {
		page, err := pages.NextPage(ctx)
		if err != nil {
			return nil, explain(ctx, "listing", prefix, err)
		}
		for _, object := range page.Contents {
			// Consoles mark a folder with an empty object whose key ends in a slash.
			if key := aws.ToString(object.Key); !strings.HasSuffix(key, "/") {
				entries = append(entries, Entry{s3Scheme + at.bucket.name + "/" + key, aws.ToInt64(object.Size), aws.ToString(object.ETag)})
			}
		}
	}
	return entries, nil
}

func (s *s3Store) Delete(ctx context.Context, uri string) error {
	at, err := s.locate(ctx, uri)
	if err != nil {
		return err
	}
	if at.isFolder() {
		return fault.Usagef("%s is a folder; name a file to delete", uri)
	}
	_, err = send(ctx, at.bucket, (*s3.Client).DeleteObject, &s3.DeleteObjectInput{Bucket: &at.bucket.name, Key: &at.key})
	if err != nil && statusOf(err) != http.StatusNotFound {
		return explain(ctx, "deleting", uri, err)
	}
	return nil
}
