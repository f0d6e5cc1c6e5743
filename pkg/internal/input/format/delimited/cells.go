package delimited

import (
	"cmp"
	"context"
	"runtime/debug"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// stripeWidth is the most numbers of a row that are stored together. A wide table is
// then freed piece by piece, whether the matrix that it fills lies by rows or by columns.
const stripeWidth = 1024

// textCells holds the cells of a text table: numbers in blocks of rows, and the other columns as labels.
type textCells struct {
	slots  []int // for each column, its place in a row of numbers, or -1
	width  int   // numbers in a row
	blocks []numberBlock
	texts  []*frame.Labels // by column
	rows   int
	lineOf []int32           // by row
	faults map[int]cellFault // by column
	short  []shortLine
	// unlisted counts the lines of notes beyond mostListedNotes, which begin in line firstUnlisted.
	unlisted, firstUnlisted int
}

// numberBlock holds the numbers of some rows. Each stripe has stripeWidth of their columns, or the rest, row after row.
type numberBlock struct {
	firstRow, rows int
	stripes        [][]float64
}

// cellFault is the first cell of a column of numbers that holds none.
type cellFault struct {
	line int
	err  error
}

func (t *textCells) Labels(c int) (*frame.Labels, error) {
	if t.texts[c] == nil {
		return frame.NumbersAsLabels(t, c, t.rows)
	}
	return t.texts[c], nil
}

func (t *textCells) Numbers(columns []int, dst frame.Grid) error {
	if err := t.firstFault(columns); err != nil {
		return err
	}
	runs := t.runs(columns)
	for _, b := range t.blocks {
		for stripe := range runs {
			b.copyStripe(stripe, runs[stripe], dst)
		}
	}
	return nil
}

// MoveNumbers implements [frame.Mover]. It fills dst in the order of its memory, whose pages the system
// provides only as they are written, and hands back those of the cells in between.
func (t *textCells) MoveNumbers(columns []int, dst frame.Grid) error {
	const leastBatch, mostBatches = 4 << 20, 16 // in numbers: 32 MB
	if err := t.firstFault(columns); err != nil {
		return err
	}
	type tile struct{ block, stripe int }
	var tiles []tile
	runs := t.runs(columns)
	for b := range t.blocks {
		for stripe := range runs {
			tiles = append(tiles, tile{b, stripe})
		}
	}
	if dst.ColumnStep > dst.RowStep {
		slices.SortStableFunc(tiles, func(x, y tile) int { return cmp.Compare(x.stripe, y.stripe) })
	}
	batches := min(mostBatches, 1+t.rows*t.width/leastBatch)
	for batch := range slices.Chunk(tiles, 1+len(tiles)/batches) {
		if batches > 1 {
			debug.FreeOSMemory()
		}
		err := parallel.For(context.Background(), len(batch), 0, func(_, i int) error {
			b, stripe := t.blocks[batch[i].block], batch[i].stripe
			b.copyStripe(stripe, runs[stripe], dst)
			b.stripes[stripe] = nil
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *textCells) firstFault(columns []int) error {
	var first cellFault
	for _, c := range columns {
		if f, has := t.faults[c]; has && (first.err == nil || f.line < first.line) {
			first = f
		}
	}
	return first.err
}

// run is some columns that lie side by side, from a place in a stripe's row and to one in the destination's.
type run struct{ from, to, columns int }

// runs returns those of each stripe.
func (t *textCells) runs(columns []int) [][]run {
	runs := make([][]run, (t.width+stripeWidth-1)/stripeWidth)
	for i, c := range columns {
		stripe, from := t.slots[c]/stripeWidth, t.slots[c]%stripeWidth
		if i > 0 && from > 0 && t.slots[c] == t.slots[columns[i-1]]+1 {
			runs[stripe][len(runs[stripe])-1].columns++
		} else {
			runs[stripe] = append(runs[stripe], run{from, i, 1})
		}
	}
	return runs
}

func (b numberBlock) copyStripe(stripe int, runs []run, dst frame.Grid) {
	numbers := b.stripes[stripe]
	for _, r := range runs {
		dst.From(b.firstRow, r.to).CopyFrom(frame.ByRows(numbers[r.from:], len(numbers)/b.rows), b.rows, r.columns)
	}
}
