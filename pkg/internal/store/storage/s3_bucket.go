package storage

import (
	"context"
	"net/http"
	"strings"
	"sync/atomic"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
)

const regionHeader = "X-Amz-Bucket-Region"

// bucket has a client of its own, which starts in the region of the settings and follows S3 to the bucket's.
type bucket struct {
	name     string
	settings *s3Settings
	client   atomic.Pointer[s3.Client]
}

func newBucket(ctx context.Context, settings *s3Settings, name string) (*bucket, error) {
	client, err := settings.newClient(ctx, name)
	if err != nil {
		return nil, err
	}
	b := &bucket{name: name, settings: settings}
	b.client.Store(client)
	return b, nil
}

// isDirectory reports whether this is a bucket of S3 Express, or an access point to one.
func (b *bucket) isDirectory() bool {
	return strings.HasSuffix(b.name, "--x-s3") || strings.HasSuffix(b.name, "--xa-s3")
}

// try makes a request. It waits out an outage, and renews credentials that have expired.
func (b *bucket) try(ctx context.Context, request func(*s3.Client) error) error {
	return b.settings.patience.outlast(ctx, func() error {
		err := b.followRegion(ctx, request)
		// The answer to HEAD has no body, so it says only BadRequest.
		if !isExpired(err) && codeOf(err) != "BadRequest" {
			return err
		}
		b.settings.forgetCredentials()
		return b.followRegion(ctx, request)
	})
}

// followRegion makes a request, and once more if the answer is that the bucket lies in another region.
func (b *bucket) followRegion(ctx context.Context, request func(*s3.Client) error) error {
	client := b.client.Load()
	err := request(client)
	region := b.regionFrom(ctx, client, err)
	if region == "" || region == client.Options().Region {
		return err
	}
	client = s3.New(client.Options(), func(o *s3.Options) { o.Region = region })
	b.client.Store(client)
	return request(client)
}

// regionFrom returns the bucket's region if an error may be that of a request to the wrong one.
func (b *bucket) regionFrom(ctx context.Context, client *s3.Client, err error) string {
	response := responseOf(err)
	if response.StatusCode != http.StatusMovedPermanently && response.StatusCode != http.StatusBadRequest {
		return ""
	}
	if region := response.Header.Get(regionHeader); region != "" {
		return region
	}
	if code := codeOf(err); response.StatusCode == http.StatusBadRequest && code != "AuthorizationHeaderMalformed" && code != "IllegalLocationConstraintException" {
		return ""
	}
	// Not every refusal names the region. The answer to HeadBucket does, even to a caller without rights.
	head, err := client.HeadBucket(ctx, &s3.HeadBucketInput{Bucket: &b.name})
	if err != nil {
		return responseOf(err).Header.Get(regionHeader)
	}
	return aws.ToString(head.BucketRegion)
}

// send is try for an operation whose input has no body, and so can be sent twice.
func send[In, Out any](ctx context.Context, b *bucket, operation func(*s3.Client, context.Context, *In, ...func(*s3.Options)) (*Out, error),
	in *In, options ...func(*s3.Options)) (out *Out, err error) {
	err = b.try(ctx, func(client *s3.Client) error {
		out, err = operation(client, ctx, in, options...)
		return err
	})
	return out, err
}

// ListObjectsV2 serves the SDK's paginator.
func (b *bucket) ListObjectsV2(ctx context.Context, in *s3.ListObjectsV2Input, options ...func(*s3.Options)) (*s3.ListObjectsV2Output, error) {
	return send(ctx, b, (*s3.Client).ListObjectsV2, in, options...)
}
