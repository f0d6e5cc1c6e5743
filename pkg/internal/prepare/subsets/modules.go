package subsets

import (
	"cmp"
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/correlated"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// maxRounds bounds the work on data in which all genes have the same few neighbours.
const maxRounds = 12

// Modules groups the genes of m into co-expression modules of MinGenes to size
// genes, the most coherent first. Every gene is in one, unless the numbers do
// not allow it, as with four genes and a size of three.
//
// It is average linkage on the absolute correlations between each gene and its
// nearest neighbours, in which clusters join only while they fit the size. The
// genes of clusters that stay under half the size go into another round.
// If the rounds run out, the genes that remain are grouped as they come, and arbitrary counts them.
func Modules(ctx context.Context, m *expression.Matrix, size, threads int) (modules [][]int, arbitrary int, err error) {
	p, err := correlated.NewProfiles(ctx, m, threads)
	if err != nil {
		return nil, 0, err
	}
	pool := lists.Sequence(len(m.Genes))
	for round := 0; len(pool) > size && round < maxRounds; round++ {
		links, err := p.Neighbours(ctx, pool, threads)
		if err != nil {
			return nil, 0, err
		}
		var rest []int
		for _, cluster := range agglomerate(links, size) {
			for i, member := range cluster {
				cluster[i] = pool[member]
			}
			if len(cluster) >= max(MinGenes, size/2) {
				modules = append(modules, cluster)
			} else {
				rest = append(rest, cluster...)
			}
		}
		pool = rest
	}
	if len(pool) > size {
		arbitrary = len(pool)
	}
	modules = placeRest(modules, pool, size)
	for _, module := range modules {
		slices.Sort(module)
	}
	return modules, arbitrary, nil
}

// placeRest cuts the remaining genes into modules, and fixes a last one that is too small.
func placeRest(modules [][]int, rest []int, size int) [][]int {
	for ; len(rest) >= MinGenes; rest = rest[min(size, len(rest)):] {
		modules = append(modules, slices.Clone(rest[:min(size, len(rest))]))
	}
	// The least coherent modules take the last one or two genes, or else give up some to them.
	for i := len(modules) - 1; i >= 0 && len(rest) > 0; i-- {
		room := min(size-len(modules[i]), len(rest))
		modules[i], rest = append(modules[i], rest[:room]...), rest[room:]
	}
	if len(rest) == 0 || len(modules)*(size-MinGenes)+len(rest) < MinGenes {
		return modules
	}
	for i := len(modules) - 1; len(rest) < MinGenes; i-- {
		keep := max(MinGenes, size-(MinGenes-len(rest)))
		modules[i], rest = modules[i][:keep], append(rest, modules[i][keep:]...)
	}
	return append(modules, rest)
}

// clustering is the state of average linkage. A cluster has the number of one of its members.
type clustering struct {
	links     [][]correlated.Neighbour
	size      int
	clusterOf []int
	members   [][]int
	sums      []int64 // zero between calls of nearest
	touched   []int
}

// agglomerate clusters the nodes of a symmetric graph by a chain of nearest
// neighbours, and returns the clusters by falling mean weight of their links.
func agglomerate(links [][]correlated.Neighbour, size int) [][]int {
	n := len(links)
	c := clustering{links: links, size: size, clusterOf: lists.Sequence(n), members: make([][]int, n), sums: make([]int64, n)}
	for i := range c.members {
		c.members[i] = []int{i}
	}
	for start := range n {
		// A join keeps the higher number, so no cluster that can still grow is passed over.
		for chain := []int{start}; len(chain) > 0 && c.members[start] != nil; {
			top, previous := chain[len(chain)-1], -1
			if len(chain) > 1 {
				previous = chain[len(chain)-2]
			}
			switch next := c.nearest(top, previous); next {
			case -1:
				chain = chain[:len(chain)-1]
			case previous:
				c.join(min(top, next), max(top, next))
				chain = chain[:len(chain)-2]
			default:
				chain = append(chain, next)
			}
		}
	}

	coherence := make([]float64, n)
	for i, cluster := range c.clusterOf {
		pairs := len(c.members[cluster]) * (len(c.members[cluster]) - 1)
		for _, l := range links[i] {
			if c.clusterOf[l.To] == cluster {
				coherence[cluster] += float64(l.Weight) / float64(pairs)
			}
		}
	}
	var clusters [][]int
	for _, cluster := range lists.Descending(coherence) {
		if c.members[cluster] != nil {
			clusters = append(clusters, c.members[cluster])
		}
	}
	return clusters
}

// nearest returns the cluster with the highest mean link to a among those that
// it has room for, or -1. A tie goes to preferred, which ends the chain.
func (c *clustering) nearest(a, preferred int) int {
	c.touched = c.touched[:0]
	for _, member := range c.members[a] {
		for _, l := range c.links[member] {
			b := c.clusterOf[l.To]
			if c.sums[b] == 0 {
				c.touched = append(c.touched, b)
			}
			c.sums[b] += int64(l.Weight)
		}
	}
	best, bestMean := -1, 0.0
	for _, b := range c.touched {
		mean := float64(c.sums[b]) / float64(len(c.members[a])*len(c.members[b]))
		c.sums[b] = 0
		if b == a || len(c.members[a])+len(c.members[b]) > c.size {
			continue
		}
		if order := cmp.Compare(mean, bestMean); order > 0 || order == 0 && b == preferred {
			best, bestMean = b, mean
		}
	}
	return best
}

func (c *clustering) join(from, into int) {
	for _, member := range c.members[from] {
		c.clusterOf[member] = into
	}
	c.members[into], c.members[from] = append(c.members[into], c.members[from]...), nil
}
