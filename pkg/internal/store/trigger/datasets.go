// Package trigger finds the datasets that a schedule or an event should start an analysis for.
package trigger

import (
	"context"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Why an object that looks like data starts no analysis.
const (
	unmarkedTable = "skipped the parts of a table that has no " + tableMarker + " file: write an empty one into its folder once all parts are there, or rename files that are whole datasets"
	tableIsFolder = "skipped the parts of a table that lie in the watched folder itself: watch the folder above it, or rename files that are whole datasets"
	tableHasLog   = "skipped a Delta, Hudi or Iceberg table, whose files may hold rows that were deleted: export it as plain Parquet"
	unsafeName    = "skipped a dataset: rename it without {{, control characters or empty folder names"
)

// Watch is a folder of datasets. A folder in it with a _SUCCESS file is one dataset, and a part of
// a table is never one. Other names that begin with a dot or an underscore are hidden.
type Watch struct {
	Store  storage.Store
	Folder string
	// Suffixes are the endings of the files that are datasets, in either case.
	Suffixes []string
	Log      *slog.Logger
}

// List returns the sorted names of all datasets, as paths below the folder.
func (w Watch) List(ctx context.Context) ([]string, error) {
	all, err := w.list(ctx, "")
	if err != nil {
		return nil, err
	}
	names := w.datasets(all, findTables(all, w.isData))
	if len(names) == 0 {
		w.Log.Warn("found no dataset", "folder", w.Folder, "suffixes", strings.Join(w.Suffixes, ","))
	}
	return names, nil
}

// Announced is List for only the objects that an S3 notification announces.
func (w Watch) Announced(ctx context.Context, event []byte) ([]string, error) {
	created, err := createdObjects(event, wrappings)
	if err != nil {
		return nil, err
	}
	var announced, around []string
	for _, object := range created {
		spellings := w.below(object.spellings())
		if len(spellings) == 0 {
			continue
		}
		neighbours, err := w.neighbours(ctx, spellings)
		if err != nil {
			return nil, err
		}
		stored := slices.IndexFunc(spellings, func(name string) bool { return slices.Contains(neighbours, name) })
		announced, around = append(announced, spellings[max(stored, 0)]), append(around, neighbours...)
	}
	return w.datasets(announced, findTables(slices.Concat(announced, around), w.isData)), nil
}

// neighbours lists the files that can show whether an object is a part, and how it is spelt.
// Where the store refuses that, the object's name has to decide alone.
func (w Watch) neighbours(ctx context.Context, spellings []string) ([]string, error) {
	top, _, isNested := strings.Cut(spellings[0], "/")
	if len(spellings) > 1 || numberedPart.MatchString(top) {
		top = ""
	} else if !isNested {
		return nil, nil
	}
	names, err := w.list(ctx, top)
	if fault.IsLasting(ctx, err) {
		w.Log.Warn("could not look at the files beside a new one, so only its name tells whether it is a part of a table", "error", err)
		return nil, nil
	}
	return names, err
}

func (w Watch) list(ctx context.Context, subfolder string) ([]string, error) {
	entries, err := w.Store.List(ctx, storage.Join(w.Folder, subfolder))
	return w.below(lists.Map(entries, func(e storage.Entry) string { return e.URI })), err
}

// below returns the paths of those URIs that lie in the folder.
func (w Watch) below(uris []string) (names []string) {
	for _, uri := range uris {
		if name, inside := storage.Rel(w.Folder, uri); inside {
			names = append(names, name)
		}
	}
	return names
}

func (w Watch) isData(name string) bool {
	return slices.ContainsFunc(w.Suffixes, func(suffix string) bool {
		return strings.HasSuffix(strings.ToLower(name), strings.ToLower(suffix))
	})
}

// datasets returns those that some files are, or complete. It warns once of each place that it skips.
func (w Watch) datasets(files []string, t tables) []string {
	names, skipped := []string{}, map[string]string{}
	for _, file := range files {
		name, isMarker := strings.CutSuffix(file, "/"+tableMarker)
		if isHidden(name) || !isMarker && !w.isData(name) {
			continue
		}
		versioned, isVersioned := outermost(t.versioned, file)
		table, inTable := outermost(t.marked, file)
		switch {
		case isVersioned:
			skipped[versioned] = tableHasLog
		case inTable && table != name, isMarker && !inTable:
		case !isMarker && t.isPart(name) && tableOf(name) == ".":
			skipped["."] = tableIsFolder
		case !isMarker && t.isPart(name):
			skipped[tableOf(name)] = unmarkedTable
		case !safeName(name):
			skipped[name] = unsafeName
		default:
			names = append(names, name)
		}
	}
	for _, place := range slices.Sorted(maps.Keys(skipped)) {
		w.Log.Warn(skipped[place], "uri", strings.TrimSuffix(storage.Join(w.Folder, place), "/."))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// safeName reports whether a name reaches a pod unchanged as a workflow's
// parameter. Argo evaluates what follows {{, and breaks on what it cannot quote.
func safeName(name string) bool {
	return utf8.ValidString(name) &&
		!strings.Contains(name, "{{") &&
		!strings.Contains("/"+name+"/", "//") &&
		!strings.ContainsFunc(name, func(r rune) bool { return unicode.IsControl(r) || r > 0xFFFF && !unicode.IsPrint(r) })
}
