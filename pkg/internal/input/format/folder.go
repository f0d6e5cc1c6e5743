package format

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Files returns the files that [Input.Frame] takes from uri, in order: the file itself, or the parts in a folder.
func Files(ctx context.Context, store storage.Store, uri string) ([]string, error) {
	files := []string{uri}
	err := Read(ctx, store, uri, Options{}, func(in *Input) error {
		_, err := in.openFile(uri)
		if errors.Is(err, fs.ErrNotExist) {
			files, err = in.listParts(err)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return files, nil
}

// listParts lists the data files in a folder. If there is no such folder, it returns notFound.
func (in *Input) listParts(notFound error) ([]string, error) {
	entries, err := in.store.List(in.ctx, in.uri)
	if err != nil {
		return nil, storageError{err}
	}
	if len(entries) == 0 {
		return nil, notFound
	}
	var parts, others, otherNames []string
	var unfinished, finished bool
	for _, entry := range entries {
		name, _ := storage.Rel(in.uri, entry.URI)
		steps, base := strings.Split(name, "/"), path.Base(name)
		switch extension := strings.ToLower(path.Ext(base)); {
		case steps[0] == "_delta_log" || steps[0] == ".hoodie" || strings.HasSuffix(base, ".metadata.json"):
			return nil, fault.Inputf("it is a Delta, Hudi or Iceberg table, whose files may hold rows that were deleted; export the table as plain Parquet")
		case name == "" || strings.HasSuffix(name, "/") || strings.HasSuffix(name, "_$folder$"):
		case slices.ContainsFunc(steps, isHidden):
			unfinished, finished = unfinished || steps[0] == "_temporary", finished || name == "_SUCCESS"
		case extension == ".parquet" || extension == ".parq" || extension == ".pq" || extension == "" && strings.ContainsAny(base, "0123456789"):
			parts = append(parts, entry.URI)
		default:
			others, otherNames = append(others, entry.URI), append(otherNames, name)
		}
	}
	switch {
	case unfinished && !finished:
		return nil, fault.Inputf("it has a _temporary folder and no _SUCCESS, so the job that writes it has not finished; run again when it has")
	case len(parts) == 0 && len(others) == 1:
		return others, nil
	case len(parts) == 0:
		return nil, fault.Inputf("it is a folder with no Parquet parts and %d other files (%s); give one file", len(others), prose.QuoteSome(otherNames))
	case len(others) > 0:
		in.Notes.Warnf("files that are not Parquet parts were not read: %s", prose.QuoteSome(otherNames))
	}
	return parts, nil
}

func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_") && !strings.Contains(name, "=")
}

func (in *Input) decodeFolder(notFound error) (*frame.Frame, error) {
	parts, err := in.listParts(notFound)
	if err != nil {
		return nil, err
	}
	in.Notes.Parts = len(parts)
	var joined parquet.Parts
	for _, part := range parts {
		name, _ := storage.Rel(in.uri, part)
		file, err := in.openFile(part)
		if err != nil {
			return nil, err
		}
		if len(parts) == 1 && !strings.Contains(name, "=") {
			return in.decodeFile(file)
		}
		if err := joined.Add(name, file); err != nil {
			return nil, err
		}
	}
	in.Notes.Format = "Parquet"
	return joined.Frame(in.ctx, in.Budget)
}
