package likelihood

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
)

func TestZAgreesWithIntegratingTheDensity(t *testing.T) {
	for name, s := range map[string]Structure{
		"bowtie":          bowtie(),
		"three triangles": stratified(7, append(bowtie().Cliques, crossed(2, 5, 6))),
	} {
		d := distributionOf(t, s)
		want := math.Log(slowZ(d))
		if math.Abs(want) < 0.01 {
			t.Errorf("%s: log Z is only %g", name, want)
		}
		for fineness, tolerance := range map[float64]float64{roughFineness: 1e-3, densityFineness: 1e-6, 2.5: 1e-9} {
			got, err := d.logZ(t.Context(), fineness, exactBudget)
			if err != nil {
				t.Fatal(err)
			}
			t.Logf("%s, fineness %g: log Z is %.6f, with an error of %.1g", name, fineness, got, got-want)
			near(t, name+": log Z", got, want, tolerance)
		}
	}
}

func TestZIsOneWhereEveryCliquePeels(t *testing.T) {
	s := stratified(5, []strata.Clique{crossed(2, 0, 1), oneStratum(2, 3, 4, above(0.4))})
	if core := s.Core(); core != nil {
		t.Errorf("the core is %v", core)
	}
	near(t, "Z", slowZ(distributionOf(t, s)), 1, 1e-7)
}

// For draws from a density p, the mean of q/p is 1 for any other density q. Here q
// has no strata, so its Z is 1, and the mean is off by any error in the Z of p.
func TestSamplesAndDensitiesAgree(t *testing.T) {
	const samples = 100_000
	for _, e := range examples() {
		d := distributionOf(t, e.structure)
		// Narrower tails in q keep the ratios small.
		narrow, err := NewDistribution(Structure{Graph: d.Graph}, d.Mean, func(a, b int) float64 { return 0.7 * d.Covariance(a, b) })
		if err != nil {
			t.Fatal(err)
		}
		columns := sample(t, d, samples)
		ratios := floats.SubTo(make([]float64, samples), logDensities(t, narrow, columns), logDensities(t, d, columns))
		for s, logRatio := range ratios {
			ratios[s] = math.Exp(logRatio)
		}
		mean, sd := stat.MeanStdDev(ratios, nil)
		near(t, e.name+": the mean ratio", mean, 1, 4*stat.StdErr(sd, samples))
	}
}

func TestSamplesHaveTheMomentsOfTheDensity(t *testing.T) {
	const samples = 100_000
	d := distributionOf(t, bowtie())
	z, hubs := slowZ(d), sample(t, d, samples)[2]
	for _, power := range []float64{1, 2} {
		moment := func(hub float64) float64 { return math.Pow(hub, power) }
		values := make([]float64, samples)
		for s, hub := range hubs {
			values[s] = moment(hub)
		}
		mean, sd := stat.MeanStdDev(values, nil)
		near(t, "a moment of the hub", mean, slowHubMass(d, moment)/z, 4*stat.StdErr(sd, samples))
	}
}
