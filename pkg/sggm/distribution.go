package sggm

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/likelihood"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

func (m *Model) distribution() (*structure, *likelihood.Distribution, error) {
	s, err := m.structure()
	if err != nil {
		return nil, nil, err
	}
	means, covariances := make([]float64, len(m.Variables)), map[[2]int]float64{}
	for v, variable := range m.Variables {
		if !(variable.Variance > 0 && variable.Variance < 1e300 && math.Abs(variable.Mean) < 1e300) {
			return nil, nil, fault.Inputf("variable %q has mean %g and variance %g: give a fitted model, which scoring a structure produces", variable.Name, variable.Mean, variable.Variance)
		}
		means[v], covariances[pair(v, v)] = variable.Mean, variable.Variance
	}
	for i, e := range m.Edges {
		covariances[pair(s.ends[i][0], s.ends[i][1])] = e.Covariance
	}
	d, err := likelihood.NewDistribution(s.Structure, means, func(a, b int) float64 { return covariances[pair(a, b)] })
	return s, d, s.explain(err)
}

// LogDensities returns the log density of each sample under the model as it
// stands. Over the samples that it was fitted to, they sum to its log-likelihood.
//
// The data must be in the model's units. Raw values give a meaningless result if
// the model has Preprocessing, so pass them through [Model.Preprocess] first.
func (m *Model) LogDensities(ctx context.Context, data Data) ([]float64, error) {
	s, d, err := m.distribution()
	if err != nil {
		return nil, err
	}
	if data, err = data.Select(s.names); err != nil {
		return nil, err
	}
	densities, err := d.LogDensities(ctx, data.Columns, data.Samples())
	if err != nil {
		return nil, s.explain(err)
	}
	if i := slices.IndexFunc(densities, func(x float64) bool { return !(math.Abs(x) < math.Inf(1)) }); i >= 0 {
		return nil, fault.Inputf("sample %d is too far from the model's means to have a density: check the data's units", i+1)
	}
	return densities, nil
}

// Sample returns n exact, independent draws from the model, in its units.
func (m *Model) Sample(ctx context.Context, n int, rng *rand.Rand) (Data, error) {
	if n < 0 {
		return Data{}, fault.Usagef("cannot draw %d samples: ask for zero or more", n)
	}
	s, d, err := m.distribution()
	if err != nil {
		return Data{}, err
	}
	columns, err := d.Sample(ctx, n, rng)
	if err != nil {
		return Data{}, err
	}
	return Data{Names: s.names, Columns: columns}, nil
}
