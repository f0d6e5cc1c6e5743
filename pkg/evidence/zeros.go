package evidence

import "slices"

const (
	// floorWidth is how near to a gene's least value a zero must lie, as a share
	// of the way to the upper quartile. Normalization moves zeros a little apart.
	floorWidth = 0.03
	// A gene has zeros if at least this share of the samples lies there, and at
	// least minZeros. A few values lie near the least one in any gene.
	minZeroShare = 0.02
	minZeros     = 4
)

// zeros marks the samples that pile up at a gene's least value. It returns nil if none do.
func zeros(x []float64) []bool {
	sorted := slices.Sorted(slices.Values(x))
	limit := sorted[0] + floorWidth*(sorted[3*len(x)/4]-sorted[0])
	least := max(minZeros, int(minZeroShare*float64(len(x))))
	if len(x) < least || sorted[least-1] > limit {
		return nil
	}
	marks := make([]bool, len(x))
	for i, value := range x {
		marks[i] = value <= limit
	}
	return marks
}

// withoutDropouts returns the test on the samples that remain if zeros are
// failed measurements, and whether that leaves any out.
//
// Dropouts fake strata in two ways. One in an end of the edge is a larger error
// where the gene should be high, and drowns the link there. One in a neighbour
// hides a common cause, and shifts the link in a direction that the other
// samples predict. A neighbour's zeros stay in if their link differs the other way.
func (t stratumTest) withoutDropouts() (stratumTest, bool) {
	dropped := make([]bool, len(t.a))
	drop := func(marks []bool) {
		for i, zero := range marks {
			dropped[i] = dropped[i] || zero
		}
	}
	drop(zeros(t.a))
	drop(zeros(t.b))
	endLost := slices.Clone(dropped)
	for l, x := range t.neighbours {
		marks := zeros(x)
		if marks == nil {
			continue
		}
		measured := t.where(func(i int) bool { return !endLost[i] && !marks[i] })
		atZero := t.where(func(i int) bool { return !endLost[i] && marks[i] })
		given, ok1 := measured.correlation(-1)
		predicted, ok2 := measured.correlation(l)
		seen, ok3 := atZero.correlation(l)
		if !ok1 || !ok2 || !ok3 || (predicted > given) == (seen > given) {
			drop(marks)
		}
	}
	return t.where(func(i int) bool { return !dropped[i] }), slices.Contains(dropped, true)
}

// where returns the test on some of its samples.
func (t stratumTest) where(keep func(sample int) bool) stratumTest {
	part := stratumTest{neighbours: make([][]float64, len(t.neighbours))}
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
