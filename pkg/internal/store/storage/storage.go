// Package storage reads and writes files by URI: a local path or s3://bucket/key.
//
// Both kinds behave alike. A file is written whole or not at all, and an open
// file never mixes two versions. Errors name the URI and carry a [fault.Kind].
package storage

import (
	"context"
	"io"
	"io/fs"
	"log/slog"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// Store holds files. It is safe for concurrent use.
type Store interface {
	// Open opens one version of a file; ctx also governs its reads. If there is
	// no file at uri, as when uri is a folder, the error is fs.ErrNotExist.
	Open(ctx context.Context, uri string) (Object, error)
	// Put stores what write writes, making folders as needed. It calls write at
	// most once. If anything fails, whatever was at uri before is still there.
	Put(ctx context.Context, uri string, write func(io.Writer) error) error
	// List returns the files in a folder and all folders below it, sorted by
	// URI. "a/b" lists "a/b/c" but not "a/bc". A missing folder is empty.
	List(ctx context.Context, prefix string) ([]Entry, error)
	// Delete removes a file. A missing file is not an error.
	Delete(ctx context.Context, uri string) error
}

// Object is an open file. A read fails as transient once the version that was
// opened is gone. It is safe for concurrent use.
type Object interface {
	io.ReaderAt
	io.Closer
	Size() int64
}

// Entry is a file in a listing. Its URI is the listed prefix joined to its relative path.
type Entry struct {
	URI  string
	Size int64
	// Version is the ETag of an object in S3, and empty for any other file.
	Version string
}

// New returns a Store for local paths and S3. It looks for AWS settings and
// credentials only when it first meets an s3:// URI.
func New() Store { return NewWithLog(nil) }

// NewWithLog is New with a log, which is warned while S3 does not answer.
func NewWithLog(log *slog.Logger) Store { return &router{s3: &s3Store{stall: stallTimeout, log: log}} }

// router hands each call to the store that its URI belongs to.
type router struct {
	local localStore
	s3    *s3Store
}

func (r *router) pick(ctx context.Context, uri string) (Store, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := Check(uri); err != nil {
		return nil, err
	}
	if IsS3(uri) {
		return r.s3, nil
	}
	return r.local, nil
}

func (r *router) Open(ctx context.Context, uri string) (Object, error) {
	store, err := r.pick(ctx, uri)
	if err != nil {
		return nil, err
	}
	return store.Open(ctx, uri)
}

func (r *router) Put(ctx context.Context, uri string, write func(io.Writer) error) error {
	store, err := r.pick(ctx, uri)
	if err != nil {
		return err
	}
	return store.Put(ctx, uri, write)
}

func (r *router) List(ctx context.Context, prefix string) ([]Entry, error) {
	store, err := r.pick(ctx, prefix)
	if err != nil {
		return nil, err
	}
	entries, err := store.List(ctx, prefix)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(entries, func(a, b Entry) int { return strings.Compare(a.URI, b.URI) })
	return entries, nil
}

func (r *router) Delete(ctx context.Context, uri string) error {
	store, err := r.pick(ctx, uri)
	if err != nil {
		return err
	}
	return store.Delete(ctx, uri)
}

// ReadAll returns the content of a file. It is for files that this program
// wrote: a user's file may be of any size.
func ReadAll(ctx context.Context, store Store, uri string) ([]byte, error) {
	object, err := store.Open(ctx, uri)
	if err != nil {
		return nil, err
	}
	defer object.Close()
	content := make([]byte, object.Size())
	if _, err := io.ReadFull(io.NewSectionReader(object, 0, object.Size()), content); err != nil {
		return nil, err
	}
	return content, nil
}

// WriteAll stores content as one file.
func WriteAll(ctx context.Context, store Store, uri string, content []byte) error {
	return store.Put(ctx, uri, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// missingError is fs.ErrNotExist with a message of its own.
type missingError string

func (e missingError) Error() string      { return string(e) }
func (missingError) Is(target error) bool { return target == fs.ErrNotExist }

func missing(uri, why string) error { return fault.Inputf("%s: %w", uri, missingError(why)) }

func replaced(uri string) error {
	return fault.Transientf("%s changed while it was being read; run again once it is written", uri)
}
