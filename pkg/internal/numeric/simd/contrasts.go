package simd

import "math"

// Moments are the sums of 1, u, v, u*u, v*v and u*v over some points (u, v).
type Moments [6]float64

// Parts is the number of sets of points that Differing looks at.
const Parts = 20

// PartMoments holds the Moments of several sets side by side: the first index is that of the sum.
type PartMoments [len(Moments{})][Parts]float64

// Differing marks the parts whose correlation r differs from that of the other points, s. Part i has the
// points of base and of parts[.][i]. If it has n points and the rest has m, bit i is set where
//
//	(n - lost) (m - lost) (r - s)^2 > floor (1 - r^2) (1 - s^2).
//
// The parts before from, which is below Parts, are never marked.
func Differing(parts *PartMoments, base, total *Moments, from int, lost, floor float64) (marks uint64) {
	if inUse >= avx2 {
		return differingAVX2((*[6][Parts]float64)(parts), (*[6]float64)(base), (*[6]float64)(total), &[2]float64{lost, floor}, Parts/4-from/4) << (from &^ 3) >> from << from
	}
	for i := from; i < Parts; i++ {
		var in, out Moments
		for j := range in {
			in[j] = parts[j][i] + base[j]
			out[j] = total[j] - in[j]
		}
		// Each correlation is a covariance over the root of a product.
		inCovariance, inProduct := in.correlation()
		covariance, product := out.correlation()
		inSquare, square := float64(inCovariance*inCovariance), float64(covariance*covariance)
		cross := float64(inCovariance * covariance * math.Sqrt(inProduct*product))
		difference := float64(square*inProduct) + float64(inSquare*product) - cross - cross
		marks |= bit((in[0]-lost)*(out[0]-lost)*difference > (inProduct-inSquare)*(product-square)*floor) << i
	}
	return marks
}

func (m *Moments) correlation() (covariance, product float64) {
	centred := func(both, first, second int) float64 { return float64(m[0]*m[both]) - float64(m[first]*m[second]) }
	return centred(5, 1, 2), float64(centred(3, 1, 1) * centred(4, 2, 2))
}
