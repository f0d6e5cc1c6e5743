package evidence

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// foretoldShare is the least part of a shift in the link that a hidden neighbour must
// foretell before its zeros count as dropouts. Real dropouts foretell all of it, and
// a gene that is simply on or off foretells none.
const foretoldShare = 0.25

// withoutDropouts returns the test on the samples that remain if zeros are
// failed measurements, and how many that leaves out.
//
// Dropouts fake strata in two ways. One in an end of the edge is a larger error
// where the gene should be high, and drowns the link there. One in a neighbour
// hides a common cause, and shifts the link in a direction that the other
// samples predict. A neighbour's zeros stay in if their link differs the other way,
// or by far more than that.
func (t stratumTest) withoutDropouts() (stratumTest, int) {
	dropped := make([]bool, len(t.a))
	drop := func(marks []bool) {
		for i, zero := range marks {
			dropped[i] = dropped[i] || zero
		}
	}
	drop(suspect(t.a, t.zeros[0]))
	drop(suspect(t.b, t.zeros[1]))
	endLost := slices.Clone(dropped)
	for l, x := range t.neighbours {
		marks := suspect(x, t.zeros[2+l])
		if marks == nil {
			continue
		}
		measured := t.where(func(i int) bool { return !endLost[i] && !marks[i] })
		atZero := t.where(func(i int) bool { return !endLost[i] && marks[i] })
		given, ok1 := measured.correlation(-1)
		predicted, ok2 := measured.correlation(l)
		seen, ok3 := atZero.correlation(l)
		if !ok1 || !ok2 || !ok3 || (predicted-given)/(seen-given) >= foretoldShare {
			drop(marks)
		}
	}
	measured := t.where(func(i int) bool { return !dropped[i] })
	return measured, len(t.a) - len(measured.a)
}

// suspect marks a gene's zeros, as every test does. A search can cut a stratum from a few
// samples, so in a gene without zeros this test also distrusts a crowd at the bottom of its range.
func suspect(x []float64, recorded []bool) []bool {
	if zeros := ranks.Zeros(x, recorded); zeros != nil {
		return zeros
	}
	return ranks.CrowdedFloor(x)
}

// where returns the test on some of its samples.
func (t stratumTest) where(keep func(sample int) bool) stratumTest {
	part := stratumTest{neighbours: make([][]float64, len(t.neighbours))}
	if t.subjects != nil {
		part.subjects = t.subjects.Where(lists.Marks(len(t.a), keep))
	}
	for i := range t.a {
		if !keep(i) {
			continue
		}
		part.a, part.b, part.inside = append(part.a, t.a[i]), append(part.b, t.b[i]), append(part.inside, t.inside[i])
		for l, x := range t.neighbours {
			part.neighbours[l] = append(part.neighbours[l], x[i])
		}
	}
	part.minBlock = t.minBlock * len(part.a) / len(t.a)
	return part
}

// correlation is that of the ends given the neighbours, less the one at an index if there is one.
func (t stratumTest) correlation(without int) (float64, bool) {
	var given [][]float64
	for l, x := range t.neighbours {
		if l != without {
			given = append(given, x)
		}
	}
	points, ok := residualPairs(t.a, t.b, given)
	r := 0.0
	for _, p := range points {
		r += p.u * p.v
	}
	return r, ok
}
