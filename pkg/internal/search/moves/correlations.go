package moves

import (
	"context"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/correlated"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	// maxStored is the most variables whose correlations are stored. Past it they are computed
	// when needed, as a search asks for few of them.
	maxStored = 512
	// partnerCount is how many of its most correlated variables a node proposes edges
	// to. More would reach weaker links, and propose each strong one less often.
	partnerCount = 24
	// tile is the number of columns that stay in cache while all others pass by.
	tile = 32
)

// Correlations holds the sample correlations, and each node's most correlated partners.
type Correlations struct {
	table    *gauss.Table
	square   []float64 // row by row; nil past maxStored
	partners [][]int   // strongest first
}

// Partners returns the nodes that are most correlated with v, of either sign, strongest first.
// Past maxStored variables, correlations that differ by less than 0.001 may be out of order.
func (c *Correlations) Partners(v int) []int { return c.partners[v] }

// At returns the correlation of two nodes.
func (c *Correlations) At(a, b int) float64 {
	if c.square == nil {
		return c.table.Correlation(a, b)
	}
	return c.square[a*len(c.partners)+b]
}

func newCorrelations(ctx context.Context, data *gauss.Table, threads int) (*Correlations, error) {
	d := len(data.Std)
	c := &Correlations{table: data, partners: make([][]int, d)}
	if d > maxStored {
		return c, c.screenPartners(ctx, threads)
	}
	c.square = make([]float64, d*d)
	err := parallel.For(ctx, (d+tile-1)/tile, threads, func(_, t int) error {
		c.fillRows(t*tile, min(d, (t+1)*tile), data.Correlation)
		return nil
	})
	c.rankPartners()
	return c, err
}

// among returns the correlations of a few nodes, numbered by their position.
func (c *Correlations) among(nodes []int) *Correlations {
	d := len(nodes)
	part := &Correlations{table: c.table.Among(nodes), partners: make([][]int, d)}
	if d > maxStored {
		places := make(map[int]int, d)
		for i, v := range nodes {
			places[v] = i
		}
		for i, v := range nodes {
			for _, partner := range c.partners[v] {
				if place, within := places[partner]; within {
					part.partners[i] = append(part.partners[i], place)
				}
			}
		}
		return part
	}
	part.square = make([]float64, d*d)
	for from := 0; from < d; from += tile {
		part.fillRows(from, min(d, from+tile), func(a, b int) float64 { return c.At(nodes[a], nodes[b]) })
	}
	part.rankPartners()
	return part
}

// fillRows stores the correlations of the nodes from to to-1 with all earlier ones.
func (c *Correlations) fillRows(from, to int, correlation func(a, b int) float64) {
	d := len(c.partners)
	for b := range to {
		for a := max(b, from); a < to; a++ {
			r := correlation(a, b)
			c.square[a*d+b], c.square[b*d+a] = r, r
		}
	}
}

// rankPartners finds each node's partners among the stored correlations.
func (c *Correlations) rankPartners() {
	d := len(c.partners)
	room, leaders := make([]int, d*partnerCount), correlated.Leaders[int]{Most: partnerCount}
	for a := range d {
		leaders.List = leaders.List[:0]
		for b, r := range c.square[a*d : (a+1)*d] {
			if strength := math.Abs(r); a != b && leaders.Admits(strength) {
				leaders.Add(b, strength)
			}
		}
		c.partners[a] = room[a*partnerCount:][:len(leaders.List):partnerCount]
		for i, l := range leaders.List {
			c.partners[a][i] = l.Item
		}
	}
}

// screenPartners finds each node's partners by one matrix product, which it does not keep.
func (c *Correlations) screenPartners(ctx context.Context, threads int) error {
	column := func(v int) []float64 { return c.table.Std[v] }
	o := correlated.Options{Most: partnerCount, Threads: threads}
	return correlated.Partners(ctx, len(c.partners), c.table.Samples, column, o, func(v int, partners []int) { c.partners[v] = partners })
}
