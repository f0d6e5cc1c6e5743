package workdir

import (
	"context"
	"errors"
	"io/fs"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// inventory maps the paths of files to their sizes.
type inventory map[string]int64

// inventory finds the files in the folder that an analysis could have written.
// It does not list the whole folder, which may hold any amount of other things.
func (f Folder) inventory(ctx context.Context) (inventory, error) {
	subfolders := []string{"subsets", "fits"}
	found := make([][]storage.Entry, len(subfolders)+len(topFiles))
	err := parallel.For(ctx, len(found), Transfers, func(_, i int) (err error) {
		if i < len(subfolders) {
			found[i], err = f.Store.List(ctx, f.At(subfolders[i]))
			return err
		}
		uri := f.At(topFiles[i-len(subfolders)])
		object, err := f.Store.Open(ctx, uri)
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
		if path, _ := storage.Rel(f.URI, entry.URI); inLayout(path) {
			have[path] = entry.Size
		}
	}
	return have, err
}

func (have inventory) holds(files []File) bool {
	return !slices.ContainsFunc(files, func(f File) bool {
		size, ok := have[f.Path]
		return !ok || size != f.Bytes
	})
}
