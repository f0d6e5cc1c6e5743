package scenario

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Grouped is a scenario whose samples fall into groups.
type Grouped struct {
	Name string
	Base Scenario
	// Shares are those of the groups. One group may be left with no sample.
	Shares []float64
	// Links, if set, are the partial correlations of A and B in the groups. Else all groups have the same.
	Links []float64
	// Change, if set, alters a sample of a group before Base measures it.
	Change func(sample []float64, group int)
	// Heavy, if not 0, is the group that alone has heavy tails.
	Heavy int
	// Lose, if set, gives each group's share of dropouts, which come last.
	Lose []float64
	// AsQuantity gives the groups as numbers, and not as labels.
	AsQuantity bool
}

var (
	halves     = []float64{0.5, 0.5}
	rareLevels = []float64{0.6, 0.2, 0.1, 0.05, 0.03, 0.015, 0.005}
	tenths     = []float64{0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1}
	counts     = Scenario{Measure: logged(dropouts(0))}
)

// GroupNulls are the columns of a sample sheet on which no link depends.
var GroupNulls = []Grouped{
	{Name: "shuffled labels", Shares: halves},
	{Name: "shuffled labels, t with 5 degrees of freedom", Base: HeavyTails, Shares: halves},
	{Name: "shuffled labels, log-normal", Base: LogNormal, Shares: halves},
	{Name: "shuffled labels, counts, 30% zero at random", Base: Dropouts, Shares: halves},
	{Name: "shuffled labels, counts, the lowest 30% zero, log2", Base: LowCounts, Shares: halves},
	{Name: "7 levels of 60% down to 0.5%", Shares: rareLevels},
	{Name: "7 levels of 60% down to 0.5%, t with 5 degrees of freedom", Base: HeavyTails, Shares: rareLevels},
	{Name: "levels of 90% and 10%, log-normal", Base: LogNormal, Shares: []float64{0.9, 0.1}},
	{Name: "levels of 80% and 20%, t with 5 degrees of freedom in the smaller", Shares: []float64{0.8, 0.2}, Heavy: 1},
	{Name: "means differ", Shares: halves, Change: shiftMeans},
	{Name: "variances differ", Shares: halves, Change: scaleVariances},
	{Name: "means and variances differ, log-normal", Base: LogNormal, Shares: halves, Change: shiftAndScale},
	{Name: "means differ, counts, the lowest 30% zero, log2", Base: LowCounts, Shares: halves, Change: shiftMeansByHalf},
	{Name: "counts, 2% or 20% zero at random, log2", Base: counts, Shares: halves, Lose: []float64{0.02, 0.2}},
	{Name: "a shuffled quantity, t with 5 degrees of freedom", Base: HeavyTails, Shares: tenths, AsQuantity: true},
	{Name: "a quantity that moves means and variances", Shares: tenths, Change: drift, AsQuantity: true},
}

func shiftMeans(x []float64, group int) {
	for v := range x {
		x[v] += float64(group * (2 - v))
	}
}

func shiftMeansByHalf(x []float64, group int) {
	for v := range x {
		x[v] += float64(group) / 2
	}
}

func scaleVariances(x []float64, group int) {
	for v := range x {
		x[v] *= math.Pow([]float64{2, 1.5, 0.7}[v%3], float64(group))
	}
}

func shiftAndScale(x []float64, group int) {
	scaleVariances(x, group)
	shiftMeans(x, group)
}

func drift(x []float64, group int) {
	for v := range x {
		x[v] = (x[v] + 0.2*float64(group)) * (1 + 0.1*float64(group))
	}
}

// Draw returns the genes, as Scenario.Draw does, and the column "group".
func (g Grouped) Draw(samples, neighbours int, rng *rand.Rand) (sggm.Data, expression.Covariate) {
	groups := g.Groups(samples, rng)
	return g.Genes("", groups, neighbours, rng), g.Column(groups)
}

// Groups draws each sample's group.
func (g Grouped) Groups(samples int, rng *rand.Rand) []int {
	groups := make([]int, samples)
	for s := range groups {
		for u := rng.Float64() - g.Shares[0]; u > 0 && groups[s] < len(g.Shares)-1; u -= g.Shares[groups[s]] {
			groups[s]++
		}
	}
	return groups
}

// Column returns the groups as the column "group" of a sample sheet.
func (g Grouped) Column(groups []int) expression.Covariate {
	column := expression.Covariate{Name: "group"}
	for _, group := range groups {
		if g.AsQuantity {
			column.Numbers = append(column.Numbers, float64(group))
		} else {
			column.Labels = append(column.Labels, fmt.Sprint("g", group))
		}
	}
	return column
}

// Genes draws a sample for each entry of groups.
func (g Grouped) Genes(prefix string, groups []int, neighbours int, rng *rand.Rand) sggm.Data {
	sc, sample := g.Base, 0
	if g.Links != nil {
		sc.Link = func(float64) float64 { return g.Links[groups[sample]] }
	}
	sc.Measure = func(x []float64, rng *rand.Rand) {
		group := groups[sample]
		sample++
		if g.Change != nil {
			g.Change(x, group)
		}
		if g.Heavy != 0 && group == g.Heavy {
			heavyTails(x, rng)
		}
		if g.Base.Measure != nil {
			g.Base.Measure(x, rng)
		}
		for v := range x {
			if g.Lose != nil && rng.Float64() < g.Lose[group] {
				x[v] = 0
			}
		}
	}
	return sc.Draw(prefix, len(groups), neighbours, rng)
}

// Complete returns the graph that joins all the genes of some data.
func Complete(data sggm.Data) *sggm.Model {
	graph := &sggm.Model{}
	for i, a := range data.Names {
		graph.Variables = append(graph.Variables, sggm.Variable{Name: a})
		for _, b := range data.Names[i+1:] {
			graph.Edges = append(graph.Edges, sggm.Edge{A: a, B: b})
		}
	}
	return graph
}
