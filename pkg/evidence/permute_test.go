package evidence

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func source(seed int) *pcg { return &pcg{uint64(seed), 1} }

func seeded(seed int) *rand.Rand { return source(seed).rand() }

// testOf sets up the test of the first two genes, in the stratum of some samples.
func testOf(data sggm.Data, inside func(sample int) bool) stratumTest {
	test := stratumTest{a: data.Columns[0], b: data.Columns[1], neighbours: data.Columns[2:], minBlock: max(10, data.Samples()/20)}
	for i := range test.a {
		test.inside = append(test.inside, inside(i))
	}
	return test
}

func pValueOf(t testing.TB, test stratumTest) float64 {
	t.Helper()
	p, _, err := test.pValue(t.Context(), DefaultPermutations, source(0))
	if err != nil || !(0 < p && p <= 1) {
		t.Fatalf("p = %g, error %v", p, err)
	}
	return p
}

// slowContrast is contraster.contrast by its formula.
func slowContrast(points []point, inside func(int) bool, neighbours, minBlock int) float64 {
	var u, v [3][]float64 // inside, outside, all
	for i, p := range points {
		side := 1
		if inside(i) {
			side = 0
		}
		for _, part := range []int{side, 2} {
			u[part], v[part] = append(u[part], p.u), append(v[part], p.v)
		}
	}
	if min(len(u[0]), len(u[1])) < minBlock {
		return 0
	}
	z := func(part int) float64 { return math.Atanh(stat.Correlation(u[part], v[part], nil)) }
	limit := math.Abs(z(2)) + 1
	difference := max(-limit, min(limit, z(1))) - max(-limit, min(limit, z(0)))
	return difference * difference / (1/float64(len(u[0])-3-neighbours) + 1/float64(len(u[1])-3-neighbours)) / 2
}

func TestBestIntervalMatchesItsSlowTwin(t *testing.T) {
	for seed := range 20 {
		neighbours := 1 + seed%3
		sc := []scenario.Scenario{scenario.Gaussian, scenario.Middle, scenario.Dropouts, scenario.Positive}[seed%4]
		data := sc.Draw("", 80+7*seed, neighbours, seeded(seed))
		points, _ := residualPairs(data.Columns[0], data.Columns[1], data.Columns[2:])
		want := 0.0
		for _, x := range data.Columns[2:] {
			places := ranks.Places(x, ranks.Ascending(x))
			for lo := 0.0; lo < bins; lo++ {
				for hi := lo + 1; hi <= bins; hi++ {
					value := slowContrast(points, func(i int) bool { return lo <= places[i]*bins && places[i]*bins < hi }, neighbours, 10)
					if lo > 0 && hi < bins {
						value -= boundCost
					}
					want = max(want, value)
				}
			}
		}
		if got, _ := newScanner(points, data.Columns[2:], 10).bestInterval(points); math.Abs(got-want) > 1e-8 {
			t.Errorf("seed %d: got %g, want %g", seed, got, want)
		}
	}
}

// slowScan is scanner.scan by its description.
func slowScan(points []point, neighbours [][]float64, minBlock int) (best float64) {
	var spans [][]bool // those of one neighbour that begin at the first bin or end at the last
	region, before := make([]bool, len(points)), 0.0
	contrast := func(inside []bool) float64 {
		return slowContrast(points, func(i int) bool { return inside[i] }, len(neighbours), minBlock)
	}
	for _, x := range neighbours {
		places := ranks.Places(x, ranks.Ascending(x))
		for lo := 0.0; lo < bins; lo++ {
			for hi := lo + 1; hi <= bins; hi++ {
				inside, cost := lists.Map(places, func(p float64) bool { return lo <= p*bins && p*bins < hi }), boundCost
				if lo == 0 != (hi == bins) {
					spans, cost = append(spans, inside), 0
				}
				if value := contrast(inside); value-cost > best {
					best, region, before = value-cost, inside, value
				}
			}
		}
	}
	cutCost := boundCost + math.Log(float64(2*len(neighbours)))
	for range maxCuts {
		next, after := region, before+cutCost
		for i := range 2 * len(spans) {
			inside := slices.Clone(region)
			for _, s := range lists.Marked(spans[i/2]) {
				inside[s] = i%2 == 0
			}
			if value := contrast(inside); value > after {
				next, after = inside, value
			}
		}
		best, region, before = best+after-before-cutCost, next, contrast(next)
	}
	return best
}

