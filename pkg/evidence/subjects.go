package evidence

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// This file has what the test of a stratum and the held-out samples do differently when subjects have several samples.

// leastSubjects is the fewest on each side of a stratum, besides one for each neighbour, as for a finding.
const leastSubjects = 10

func subjectsOf(names []string, data sggm.Data) (*subjects.Index, error) {
	if names != nil && len(names) != data.Samples() {
		return nil, fault.Usagef("the subjects are for %d samples, and the data have %d: name one for each", len(names), data.Samples())
	}
	return subjects.New(names), nil
}

// hasEnoughSubjects is true of independent samples, whose search has seen to the sizes.
func (t stratumTest) hasEnoughSubjects() bool {
	outside := lists.Map(t.inside, func(in bool) bool { return !in })
	return t.subjects == nil || min(t.subjects.CountIn(t.inside), t.subjects.CountIn(outside)) >= leastSubjects+len(t.neighbours)
}

// reflector stands in for a permutation, which would tear the subjects apart. Subjects differ in size, so they cannot trade places either.
//
// Scaled to the same variance, the sum and the difference of two residuals are uncorrelated. Swapping them leaves the link of all samples as
// it is, and mirrors whatever a sample adds to it. A draw does that to all samples of about half of the subjects: a wild cluster bootstrap.
type reflector struct {
	points, mirrored, drawn []point
	subjects                *subjects.Index
}

// newReflector takes residuals of length 1.
func newReflector(points []point, of *subjects.Index) reflector {
	var r float64
	for _, p := range points {
		r += p.u * p.v
	}
	ratio := math.Sqrt((1 + r) / (1 - r))
	mirrored := lists.Map(points, func(p point) point {
		sum, difference := (p.u-p.v)*ratio, (p.u+p.v)/ratio
		return point{(sum + difference) / 2, (sum - difference) / 2}
	})
	return reflector{points, mirrored, make([]point, len(points)), of}
}

func (r reflector) draw(rng *pcg) []point {
	isMirrored := lists.Marks(len(r.subjects.Sizes()), func(int) bool {
		*rng = rng.next()
		return rng.draw()&1 == 1
	})
	for s := range r.drawn {
		if r.drawn[s] = r.points[s]; isMirrored[r.subjects.Of(s)] {
			r.drawn[s] = r.mirrored[s]
		}
	}
	return r.drawn
}

// holdOut parts the samples at random into those that choose a model and those that judge it. It never parts a subject.
func holdOut(samples int, of *subjects.Index, rng *rand.Rand) (train, test []int) {
	members := lists.Map(lists.Sequence(samples), func(int) []int { return nil })
	for s := range samples {
		members[of.Of(s)] = append(members[of.Of(s)], s)
	}
	count := of.Count(samples)
	order, split := rng.Perm(count), count-count/heldOutOneIn
	return slices.Concat(lists.Pick(members, order[:split])...), slices.Concat(lists.Pick(members, order[split:])...)
}

// isSure reports whether the mean gain of some held-out samples exceeds confirmingErrors standard errors.
// Few subjects tell that error poorly, so their gain must be as unlikely under Student's t.
func isSure(gains []float64, of *subjects.Index) bool {
	errors := float64(confirmingErrors)
	if of != nil {
		gains = lists.Keep(of.Sums(gains), lists.Map(of.Sizes(), func(size int) bool { return size > 0 }))
		errors = distuv.StudentsT{Sigma: 1, Nu: max(1, float64(len(gains)-1))}.Quantile(distuv.UnitNormal.CDF(confirmingErrors))
	}
	mean, deviation := stat.MeanStdDev(gains, nil)
	return mean > errors*deviation/math.Sqrt(float64(len(gains)))
}
