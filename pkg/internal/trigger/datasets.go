// Package trigger finds the datasets that a schedule or an event should start an analysis for.
package trigger

import (
	"context"
	"log/slog"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sggm-step/sggm-step/pkg/internal/storage"
)

// Spark and Hadoop write a table as a folder of parts, and an empty marker when all are there.
const tableMarker = "_SUCCESS"

var tablePart = regexp.MustCompile(`^part-\d{5}`)

// Watch is a folder of datasets. A folder in it with a _SUCCESS file is one
// dataset. Other names that begin with a dot or an underscore are hidden.
type Watch struct {
	Folder string
	// Suffixes are the endings of the files that are datasets, in either case.
	Suffixes []string
	Log      *slog.Logger
}

// List returns the sorted names of all datasets, as paths below the folder.
func (w Watch) List(ctx context.Context, store storage.Store) ([]string, error) {
	entries, err := store.List(ctx, w.Folder)
	if err != nil {
		return nil, err
	}
	var uris []string
	for _, entry := range entries {
		uris = append(uris, entry.URI)
	}
	names := w.datasets(uris)
	if len(names) == 0 {
		w.Log.Warn("found no dataset", "folder", w.Folder, "suffixes", strings.Join(w.Suffixes, ","))
	}
	return names, nil
}

// Announced is List for only the objects that an S3 notification announces.
func (w Watch) Announced(event []byte) ([]string, error) {
	uris, err := createdObjects(event)
	if err != nil {
		return nil, err
	}
	return w.datasets(uris), nil
}

func (w Watch) datasets(uris []string) []string {
	names := []string{}
	for _, uri := range uris {
		name, ok := w.dataset(uri)
		switch {
		case !ok:
		case !safeName(name):
			w.Log.Warn("skipped a dataset: rename it without {{, control characters or empty folder names", "uri", uri)
		default:
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// dataset returns the name of the dataset that an object is, or completes.
func (w Watch) dataset(uri string) (string, bool) {
	name, inside := storage.Rel(w.Folder, uri)
	name, isTable := strings.CutSuffix(name, "/"+tableMarker)
	hidden := slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return strings.HasPrefix(part, ".") || strings.HasPrefix(part, "_")
	})
	isFile := !tablePart.MatchString(path.Base(name)) && slices.ContainsFunc(w.Suffixes, func(suffix string) bool {
		return strings.HasSuffix(strings.ToLower(name), strings.ToLower(suffix))
	})
	return name, inside && !hidden && (isTable || isFile)
}

// safeName reports whether a name reaches a pod unchanged as a workflow's
// parameter. Argo evaluates what follows {{, and breaks on what it cannot quote.
func safeName(name string) bool {
	return utf8.ValidString(name) &&
		!strings.Contains(name, "{{") &&
		!strings.Contains("/"+name+"/", "//") &&
		!strings.ContainsFunc(name, func(r rune) bool { return unicode.IsControl(r) || r > 0xFFFF && !unicode.IsPrint(r) })
}