func TestScanMatchesItsSlowTwin(t *testing.T) {
	withCuts := map[int]int{}
	for seed := range 48 {
		sc := []scenario.Scenario{scenario.HeavyTails, scenario.Union, scenario.Dropouts, scenario.Corner}[seed%4]
		neighbours := 1 + seed%3
		data := sc.Draw("", 300+7*seed, 3, seeded(seed))
		given := data.Columns[2 : 2+neighbours]
		points, _ := residualPairs(data.Columns[0], data.Columns[1], given)
		for i, c := range given[0] {
			if seed >= 24 && math.Sin(4*c) > 0 {
				points[i].v = points[i].u + points[i].v/2 // a link in several intervals
			}
		}
		s := newScanner(points, given, 10)
		got, want := s.scan(points), slowScan(points, given, 10)
		if math.Abs(got-want) > 1e-8 {
			t.Errorf("seed %d: got %g, want %g", seed, got, want)
		}
		if interval, _ := s.bestInterval(points); got > interval {
			withCuts[neighbours]++
		}
	}
	if len(withCuts) < 3 {
		t.Errorf("cuts were made only for these numbers of neighbours: %v", withCuts)
	}
}

func TestShuffleIsThatOfTheStandardLibrary(t *testing.T) {
	own, standard := source(1), seeded(1)
	for n := range 300 {
		got := lists.Map(lists.Sequence(n), func(i int) point { return point{u: float64(i)} })
		want := slices.Clone(got)
		shuffle(got, own)
		standard.Shuffle(n, func(i, j int) { want[i], want[j] = want[j], want[i] })
		if !slices.Equal(got, want) {
			t.Fatalf("%d points: got %v, want %v", n, got, want)
		}
	}
}

func TestScanReachesBoxesAndUnions(t *testing.T) {
	for _, sc := range []scenario.Scenario{scenario.Corner, scenario.Union} {
		data := sc.Draw("", 5000, 2, seeded(1))
		points, _ := residualPairs(data.Columns[0], data.Columns[1], data.Columns[2:])
		s := newScanner(points, data.Columns[2:], 250)
		truth := slowContrast(points, func(i int) bool { return sc.Stratum([]float64{data.Columns[2][i], data.Columns[3][i]}) }, 2, 250)
		interval, _ := s.bestInterval(points)
		if got := s.scan(points); got < 0.85*truth || interval > 0.7*truth {
			t.Errorf("%s: the scan reaches %.1f and one interval %.1f, of %.1f", sc.Name, got, interval, truth)
		}
	}
}

// No search can overfit more than one that takes the very samples that contradict the link.
func TestLevelHoldsForAStratumPickedSampleBySample(t *testing.T) {
	const runs = 400
	for _, sc := range []scenario.Scenario{scenario.Gaussian, scenario.HeavyTails} {
		small := 0
		for seed := range runs {
			data := sc.Draw("", 150, 1+seed%2, seeded(seed))
			points, _ := residualPairs(data.Columns[0], data.Columns[1], data.Columns[2:])
			if pValueOf(t, testOf(data, func(i int) bool { return points[i].u*points[i].v < 0.001 })) <= 0.05 {
				small++
			}
		}
		// 20 are expected, with a standard deviation of 4.4.
		if small < 7 || small > 33 {
			t.Errorf("%s: %d of %d have p <= 0.05", sc.Name, small, runs)
		}
	}
}

func TestOnlyAVanishingLinkGetsASmallPValue(t *testing.T) {
	const n = 1500
	positive := func(c []float64) func(int) bool { return func(i int) bool { return c[i] > 0 } }
	drowning := scenario.Scenario{Measure: func(x []float64, rng *rand.Rand) {
		if x[2] > 0 {
			x[0] += 3 * rng.NormFloat64()
		}
	}}
	switchedOff := scenario.Scenario{
		Stratum: func(x []float64) bool { return x[0] < 0 },
		Measure: func(x []float64, _ *rand.Rand) {
			for end := range 2 {
				x[end] -= 0.8 * min(0, x[2])
			}
			x[2] = max(0, x[2])
		},
	}
	for name, c := range map[string]struct {
		scenario  scenario.Scenario
		inside    func(c []float64) func(int) bool
		supported bool
	}{
		"the true stratum":           {scenario.Positive, positive, true},
		"a gene that is off":         {switchedOff, func(c []float64) func(int) bool { return func(i int) bool { return c[i] == 0 } }, true},
		"its complement":             {scenario.Positive, func(c []float64) func(int) bool { return func(i int) bool { return c[i] < 0 } }, false},
		"an unrelated stratum":       {scenario.Positive, func([]float64) func(int) bool { return func(i int) bool { return i%2 == 0 } }, false},
		"more noise in one end":      {drowning, positive, false},
		"dropouts in the neighbour":  {scenario.LogDropouts, positive, false},
		"dropouts in the edge's end": {scenario.LogDropouts, func(c []float64) func(int) bool { return func(i int) bool { return c[i] > 5 } }, false},
	} {
		data := c.scenario.Draw("", n, 1, seeded(1))
		if p := pValueOf(t, testOf(data, c.inside(data.Columns[2]))); c.supported && p > 1e-10 || !c.supported && p < 0.05 {
			t.Errorf("%s: p = %g", name, p)
		}
	}
}

