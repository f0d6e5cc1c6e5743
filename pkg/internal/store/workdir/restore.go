package workdir

import (
	"context"
	"io"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// History is what the earlier merges of an analysis have left in its folder.
type History struct {
	// Manifest is nil unless the analysis was finished before, and its manifest is intact. The merge is then a repair.
	Manifest *Manifest

	folder Folder
	// intact has those files of merge that are as the manifest describes them or, without one, all that are there.
	intact map[string]File
}

// History reads the files that merge writes, if there are any.
func (f Folder) History(ctx context.Context, p *Plan) (*History, error) {
	m, err := f.manifestOf(ctx, p)
	if err != nil {
		return nil, err
	}
	paths := append([]string{ReportFile, MethodsFile, RunNetworkFile}, tableFiles...)
	if m != nil {
		paths = append(paths, lists.Map(p.Subsets, func(s Subset) string { return NetworkFile(s.ID) })...)
	}
	present, err := f.describeStored(ctx, paths)
	h := &History{Manifest: m, folder: f, intact: map[string]File{}}
	for _, file := range present {
		if file.SHA256 != "" && (m == nil || m.confirms(file)) {
			h.intact[file.Path] = file
		}
	}
	return h, err
}

// IsChanges reports whether a file holds the table changes.
func IsChanges(path string) bool { return slices.Contains(inBothFormats(ChangesTable), path) }

// Changes returns the files of the table changes that are intact.
func (h *History) Changes() (files []File) {
	for _, path := range inBothFormats(ChangesTable) {
		if file, has := h.intact[path]; has {
			files = append(files, file)
		}
	}
	return files
}

// WasCompared reports whether a merge has compared the analysis with an earlier version.
func (h *History) WasCompared() bool {
	return len(h.Changes()) > 0 || h.Manifest != nil && h.Manifest.Summary.Changes != ""
}

// WasFirst reports whether the analysis was merged without a comparison.
func (h *History) WasFirst() bool {
	has := func(path string) bool { return h.intact[path].Path != "" }
	return !h.WasCompared() && (h.Manifest != nil || has(ReportFile) && slices.ContainsFunc(inBothFormats(LeftOutTable), has))
}

// Reproduces reports whether some files hold the table changes as it was.
func (h *History) Reproduces(files []Pending) (bool, error) {
	for _, file := range files {
		if !IsChanges(file.Path) {
			continue
		}
		made, err := describe(file.Path, file.Content, io.Discard)
		if err != nil || h.Manifest.confirms(made) || made == h.intact[file.Path] {
			return err == nil, err
		}
	}
	return false, nil
}

// Write stores the files of a merge, and describes them all. A repair leaves those that are intact, as another
// release would write them differently, unless a subset was searched again and gave other results. It reports whether it left them.
func (h *History) Write(ctx context.Context, a *Analysis, files []Pending) (all []File, kept bool, err error) {
	if kept, err = h.holdsResultsOf(ctx, a, files); err != nil {
		return nil, false, err
	}
	var todo []Pending
	for _, file := range files {
		if intact, has := h.intact[file.Path]; has && kept {
			all = append(all, intact)
		} else {
			todo = append(todo, file)
		}
	}
	written, err := h.folder.PutAll(ctx, todo)
	return append(all, written...), kept, err
}

// holdsResultsOf reports whether the manifest confirms these fits or, as a fit holds its timing, the tables and networks that they give.
func (h *History) holdsResultsOf(ctx context.Context, a *Analysis, files []Pending) (bool, error) {
	m := h.Manifest
	if m == nil || !slices.ContainsFunc(a.Fits, func(fit *Fit) bool { return !m.confirms(fit.file) }) {
		return m != nil, nil
	}
	differs := make([]bool, len(files))
	err := parallel.For(ctx, len(files), 0, func(_, i int) error {
		if path := files[i].Path; path == ReportFile || path == MethodsFile || IsChanges(path) {
			return nil
		}
		made, err := describe(files[i].Path, files[i].Content, io.Discard)
		differs[i] = !m.confirms(made)
		return err
	})
	return !slices.Contains(differs, true), err
}

// NotRestored returns the files of the manifest that are not among those given, or have other bytes now.
// The plan and the fits do not count, as they hold timings.
func (h *History) NotRestored(now []File) (paths []string) {
	if h.Manifest == nil {
		return nil
	}
	has := map[File]bool{}
	for _, file := range now {
		has[file] = true
	}
	for _, file := range h.Manifest.Files {
		if !has[file] && !isTimed(file.Path) {
			paths = append(paths, file.Path)
		}
	}
	return paths
}
