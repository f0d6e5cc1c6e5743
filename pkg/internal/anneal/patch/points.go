package patch

import (
	"math"
	"math/rand/v2"
)

// points is a score as a whole number, since a processor picks the larger of two
// integers without a branch. Its lowest maxFree bits are clear, or hold the index
// of the subset that has the score, so that the maximum also says where it is.
type points int64

const (
	indexBits = 1<<maxFree - 1
	// No sum of gains and noise is as large in size as maxPoints, so forbidden stays negative in any.
	maxPoints = 1 << 60
	forbidden = -2 * maxPoints
	// pinWeight times the samples and the edge cost is far above any edge's gain,
	// so a pinned edge with that much added is always chosen.
	pinWeight = 100
)

// scale is the number of points in one unit of the score.
type scale float64

func (p *Problem) pin() float64 { return pinWeight * (float64(p.Samples) + math.Abs(p.EdgeCost)) }

func (p *Problem) scale() scale { return scale(maxPoints / (2 * Size * p.pin())) }

func (s scale) points(score float64) points { return points(score*float64(s)) &^ indexBits }

func (s scale) score(p points) float64 { return float64(p) / float64(s) }

// logisticSteps is the resolution of logistic.
const logisticSteps = 1024

// logistic holds evenly spread quantiles of the standard logistic distribution, shuffled. The
// largest is 8.3, so no edge that loses more than 8.3 temperatures is drawn.
var logistic = func() (table [2048]int16) {
	for i, place := range rand.New(rand.NewPCG(1, 1)).Perm(len(table)) {
		share := (float64(i) + 0.5) / float64(len(table))
		table[place] = int16(math.Round(logisticSteps * math.Log(share/(1-share))))
	}
	return table
}()

// drawNoise perturbs the gains of the edges of v, by the entries of logistic from a random start at a random stride.
func (s *Solver) drawNoise(v int, temperature float64) {
	at, stride := s.dice.Below(len(logistic)), s.dice.Below(len(logistic))|1
	step, own := s.scale.points(temperature/logisticSteps), s.bias[v]
	for u, bias := range s.bias[:s.problem.Nodes] {
		s.noise[u] = step*points(logistic[uint(at)%uint(len(logistic))]) + bias + own
		at += stride
	}
	for rest := s.problem.Pinned[v]; rest != 0; rest &= rest - 1 {
		s.noise[lowest(rest)] = s.pin
	}
}

func (s *Solver) noiseOf(nodes set) (sum points) {
	for ; nodes != 0; nodes &= nodes - 1 {
		sum += s.noise[lowest(nodes)]
	}
	return sum
}
