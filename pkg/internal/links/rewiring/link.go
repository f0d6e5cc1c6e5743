package rewiring

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"gonum.org/v1/gonum/floats"
)

// leastChange is a change in r, for each standard deviation of a context, that no test of a pool counts. It covers the
// slight bends of normalization and of ranks, which thousands of links in a large cohort would add up to a result.
const leastChange = 0.006

// link is one of a pool's, in a view.
type link struct {
	// place is that in the pool.
	place int
	a, b  *residual
	r     float64
	// pulls say how far each sample pulls r. They add up to 0, and are 0 where a gene is missing.
	pulls []float64
	// gaps are the samples that lack either gene, ascending.
	gaps []int
}

// links returns those of a pool that the samples can measure. Their pulls lie in scratch.
func (v *view) links(pool [][2]int32, scratch *regress.Scratch) []link {
	links := make([]link, 0, len(pool))
	for place, ends := range pool {
		l := link{place: place, a: v.residual(ends[0]), b: v.residual(ends[1])}
		if l.a == nil || l.b == nil {
			continue
		}
		x, y := l.a.values, l.b.values
		if l.gaps = union(l.a.gaps, l.b.gaps); l.gaps != nil {
			x, y = l.standardised(l.a, scratch), l.standardised(l.b, scratch)
		}
		samples := len(x) - len(l.gaps)
		// Two copies of one gene have no pulls but rounding error.
		if l.r = simd.Dot(x, y) / float64(samples); math.Abs(l.r) < 1-1e-9 && samples >= 2*findings.MinGroup {
			l.pulls = scratch.Vector(len(x))
			statistic.SetInfluence(l.pulls, x, y, l.r, 1)
			links = append(links, l)
		}
	}
	return links
}

// union returns that of two ascending lists.
func union(x, y []int) []int {
	if x == nil {
		return y
	} else if y == nil {
		return x
	}
	all := make([]int, 0, len(x)+len(y))
	for _, s := range x {
		for ; len(y) > 0 && y[0] <= s; y = y[1:] {
			if y[0] < s {
				all = append(all, y[0])
			}
		}
		all = append(all, s)
	}
	return append(all, y...)
}

// outsideGaps returns the mean of some values in the link's samples, and the sum of their squares about it, given their two sums in all samples.
func (l *link) outsideGaps(values []float64, sum, squares float64) (mean, spread float64) {
	for _, s := range l.gaps {
		sum, squares = sum-values[s], squares-values[s]*values[s]
	}
	mean = sum / float64(len(values)-len(l.gaps))
	return mean, squares - sum*mean
}

// standardised gives one of the link's genes the mean 0 and the mean square 1 in its samples, and 0 in its gaps.
func (l *link) standardised(r *residual, scratch *regress.Scratch) []float64 {
	mean, spread := l.outsideGaps(r.values, r.sum, float64(len(r.values)-len(r.gaps)))
	scaled := append(scratch.Vector(len(r.values))[:0], r.values...)
	floats.AddConst(-mean, scaled)
	floats.Scale(math.Sqrt(float64(len(scaled)-len(l.gaps))/spread), scaled)
	for _, s := range l.gaps {
		scaled[s] = 0
	}
	return scaled
}

// slope is how a link changes along a contrast.
type slope struct {
	*link
	// terms has one for each subject, or independent sample. They have the length 1, and add up to z.
	terms []float64
	z     float64
	// unit is the change in r, for each unit of the weights, that a z of 1 stands for.
	unit float64
	// trust is the share of z's mean square that is chance, if the link changes by just as much as is tolerated.
	trust float64
}

// slopes returns those of the links that have enough samples in both groups of a contrast. Their terms lie in scratch.
func (v *view) slopes(links []link, contrast int, scratch *regress.Scratch) []slope {
	c, slopes := v.contrasts[contrast], make([]slope, 0, len(links))
	rankLoss := v.rankLoss(c)
	for i := range links {
		l := &links[i]
		if l.gaps != nil && !v.hasGroups(c, l) {
			continue
		}
		weights, spread := l.weights(c, scratch)
		terms := simd.Multiply(scratch.Vector(len(weights)), l.pulls, weights)
		sum := floats.Sum(terms)
		if v.subjects != nil {
			terms = statistic.SubjectTerms(v.subjects, terms)
		}
		length := math.Sqrt(simd.Dot(terms, terms))
		if !(length > 0) {
			continue
		}
		floats.Scale(1/length, terms)
		s := slope{link: l, terms: terms, z: sum / length, unit: length / spread}
		tolerated := math.Abs(l.r) * (math.Abs(l.a.drift[contrast]+l.b.drift[contrast]) + rankLoss)
		s.trust = 1 / (1 + (leastChange*leastChange+tolerated*tolerated)/(s.unit*s.unit))
		slopes = append(slopes, s)
	}
	return slopes
}

// rankLoss is the share of a correlation, for each unit of the weights, that ranking within levels takes from a small group more than from a large one.
func (v *view) rankLoss(c contrast) float64 {
	if v.levels == nil {
		return 0
	}
	return math.Abs(1/float64(len(c.groups[1]))-float64(len(v.levels)-1)/float64(len(c.groups[0]))) / c.gap
}

func (v *view) hasGroups(c contrast, l *link) bool {
	for g, group := range c.groups {
		if group == nil {
			continue
		}
		present := len(group)
		for _, s := range l.gaps {
			present -= int(c.inside[g][s])
		}
		if present < findings.MinGroup {
			return false
		} else if v.subjects == nil {
			continue
		}
		members := slices.DeleteFunc(slices.Clone(group), func(s int) bool { _, isGap := slices.BinarySearch(l.gaps, s); return isGap })
		if v.subjects.Pick(members).Count(len(members)) < findings.MinGroup {
			return false
		}
	}
	return true
}

// within returns the link's correlation in each group of a contrast.
func (l *link) within(c contrast, scratch *regress.Scratch) (r [2]float64) {
	x, y, inside := l.a.values, l.b.values, scratch.Vector(len(l.pulls))
	xs, ys := scratch.Vector(len(x)), scratch.Vector(len(x))
	for g := range r {
		copy(inside, c.inside[g])
		n := float64(len(c.groups[g]))
		for _, s := range l.gaps {
			n, inside[s] = n-inside[s], 0
		}
		sumX, sumY := simd.Dot(inside, x), simd.Dot(inside, y)
		simd.Multiply(xs, inside, x)
		simd.Multiply(ys, inside, y)
		if size := math.Sqrt((simd.Dot(xs, x) - sumX*sumX/n) * (simd.Dot(ys, y) - sumY*sumY/n)); size > 0 {
			r[g] = (simd.Dot(xs, y) - sumX*sumY/n) / size
		}
	}
	return r
}

// weights returns those of a contrast, less their mean in the link's samples, and the sum of their squares there.
func (l *link) weights(c contrast, scratch *regress.Scratch) ([]float64, float64) {
	if l.gaps == nil {
		return c.weights, float64(len(c.weights))
	}
	mean, spread := l.outsideGaps(c.weights, 0, float64(len(c.weights)))
	moved := append(scratch.Vector(len(c.weights))[:0], c.weights...)
	floats.AddConst(-mean, moved)
	return moved, spread
}
