package workdir

import (
	"context"
	"path"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// DeleteFinished deletes the files that the folder's manifest confirms. It spares those that someone has changed
// since, and returns their paths. The manifest goes last, so a deletion that is cut short can be taken up again.
func (f Folder) DeleteFinished(ctx context.Context) (spared []string, err error) {
	m, err := f.ReadManifest(ctx)
	if m == nil {
		return nil, err
	}
	files := slices.DeleteFunc(m.Files, func(file File) bool { return !inLayout(file.Path) })
	present, err := f.describeStored(ctx, lists.Map(files, func(file File) string { return file.Path }))
	if err != nil {
		return nil, err
	}
	var ours []string
	for i, file := range files {
		switch {
		case present[i] == File{Path: file.Path}:
		case present[i] == file || isTimed(file.Path):
			ours = append(ours, file.Path)
		default:
			spared = append(spared, file.Path)
		}
	}
	if err := f.deleteAll(ctx, ours); err != nil {
		return nil, err
	}
	for _, file := range files {
		f.removeEmpty(path.Dir(file.Path))
	}
	f.removeEmpty("subsets")
	if err := f.deleteAll(ctx, []string{ManifestFile}); err != nil {
		return nil, err
	}
	f.removeEmpty(".")
	return spared, nil
}

func (f Folder) deleteAll(ctx context.Context, paths []string) error {
	return parallel.For(ctx, len(paths), Transfers, func(_, i int) error { return f.Store.Delete(ctx, f.At(paths[i])) })
}

// removeEmpty removes a local folder, unless anything is left in it or it is a link.
func (f Folder) removeEmpty(folder string) {
	if !storage.IsS3(f.URI) {
		_ = syscall.Rmdir(filepath.Join(f.URI, folder)) // fails, as it should, on all but an empty folder
	}
}
