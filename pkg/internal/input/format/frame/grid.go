package frame

// Grid is a view of a matrix that may be stored by rows or by columns.
type Grid struct {
	Values              []float64
	RowStep, ColumnStep int
}

// From returns the part of g that begins at the given cell.
func (g Grid) From(row, column int) Grid {
	g.Values = g.Values[row*g.RowStep+column*g.ColumnStep:]
	return g
}

// CopyFrom fills the first rows and columns of g. It works in tiles that stay in
// the cache, since one side may be stored by rows and the other by columns.
func (g Grid) CopyFrom(src Grid, rows, columns int) {
	const tile = 32
	for r0 := 0; r0 < rows; r0 += tile {
		for c0 := 0; c0 < columns; c0 += tile {
			for r := r0; r < min(r0+tile, rows); r++ {
				for c := c0; c < min(c0+tile, columns); c++ {
					g.Values[r*g.RowStep+c*g.ColumnStep] = src.Values[r*src.RowStep+c*src.ColumnStep]
				}
			}
		}
	}
}

// ByRows views values as a matrix that is stored row after row.
func ByRows(values []float64, columns int) Grid { return Grid{values, columns, 1} }

// ByColumns views values as a matrix that is stored column after column.
func ByColumns(values []float64, rows int) Grid { return Grid{values, 1, rows} }

// Vector views values as a single column.
func Vector(values []float64) Grid { return Grid{values, 1, 0} }
