package simd

import (
	"math"
	"math/bits"
)

const (
	// MaxSubsetNodes is the most nodes whose subsets Subsets weighs.
	MaxSubsetNodes = 6
	indexBits      = 1<<MaxSubsetNodes - 1
	// A variance counts as at least minVariance, and a value as at most maxValue.
	minVariance, maxValue = 1e-12, 1e300
)

// Link multiplies by its Factor the value of each subset that holds the nodes in Need.
type Link = struct {
	Need   uint64
	Factor float64
}

// Subsets regresses one variable on every subset of a few others. A subset's value is the variance
// that it leaves, times the weight of each of its nodes, and times the links that it holds.
// Sets of nodes are bits. Its zero value is ready, and is for one goroutine.
type Subsets struct {
	results [4]float64
	values  [1 << MaxSubsetNodes]float64
	weights [MaxSubsetNodes]float64
	// matrices holds the covariance at each depth of the twin's recursion.
	matrices [MaxSubsetNodes + 1][MaxSubsetNodes + 1][MaxSubsetNodes + 1]float64
	count    int
}

// Value is that of a subset. Its lowest bits say which.
type Value float64

// Index has bit i set if the subset holds the ith lowest of the nodes.
func (v Value) Index() uint { return uint(math.Float64bits(float64(v)) & indexBits) }

// Least returns the least value.
func (s *Subsets) Least() Value { return Value(s.results[0]) }

// LeastWithSeparator returns the least value of the subsets that hold the separator.
func (s *Subsets) LeastWithSeparator() Value { return Value(s.results[1]) }

// OfSeparator returns the separator's own value, without links.
func (s *Subsets) OfSeparator() float64 { return s.results[2] }

// OfAll returns the value of all nodes together, without links.
func (s *Subsets) OfAll() float64 { return s.results[3] }

// Weigh works out the values of the subsets of nodes, whose covariance is positive definite. Weights
// and factors are positive. What the separator or a link holds beyond the nodes is ignored.
func (s *Subsets) Weigh(covariance *[64][64]float64, weights *[64]float64, target int, nodes, separator uint64, links []Link) {
	target &= 63
	switch count := bits.OnesCount64(nodes); {
	case inUse == plainGo || count < 2:
		s.weighGo(covariance, weights, target, nodes, separator, links)
	case count == 2:
		subsets2AVX2(&s.results, covariance, weights, target, nodes, separator, links)
	case count == 3:
		subsets3AVX2(&s.results, covariance, weights, target, nodes, separator, links)
	case count == 4:
		subsets4AVX2(&s.results, covariance, weights, target, nodes, separator, links)
	case count == 5:
		subsets5AVX2(&s.results, covariance, weights, target, nodes, separator, links)
	default:
		subsets6AVX2(&s.results, covariance, weights, target, nodes, separator, links)
	}
}

func (s *Subsets) weighGo(covariance *[64][64]float64, weights *[64]float64, target int, nodes, separator uint64, links []Link) {
	var members [MaxSubsetNodes + 1]int
	s.count = 0
	for rest := nodes; rest != 0; rest, s.count = rest&(rest-1), s.count+1 {
		members[s.count] = bits.TrailingZeros64(rest)
		s.weights[s.count] = weights[members[s.count]]
	}
	members[s.count] = target
	for i, a := range members[:s.count+1] {
		for j, b := range members[:i+1] {
			s.matrices[0][i][j] = covariance[a&63][b&63]
		}
	}
	s.descend(0, 0, 0, 1)

	indexOf := func(set uint64) (index int) {
		for i, v := range members[:s.count] {
			index |= int(set>>(v&63)&1) << i
		}
		return index
	}
	values, shared := s.values[:1<<s.count], indexOf(separator)
	s.results[2], s.results[3] = values[shared], values[len(values)-1]
	for _, l := range links {
		for need, i := indexOf(l.Need), indexOf(l.Need); i < len(values); i = (i + 1) | need {
			values[i] *= l.Factor
		}
	}
	// Positive numbers are in the order of their bits.
	ceiling := math.Float64bits(maxValue)
	least, through := ceiling, ceiling
	for i, value := range values {
		marked := min(math.Float64bits(value), ceiling)&^indexBits | uint64(i)
		if least = min(least, marked); i&shared == shared {
			through = min(through, marked)
		}
	}
	s.results[0], s.results[1] = math.Float64frombits(least), math.Float64frombits(through)
}

// descend works out the values of a subset with any of the nodes from first on. The matrix of that depth is the covariance given the subset.
func (s *Subsets) descend(subset, depth, first int, weight float64) {
	matrix, last := &s.matrices[depth], s.count
	variance := matrix[last][last]
	if !(variance > minVariance) {
		variance = minVariance
	}
	s.values[subset] = variance * weight
	for node := first; node < last; node++ {
		given, inverse := &s.matrices[depth+1], 1/matrix[node][node]
		for i := node + 1; i <= last; i++ {
			slope := matrix[i][node] * inverse
			for j := node + 1; j <= i; j++ {
				given[i][j] = matrix[i][j] - float64(slope*matrix[j][node])
			}
		}
		s.descend(subset|1<<node, depth+1, node+1, weight*s.weights[node])
	}
}
