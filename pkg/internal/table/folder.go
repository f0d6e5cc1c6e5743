package table

import (
	"context"
	"errors"
	"io/fs"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/excerpt"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
)

// Files returns the files that [Read] takes from uri, in order: the file itself, or the parts in a folder.
func Files(ctx context.Context, store storage.Store, uri string) ([]string, error) {
	files := []string{uri}
	_, err := read(ctx, uri, Options{}, func(r *reading) error {
		_, err := r.openFile(store, uri)
		if errors.Is(err, fs.ErrNotExist) {
			files, err = r.parts(store, uri, err)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return files, nil
}

// parts lists the data files in a folder. If there is no such folder, it returns notFound.
func (r *reading) parts(store storage.Store, uri string, notFound error) ([]string, error) {
	entries, err := store.List(r.ctx, uri)
	if err != nil {
		return nil, storageError{err}
	}
	if len(entries) == 0 {
		return nil, notFound
	}
	var parts, others, otherNames []string
	var unfinished, finished bool
	for _, entry := range entries {
		name, _ := storage.Rel(uri, entry.URI)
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
		return nil, fault.Inputf("it is a folder with no Parquet parts and %d other files (%s); give one file", len(others), excerpt.List(otherNames))
	case len(others) > 0:
		r.notes.Warnf("files that are not Parquet parts were not read: %s", excerpt.List(otherNames))
	}
	return parts, nil
}

// Partition returns the key=value folders in a part's path below its table. They are read as columns.
func Partition(name string) []string {
	return slices.DeleteFunc(strings.Split(path.Dir(name), "/"), func(folder string) bool { return !strings.Contains(folder, "=") })
}

func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_") && !strings.Contains(name, "=")
}

func (r *reading) folderFrame(store storage.Store, uri string, notFound error) (*frame.Frame, error) {
	parts, err := r.parts(store, uri, notFound)
	if err != nil {
		return nil, err
	}
	r.notes.Parts = len(parts)
	files := make([]*parquetFile, len(parts))
	for i, part := range parts {
		name, _ := storage.Rel(uri, part)
		file, err := r.openFile(store, part)
		if err != nil {
			return nil, err
		}
		if len(parts) == 1 && !strings.Contains(name, "=") {
			return r.frameOf(file)
		}
		if files[i], err = openParquet(file, file.Size()); err != nil {
			return nil, (&parquetFile{name: name}).blame(err)
		}
		files[i].name = name
		if err := files[i].alignTo(files[0]); err != nil {
			return nil, files[i].blame(err)
		}
	}
	f, err := r.parquetFrame(files)
	if err != nil {
		return nil, err
	}
	addFolderColumns(f, f.Cells.(*parquetCells))
	return f, nil
}

// alignTo puts the columns of p in the order of those of first.
func (p *parquetFile) alignTo(first *parquetFile) error {
	if slices.EqualFunc(p.columns, first.columns, func(a, b parquetColumn) bool { return a.Column == b.Column }) {
		return nil
	}
	const mend = "; the parts of a folder must have the same columns"
	byName := map[string]parquetColumn{}
	for _, col := range p.columns {
		byName[col.Name] = col
	}
	aligned := make([]parquetColumn, len(first.columns))
	for c, want := range first.columns {
		col, ok := byName[want.Name]
		if !ok || col.Kind != want.Kind {
			return fault.Inputf("it lacks the column %s of %s, or has it with another type"+mend, excerpt.Quote(want.Name), first.name)
		}
		delete(byName, want.Name)
		aligned[c] = col
	}
	if len(p.columns) != len(aligned) {
		return fault.Inputf("it has %d columns, but %s has %d"+mend, len(p.columns), first.name, len(aligned))
	}
	p.columns = aligned
	return nil
}

// addFolderColumns adds a column for each key in folder names like sample=S1, as Hive partitions have them.
func addFolderColumns(f *frame.Frame, cells *parquetCells) {
	stored := len(f.Columns)
	for i, file := range cells.files {
		for _, folder := range Partition(file.name) {
			key, value, _ := strings.Cut(folder, "=")
			c := slices.IndexFunc(f.Columns, func(col frame.Column) bool { return col.Name == key })
			if c < 0 {
				c = len(f.Columns)
				f.Columns = append(f.Columns, frame.Column{Name: key, Kind: frame.Text, NotData: "it comes from the names of folders"})
				cells.folders = append(cells.folders, make([]string, len(cells.files)))
			}
			if plain, err := url.PathUnescape(value); err == nil {
				value = plain
			}
			if c >= stored && value != "__HIVE_DEFAULT_PARTITION__" {
				cells.folders[c-stored][i] = value
			}
		}
	}
}
