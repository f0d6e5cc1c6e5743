package simd

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// slowVariance is that of the last of some nodes given the others, as a ratio of determinants.
func slowVariance(covariance *[64][64]float64, nodes []int) float64 {
	k := len(nodes)
	m := mat.NewDense(k, k, nil)
	for i, a := range nodes {
		for j, b := range nodes {
			m.Set(i, j, covariance[a][b])
		}
	}
	if k == 1 {
		return m.At(0, 0)
	}
	return mat.Det(m) / mat.Det(m.Slice(0, k-1, 0, k-1))
}

// slowSubsets weighs the subsets one by one. It returns the least value and its index, the same
// among the subsets that hold the separator, and the values of the separator and of all nodes.
func slowSubsets(covariance *[64][64]float64, weights *[64]float64, node int, nodes, separator uint64, links []Link) []float64 {
	want := []float64{math.Inf(1), 0, math.Inf(1), 0, 0, 0}
	for index, subset := 0, uint64(0); index == 0 || subset != 0; index, subset = index+1, (subset-nodes)&nodes {
		value, members := 1.0, []int{}
		for v := range 64 {
			if subset>>v&1 != 0 {
				value, members = value*weights[v], append(members, v)
			}
		}
		value *= slowVariance(covariance, append(members, node))
		if want[5] = value; subset == separator&nodes {
			want[4] = value
		}
		for _, l := range links {
			if l.Need&nodes&^subset == 0 {
				value *= l.Factor
			}
		}
		for i, need := range []uint64{0, separator & nodes} {
			if need&^subset == 0 && value < want[2*i] {
				want[2*i], want[2*i+1] = value, float64(index)
			}
		}
	}
	return want
}

func TestSubsets(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 7))
	var covariance [64][64]float64
	var weights [64]float64
	columns := normals(rng, 64, 12)
	for a, x := range columns {
		weights[a] = 0.8 + 0.6*rng.Float64()
		for b, y := range columns {
			covariance[a][b] = Dot(x, y) / 12
		}
	}
	for trial := range 700 {
		order, nodes, separator, links := rng.Perm(64), uint64(0), rng.Uint64(), make([]Link, trial%3)
		for _, v := range order[1 : 1+trial%(MaxSubsetNodes+1)] {
			nodes |= 1 << v
		}
		for i := range links {
			links[i] = Link{rng.Uint64(), 2 * rng.Float64()}
		}
		agree(t, slowSubsets(&covariance, &weights, order[0], nodes, separator, links), 1e-10, func() []float64 {
			var s Subsets
			s.Weigh(&covariance, &weights, order[0], nodes, separator, links)
			least, through := s.Least(), s.LeastWithSeparator()
			return []float64{float64(least), float64(least.Index()), float64(through), float64(through.Index()), s.OfSeparator(), s.OfAll()}
		})
	}
}
