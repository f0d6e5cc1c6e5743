package workdir

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"path/filepath"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/jsonfile"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// Transfers is how many small files are read or written at once.
const Transfers = 16

// Folder is the place of one analysis.
type Folder struct {
	Store storage.Store
	URI   string
	// Log hears of damaged files that a stage works around. It may be nil.
	Log *slog.Logger
}

// Warn tells the folder's log, if it has one.
func (f Folder) Warn(message string, args ...any) {
	if f.Log != nil {
		f.Log.Warn(message, args...)
	}
}

// At returns the URI of a path in the folder.
func (f Folder) At(path string) string { return storage.Join(f.URI, path) }

// Put writes one file, and describes it.
func (f Folder) Put(ctx context.Context, path string, c Content) (written File, err error) {
	err = f.Store.Put(ctx, f.At(path), func(w io.Writer) error {
		written, err = describe(path, c, w)
		return err
	})
	return written, err
}

// PutAll writes some files of the analysis, in no particular order.
func (f Folder) PutAll(ctx context.Context, files []Pending) ([]File, error) {
	for _, file := range files {
		if !inLayout(file.Path) {
			return nil, fmt.Errorf("%s is not in the layout of an analysis, so a rerun would not recognise it", file.Path)
		}
	}
	written := make([]File, len(files))
	return written, parallel.For(ctx, len(files), Transfers, func(_, i int) (err error) {
		written[i], err = f.Put(ctx, files[i].Path, files[i].Content)
		return err
	})
}

// IsMissingOrCorrupt tells such a file from one that is out of reach, which must not be written anew.
func IsMissingOrCorrupt(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, jsonfile.ErrUnreadable)
}

// Header begins each of our JSON files, and ties it to one analysis.
type Header struct {
	FormatVersion int    `json:"format_version"`
	Fingerprint   string `json:"fingerprint"`
}

// NewHeader returns the header of this release for an analysis.
func NewHeader(fingerprint string) Header { return Header{FormatVersion, fingerprint} }

// ReadJSON decodes one of our JSON files into value. It fails if the file has a seal that is broken.
func (f Folder) ReadJSON(ctx context.Context, path string, value any) (File, error) {
	file, s, err := f.getSealed(ctx, path, value)
	if err == nil && s == brokenSeal {
		err = f.damaged(path, errAltered)
	}
	return file, err
}

// getSealed is get that leaves the judgement of the seal to its caller.
func (f Folder) getSealed(ctx context.Context, path string, value any) (File, seal, error) {
	text, err := storage.ReadAll(ctx, f.Store, f.At(path))
	if err != nil {
		return File{}, noSeal, err
	}
	return describeBytes(path, text), checkSeal(text), jsonfile.Decode(f.At(path), text, value)
}

func (f Folder) damaged(path string, cause error) error {
	// Only the cause's text is kept. Options that are wrong in a stored plan are bad input, not wrong usage.
	return fault.Inputf("%s %w (%s): run prepare again with --overwrite", f.At(path), jsonfile.ErrUnreadable, cause.Error())
}

// describeStored reads some files. One that is missing has only its path.
func (f Folder) describeStored(ctx context.Context, paths []string) ([]File, error) {
	files := make([]File, len(paths))
	return files, parallel.For(ctx, len(paths), Transfers, func(_, i int) (err error) {
		if files[i], err = describe(paths[i], stored(ctx, f.Store, f.At(paths[i])), io.Discard); errors.Is(err, fs.ErrNotExist) {
			files[i], err = File{Path: paths[i]}, nil
		}
		return err
	})
}

// differing returns the paths of those files that are missing, or not as they were described.
func (f Folder) differing(ctx context.Context, files []File) (paths []string, err error) {
	present, err := f.describeStored(ctx, lists.Map(files, func(file File) string { return file.Path }))
	if err != nil {
		return nil, err
	}
	for i, file := range files {
		if present[i] != file {
			paths = append(paths, file.Path)
		}
	}
	return paths, nil
}

// has reports whether there is a file at a path.
func (f Folder) has(ctx context.Context, path string) (bool, error) {
	object, err := f.Store.Open(ctx, f.At(path))
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	return true, object.Close()
}

// hasWritten reports whether the file at a pending one's path has its content already. It fails if there is none.
func (f Folder) hasWritten(ctx context.Context, file Pending) (bool, error) {
	present, err := describe(file.Path, stored(ctx, f.Store, f.At(file.Path)), io.Discard)
	if err != nil {
		return false, err
	}
	wanted, err := describe(file.Path, file.Content, io.Discard)
	return present == wanted, err
}

// getPrepared decodes a file that a plan names, and fails unless it is as described and then sound.
func (f Folder) getPrepared(ctx context.Context, want File, value any, isSound func() bool) error {
	present, err := f.ReadJSON(ctx, want.Path, value)
	if err != nil && !IsMissingOrCorrupt(err) {
		return err
	}
	if err != nil || present != want || !isSound() {
		return f.notPlanned(want.Path)
	}
	return nil
}

// CheckPrepared reads all the files that a plan names, and fails unless they are as described.
func (f Folder) CheckPrepared(ctx context.Context, p *Plan) error {
	paths, err := f.differing(ctx, p.Files)
	if len(paths) > 0 {
		return f.notPlanned(paths[0])
	}
	return err
}

func (f Folder) notPlanned(path string) error {
	return fault.Inputf("%s is not the file that %s expects: run prepare again with --overwrite", f.At(path), PlanFile)
}

// Version returns the folder of one versioned analysis below f.
func (f Folder) Version(fingerprint string) Folder { return Folder{f.Store, f.At(fingerprint), f.Log} }

// Name returns the last part of the folder's URI.
func (f Folder) Name() string { return filepath.Base(storage.Absolute(f.URI)) }
