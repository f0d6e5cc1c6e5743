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
func (r *reading) parquetFrame(files []*parquetFile) (*frame, error) {
	r.Format = "Parquet"
	cells := &parquetCells{ctx: r.ctx, files: files}
	f := &frame{cells: cells, place: rowNumber, syntax: spelling.Numbers{Missing: r.opts.MissingValues}}
	var rows, decompressed int64
	for _, file := range files {
		rows += file.rows
		decompressed = min(decompressed+file.decompressed, math.MaxInt64/2)
	}
	if err := cmp.Or(r.checkDecompressed(decompressed), cells.checkRows(), r.checkCells(rows, int64(len(files[0].columns)), directCell)); err != nil {
		return nil, err
	}
	f.rows = int(rows)
	for _, col := range files[0].columns {
		f.columns = append(f.columns, col.column)
	}
	f.applyMetadata(func(key string) string {
		if value := files[0].keys.FindValue(key); value != nil {
			return *value
		}
		return ""
	})
	return f, nil
}

var pandasIndex = regexp.MustCompile(`^__(index_level_\d+|null_dask_index)__$`)

// applyMetadata takes in what pandas, or this package, noted about the columns.
func (f *frame) applyMetadata(value func(key string) string) {
	var pandas struct {
		Index []any `json:"index_columns"` // names, or descriptions of ranges that are not stored
	}
	if json.Unmarshal([]byte(value("pandas")), &pandas) != nil {
		pandas.Index = nil
	}
	for c := range f.columns {
		col := &f.columns[c]
		col.rowNames = pandasIndex.MatchString(col.name) || slices.Contains(pandas.Index, any(col.name))
	}
	if side := value(layoutKey); (side == inRows || side == inColumns) && len(f.columns) > 0 && f.columns[0].kind == ofText {
		f.declared, f.isOwn = clue{side, "sggm-step wrote the file, with genes in " + side}, true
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
		if col.kind == ofOtherKinds {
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
		return damaged("Parquet", err)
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

func (p *parquetCells) labels(c int) (*labels, error) {
	l := &labels{}
	decoder := newTextDecoder()
	var data []byte
	for i, file := range p.files {
		if c >= len(file.columns) {
			for range file.rows {
				l.add(p.folders[c-len(file.columns)][i])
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
						l.add(text)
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
	dst     grid
}

func (p *parquetCells) numbers(columns []int, dst grid) error {
	var tiles []tile
	row := 0
	for _, file := range p.files {
		for _, group := range file.groups {
			tiles = append(tiles, file.tiles(group, columns, dst.from(row, 0))...)
			row += group.rows
		}
	}
	return readTiles(p.ctx, tiles)
}

// tiles parts columns into runs that lie close together in the file and decode to a few megabytes.
func (p *parquetFile) tiles(group rowGroup, columns []int, dst grid) []tile {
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
		tiles = append(tiles, tile{p, group, columns[start:end], dst.from(0, start)})
		start = end
	}
	return tiles
}

func readTiles(ctx context.Context, tiles []tile) error {
	readers := sync.Pool{New: func() any { return &tileReader{decoder: newNumberDecoder()} }}
	return inParallel(ctx, len(tiles), func(i int) error {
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
			t.dst.from(row, 0).copyFrom(grid{values, 1, 0}, len(values), 1)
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
		t.dst.copyFrom(grid{r.values, 1, t.group.rows}, t.group.rows, len(t.columns))
	}
	return nil
}
