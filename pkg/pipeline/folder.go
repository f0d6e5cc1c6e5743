package pipeline

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"regexp"
	"slices"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/jsonfile"
	"github.com/sggm-step/sggm-step/pkg/internal/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
)

// formatVersion is that of every JSON file in an output folder but model.json.
const formatVersion = 1

// transfers is how many small files are read or written at once.
const transfers = 16

// The files of an output folder.
const (
	planFile        = "plan.json"
	matrixFile      = "matrix.parquet"
	preparationFile = "preparation.json"
	quantilesFile   = "quantiles.json"
	ranksFile       = "ranks.parquet"
	slopesFile      = "slopes.parquet"
	reportFile      = "report.html"
	manifestFile    = "manifest.json"
	latestFile      = "latest.json"
)

func modelFile(id string) string   { return "subsets/" + id + "/model.json" }
func networkFile(id string) string { return "subsets/" + id + "/network.graphml" }
func fitFile(id string) string     { return "fits/" + id + ".json" }

var (
	preparedFiles = []string{matrixFile, preparationFile, quantilesFile, ranksFile, slopesFile}
	topFiles      = slices.Concat(preparedFiles, tableFiles(), []string{planFile, reportFile, manifestFile})
	subsetFiles   = regexp.MustCompile(`^(subsets/[^/]+/(model\.json|network\.graphml)|fits/[^/]+\.json)$`)
)

// ours reports whether an analysis could write a file at this path of its folder.
func ours(path string) bool { return slices.Contains(topFiles, path) || subsetFiles.MatchString(path) }

// folder is the place of one analysis.
type folder struct {
	store storage.Store
	uri   string
}

// file describes a file that was written.
type file struct {
	Path   string `json:"path"`
	Bytes  int64  `json:"bytes"`
	SHA256 string `json:"sha256"`
}

// content writes a file's bytes, the same on every call.
type content func(io.Writer) error

func asBytes(text []byte) content {
	return func(w io.Writer) error {
		_, err := w.Write(text)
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
func describe(path string, c content, w io.Writer) (file, error) {
	m := meter{Hash: sha256.New()}
	err := c(io.MultiWriter(w, &m))
	return file{path, m.bytes, hex.EncodeToString(m.Sum(nil))}, err
}

func describeBytes(path string, text []byte) file {
	return file{path, int64(len(text)), fmt.Sprintf("%x", sha256.Sum256(text))}
}

func (f folder) at(path string) string { return storage.Join(f.uri, path) }

func (f folder) put(ctx context.Context, path string, c content) (written file, err error) {
	err = f.store.Put(ctx, f.at(path), func(w io.Writer) error {
		written, err = describe(path, c, w)
		return err
	})
	return written, err
}

// pending is a file that is yet to be written.
type pending struct {
	path    string
	content content
}

func (f folder) putAll(ctx context.Context, files []pending) ([]file, error) {
	written := make([]file, len(files))
	return written, parallel.For(ctx, len(files), transfers, func(_, i int) (err error) {
		written[i], err = f.put(ctx, files[i].path, files[i].content)
		return err
	})
}

// errUnreadable marks a file that is there, but is not what this release can read.
var errUnreadable = errors.New("cannot be read")

// lacking reports whether an error means that a file is missing or unreadable, as opposed to out of reach.
func lacking(err error) bool { return errors.Is(err, fs.ErrNotExist) || errors.Is(err, errUnreadable) }

// header begins each of our JSON files, and ties it to one analysis.
type header struct {
	FormatVersion int    `json:"format_version"`
	Fingerprint   string `json:"fingerprint"`
}

// get decodes one of our JSON files into value.
func (f folder) get(ctx context.Context, path string, value any) (file, error) {
	text, err := storage.ReadAll(ctx, f.store, f.at(path))
	if err != nil {
		return file{}, err
	}
	return describeBytes(path, text), decode(f.at(path), text, value)
}

func decode(uri string, text []byte, value any) error {
	var h header
	err := json.Unmarshal(text, &h)
	switch {
	case h.FormatVersion > formatVersion:
		return fault.Inputf("%s %w: it has format_version %d, and this release reads up to %d; use a newer release", uri, errUnreadable, h.FormatVersion, formatVersion)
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

// inventory maps the paths of files to their sizes.
type inventory map[string]int64

// inventory finds the files in the folder that an analysis could have written.
// It does not list the whole folder, which may hold any amount of other things.
func (f folder) inventory(ctx context.Context) (inventory, error) {
	subfolders := []string{"subsets", "fits"}
	found := make([][]storage.Entry, len(subfolders)+len(topFiles))
	err := parallel.For(ctx, len(found), transfers, func(_, i int) (err error) {
		if i < len(subfolders) {
			found[i], err = f.store.List(ctx, f.at(subfolders[i]))
			return err
		}
		uri := f.at(topFiles[i-len(subfolders)])
		object, err := f.store.Open(ctx, uri)
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		} else if err != nil {
			return err
		}
		found[i] = []storage.Entry{{URI: uri, Size: object.Size()}}
		return object.Close()
	})
	have := inventory{}
	for _, entry := range slices.Concat(found...) {
		if path, _ := storage.Rel(f.uri, entry.URI); ours(path) {
			have[path] = entry.Size
		}
	}
	return have, err
}

func (have inventory) holds(files []file) bool {
	return !slices.ContainsFunc(files, func(f file) bool {
		size, ok := have[f.Path]
		return !ok || size != f.Bytes
	})
}

func secondsSince(start time.Time) float64 { return float64(time.Since(start).Microseconds()) / 1e6 }

func asJSON(value any) content {
	return func(w io.Writer) error { return jsonfile.Write(w, value) }
}
