package moves

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	// maxStored is the most variables whose correlations are stored, in 400 MB.
	// Past it they are computed when needed.
	maxStored = 10_000
	// partnerCount is how many of its most correlated variables a node proposes edges
	// to. More would reach weaker links, and propose each strong one less often.
	partnerCount = 24
	// tile is the number of columns that stay in cache while all others pass by.
	tile = 32
)

// Correlations holds the sample correlations, and each node's most correlated partners.
type Correlations struct {
	table    *gauss.Table
	lower    []float64 // the triangle with its diagonal, row by row; nil past maxStored
	partners [][]int   // strongest first
}

// Partners returns the nodes that are most correlated with v, of either sign, strongest first.
func (c *Correlations) Partners(v int) []int { return c.partners[v] }

// At returns the correlation of two nodes.
func (c *Correlations) At(a, b int) float64 {
	if c.lower == nil {
		return c.table.Correlation(a, b)
	}
	high, low := max(a, b), min(a, b)
	return c.lower[high*(high+1)>>1+low]
}

func newCorrelations(ctx context.Context, data *gauss.Table, threads int) (*Correlations, error) {
	d := len(data.Std)
	c := &Correlations{table: data, partners: make([][]int, d)}
	tiles := (d + tile - 1) / tile
	if d <= maxStored {
		c.lower = make([]float64, d*(d+1)/2)
		err := parallel.For(ctx, tiles, threads, func(_, t int) error {
			end := min(d, (t+1)*tile)
			for b := range end {
				for a := max(b, t*tile); a < end; a++ {
					c.lower[a*(a+1)/2+b] = data.Correlation(a, b)
				}
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return c, parallel.For(ctx, tiles, threads, func(_, t int) error {
		c.rankPartners(t*tile, min(d, (t+1)*tile))
		return nil
	})
}

// among returns the correlations of a few nodes, numbered by their position.
func (c *Correlations) among(nodes []int) *Correlations {
	part := &Correlations{partners: make([][]int, len(nodes))}
	for i, a := range nodes {
		for _, b := range nodes[:i+1] {
			part.lower = append(part.lower, c.At(a, b))
		}
	}
	part.rankPartners(0, len(nodes))
	return part
}

// rankPartners finds the partners of the nodes from to to-1.
func (c *Correlations) rankPartners(from, to int) {
	strengths := make([][]float64, to-from)
	for b := range c.partners {
		for a := from; a < to; a++ {
			known, strength := strengths[a-from], math.Abs(c.At(a, b))
			i := len(known)
			for i > 0 && known[i-1] < strength {
				i--
			}
			if a == b || i == partnerCount {
				continue
			}
			keep := min(len(known), partnerCount-1)
			strengths[a-from] = slices.Insert(known[:keep], i, strength)
			c.partners[a] = slices.Insert(c.partners[a][:keep], i, b)
		}
	}
}
