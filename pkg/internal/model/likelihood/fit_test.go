package likelihood

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

func mustFit(t *testing.T, data *gauss.Table, s Structure) *Fitted {
	t.Helper()
	fitted, err := Fit(t.Context(), data, s)
	if err != nil {
		t.Fatal(err)
	}
	return fitted
}

// shifted returns a distribution with one variance or covariance changed.
func shifted(t *testing.T, d *Distribution, a, b int, by float64) *Distribution {
	t.Helper()
	other, err := NewDistribution(d.Structure, d.Mean, func(u, v int) float64 {
		if u == a && v == b {
			return d.Covariance(u, v) + by
		}
		return d.Covariance(u, v)
	})
	if err != nil {
		t.Fatal(err)
	}
	return other
}

func TestFitIsAMaximumOfTheLikelihood(t *testing.T) {
	for _, e := range examples() {
		t.Run(e.name, func(t *testing.T) {
			data := draw(t, e.structure, 300)
			fitted := mustFit(t, data, e.structure)
			near(t, "the log-likelihood", fitted.LogLikelihood, slowLogLikelihood(fitted.Distribution, data)-300*fitted.LogZ, 1e-8)
			best := floats.Sum(logDensities(t, fitted.Distribution, data.Raw))
			near(t, "the sum of the log densities", best, fitted.LogLikelihood, 0.01)
			for a := range data.Raw {
				for b := a; b < len(data.Raw); b++ {
					if a != b && !e.structure.Graph.Has(a, b) {
						continue
					}
					for _, by := range []float64{-0.01, 0.01} {
						if other := floats.Sum(logDensities(t, shifted(t, fitted.Distribution, a, b, by), data.Raw)); !(other < best) {
							t.Errorf("adding %g to the covariance of %d and %d gains %g", by, a, b, other-best)
						}
					}
				}
			}
		})
	}
}

func TestACompleteGraphHasTheSampleCovariance(t *testing.T) {
	const d, n = 4, 50
	s := stratified(d, nil, []int{0, 1, 2, 3})
	data := draw(t, s, n)
	var sigma mat.SymDense
	stat.CovarianceMatrix(&sigma, mat.NewDense(d, n, slices.Concat(data.Raw...)).T(), nil)
	fitted := mustFit(t, data, s)
	partial := fitted.PartialCorrelations()
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	for a := range d {
		for b := range d {
			near(t, "covariance", fitted.Covariance(a, b), sigma.At(a, b)*(n-1)/n, 1e-12)
		}
	}
	near(t, "partial correlation", partial(1, 3), data.PartialCorrelation([]int{0, 2, 1, 3}, all), 1e-12)
}

func TestOwnGainIsTheRiseOfTheCliqueAlone(t *testing.T) {
	both := crossed(2, 0, 1)
	s := stratified(3, []strata.Clique{both})
	data := draw(t, s, 300)
	for dropped, got := range OwnGains(data, both) {
		rest := both.Clone()
		rest.Strata[dropped] = nil
		without := mustFit(t, data, stratified(3, []strata.Clique{rest}))
		near(t, "own gain", got, mustFit(t, data, s).LogLikelihood-without.LogLikelihood, 1e-5)
	}
}

func TestRoughLogZIsThatAtTheCliquesOwnMaxima(t *testing.T) {
	data := draw(t, bowtie(), 500)
	got, err := RoughLogZ(t.Context(), data, bowtie(), 1e6)
	if err != nil {
		t.Fatal(err)
	}
	start, err := newJoint(data, bowtie())
	if err != nil {
		t.Fatal(err)
	}
	near(t, "log Z", got, math.Log(slowZ(start.dist)), 1e-3)
}

func TestTroubleIsNamed(t *testing.T) {
	data := draw(t, bowtie(), 100)
	twins := gauss.NewTable([][]float64{data.Raw[0], data.Raw[0]})
	sorted := slices.Sorted(slices.Values(data.Raw[1]))
	fit := func(data *gauss.Table, s Structure) error {
		_, err := Fit(t.Context(), data, s)
		return err
	}
	_, tooWide := RoughLogZ(t.Context(), data, bowtie(), 10)
	for want, err := range map[Trouble]error{
		NotDecomposable: fit(data, stratified(5, nil, []int{0, 1}, []int{1, 2}, []int{2, 3}, []int{3, 0})),
		Singular:        fit(twins, stratified(2, nil, []int{0, 1})),
		ThinBlock:       fit(data, stratified(5, []strata.Clique{oneStratum(2, 0, 1, above(sorted[1]))})),
		TooWide:         tooWide,
	} {
		if got, ok := errors.AsType[*Error](err); !ok || got.Trouble != want || len(got.Nodes) == 0 {
			t.Errorf("got %v, want %v with its nodes", err, &Error{Trouble: want})
		}
	}
}

func TestCancellingStopsAFitWithZ(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Fit(ctx, draw(t, bowtie(), 100), bowtie()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
