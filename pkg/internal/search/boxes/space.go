// Package boxes finds the best strata of one clique.
//
// Given the parameters, the log-likelihood is a sum over samples, so the best
// interval on one axis is a run of samples with the largest sum of weights. The
// finder alternates such scans with exact fits of the clique on its own. A scan
// takes time in proportion to the samples, as each variable is sorted only once.
//
// A rise is a change in log-likelihood. A gain is a rise less the cost of the boxes.
package boxes

import (
	"math"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

const (
	// MaxClique is the most nodes in a clique that is searched for strata. A box in
	// a larger one would cost more than it could gain in any but the largest cohorts.
	MaxClique = 32
	// bins is the resolution of the coarse scan: about 3% of the samples. More bins
	// would start a polish nearer the best bounds, and slow every scan.
	bins = simd.Bins
)

// Space holds the data with the places where a bound may lie. It is safe for concurrent use.
type Space struct {
	data        *gauss.Table
	correlation func(a, b int) float64
	minBlock    int
	axes        []func() *axis
}

// NewSpace returns the space of strata whose blocks hold at least minBlock samples.
func NewSpace(data *gauss.Table, correlation func(a, b int) float64, minBlock int) *Space {
	s := &Space{data: data, correlation: correlation, minBlock: minBlock}
	for _, column := range data.Raw {
		s.axes = append(s.axes, sync.OnceValue(func() *axis { return newAxis(column) }))
	}
	return s
}

// Among returns the space of a few variables, numbered by their position.
func (s *Space) Among(nodes []int, correlation func(a, b int) float64) *Space {
	return &Space{data: s.data.Among(nodes), correlation: correlation, minBlock: s.minBlock, axes: lists.Pick(s.axes, nodes)}
}

// Fits reports whether a clique of k nodes can have strata at all.
func (s *Space) Fits(k int) bool {
	return k >= 3 && k <= MaxClique && 2*s.minSamples(k) <= s.data.Samples
}

// tallFrom is the number of samples from which chance hardly changes which start is best, and a scan no longer fits a core's cache.
const tallFrom = 1 << 14

func (s *Space) isTall() bool { return s.data.Samples >= tallFrom }

// minSamples returns the fewest samples in a block of a clique of k nodes.
func (s *Space) minSamples(k int) int { return max(s.minBlock, k+1) }

// boxCost returns what one box costs the score in a clique of k nodes.
func (s *Space) boxCost(k int) float64 { return float64(k-2) * math.Log(float64(s.data.Samples)) }
