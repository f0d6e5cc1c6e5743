package workdir

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash"
	"io"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/jsonfile"
)

// File describes a file that was written.
type File struct {
	Path   string `json:"path"`
	Bytes  int64  `json:"bytes"`
	SHA256 string `json:"sha256"`
}

// Content writes a file's bytes, the same on every call.
type Content func(io.Writer) error

// Pending is a file that is yet to be written.
type Pending struct {
	Path    string
	Content Content
}

// AsJSON is the content of one of our JSON files.
func AsJSON(value any) Content {
	return func(w io.Writer) error { return jsonfile.Write(w, value) }
}

// stored is the content of an existing file.
func stored(ctx context.Context, store storage.Store, uri string) Content {
	return func(w io.Writer) error {
		object, err := store.Open(ctx, uri)
		if err != nil {
			return err
		}
		defer object.Close()
		_, err = io.CopyBuffer(w, io.NewSectionReader(object, 0, object.Size()), make([]byte, min(1<<20, object.Size()+1)))
		return err
	}
}

// meter counts and digests what is written to it.
type meter struct {
	hash.Hash
	bytes int64
}

func (m *meter) Write(p []byte) (int, error) {
	m.bytes += int64(len(p))
	return m.Hash.Write(p)
}

// describe writes c to w, and returns the description of a file with that content.
func describe(path string, c Content, w io.Writer) (File, error) {
	m := meter{Hash: sha256.New()}
	err := c(io.MultiWriter(w, &m))
	return File{path, m.bytes, hex.EncodeToString(m.Sum(nil))}, err
}

func describeBytes(path string, text []byte) File {
	return File{path, int64(len(text)), fmt.Sprintf("%x", sha256.Sum256(text))}
}
