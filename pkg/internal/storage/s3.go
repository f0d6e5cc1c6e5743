package storage

import (
	"context"
	"errors"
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

	mu     sync.Mutex
	client *s3.Client
}

// location is a place in S3, with the client that reaches it.
type location struct {
	client           *s3.Client
	uri, bucket, key string
}

// locate makes the client if there is none yet. A failure is not remembered, since it may pass.
func (s *s3Store) locate(ctx context.Context, uri string) (location, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.client == nil {
		client, err := newClient(ctx, s.stall)
		if err != nil {
			return location{}, explain(ctx, "connecting to", uri, err)
		}
		s.client = client
	}
	bucket, key := SplitS3(uri)
	return location{s.client, uri, bucket, key}, nil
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
	head, err := at.client.HeadObject(ctx, &s3.HeadObjectInput{Bucket: &at.bucket, Key: &at.key})
	switch status := statusOf(err); {
	case err == nil:
		return &s3Object{ctx: ctx, at: at, etag: head.ETag, size: aws.ToInt64(head.ContentLength)}, nil
	case status == http.StatusNotFound:
		return nil, missing(uri, "no such object; check the bucket and the key")
	case status == http.StatusBadRequest, status == http.StatusForbidden:
		// The answer to HEAD has no body. The answer to GET says what is wrong.
		out, getErr := at.client.GetObject(ctx, &s3.GetObjectInput{Bucket: &at.bucket, Key: &at.key, Range: aws.String("bytes=0-0")})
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
	pages := s3.NewListObjectsV2Paginator(at.client, &s3.ListObjectsV2Input{Bucket: &at.bucket, Prefix: &at.key})
	for pages.HasMorePages() {
		page, err := pages.NextPage(ctx)
		if err != nil {
			return nil, explain(ctx, "listing", prefix, err)
		}
		for _, object := range page.Contents {
			// Consoles mark a folder with an empty object whose key ends in a slash.
			if key := aws.ToString(object.Key); !strings.HasSuffix(key, "/") {
				entries = append(entries, Entry{s3Scheme + at.bucket + "/" + key, aws.ToInt64(object.Size)})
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
	_, err = at.client.DeleteObject(ctx, &s3.DeleteObjectInput{Bucket: &at.bucket, Key: &at.key})
	if err != nil && statusOf(err) != http.StatusNotFound {
		return explain(ctx, "deleting", uri, err)
	}
	return nil
}
