package paper

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// AppendixC draws n samples of the paper's seven variables.
func AppendixC(seed uint64, n int) sggm.Data {
	rng, data := rand.New(rand.NewPCG(seed, 0)), sggm.Data{Columns: make([][]float64, 7)}
	child := func(parents ...float64) float64 {
		return (floats.Sum(parents) + rng.NormFloat64()) / math.Sqrt(float64(len(parents)+1))
	}
	either := func(dropped bool, kept float64, others ...float64) float64 {
		if dropped {
			return child(kept)
		}
		return child(append(others, kept)...)
	}
	for range n {
		var x [7]float64
		x[0] = child()
		x[1] = child(x[0])
		x[2] = child(x[0], x[1])
		x[3] = either(x[0] > 0 && (x[1] > 0 || x[2] < 0), x[0], x[1], x[2])
		x[4] = either(0 < x[1] && x[1] < 2, x[1], x[0])
		x[5] = child(x[4])
		x[6] = either(-1 < x[4] && x[4] < 1, x[4], x[5])
		for v, value := range x {
			data.Columns[v] = append(data.Columns[v], value)
		}
	}
	for v := range data.Columns {
		data.Names = append(data.Names, Name(v))
	}
	return data
}

// Generating returns the stratified graph of Appendix C.
func Generating() Graph {
	g, inf := Graph{Nodes: 7}, math.Inf(1)
	for _, e := range [][2]int{{0, 1}, {0, 2}, {1, 2}, {0, 3}, {1, 3}, {2, 3}, {0, 4}, {1, 4}, {4, 5}, {4, 6}, {5, 6}} {
		g.edges.flip(e[0], e[1])
	}
	box := func(a, b int, bounds map[int][2]float64) Box {
		sides := strata.NewBox(g.Nodes)
		for v, side := range bounds {
			sides[v] = strata.Interval{Low: side[0], High: side[1]}
		}
		return Box{a, b, sides}
	}
	g.Boxes = []Box{
		box(1, 3, map[int][2]float64{0: {0, inf}, 2: {-inf, 0}}),
		box(2, 3, map[int][2]float64{0: {0, inf}, 1: {0, inf}}),
		box(0, 4, map[int][2]float64{1: {0, 2}}),
		box(5, 6, map[int][2]float64{4: {-1, 1}}),
	}
	return g
}

// Centred returns the samples of some data as rows, less their mean.
func Centred(data sggm.Data) [][]float64 {
	rows := make([][]float64, data.Samples())
	for _, column := range data.Columns {
		mean := stat.Mean(column, nil)
		for s, x := range column {
			rows[s] = append(rows[s], x-mean)
		}
	}
	return rows
}
