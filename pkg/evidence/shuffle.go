package evidence

import (
	"math/bits"
	"math/rand/v2"
)

// pcg is the state of a rand.PCG. A test spends a third of its time on random numbers if each is a call.
type pcg struct{ high, low uint64 }

// rand returns the standard generator in the same state.
func (p pcg) rand() *rand.Rand { return rand.New(rand.NewPCG(p.high, p.low)) }

// next steps a linear congruential generator of 128 bits.
func (p pcg) next() pcg {
	const timesHigh, timesLow, plusHigh, plusLow = 2549297995355413924, 4865540595714422341, 6364136223846793005, 1442695040888963407
	high, low := bits.Mul64(p.low, timesLow)
	low, carry := bits.Add64(low, plusLow, 0)
	high, _ = bits.Add64(high, p.high*timesLow+p.low*timesHigh+plusHigh, carry)
	return pcg{high, low}
}

// draw scrambles the state, by the function DXSM.
func (p pcg) draw() uint64 {
	x := (p.high ^ p.high>>32) * 0xda942042e4dd58b5
	return (x ^ x>>48) * (p.low | 1)
}

// shuffle gives the order that rand.Shuffle would from the same state.
func shuffle(points []point, rng *pcg) {
	p := *rng
	for n := uint64(len(points)); n > 1; {
		p = p.next()
		// Lemire's method: the upper half of the product is uniform, but for a few draws, which are made again.
		j, rest := bits.Mul64(p.draw(), n)
		if n&(n-1) == 0 {
			j = p.draw() & (n - 1)
		} else if rest < n && rest < -n%n {
			continue
		}
		n--
		points[n], points[j] = points[j], points[n]
	}
	*rng = p
}
