package simd

// The size of a Tile, which just fits the registers of AVX-512.
const (
	TileRows    = 12
	TileColumns = 32
)

// Tile holds the inner products of TileRows vectors with TileColumns others. Its last
// row holds the largest absolute value of each column.
type Tile [TileRows + 1][TileColumns]float32

// Add adds the products of some more values of the vectors. rows and columns hold the
// first value of each of their vectors, then the second of each, and so on.
//
// The assembly fuses each product with its sum. So all processors agree only if nothing is
// rounded: the values must be whole numbers, and every sum below 2^24.
func (t *Tile) Add(rows, columns []float32) {
	depth := len(rows) / TileRows
	columns = columns[:depth*TileColumns]
	switch {
	case inUse == plainGo || depth == 0:
		t.addGo(rows, columns)
	case inUse == avx2:
		tileAVX2((*[TileRows + 1][TileColumns]float32)(t), &rows[0], &columns[0], depth)
	default:
		tileAVX512((*[TileRows + 1][TileColumns]float32)(t), &rows[0], &columns[0], depth)
	}
}

// addGo keeps two rows by four columns in registers.
func (t *Tile) addGo(rows, columns []float32) {
	for r := 0; r < TileRows; r += 2 {
		for c := 0; c < TileColumns; c += 4 {
			upper, lower := (*[4]float32)(t[r][c:]), (*[4]float32)(t[r+1][c:])
			u0, u1, u2, u3, l0, l1, l2, l3 := upper[0], upper[1], upper[2], upper[3], lower[0], lower[1], lower[2], lower[3]
			for i, j := r, c; j < len(columns); i, j = i+TileRows, j+TileColumns {
				x, y := (*[2]float32)(rows[i:]), (*[4]float32)(columns[j:])
				u0, u1, u2, u3 = u0+x[0]*y[0], u1+x[0]*y[1], u2+x[0]*y[2], u3+x[0]*y[3]
				l0, l1, l2, l3 = l0+x[1]*y[0], l1+x[1]*y[1], l2+x[1]*y[2], l3+x[1]*y[3]
			}
			*upper, *lower = [4]float32{u0, u1, u2, u3}, [4]float32{l0, l1, l2, l3}
		}
	}
	peaks := &t[TileRows]
	clear(peaks[:])
	for r := range TileRows {
		for c, x := range t[r] {
			peaks[c] = max(peaks[c], x, -x)
		}
	}
}
