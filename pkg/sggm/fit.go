package sggm

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/likelihood"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// Fit returns the maximum-likelihood model, with its score, that has the
// variables, edges and strata of structure. Nothing else in structure is read.
// The data may hold other variables too, in any order.
//
// Boxes are counted as they are given, so a stratum that is not in its maximal
// regular form may score below the same model in that form.
func Fit(ctx context.Context, data Data, structure *Model, penalty Penalty) (*Model, error) {
	s, err := structure.structure()
	if err != nil {
		return nil, err
	}
	extra, err := penalty.PerEdge(len(s.names))
	if err != nil {
		return nil, err
	}
	if data, err = data.Select(s.names); err != nil {
		return nil, err
	}
	table := gauss.NewTable(data.Columns)
	if v := table.Degenerate(); v >= 0 {
		return nil, fault.Inputf("variable %q is constant over its %d samples, or on a scale beyond 1e±150: leave it out or rescale it", s.names[v], table.Samples)
	}
	fitted, err := likelihood.Fit(ctx, table, s.Structure)
	if err != nil {
		return nil, s.explain(err)
	}
	m := &Model{FormatVersion: FormatVersion, Edges: make([]Edge, len(s.ends))}
	for v, name := range s.names {
		m.Variables = append(m.Variables, Variable{name, table.Mean[v], fitted.Covariance(v, v)})
	}
	partial, contrasts := fitted.PartialCorrelations(), s.contrasts(table)
	for i, e := range structure.Edges {
		a, b := s.ends[i][0], s.ends[i][1]
		m.Edges[i] = Edge{A: e.A, B: e.B, Covariance: fitted.Covariance(a, b), PartialCorrelation: partial(a, b), Contrast: contrasts[pair(a, b)]}
		for _, box := range e.Stratum {
			bounds := Box{}
			maps.Copy(bounds, box)
			m.Edges[i].Stratum = append(m.Edges[i].Stratum, bounds)
		}
	}
	k := 2*len(s.names) + len(s.ends)
	for _, c := range s.Cliques {
		k += c.Parameters()
	}
	m.Score = Score{
		Total:         fitted.LogLikelihood - float64(k)/2*math.Log(float64(table.Samples)) - float64(len(s.ends))*extra,
		LogLikelihood: fitted.LogLikelihood, LogZ: fitted.LogZ, Parameters: k, Samples: table.Samples, Penalty: penalty,
	}
	return m, nil
}

func pair(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }

// contrasts describes each stratified edge.
func (s *structure) contrasts(table *gauss.Table) map[[2]int]*Contrast {
	contrasts := map[[2]int]*Contrast{}
	for _, c := range s.Cliques {
		rises := likelihood.OwnGains(table, c)
		for p, stratum := range c.Strata {
			if len(stratum) == 0 {
				continue
			}
			var inside, outside []int
			for sample, in := range c.Inside(p, table.Raw) {
				if in {
					inside = append(inside, sample)
				} else {
					outside = append(outside, sample)
				}
			}
			nodes := append(slices.Delete(slices.Clone(c.Parents), p, p+1), c.Parents[p], c.Hub)
			contrasts[pair(c.Parents[p], c.Hub)] = &Contrast{
				SamplesInside: len(inside),
				Inside:        defined(table.PartialCorrelation(nodes, inside)),
				Outside:       defined(table.PartialCorrelation(nodes, outside)),
				Overall:       defined(table.PartialCorrelation(nodes, slices.Concat(inside, outside))),
				Gain:          rises[p] - float64(len(stratum)*(len(c.Parents)-1))*math.Log(float64(table.Samples)),
			}
		}
	}
	return contrasts
}

func defined(x float64) *float64 {
	if math.IsNaN(x) {
		return nil
	}
	return &x
}
