package workdir

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/sggm-step/sggm-step/pkg/internal/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// Transfers is how many small files are read or written at once.
const Transfers = 16

// Folder is the place of one analysis.
type Folder struct {
	Store storage.Store
	URI   string
}

// At returns the URI of a path in the folder.
func (f Folder) At(path string) string { return storage.Join(f.URI, path) }

func (f Folder) put(ctx context.Context, path string, c Content) (written File, err error) {
	err = f.Store.Put(ctx, f.At(path), func(w io.Writer) error {
		written, err = describe(path, c, w)
		return err
	})
	return written, err
}

// PutAll writes some files of the analysis, in no particular order.
func (f Folder) PutAll(ctx context.Context, files []Pending) ([]File, error) {
	for _, file := range files {
		if !Owns(file.Path) {
			return nil, fmt.Errorf("%s is not in the layout of an analysis, so a rerun would not recognise it", file.Path)
		}
	}
	written := make([]File, len(files))
	return written, parallel.For(ctx, len(files), Transfers, func(_, i int) (err error) {
		written[i], err = f.put(ctx, files[i].Path, files[i].Content)
		return err
	})
}

// errUnreadable marks a file that is there, but is not what this release can read.
var errUnreadable = errors.New("cannot be read")

// isMissingOrCorrupt tells such a file from one that is out of reach, which must not be written anew.
func isMissingOrCorrupt(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, errUnreadable)
}

// Header begins each of our JSON files, and ties it to one analysis.
type Header struct {
	FormatVersion int    `json:"format_version"`
	Fingerprint   string `json:"fingerprint"`
}

// NewHeader returns the header of this release for an analysis.
func NewHeader(fingerprint string) Header { return Header{FormatVersion, fingerprint} }

// get decodes one of our JSON files into value.
func (f Folder) get(ctx context.Context, path string, value any) (File, error) {
	text, err := storage.ReadAll(ctx, f.Store, f.At(path))
	if err != nil {
		return File{}, err
	}
	return describeBytes(path, text), decode(f.At(path), text, value)
}

func decode(uri string, text []byte, value any) error {
	var h Header
	err := json.Unmarshal(text, &h)
	switch {
	case h.FormatVersion > FormatVersion:
		return fault.Tag(fault.ErrNewerFormat, fault.Inputf("%s %w: it has format_version %d, and this release reads up to %d; use a newer release", uri, errUnreadable, h.FormatVersion, FormatVersion))
	case err == nil && h.FormatVersion < 1:
		err = errors.New("it has no format_version")
	case err == nil:
		err = json.Unmarshal(text, value)
	}
	if err != nil {
		return fault.Inputf("%s %w (%w): it is damaged, or not from sggm-step; run the analysis again with --overwrite", uri, errUnreadable, err)
	}
	return nil
}
