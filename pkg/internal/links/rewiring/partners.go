package rewiring

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/correlated"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	// Partners is how many of a gene's most correlated genes it is pooled with.
	Partners = 30
	// A subset pools each gene's links with its first subsetPartners, or with fewer to stay within subsetLinks.
	// Its links move together, so more would add much time and little evidence.
	subsetPartners, subsetLinks = 5, 400
)

// Subset is a group of genes, among which each looks for its partners.
type Subset struct {
	Name  string
	Genes []string
}

// choosePools returns the pool of each gene, and then that of each subset.
// The choice depends only on the correlations in all samples, so it does not bias the tests.
func choosePools(ctx context.Context, names []string, genes []gene, subsets []Subset, threads int) ([]Pool, error) {
	profiles := make([][]float64, len(genes))
	err := parallel.For(ctx, len(genes), threads, func(_, g int) error {
		profiles[g] = statistic.UnitVector(statistic.WithoutGaps(genes[g].scores))
		return nil
	})
	if err != nil {
		return nil, err
	}
	places, best := lists.Places(names), slices.Repeat([]correlated.Leaders[int32]{{Most: Partners}}, len(genes))
	var ofSubsets []Pool
	for _, subset := range subsets {
		members := lists.Map(subset.Genes, func(name string) int { return places[name] })
		partners := make([][]int, len(members))
		vector := func(i int) []float64 { return profiles[members[i]] }
		err := correlated.Partners(ctx, len(members), len(profiles[0]), vector, correlated.Options{Most: Partners, Threads: threads}, func(i int, found []int) {
			partners[i] = found
			for _, j := range found {
				own, partner := &best[members[i]], int32(members[j])
				isListed := func(l correlated.Leader[int32]) bool { return l.Item == partner }
				if strength := math.Abs(simd.Dot(vector(i), vector(j))); own.Admits(strength) && !slices.ContainsFunc(own.List, isListed) {
					own.Add(partner, strength)
				}
			}
		})
		if err != nil {
			return nil, err
		}
		ofSubsets = append(ofSubsets, Pool{Name: subset.Name, IsSubset: true, Links: linksAmong(members, partners)})
	}
	var pools []Pool
	for g, own := range best {
		pools = append(pools, Pool{Name: names[g], Links: lists.Map(own.List, func(l correlated.Leader[int32]) [2]int32 { return [2]int32{int32(g), l.Item} })})
	}
	return append(pools, ofSubsets...), nil
}

// linksAmong returns a subset's links, given the places in it of each member's partners.
func linksAmong(members []int, partners [][]int) (links [][2]int32) {
	for rank := range subsetPartners {
		more := slices.Clone(links)
		for i, own := range partners {
			if rank < len(own) {
				a, b := int32(members[i]), int32(members[own[rank]])
				more = append(more, [2]int32{min(a, b), max(a, b)})
			}
		}
		if more = lists.Distinct(more); rank > 0 && len(more) > subsetLinks {
			break
		}
		links = more
	}
	return lists.Spaced(links, subsetLinks)
}

// byPartners orders the pools so that a gene's partners follow it. Their values are then still in the processor's cache.
func byPartners(pools []Pool) (order []int) {
	isTaken := make([]bool, len(pools))
	for first := range pools {
		for stack := []int{first}; len(stack) > 0; {
			next := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; isTaken[next] {
				continue
			}
			isTaken[next], order = true, append(order, next)
			for _, ends := range slices.Backward(pools[next].Links) {
				stack = append(stack, int(ends[1]))
			}
		}
	}
	return order
}
