package storage

import (
	"path/filepath"
	"regexp"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

const s3Scheme = "s3://"

// A scheme has two letters or more, so that a Windows drive is not one.
var scheme = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]+://`)

// IsS3 reports whether uri begins with s3://.
func IsS3(uri string) bool { return strings.HasPrefix(uri, s3Scheme) }

// Check returns a usage error unless uri is a local path or names an S3 bucket.
func Check(uri string) error {
	switch {
	case uri == "":
		return fault.Usagef("a URI is empty; give a local path or s3://bucket/key")
	case IsS3(uri):
		if bucket, _ := SplitS3(uri); bucket == "" {
			return fault.Usagef("%s names no bucket; write s3://bucket/key", uri)
		}
	case scheme.MatchString(uri):
		return fault.Usagef("%s: %s is not supported; give a local path or s3://bucket/key", uri, scheme.FindString(uri))
	}
	return nil
}

// SplitS3 returns the bucket and key of an s3:// URI. As in the AWS command
// line, the key is literal: %, + and ? mean themselves.
func SplitS3(uri string) (bucket, key string) {
	bucket, key, _ = strings.Cut(strings.TrimPrefix(uri, s3Scheme), "/")
	return bucket, key
}

// Join appends slash-separated paths to a URI. Local paths are cleaned. S3 keys
// are not, because "a//b" and "a/../b" are keys like any other.
func Join(uri string, parts ...string) string {
	if !scheme.MatchString(uri) {
		return filepath.Join(append([]string{uri}, parts...)...)
	}
	for _, part := range parts {
		if part != "" {
			uri = strings.TrimSuffix(uri, "/") + "/" + part
		}
	}
	return uri
}

// Rel returns the slash-separated path of uri below the folder prefix, and
// whether it lies there. It compares text only, and undoes [Join].
func Rel(prefix, uri string) (string, bool) {
	if IsS3(prefix) || IsS3(uri) {
		rel, ok := strings.CutPrefix(uri, strings.TrimSuffix(prefix, "/")+"/")
		if !ok || rel == "" {
			return "", false
		}
		return rel, true
	}
	rel, err := filepath.Rel(prefix, uri)
	if err != nil || rel == "." || !filepath.IsLocal(rel) {
		return "", false
	}
	return filepath.ToSlash(rel), true
}

// Parent returns the folder that holds uri. A bucket is its own parent.
func Parent(uri string) string {
	if !IsS3(uri) {
		return filepath.Join(uri, "..")
	}
	uri = strings.TrimSuffix(uri, "/")
	if _, key := SplitS3(uri); key == "" {
		return uri
	}
	return uri[:strings.LastIndex(uri, "/")]
}

// LiesIn reports whether an absolute URI is a place or lies below it.
func LiesIn(uri, place string) bool {
	_, below := Rel(place, uri)
	return below || uri == place
}

// Absolute gives two URIs of one place the same spelling, as far as it can tell.
func Absolute(uri string) string {
	if IsS3(uri) {
		return strings.TrimSuffix(uri, "/")
	}
	if path, err := filepath.Abs(uri); err == nil {
		uri = path
	}
	if path, err := filepath.EvalSymlinks(uri); err == nil {
		return path
	}
	if parent := filepath.Dir(uri); parent != uri {
		return filepath.Join(Absolute(parent), filepath.Base(uri))
	}
	return uri
}
