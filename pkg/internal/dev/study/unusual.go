package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// faults turn a sample into something that is not one.
var faults = []struct {
	name  string
	spoil func(values []float64, rng *rand.Rand)
}{
	{"Genes shuffled", func(x []float64, rng *rand.Rand) { rng.Shuffle(len(x), func(i, j int) { x[i], x[j] = x[j], x[i] }) }},
	{"Small counts", func(x []float64, rng *rand.Rand) {
		fillWith(x, func() float64 { return math.Ceil(8 * rng.ExpFloat64()) })
	}},
	{"t statistics", func(x []float64, rng *rand.Rand) { fillWith(x, func() float64 { return 3 * rng.NormFloat64() }) }},
	{"p-values", func(x []float64, rng *rand.Rand) { fillWith(x, rng.Float64) }},
	{"Gene lengths", func(x []float64, rng *rand.Rand) {
		fillWith(x, func() float64 { return math.Round(2000 * math.Exp(rng.NormFloat64())) })
	}},
}

func fillWith(values []float64, draw func() float64) {
	for i := range values {
		values[i] = draw()
	}
}

// unusualSamples prints how many samples of each real cohort are called unusual, and how often one
// that was spoilt is, among 12 samples.
func (s *study) unusualSamples(ctx context.Context) error {
	titles := []string{"Cohort", "Unusual as it is", "In 12 random samples"}
	for _, fault := range faults {
		titles = append(titles, fault.name)
	}
	s.header(titles...)
	const few = 12
	repeats := s.repeats(100)
	for _, name := range []string{"all_leukemia.csv", "brca_rnaseq.csv", tcgaBreast, metabricA, "aml_rppa.csv"} {
		m, err := s.load(ctx, name)
		if err != nil {
			return err
		}
		// share returns how often a test holds of the unusual ones among some random samples, of which the first is spoilt.
		share := func(spoil func([]float64, *rand.Rand), holds func(unusual []quality.UnusualSample, first string) bool) string {
			count := 0.0
			for i := range repeats {
				rng, part := s.stream("unusual", name, i), m.Clone()
				part.KeepSamples(lists.Map(rng.Perm(len(m.Samples)), func(place int) bool { return place < few }))
				values := lists.Map(lists.Sequence(len(m.Genes)), func(g int) float64 { return part.Gene(g)[0] })
				spoil(values, rng)
				for g, x := range values {
					part.Gene(g)[0] = x
				}
				count += oneIf(holds(quality.UnusualSamples(part, quality.FindFloor(part)), part.Samples[0]))
			}
			return decimals(2, count/float64(repeats))
		}
		cells := []string{
			fmt.Sprint(len(quality.UnusualSamples(m, quality.FindFloor(m))), " of ", len(m.Samples)),
			share(func([]float64, *rand.Rand) {}, func(unusual []quality.UnusualSample, _ string) bool { return len(unusual) > 0 }),
		}
		for _, fault := range faults {
			cells = append(cells, share(fault.spoil, func(unusual []quality.UnusualSample, first string) bool {
				return len(unusual) > 0 && unusual[0].Sample == first
			}))
		}
		s.row("`"+strings.Split(name, ".")[0]+"`", cells...)
	}
	return nil
}