func TestDegenerateDataAreNoEvidence(t *testing.T) {
	for name, spoil := range map[string]func(columns [][]float64){
		"constant end":       func(c [][]float64) { clear(c[0]) },
		"equal ends":         func(c [][]float64) { c[0] = c[1] },
		"end is a neighbour": func(c [][]float64) { c[0] = c[2] },
		"constant neighbour": func(c [][]float64) { clear(c[2]) },
		"nearly all zeros":   func(c [][]float64) { clear(c[0][3:]); clear(c[1][:90]); clear(c[2][5:]) },
		"three samples":      func(c [][]float64) { c[0], c[1], c[2] = c[0][:3], c[1][:3], c[2][:3] },
	} {
		data := scenario.Gaussian.Draw("", 100, 1, seeded(1))
		spoil(data.Columns)
		if p := pValueOf(t, testOf(data, func(i int) bool { return i%2 == 0 })); p < 0.5 {
			t.Errorf("%s: p = %g", name, p)
		}
	}
}

func TestZerosSurviveNormalization(t *testing.T) {
	x := scenario.Gaussian.Draw("", 300, 1, seeded(1)).Columns[0]
	if ranks.Zeros(x, nil) != nil {
		t.Error("a Gaussian gene has zeros")
	}
	want := make([]bool, len(x))
	for i := range 30 {
		x[i], want[i] = -6+float64(i)/300, true
	}
	if !slices.Equal(ranks.Zeros(x, nil), want) {
		t.Error("the zeros were not found")
	}
}

func TestFittedTailErrsOnTheSafeSide(t *testing.T) {
	data, rng := scenario.Gaussian.Draw("", 100, 2, seeded(1)), source(2)
	points, _ := residualPairs(data.Columns[0], data.Columns[1], data.Columns[2:])
	s := newScanner(points, data.Columns[2:], 10)
	draws := make([]float64, 60*DefaultPermutations)
	for i := range draws {
		shuffle(points, rng)
		draws[i] = s.scan(points)
	}
	const counted = 3e-4
	observed := slices.Sorted(slices.Values(draws))[int((1-counted)*float64(len(draws)))]
	var ratios []float64
	for batch := range slices.Chunk(draws, DefaultPermutations) {
		ratios = append(ratios, tailChance(observed, batch)/counted)
	}
	if slices.Sort(ratios); ratios[3] < 0.9 || ratios[len(ratios)/2] > 5 {
		t.Errorf("fitted over counted chances: %.2f", ratios)
	}
}

func TestChanceStopsEarlyAndNeverClaimsTooMuch(t *testing.T) {
	calls := 0
	everyOther := func() float64 { calls++; return float64(1 - calls%2) }
	if p, _ := chance(t.Context(), 1, 1000, everyOther); p != 0.5 || calls != 2*enoughExceedances {
		t.Errorf("p = %g after %d draws", p, calls)
	}
	if p, _ := chance(t.Context(), 9, 99, everyOther); p != 0.01 {
		t.Errorf("99 draws, too few for a fit, give p = %g", p)
	}
}

func BenchmarkStrongStratum(b *testing.B) {
	data := scenario.Positive.Draw("", 300, 2, seeded(1))
	test := testOf(data, func(i int) bool { return data.Columns[2][i] > 0 })
	for b.Loop() {
		pValueOf(b, test)
	}
}

// The guard against dropouts must not discard a region in which a gene is truly off.
func TestAStratumWhereAGeneIsExactlyZeroIsSupported(t *testing.T) {
	for seed := range 8 {
		for _, level := range []func(*rand.Rand) float64{
			func(*rand.Rand) float64 { return 1 },
			func(rng *rand.Rand) float64 { return 5 + rng.NormFloat64() },
		} {
			rng := seeded(seed)
			data := scenario.Gaussian.Draw("", 600, 1, rng)
			a, b, c := data.Columns[0], data.Columns[1], data.Columns[2]
			for s := range c {
				a[s], b[s], c[s] = rng.NormFloat64(), rng.NormFloat64(), 0
				if s%2 == 0 {
					b[s], c[s] = 0.8*a[s]+0.6*b[s], level(rng)
				}
			}
			p, zerosLeftOut, err := testOf(data, func(s int) bool { return c[s] == 0 }).pValue(t.Context(), 200, source(100+seed))
			if err != nil || p > 1e-6 || zerosLeftOut >= 300 {
				t.Errorf("draw %d: p = %g without %d samples (%v)", seed, p, zerosLeftOut, err)
			}
		}
	}
}

func TestTheGuardSaysWhenItActs(t *testing.T) {
	data := scenario.Gaussian.Draw("", 1000, 1, seeded(1))
	c := data.Columns[2]
	for s := range 300 {
		c[s] = -9
	}
	// Hiding C strengthens the link, so it looks weak in the other samples.
	p, zerosLeftOut, err := testOf(data, func(s int) bool { return s >= 300 }).pValue(t.Context(), 200, source(2))
	if err != nil || p < 0.05 || zerosLeftOut != 300 {
		t.Errorf("p = %g without %d samples (%v)", p, zerosLeftOut, err)
	}
}
