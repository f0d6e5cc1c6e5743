package parquet

import (
	"context"
	"slices"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/columnar"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/damage"
)

// fileCells joins the rows of Parquet files that have the same columns in the same order.
type fileCells struct {
	ctx   context.Context
	files []*parquetFile
	// folders holds, for each column that comes from the names of folders, its value in each file.
	folders [][]string
}

func (p *fileCells) Labels(c int) (*frame.Labels, error) {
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
				data, err = columnar.ReadAt(file.r, data, chunk.start, chunk.size)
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

func (p *fileCells) Numbers(columns []int, dst frame.Grid) error {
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

// tiles splits columns into runs that lie close together in the file and decode to a few megabytes.
func (p *parquetFile) tiles(group rowGroup, columns []int, dst frame.Grid) []tile {
	const maxCells, maxGap = 1 << 19, 1 << 12
	var tiles []tile
	for start := 0; start < len(columns); {
		end := start + 1
		for ; end < len(columns) && (end-start+1)*group.rows <= maxCells; end++ {
			last, next := group.chunks[p.columns[columns[end-1]].leaf], group.chunks[p.columns[columns[end]].leaf]
			if gap := next.start - (last.start + last.size); gap < 0 || gap > maxGap {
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
	if r.data, err = columnar.ReadAt(t.file.r, r.data, first.start, last.start+last.size-first.start); err != nil {
		return err
	}
	emit := func(values []float64) { r.values = append(r.values, values...) }
	if len(t.columns) == 1 { // which may be of any length, so its pages go straight to their place
		row := 0
		emit = func(values []float64) {
			t.dst.From(row, 0).CopyFrom(frame.Vector(values), len(values), 1)
			row += len(values)
		}
	} else {
		r.values = slices.Grow(r.values[:0], len(t.columns)*t.group.rows)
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
