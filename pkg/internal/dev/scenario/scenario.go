// Package scenario draws data whose true strata are known.
package scenario

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// link is the partial correlation of A and B outside their stratum.
const link = 0.5

// Scenario is a clique of two genes, A and B, and their common neighbours C, D and so on.
type Scenario struct {
	Name string
	// Stratum tells from the neighbours whether A and B are independent. It is
	// nil if their correlation is constant.
	Stratum func(neighbours []float64) bool
	// Link, if set, gives from C the partial correlation of A and B.
	Link func(c float64) float64
	// Shift and Noise, if set, give from C a common addition to A and B, and a factor on their noise.
	Shift, Noise func(c float64) float64
	// Measure, if set, replaces a sample's standard normal values by what is observed.
	Measure func(sample []float64, rng *rand.Rand)
}

// The scenarios in which the partial correlation of A and B is constant.
var (
	Gaussian     = Scenario{Name: "Gaussian"}
	HeavyTails   = Scenario{Name: "t with 5 degrees of freedom", Measure: heavyTails}
	GrowingNoise = Scenario{Name: "noise that grows with C", Noise: func(c float64) float64 { return math.Exp(c / 2) }}
	LogNormal    = Scenario{Name: "log-normal", Measure: logNormal}
	Dropouts     = Scenario{Name: "counts, 30% zero at random", Measure: dropouts(0.3)}
	LogDropouts  = Scenario{Name: "counts, 10% zero at random, log2", Measure: logged(dropouts(0.1))}
	LowCounts    = Scenario{Name: "counts, the lowest 30% zero, log2", Measure: logged(lowZeros)}
	Curved       = Scenario{Name: "A and B follow a parabola in C", Shift: func(c float64) float64 { return c * c / 4 }}

	Nulls = []Scenario{Gaussian, HeavyTails, GrowingNoise, LogNormal, Dropouts, LogDropouts, LowCounts, Curved}
)

// The scenarios with a stratum. Those that name D need two neighbours.
var (
	Positive = Scenario{Name: "independent where C > 0", Stratum: func(x []float64) bool { return x[0] > 0 }}
	Middle   = Scenario{Name: "independent where C is in its middle half", Stratum: func(x []float64) bool { return math.Abs(x[0]) < 0.6745 }}
	Corner   = Scenario{Name: "independent where C > -0.3 and D > -0.3", Stratum: func(x []float64) bool { return min(x[0], x[1]) > -0.3 }}
	Union    = Scenario{Name: "independent where C > 0.4 or D > 0.4", Stratum: func(x []float64) bool { return max(x[0], x[1]) > 0.4 }}
)

// AllConstant reports whether the other edges' correlations are constant too.
// A shift or a noise that depends on C makes those of A with its neighbours vary.
func (s Scenario) AllConstant() bool {
	return s.Stratum == nil && s.Link == nil && s.Shift == nil && s.Noise == nil
}

// Draw returns the genes A, B and their neighbours, each name after a prefix.
func (s Scenario) Draw(prefix string, samples, neighbours int, rng *rand.Rand) sggm.Data {
	data := newData(prefix, 2+neighbours, samples)
	x := make([]float64, 2+neighbours)
	for i := range samples {
		s.sample(x, rng)
		for v := range x {
			data.Columns[v][i] = x[v]
		}
	}
	return data
}

func (s Scenario) sample(x []float64, rng *rand.Rand) {
	neighbours := x[2:]
	sum := 0.0
	for l := range neighbours {
		neighbours[l] = rng.NormFloat64()
		sum += neighbours[l]
	}
	mean, noise, r := 0.8*sum/math.Sqrt(float64(len(neighbours))), 0.6, link
	if s.Shift != nil {
		mean += s.Shift(neighbours[0])
	}
	if s.Noise != nil {
		noise *= s.Noise(neighbours[0])
	}
	if s.Link != nil {
		r = s.Link(neighbours[0])
	}
	if s.Stratum != nil && s.Stratum(neighbours) {
		r = 0
	}
	u := rng.NormFloat64()
	x[0], x[1] = mean+noise*u, mean+noise*mix(r*r, r*u, rng)
	if s.Measure != nil {
		s.Measure(x, rng)
	}
}

// Factors draws genes that each follow two of some hidden factors, as in
// co-expression modules. Their graph is dense and not decomposable, and all
// correlations are constant. Of the scenario, only Measure is used.
func (s Scenario) Factors(genes, factors, samples int, rng *rand.Rand) sggm.Data {
	data := newData("", genes, samples)
	second := make([]int, genes)
	for g := range second {
		second[g] = (g + 1 + rng.IntN(factors-1)) % factors
	}
	x, hidden := make([]float64, genes), make([]float64, factors)
	for i := range samples {
		for f := range hidden {
			hidden[f] = rng.NormFloat64()
		}
		for g := range x {
			x[g] = mix(0.7*0.7+0.4*0.4, 0.7*hidden[g%factors]+0.4*hidden[second[g]], rng)
		}
		if s.Measure != nil {
			s.Measure(x, rng)
		}
		for g := range x {
			data.Columns[g][i] = x[g]
		}
	}
	return data
}

// Join puts the genes of several draws side by side.
func Join(parts ...sggm.Data) sggm.Data {
	var all sggm.Data
	for _, part := range parts {
		all = sggm.Data{Names: slices.Concat(all.Names, part.Names), Columns: slices.Concat(all.Columns, part.Columns)}
	}
	return all
}

// newData names its genes as a spreadsheet does its columns.
func newData(prefix string, genes, samples int) sggm.Data {
	data := sggm.Data{Names: make([]string, genes), Columns: make([][]float64, genes)}
	for g := range genes {
		letters := ""
		for n := g + 1; n > 0; n = (n - 1) / 26 {
			letters = string(rune('A'+(n-1)%26)) + letters
		}
		data.Names[g], data.Columns[g] = prefix+letters, make([]float64, samples)
	}
	return data
}

// mix adds to a signal of some variance the noise that makes its variance 1.
func mix(variance, signal float64, rng *rand.Rand) float64 {
	return signal + math.Sqrt(1-variance)*rng.NormFloat64()
}

// heavyTails scales all of a sample's genes alike, which gives the multivariate t.
func heavyTails(x []float64, rng *rand.Rand) {
	scale := math.Sqrt(5 / distuv.ChiSquared{K: 5, Src: rng}.Rand())
	for v := range x {
		x[v] *= scale
	}
}

func logNormal(x []float64, _ *rand.Rand) {
	for v := range x {
		x[v] = math.Exp(x[v])
	}
}

// count draws a Poisson count whose log-normal mean has the median 20.
func count(z float64, rng *rand.Rand) float64 {
	return distuv.Poisson{Lambda: 20 * math.Exp(z), Src: rng}.Rand()
}

func dropouts(share float64) func([]float64, *rand.Rand) {
	return func(x []float64, rng *rand.Rand) {
		for v := range x {
			if x[v] = count(x[v], rng); rng.Float64() < share {
				x[v] = 0
			}
		}
	}
}

func lowZeros(x []float64, rng *rand.Rand) {
	limit := distuv.UnitNormal.Quantile(0.3)
	for v, z := range x {
		if x[v] = count(z, rng); z < limit {
			x[v] = 0
		}
	}
}

func logged(measure func([]float64, *rand.Rand)) func([]float64, *rand.Rand) {
	return func(x []float64, rng *rand.Rand) {
		measure(x, rng)
		for v := range x {
			x[v] = math.Log2(x[v] + 1)
		}
	}
}
