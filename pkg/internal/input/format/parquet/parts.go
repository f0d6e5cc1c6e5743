package parquet

import (
	"context"
	"fmt"
	"io"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Parts gathers the files of a folder into one table. The zero value is empty.
type Parts struct{ files []*parquetFile }

// Add reads the footer of a part, which must have the columns of the first.
// The name is the part's path below the folder, with slashes.
func (p *Parts) Add(name string, data *io.SectionReader) error {
	file, err := readFooter(data, data.Size())
	if err != nil {
		return (&parquetFile{name: name}).blame(err)
	}
	file.name = name
	p.files = append(p.files, file)
	return file.blame(file.alignTo(p.files[0]))
}

// Frame joins the rows of the parts, of which there must be one or more. The files must stay open, as for [Read].
func (p *Parts) Frame(ctx context.Context, budget *limits.Budget) (*frame.Frame, error) {
	cells := &fileCells{ctx: ctx, files: p.files}
	f, err := newFrame(cells, budget)
	if err != nil {
		return nil, err
	}
	addFolderColumns(f, cells)
	return f, nil
}

// blame names the part in which an error arose.
func (p *parquetFile) blame(err error) error {
	if err == nil || p.name == "" {
		return err
	}
	return fmt.Errorf("part %s: %w", p.name, err)
}

// alignTo puts the columns of p in the order of those of first.
func (p *parquetFile) alignTo(first *parquetFile) error {
	if slices.EqualFunc(p.columns, first.columns, func(a, b column) bool { return a.Column == b.Column }) {
		return nil
	}
	const fix = "; the parts of a folder must have the same columns"
	byName := map[string]column{}
	for _, col := range p.columns {
		byName[col.Name] = col
	}
	aligned := make([]column, len(first.columns))
	for c, want := range first.columns {
		col, ok := byName[want.Name]
		if !ok || col.Kind != want.Kind {
			return fault.Inputf("it lacks the column %s of %s, or has it with another type"+fix, prose.Quote(want.Name), first.name)
		}
		delete(byName, want.Name)
		aligned[c] = col
	}
	if len(p.columns) != len(aligned) {
		return fault.Inputf("it has %d columns, but %s has %d"+fix, len(p.columns), first.name, len(aligned))
	}
	p.columns = aligned
	return nil
}

// Partition returns the key=value folders in a part's path below its table. They are read as columns.
func Partition(name string) []string {
	return slices.DeleteFunc(strings.Split(path.Dir(name), "/"), func(folder string) bool { return !strings.Contains(folder, "=") })
}

// addFolderColumns adds a column for each key in folder names like sample=S1, as Hive partitions have them.
func addFolderColumns(f *frame.Frame, cells *fileCells) {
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
			if plain, err := url.PathUnescape(value); err == nil { // otherwise the writer did not escape it
				value = plain
			}
			if c >= stored && value != "__HIVE_DEFAULT_PARTITION__" {
				cells.folders[c-stored][i] = value
			}
		}
	}
}
