package table

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/format/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/format/spelling"
)

// parquetCells joins the rows of Parquet files that have the same columns in the same order.
type parquetCells struct {
	ctx   context.Context
	files []*parquetFile
	// folders holds, for each column that comes from the names of folders, its value in each file.
	folders [][]string
}

// parquetFrame reads only footers; the columns are decoded when they are asked for.
func (r *reading) parquetFrame(files []*parquetFile) (*frame.Frame, error) {
	r.notes.Format = "Parquet"
	cells := &parquetCells{ctx: r.ctx, files: files}
	f := &frame.Frame{Cells: cells, Place: frame.RowNumber, Syntax: spelling.Numbers{Missing: r.opts.MissingValues}}
	var rows, decompressed int64
	for _, file := range files {
		rows += file.rows
		decompressed = min(decompressed+file.decompressed, math.MaxInt64/2)
	}
	if err := cmp.Or(r.budget.CheckDecompressed(decompressed), cells.checkRows(), r.budget.CheckCells(rows, int64(len(files[0].columns)), limits.DirectCell)); err != nil {
		return nil, err
	}
	f.Rows = int(rows)
	for _, col := range files[0].columns {
		f.Columns = append(f.Columns, col.Column)
	}
	applyMetadata(f, func(key string) string {
		if value := files[0].keys.FindValue(key); value != nil {
			return *value
		}
		return ""
	})
	return f, nil
}

var pandasIndex = regexp.MustCompile(`^__(index_level_\d+|null_dask_index)__$`)

// applyMetadata takes in what pandas, or this package, noted about the columns.
func applyMetadata(f *frame.Frame, value func(key string) string) {
	var pandas struct {
		Index []any `json:"index_columns"` // names, or descriptions of ranges that are not stored
	}
	if json.Unmarshal([]byte(value("pandas")), &pandas) != nil {
		pandas.Index = nil
	}
	for c := range f.Columns {
		col := &f.Columns[c]
		col.AutoNamed = pandasIndex.MatchString(col.Name)
		col.IsIndex = col.AutoNamed || slices.Contains(pandas.Index, any(col.Name))
	}
	if side := value(layoutKey); (side == frame.InRows || side == frame.InColumns) && len(f.Columns) > 0 && f.Columns[0].Kind == frame.Text {
		f.Declared, f.Verbatim = frame.Declaration{GenesIn: side, Why: "sggm-step wrote the file, with genes in " + side}, true
	}
}

// checkRows holds the footers' row counts against the pages of the smallest
// column, before memory is taken on their word.
func (p *parquetCells) checkRows() error {
	for _, file := range p.files {
		const trusted = 1 << 22 // cells
		if file.rows*int64(len(file.columns)) <= trusted/int64(len(p.files)) {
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
	data, err := readAt(p.r, nil, smallest.start, smallest.size)
	if err != nil {
		return err
	}
	if err := eachPage(data, smallest, group.rows, func(page) error { return nil }); err != nil {
		return damage.Blame("Parquet", err)
	}
	return nil
}

// blame names the part in which an error arose.
func (p *parquetFile) blame(err error) error {
	if err == nil || p.name == "" {
		return err
	}
	return fmt.Errorf("part %s: %w", p.name, err)
}

func (p *parquetCells) Labels(c int) (*frame.Labels, error) {
	l := &frame.Labels{}
	decoder := newTextDecoder()
	var data []byte
	for i, file := range p.files {
		if c >= len(file.columns) {
			for range file.rows {
				l.Add(p.folders[c-len(file.columns)][i])
			}
			continue
		}
		col := &file.columns[c]
		for _, group := range file.groups {
			chunk := group.chunks[col.leaf]
			err := p.ctx.Err()
			if err == nil {
				data, err = readAt(file.r, data, chunk.start, chunk.size)
			}
			if err == nil {
				err = decoder.decode(col, data, chunk, group.rows, func(texts []string) {
					for _, text := range texts {
						l.Add(text)
					}
				})
			}
			if err != nil {
				return nil, file.blame(err)
			}
		}
	}
	return l, nil
}

// tile is a run of columns of one row group, which is fetched in one read.
type tile struct {
	file    *parquetFile
	group   rowGroup
	columns []int
	dst     frame.Grid
}

func (p *parquetCells) Numbers(columns []int, dst frame.Grid) error {
	var tiles []tile
	row := 0
	for _, file := range p.files {
		for _, group := range file.groups {
			tiles = append(tiles, file.tiles(group, columns, dst.From(row, 0))...)
			row += group.rows
		}
	}
	return readTiles(p.ctx, tiles)
}

// tiles parts columns into runs that lie close together in the file and decode to a few megabytes.
func (p *parquetFile) tiles(group rowGroup, columns []int, dst frame.Grid) []tile {
	const mostCells, widestGap = 1 << 19, 1 << 12
	var tiles []tile
	for start := 0; start < len(columns); {
		end := start + 1
		for ; end < len(columns) && (end-start+1)*group.rows <= mostCells; end++ {
			last, next := group.chunks[p.columns[columns[end-1]].leaf], group.chunks[p.columns[columns[end]].leaf]
			if gap := next.start - (last.start + last.size); gap < 0 || gap > widestGap {
				break
			}
		}
		tiles = append(tiles, tile{p, group, columns[start:end], dst.From(0, start)})
		start = end
	}
	return tiles
}

func readTiles(ctx context.Context, tiles []tile) error {
	readers := sync.Pool{New: func() any { return &tileReader{decoder: newNumberDecoder()} }}
	return damage.InParallel(ctx, len(tiles), func(i int) error {
		reader := readers.Get().(*tileReader)
		defer readers.Put(reader)
		return tiles[i].file.blame(reader.read(tiles[i]))
	})
}

type tileReader struct {
	decoder *chunkDecoder[float64]
	data    []byte
	values  []float64
}

func (r *tileReader) read(t tile) (err error) {
	chunkOf := func(c int) chunk { return t.group.chunks[t.file.columns[c].leaf] }
	first, last := chunkOf(t.columns[0]), chunkOf(t.columns[len(t.columns)-1])
	if r.data, err = readAt(t.file.r, r.data, first.start, last.start+last.size-first.start); err != nil {
		return err
	}
	r.values = r.values[:0]
	emit := func(values []float64) { r.values = append(r.values, values...) }
	if len(t.columns) == 1 { // which may be of any length, so its pages go straight to their place
		row := 0
		emit = func(values []float64) {
			t.dst.From(row, 0).CopyFrom(frame.Vector(values), len(values), 1)
			row += len(values)
		}
	}
	for _, c := range t.columns {
		chunk := chunkOf(c)
		data := r.data[chunk.start-first.start:][:chunk.size]
		if err := r.decoder.decode(&t.file.columns[c], data, chunk, t.group.rows, emit); err != nil {
			return err
		}
	}
	if len(t.columns) > 1 {
		t.dst.CopyFrom(frame.ByColumns(r.values, t.group.rows), t.group.rows, len(t.columns))
	}
	return nil
}
