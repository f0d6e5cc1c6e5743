package likelihood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// This file states the density as it is defined, from gonum's normal densities,
// one sample at a time.

// logDensity is a function of a sample, which has a value for every node.
type logDensity func(x []float64) float64

// slowMarginal returns the normal density of some nodes of one clique.
func slowMarginal(d *Distribution, nodes []int) logDensity {
	if len(nodes) == 0 {
		return func([]float64) float64 { return 0 }
	}
	sigma := mat.NewSymDense(len(nodes), nil)
	for i, a := range nodes {
		for j, b := range nodes {
			sigma.SetSym(i, j, d.Covariance(a, b))
		}
	}
	normal, ok := distmv.NewNormal(lists.Pick(d.Mean, nodes), sigma, nil)
	if !ok {
		panic("a clique's covariance is not positive definite")
	}
	return func(x []float64) float64 { return normal.LogProb(lists.Pick(x, nodes)) }
}

// slowStratified returns f(parents) f(hub | the parents that the sample's block keeps).
func slowStratified(d *Distribution, c strata.Clique) logDensity {
	blocks, parents := strata.NewBlocks(c, maxCells), slowMarginal(d, c.Parents)
	var withHub, withoutHub []logDensity
	for _, dropped := range blocks.Labels {
		var kept []int
		for i, v := range c.Parents {
			if !dropped.Has(i) {
				kept = append(kept, v)
			}
		}
		withoutHub = append(withoutHub, slowMarginal(d, kept))
		withHub = append(withHub, slowMarginal(d, append(slices.Clone(kept), c.Hub)))
	}
	return func(x []float64) float64 {
		block := blocks.At(lists.Pick(x, c.Parents))
		return parents(x) + withHub[block](x) - withoutHub[block](x)
	}
}

// slowLogLikelihood sums over the samples the cliques' log densities, less the
// separators'. It leaves out Z.
func slowLogLikelihood(d *Distribution, data *gauss.Table) (sum float64) {
	tree, _ := d.Graph.Cliques(nil)
	for _, c := range tree {
		clique, separator := slowMarginal(d, c.Nodes), slowMarginal(d, c.Nodes[:c.Separator])
		for _, with := range d.Cliques {
			if slices.Equal(slices.Sorted(slices.Values(with.Nodes())), slices.Sorted(slices.Values(c.Nodes))) {
				clique = slowStratified(d, with)
			}
		}
		x := make([]float64, len(data.Raw))
		for s := range data.Samples {
			for v, column := range data.Raw {
				x[v] = column[s]
			}
			sum += clique(x) - separator(x)
		}
	}
	return sum
}

// integrate integrates f over node v, in panels that end at the bounds of crossed.
func integrate(x []float64, v int, f func() float64) (sum float64) {
	ends := []float64{-11, -0.6, 0.4, 11}
	for i, points := range []int{20, 6, 20} {
		sum += quad.Fixed(func(value float64) float64 { x[v] = value; return f() }, ends[i], ends[i+1], points, nil, 0)
	}
	return sum
}

// slowHubMass returns, for triangles that share nothing but their hub, the integral
// of weight(hub) times their density without Z. Given the hub they are independent,
// so each triangle's two parents are integrated on their own.
func slowHubMass(d *Distribution, weight func(hub float64) float64) float64 {
	hub, x := d.Cliques[0].Hub, make([]float64, d.Graph.Len())
	marginal := slowMarginal(d, []int{hub})
	var triangles []logDensity
	for _, c := range d.Cliques {
		triangles = append(triangles, slowStratified(d, c))
	}
	return integrate(x, hub, func() float64 {
		mass := weight(x[hub]) * math.Exp(marginal(x))
		for i, c := range d.Cliques {
			mass *= integrate(x, c.Parents[0], func() float64 {
				return integrate(x, c.Parents[1], func() float64 { return math.Exp(triangles[i](x)) })
			}) / math.Exp(marginal(x))
		}
		return mass
	})
}

func slowZ(d *Distribution) float64 { return slowHubMass(d, func(float64) float64 { return 1 }) }
