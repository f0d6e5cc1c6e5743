package likelihood

import (
	"context"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

// Distribution is a structure with its parameters.
type Distribution struct {
	*layout
	Mean  []float64
	scale []float64 // a unit for each variable, near its standard deviation
	sigma []float64 // in those units, by slot
}

// NewDistribution gives s its means, and the covariance of each node with itself and its neighbours.
func NewDistribution(s Structure, mean []float64, covariance func(a, b int) float64) (*Distribution, error) {
	l, err := newLayout(s)
	if err != nil {
		return nil, err
	}
	d := &Distribution{layout: l, Mean: mean, scale: make([]float64, len(mean)), sigma: make([]float64, l.slots)}
	for v := range mean {
		if d.scale[v], d.sigma[v] = math.Sqrt(covariance(v, v)), 1; !(d.scale[v] > 0) {
			return nil, &Error{Trouble: Singular, Nodes: []int{v}}
		}
	}
	for a, b := range s.Graph.Edges() {
		d.sigma[l.slot(a, b)] = covariance(a, b) / d.scale[a] / d.scale[b]
	}
	return d, d.checkCliques()
}

func (d *Distribution) checkCliques() error {
	for _, c := range d.tree {
		if isSingular(gauss.Gather(nil, c.Nodes, d.standardCovariance), len(c.Nodes)) {
			return &Error{Trouble: Singular, Nodes: c.Nodes}
		}
	}
	return nil
}

func (d *Distribution) standard(v int, x float64) float64 { return (x - d.Mean[v]) / d.scale[v] }

func (d *Distribution) standardCovariance(a, b int) float64 { return d.sigma[d.slot(a, b)] }

// Covariance returns the covariance of two nodes that are equal or adjacent, in the data's units.
func (d *Distribution) Covariance(a, b int) float64 {
	return d.standardCovariance(a, b) * d.scale[a] * d.scale[b]
}

// regression returns that of the last of nodes, which lie in one clique. Every clique is positive definite.
func (d *Distribution) regression(nodes []int) regression {
	r, _ := d.regress(nodes, d.sigma)
	return r
}

// hubRegressions returns the regression of c's hub in each of its blocks.
func (d *Distribution) hubRegressions(c strata.Clique, blocks *strata.Blocks) []regression {
	regressions := make([]regression, len(blocks.Labels))
	for i, label := range blocks.Labels {
		regressions[i] = d.regression(keptNodes(c, label))
	}
	return regressions
}

// PartialCorrelations returns a function that gives an edge's correlation given
// all other nodes, where no edge vanishes.
func (d *Distribution) PartialCorrelations() func(a, b int) float64 {
	precision := make([]float64, d.slots)
	for nodes := range families(d.tree) {
		r := d.regression(nodes)
		weights := append(r.beta, -1)
		for i, a := range nodes {
			for j, b := range nodes[:i+1] {
				precision[d.slot(a, b)] += weights[i] * weights[j] / r.variance
			}
		}
	}
	return func(a, b int) float64 { return -precision[d.slot(a, b)] / math.Sqrt(precision[a]*precision[b]) }
}

func (d *Distribution) logZ(ctx context.Context, fineness, budget float64) (float64, error) {
	in, err := newIntegral(d, fineness, budget)
	if in == nil {
		return 0, err
	}
	logZ := in.logZ(ctx, d.sigma)
	return logZ, ctx.Err()
}

// LogDensities returns the log density of each sample; columns[v][s] is node v in sample s.
func (d *Distribution) LogDensities(ctx context.Context, columns [][]float64, samples int) ([]float64, error) {
	logZ, err := d.logZ(ctx, densityFineness, exactBudget)
	if err != nil {
		return nil, err
	}
	densities, x := make([]float64, samples), make([]float64, len(columns))
	add := func(s int, sign float64, r regression) {
		for _, v := range r.given {
			x[v] = d.standard(v, columns[v][s])
		}
		residual := d.standard(r.node, columns[r.node][s]) - r.mean(x)
		densities[s] -= sign * residual * residual / (2 * r.variance)
		densities[s] -= sign * (math.Log(2*math.Pi*r.variance)/2 + math.Log(d.scale[r.node]))
	}
	for nodes := range families(d.tree) {
		r := d.regression(nodes)
		for s := range densities {
			add(s, 1, r)
		}
	}
	var splitter Splitter
	for c, clique := range d.Cliques {
		whole, regressions := d.regression(clique.Nodes()), d.hubRegressions(clique, d.blocks[c])
		for block, members := range splitter.mark(columns, clique, d.blocks[c]) {
			for _, s := range members.Samples(nil) {
				add(int(s), -1, whole)
				add(int(s), 1, regressions[block])
			}
		}
	}
	for s := range densities {
		densities[s] -= logZ
	}
	return densities, nil
}
