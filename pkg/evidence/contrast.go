package evidence

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
)

const (
	// Points count as lying on a line if 1 - r^2 is below lineShare, or the
	// determinant of their sums is below lineFloor. Both allow for rounding. The
	// second can be absolute since the residuals of all samples have length 1.
	lineShare, lineFloor = 1e-9, 1e-14
	// maxExcessZ is how far a part's |atanh r| may pass that of all samples. Samples
	// that tie in both genes have residuals almost on one line, and small parts of
	// those would give a tail that no fit foresees.
	maxExcessZ = 1
)

// point holds one sample's residuals at the two ends of an edge.
type point struct{ u, v float64 }

// moments are the sums from which the correlation of some points follows.
type moments struct {
	n                int
	u, v, uu, vv, uv float64
}

func (m *moments) add(p point) {
	m.n++
	m.u += p.u
	m.v += p.v
	m.uu += p.u * p.u
	m.vv += p.v * p.v
	m.uv += p.u * p.v
}

// addScaled adds o's points if sign is 1, and takes them away if it is -1.
func (m *moments) addScaled(sign int, o *moments) {
	s := float64(sign)
	m.n += sign * o.n
	m.u += s * o.u
	m.v += s * o.v
	m.uu += s * o.uu
	m.vv += s * o.vv
	m.uv += s * o.uv
}

func (m *moments) sums() simd.Moments { return simd.Moments{float64(m.n), m.u, m.v, m.uu, m.vv, m.uv} }

// odds returns (1+r)/(1-r) = exp(2 atanh r) for the points' correlation r. It
// reports false if they lie on a line, as tied values can.
func (m *moments) odds() (float64, bool) {
	n := float64(m.n)
	uu, vv, uv := n*m.uu-m.u*m.u, n*m.vv-m.v*m.v, n*m.uv-m.u*m.v
	if uu*vv*(1-lineShare)-uv*uv <= lineFloor || uu <= 0 {
		return 0, false
	}
	root := math.Sqrt(uu * vv)
	return (root + uv) / (root - uv), true
}

// contraster compares the correlation in a part of the samples with that in the rest.
type contraster struct {
	total     moments
	totalSums simd.Moments
	// weight[k] turns the squared log ratio of odds into T^2/2 for a part of k
	// samples. It is zero where the part or the rest is too small.
	weight []float64
	// least and most are the limits that maxExcessZ sets on the odds.
	least, most float64
	// lost is the degrees of freedom that each side loses.
	lost float64
}

func newContraster(points []point, neighbours, minBlock int) contraster {
	c := contraster{weight: make([]float64, len(points)+1)}
	for _, p := range points {
		c.total.add(p)
	}
	c.totalSums = c.total.sums()
	odds, ok := c.total.odds()
	if !ok {
		return c
	}
	c.most = math.Exp(2*maxExcessZ) * max(odds, 1/odds)
	c.least = 1 / c.most
	lost := 3 + neighbours // Fisher's z has variance 1/(n-3), and each neighbour takes one more
	c.lost = float64(lost)
	smallest := max(minBlock, lost+1)
	for k := smallest; k <= len(points)-smallest; k++ {
		variance := 1/float64(k-lost) + 1/float64(len(points)-k-lost)
		c.weight[k] = 1 / (8 * variance)
	}
	return c
}

// oddsOf returns the odds of the part and of the rest, if both are defined.
func (c *contraster) oddsOf(part *moments) (in, out float64, ok bool) {
	if c.weight[part.n] == 0 {
		return 0, 0, false
	}
	rest := c.total
	rest.addScaled(-1, part)
	in, okIn := part.odds()
	out, okOut := rest.odds()
	return c.clamp(in), c.clamp(out), okIn && okOut
}

func (c *contraster) clamp(odds float64) float64 {
	switch {
	case odds < c.least:
		return c.least
	case odds > c.most:
		return c.most
	}
	return odds
}

// contrast returns T^2/2, where for L common neighbours
//
//	T = (atanh r_out - atanh r_in) / sqrt(1/(n_in-3-L) + 1/(n_out-3-L)).
//
// It may return 0 instead of a value that is at most floor.
func (c *contraster) contrast(part *moments, floor float64) float64 {
	if !c.mayPass(part, floor) {
		return 0
	}
	in, out, ok := c.oddsOf(part)
	if !ok {
		return 0
	}
	difference := math.Log(out / in)
	return c.weight[part.n] * difference * difference
}

// mayPass spares nearly all the logarithms and divisions of a scan, by the bound
//
//	log(odds out / odds in)^2 <= 4 (r_out - r_in)^2 / ((1 - r_out^2) (1 - r_in^2)).
func (c *contraster) mayPass(in *moments, floor float64) bool {
	t, weight := &c.total, c.weight[in.n]
	if weight == 0 {
		return false
	}
	n, m, u, v := float64(in.n), float64(t.n-in.n), t.u-in.u, t.v-in.v
	// Each correlation is a covariance over the root of a product.
	inProduct, inCovariance := (n*in.uu-in.u*in.u)*(n*in.vv-in.v*in.v), n*in.uv-in.u*in.v
	product, covariance := (m*(t.uu-in.uu)-u*u)*(m*(t.vv-in.vv)-v*v), m*(t.uv-in.uv)-u*v
	inSquare, square := inCovariance*inCovariance, covariance*covariance
	difference := square*inProduct + inSquare*product - 2*covariance*inCovariance*math.Sqrt(product*inProduct)
	return 4*weight*difference > floor*(product-square)*(inProduct-inSquare)
}

// roundingMargin lowers the floor of candidates, whose sums are not rounded as those of contrast are.
const roundingMargin = 0.99

// candidates is mayPass for many parts at once. Bit i is for the points of base and of parts[.][i], from some i on.
func (c *contraster) candidates(parts *simd.PartMoments, base *simd.Moments, from int, floor float64) uint64 {
	return simd.Differing(parts, base, &c.totalSums, from, c.lost, 2*(c.totalSums[0]-2*c.lost)*roundingMargin*floor)
}

// vanishing is the contrast of a stratum, or 0 if the link is stronger inside
// it than outside, which is no evidence that it vanishes there.
func (c *contraster) vanishing(stratum *moments) float64 {
	in, out, ok := c.oddsOf(stratum)
	if !ok || max(in, 1/in) >= max(out, 1/out) {
		return 0
	}
	return c.contrast(stratum, 0)
}
