// Package parquet reads and writes Parquet files.
//
// The Arrow library writes the files and interprets a file's schema. Pages are decoded here, because
// Arrow Go v17 lacks BYTE_STREAM_SPLIT and LZ4, ignores checksums, allocates whatever
// a header claims, and loops for ever on a page that holds fewer values than it should.
package parquet

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/columnar"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
)

// Read reads the footer of a file. The frame decodes a column when it is asked for, so the file must stay open.
func Read(ctx context.Context, data *io.SectionReader, budget *limits.Budget) (*frame.Frame, error) {
	_, f, err := open(ctx, data, budget)
	return f, err
}

func open(ctx context.Context, data *io.SectionReader, budget *limits.Budget) (*parquetFile, *frame.Frame, error) {
	file, err := readFooter(data, data.Size())
	if err != nil {
		return nil, nil, err
	}
	f, err := newFrame(&fileCells{ctx: ctx, files: []*parquetFile{file}}, budget)
	return file, f, err
}

func newFrame(cells *fileCells, budget *limits.Budget) (*frame.Frame, error) {
	first := cells.files[0]
	var rows, decompressed int64
	for _, file := range cells.files {
		rows += file.rows
		decompressed = min(decompressed+file.decompressed, math.MaxInt64/2)
	}
	err := cmp.Or(budget.CheckDecompressed(decompressed), cells.checkRows(), budget.CheckCells(rows, int64(len(first.columns)), limits.DirectCell))
	if err != nil {
		return nil, err
	}
	f := &frame.Frame{Rows: int(rows), Cells: cells, Place: frame.RowNumber}
	for c, col := range first.columns {
		// A part in which a column has no values may have this type where the other parts have numbers.
		if !slices.ContainsFunc(cells.files, func(file *parquetFile) bool { return !file.columns[c].null }) {
			col.Kind, col.NotData = frame.Unsupported, "it holds values of type null"
		}
		f.Columns = append(f.Columns, col.Column)
	}
	columnar.ApplyMetadata(f, func(key string) string {
		if value := first.keys.FindValue(key); value != nil {
			return *value
		}
		return ""
	})
	return f, nil
}

// checkRows compares the footers' row counts with the pages of the smallest
// column, before memory is allocated for that many rows.
func (p *fileCells) checkRows() error {
	for _, file := range p.files {
		const trustedCells = 1 << 22 // cells
		if file.rows*int64(len(file.columns)) <= trustedCells/int64(len(p.files)) {
			continue
		}
		for _, group := range file.groups {
			if err := file.checkGroup(group); err != nil {
				return file.blame(err)
			}
		}
	}
	return nil
}

func (p *parquetFile) checkGroup(group rowGroup) error {
	var smallest chunk
	for _, col := range p.columns {
		if col.Kind == frame.Unsupported {
			continue
		}
		c := group.chunks[col.leaf]
		if c.size >= int64(group.rows) {
			continue // a byte or more for each row needs no proof
		}
		if smallest.size == 0 || c.size < smallest.size {
			smallest = c
		}
	}
	if smallest.size == 0 {
		return nil
	}
	data, err := columnar.ReadAt(p.r, nil, smallest.start, smallest.size)
	if err != nil {
		return err
	}
	if err := eachPage(data, smallest, group.rows, func(page) error { return nil }); err != nil {
		return damage.Blame("Parquet", err)
	}
	return nil
}
