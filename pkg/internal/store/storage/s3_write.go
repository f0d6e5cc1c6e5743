package storage

import (
	"bytes"
	"cmp"
	"context"
	"crypto/md5"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"path"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

const (
	// partSize bounds the memory of a write. S3 takes 10,000 parts, so a file may have 156 GiB.
	partSize = 16 << 20
	// abortTimeout fits inside the 30 s that Kubernetes allows after SIGTERM.
	abortTimeout = 10 * time.Second
)

// contentTypes lets a browser show results straight from the bucket. The mime
// package would make them depend on the machine.
var contentTypes = map[string]string{
	".csv":     "text/csv; charset=utf-8",
	".graphml": "application/xml",
	".html":    "text/html; charset=utf-8",
	".json":    "application/json",
	".parquet": "application/vnd.apache.parquet",
	".tsv":     "text/tab-separated-values; charset=utf-8",
}

func (s *s3Store) Put(ctx context.Context, uri string, write func(io.Writer) error) error {
	at, err := s.locate(ctx, uri)
	if err != nil {
		return err
	}
	if at.isFolder() {
		return fault.Usagef("%s is a folder; name a file to write", uri)
	}
	u := &upload{ctx: ctx, at: at}
	defer u.abort()
	err = write(u)
	// The upload's own failure comes first, because write may have dropped or reworded it.
	switch {
	case u.err != nil:
		return explain(ctx, "writing", uri, u.err)
	case err != nil:
		return fmt.Errorf("writing %s: %w", uri, err)
	}
	if err := u.finish(); err != nil {
		return explain(ctx, "writing", uri, err)
	}
	return nil
}

// upload sends a small file in one request and a large one in parts. Either way
// S3 shows nothing before finish, and each request can be repeated from memory.
type upload struct {
	ctx    context.Context
	at     location
	buffer bytes.Buffer
	id     *string // of the multipart upload, while one is open
	parts  []types.CompletedPart
	err    error
}

func (u *upload) Write(p []byte) (n int, err error) {
	for u.err == nil && n < len(p) {
		if u.buffer.Len() == partSize {
			u.err = u.sendPart()
			continue
		}
		taken, _ := u.buffer.Write(p[n:min(len(p), n+partSize-u.buffer.Len())])
		n += taken
	}
	return n, u.err
}

func (u *upload) contentType() *string {
	return aws.String(cmp.Or(contentTypes[path.Ext(u.at.key)], "application/octet-stream"))
}

// digests returns a check against damage in transit. Every store knows MD5, but for
// the directory buckets of S3 Express, which refuse it. The other result is nil.
func (u *upload) digests() (asMD5, asCRC32 *string) {
	if u.at.bucket.isDirectory() {
		return nil, aws.String(base64.StdEncoding.EncodeToString(binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(u.buffer.Bytes()))))
	}
	sum := md5.Sum(u.buffer.Bytes())
	return aws.String(base64.StdEncoding.EncodeToString(sum[:])), nil
}

func (u *upload) sendPart() error {
	if u.id == nil {
		start := &s3.CreateMultipartUploadInput{
			Bucket: &u.at.bucket.name, Key: &u.at.key, ContentType: u.contentType(),
			ServerSideEncryption: u.at.bucket.settings.encryption, SSEKMSKeyId: u.at.bucket.settings.kmsKey,
		}
		if u.at.bucket.isDirectory() {
			start.ChecksumAlgorithm = types.ChecksumAlgorithmCrc32
		}
		out, err := send(u.ctx, u.at.bucket, (*s3.Client).CreateMultipartUpload, start)
		if err != nil {
			return err
		}
		u.id = out.UploadId
	}
	number := aws.Int32(int32(len(u.parts) + 1))
	asMD5, asCRC32 := u.digests()
	var out *s3.UploadPartOutput
	err := u.at.bucket.try(u.ctx, func(client *s3.Client) (err error) {
		out, err = client.UploadPart(u.ctx, &s3.UploadPartInput{
			Bucket: &u.at.bucket.name, Key: &u.at.key, UploadId: u.id, PartNumber: number,
			Body: bytes.NewReader(u.buffer.Bytes()), ContentMD5: asMD5, ChecksumCRC32: asCRC32,
		})
		return err
	})
	if err != nil {
		return err
	}
	u.parts = append(u.parts, types.CompletedPart{PartNumber: number, ETag: out.ETag, ChecksumCRC32: asCRC32})
	// Not Reset: the transport may still be reading the body of an attempt that failed.
	u.buffer = *bytes.NewBuffer(make([]byte, 0, partSize))
	return nil
}

func (u *upload) finish() error {
	if u.id == nil {
		asMD5, asCRC32 := u.digests()
		return u.at.bucket.try(u.ctx, func(client *s3.Client) error {
			_, err := client.PutObject(u.ctx, &s3.PutObjectInput{
				Bucket: &u.at.bucket.name, Key: &u.at.key, ContentType: u.contentType(),
				ServerSideEncryption: u.at.bucket.settings.encryption, SSEKMSKeyId: u.at.bucket.settings.kmsKey,
				Body: bytes.NewReader(u.buffer.Bytes()), ContentMD5: asMD5, ChecksumCRC32: asCRC32,
			})
			return err
		})
	}
	if err := u.sendPart(); err != nil {
		return err
	}
	_, err := send(u.ctx, u.at.bucket, (*s3.Client).CompleteMultipartUpload, &s3.CompleteMultipartUploadInput{
		Bucket: &u.at.bucket.name, Key: &u.at.key, UploadId: u.id,
		MultipartUpload: &types.CompletedMultipartUpload{Parts: u.parts},
	})
	if err == nil {
		u.id = nil
	}
	return err
}

// abort frees the parts of an unfinished upload, which are invisible but paid
// for. Its own failure would only hide the error that led here.
func (u *upload) abort() {
	if u.id == nil {
		return
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(u.ctx), abortTimeout)
	defer cancel()
	_, _ = send(ctx, u.at.bucket, (*s3.Client).AbortMultipartUpload, &s3.AbortMultipartUploadInput{Bucket: &u.at.bucket.name, Key: &u.at.key, UploadId: u.id})
}
