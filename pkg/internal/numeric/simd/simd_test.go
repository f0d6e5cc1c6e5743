package simd

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

var lengths = []int{0, 1, 3, 4, 15, 16, 17, 63, 64, 65, 128, 500, band, 2*band + 37}

// agree checks that every level of this processor gives the same bits, and that those are within tolerance of want.
func agree[T any](t *testing.T, want T, tolerance float64, compute func() T) {
	t.Helper()
	defer func() { inUse = supported() }()
	inUse = plainGo
	twin := compute()
	if diff := cmp.Diff(want, twin, cmpopts.EquateApprox(0, tolerance), cmpopts.EquateEmpty()); diff != "" {
		t.Fatalf("(-want +Go):\n%s", diff)
	}
	for inUse = avx2; inUse <= supported(); inUse++ {
		if diff := cmp.Diff(twin, compute()); diff != "" {
			t.Fatalf("(-Go +%s):\n%s", Name(), diff)
		}
	}
}

func normals(rng *rand.Rand, count, n int) [][]float64 {
	vectors := make([][]float64, count)
	for i := range vectors {
		for range n {
			vectors[i] = append(vectors[i], rng.NormFloat64())
		}
	}
	return vectors
}

func TestDots(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range lengths {
		xs, ys, want := normals(rng, 2, n), normals(rng, 3, n), make([]float64, 7)
		for i := range want {
			for s := range n {
				want[i] += xs[i/3%2][s] * ys[i%3][s]
			}
		}
		agree(t, want, 1e-11, func() []float64 {
			got := make([]float64, 6)
			Dots(got, xs, ys)
			return append(got, Dot(xs[0], ys[0]))
		})
	}
}

func TestAddScaled(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for k, n := range lengths {
		start, columns, weights := normals(rng, 2, n), normals(rng, k, n), normals(rng, 1, 2*k)[0]
		want := [][]float64{slices.Clone(start[0]), slices.Clone(start[1])}
		for i, weight := range weights {
			for s, x := range columns[i%k] {
				want[i/k][s] += weight * x
			}
		}
		agree(t, want, 1e-12, func() [][]float64 {
			got := [][]float64{slices.Clone(start[0]), slices.Clone(start[1])}
			AddScaled(got, columns, weights)
			return got
		})
	}
}

func TestGram(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 8))
	for m, n := range lengths {
		vectors, want := normals(rng, m, n), make([]float64, m*m)
		for i := range want {
			for s := range n {
				want[i] += vectors[i/m][s] * vectors[i%m][s]
			}
		}
		agree(t, want, 1e-9, func() []float64 {
			got := make([]float64, m*m)
			Gram(got, vectors)
			return got
		})
	}
}

func TestPairs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 9))
	for _, n := range lengths {
		v, want := normals(rng, 2, n), normals(rng, 3, n)
		for s, x := range v[0] {
			y := v[1][s]
			want[0][s], want[1][s], want[2][s] = x*y, x+0.3*y*y, 7*(x*y-0.2*(x*x+y*y))
		}
		agree(t, want, 1e-12, func() [][]float64 {
			got := [][]float64{Multiply(make([]float64, n), v[0], v[1]), slices.Clone(v[0]), make([]float64, n)}
			AddSquares(got[1], v[1], 0.3)
			Pulls(got[2], v[0], v[1], 0.4, 7)
			return got
		})
	}
}

func TestKeepBetween(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	for _, n := range lengths {
		for _, side := range [][2]float64{{1, 4}, {math.Inf(-1), 2}, {2.5, math.Inf(1)}} {
			x, start, want := make([]float64, n), make([]uint64, (n+63)/64), make([]uint64, (n+63)/64)
			for s := range x {
				x[s] = float64(rng.IntN(6))
				marked := bit(rng.IntN(4) > 0) << (s % 64)
				if start[s/64] |= marked; side[0] < x[s] && x[s] < side[1] {
					want[s/64] |= marked
				}
			}
			agree(t, want, 0, func() []uint64 {
				got := slices.Clone(start)
				KeepBetween(got, x, side[0], side[1])
				return got
			})
		}
	}
}

func TestSquares(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	for _, n := range lengths {
		x, want := normals(rng, 2, n), make([]uint64, n)
		for s, u := range x[0] {
			v := x[1][s]
			want[s] = uint64(math.RoundToEven((u+v)*(u+v)*1e6))<<32 + uint64(math.RoundToEven((u-v)*(u-v)*30))
		}
		agree(t, want, 0, func() []uint64 {
			got := make([]uint64, n)
			Squares(got, x[0], x[1], 1e6, 30)
			return got
		})
	}
}

func TestHeaviestRuns(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 5))
	for shortest := 1; shortest <= Bins+1; shortest++ {
		var weights [3][Weighings]float64
		var sums [Bins + 1][3]float64
		var starts [Bins + 1]uint8
		want := slices.Repeat([]float64{math.Inf(-1)}, Weighings)
		for i := range weights {
			weights[i] = [Weighings]float64(normals(rng, 1, Weighings)[0])
		}
		for end := range sums {
			sums[end], starts[end] = [3]float64(normals(rng, 1, 3)[0]), uint8(max(0, end+1-shortest))
			for start := range starts[end] {
				for w := range want {
					weight := 0.0
					for i := range weights {
						weight += weights[i][w] * (sums[end][i] - sums[start][i])
					}
					want[w] = max(want[w], weight)
				}
			}
		}
		agree(t, want, 1e-12, func() []float64 {
			var got [Weighings]float64
			HeaviestRuns(&got, &weights, &sums, &starts)
			return got[:]
		})
	}
}

func TestTile(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 6))
	whole := func(n int) (values []float32) {
		for range n {
			values = append(values, float32(rng.IntN(161)-80))
		}
		return values
	}
	for _, depth := range lengths {
		rows, columns := whole(depth*TileRows), whole(depth*TileColumns)
		var want Tile
		for c := range TileColumns {
			for r := range TileRows {
				sum := 0
				for s := range depth {
					sum += int(rows[s*TileRows+r]) * int(columns[s*TileColumns+c])
				}
				want[r][c], want[TileRows][c] = float32(sum), max(want[TileRows][c], float32(sum), float32(-sum))
			}
		}
		agree(t, want, 0, func() (got Tile) {
			got.Add(rows[:depth/3*TileRows], columns)
			got.Add(rows[depth/3*TileRows:], columns[depth/3*TileColumns:])
			return got
		})
	}
}

func TestTheAssemblyIsThatOfItsGenerator(t *testing.T) {
	fresh := filepath.Join(t.TempDir(), "kernels.s")
	if output, err := exec.CommandContext(t.Context(), "go", "run", "../../dev/kernels", "-pkg", "simd", "-out", fresh).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	// The first line names the command, with its paths.
	body := func(path string) []byte {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		_, rest, _ := bytes.Cut(text, []byte("\n"))
		return rest
	}
	if !bytes.Equal(body(fresh), body("kernels_amd64.s")) {
		t.Error("kernels_amd64.s is out of date: run go generate ./pkg/internal/numeric/simd")
	}
}
