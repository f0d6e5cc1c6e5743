package rewiring

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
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
	// has marks the samples that have both genes, unless that is all.
	has []bool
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
		if l.a.has != nil || l.b.has != nil {
			l.has = lists.Marks(len(x), func(s int) bool { return (l.a.has == nil || l.a.has[s]) && (l.b.has == nil || l.b.has[s]) })
			x, y = standardised(x, l.has, scratch), standardised(y, l.has, scratch)
		}
		// Two copies of one gene have no pulls but rounding error.
		if l.r = simd.Dot(x, y) / simd.Dot(x, x); math.Abs(l.r) < 1-1e-9 {
			l.pulls = scratch.Vector(len(x))
			statistic.SetInfluence(l.pulls, x, y, l.r, 1)
			links = append(links, l)
		}
	}
	return links
}

// standardised gives the marked values the mean 0 and the mean square 1, and the others 0.
func standardised(values []float64, has []bool, scratch *regress.Scratch) []float64 {
	var n, sum, squares float64
	for s, x := range values {
		if has[s] {
			n, sum, squares = n+1, sum+x, squares+x*x
		}
	}
	mean, scaled := sum/n, scratch.Vector(len(values))
	scale := 1 / math.Sqrt(squares/n-mean*mean)
	for s, x := range values {
		if scaled[s] = 0; has[s] {
			scaled[s] = (x - mean) * scale
		}
	}
	return scaled
}

// slope is how a link changes along a contrast.
type slope struct {
	link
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
	for _, l := range links {
		if l.has != nil && !v.hasGroups(c, l.has) {
			continue
		}
		weights, spread := l.weights(c, scratch)
		terms := floats.MulTo(scratch.Vector(len(weights)), l.pulls, weights)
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
		tolerated := math.Hypot(leastChange, math.Abs(l.r)*(math.Abs(l.a.drift[contrast]+l.b.drift[contrast])+v.rankLoss(c))) / s.unit
		s.trust = 1 / (1 + tolerated*tolerated)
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

func (v *view) hasGroups(c contrast, has []bool) bool {
	for _, group := range c.groups {
		members := slices.DeleteFunc(slices.Clone(group), func(s int) bool { return !has[s] })
		if group != nil && v.subjects.Pick(members).Count(len(members)) < findings.MinGroup {
			return false
		}
	}
	return true
}

// within returns the link's correlation in a group.
func (l link) within(group []int) float64 {
	var n, x, y, xx, yy, xy float64
	for _, s := range group {
		if l.has == nil || l.has[s] {
			a, b := l.a.values[s], l.b.values[s]
			n, x, y, xx, yy, xy = n+1, x+a, y+b, xx+a*a, yy+b*b, xy+a*b
		}
	}
	if size := math.Sqrt((xx - x*x/n) * (yy - y*y/n)); size > 0 {
		return (xy - x*y/n) / size
	}
	return 0
}

// weights returns those of a contrast, less their mean in the link's samples, and the sum of their squares there.
func (l link) weights(c contrast, scratch *regress.Scratch) ([]float64, float64) {
	if l.has == nil {
		return c.weights, float64(len(c.weights))
	}
	var n, sum, squares float64
	for s, w := range c.weights {
		if l.has[s] {
			n, sum, squares = n+1, sum+w, squares+w*w
		}
	}
	moved := append(scratch.Vector(len(c.weights))[:0], c.weights...)
	floats.AddConst(-sum/n, moved)
	return moved, squares - sum*sum/n
}
