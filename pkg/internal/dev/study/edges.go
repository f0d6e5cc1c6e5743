package main

import (
	"context"
	"strconv"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

const (
	mostFalse  = 0.07 // share of edges with a constant correlation and p <= level
	leastPower = 0.85
)

func anyEdge(sggm.Edge, evidence.Edge) bool { return true }

func isAB(e sggm.Edge, _ evidence.Edge) bool { return pairOf(e) == genePair{"A", "B"} }

func (s *study) cliques(ctx context.Context, sc scenario.Scenario, n, neighbours int, penalty sggm.Penalty) (outcomes, error) {
	return s.analyse(ctx, s.repeats(500), penalty, func(i int) sggm.Data {
		return sc.Draw("", n, neighbours, s.stream(sc.Name, n, neighbours, i))
	})
}

// nulls prints how often an edge with a constant correlation gets a stratum, and a small p-value.
func (s *study) nulls(ctx context.Context) error {
	s.header("Data", "Neighbours", "A-B edges", "Has a stratum", "p ≤ 0.05", "Other edges, p ≤ 0.05")
	for _, sc := range scenario.Nulls {
		for neighbours := 1; neighbours <= 2; neighbours++ {
			o, err := s.cliques(ctx, sc, samples, neighbours, keepWhole)
			if err != nil {
				return err
			}
			ab := o.pValues(func(e sggm.Edge, ev evidence.Edge) bool { return isAB(e, ev) && len(ev.Neighbours) == neighbours })
			others := o.pValues(func(e sggm.Edge, ev evidence.Edge) bool { return !isAB(e, ev) }).share(level)
			worst, othersText := max(ab.share(level), others), decimals(3, others)
			if !sc.AllConstant() {
				worst, othersText = ab.share(level), "("+othersText+")"
			}
			s.row(sc.Name, strconv.Itoa(neighbours), strconv.Itoa(len(ab)), decimals(3, ab.share(1)), decimals(3, ab.share(level)), othersText)
			s.expect(len(ab) > 0 && worst <= mostFalse, "false strata on %s with %d neighbours", sc.Name, neighbours)
		}
	}
	return nil
}

// power prints how often a true stratum is found. A search that loses the edge counts as a miss.
func (s *study) power(ctx context.Context) error {
	skewed := scenario.Positive
	skewed.Name, skewed.Measure = skewed.Name+", log-normal", scenario.LogNormal.Measure
	s.header("A and B are", "Neighbours", "Samples", "Has a stratum", "p ≤ 0.05", "p ≤ 0.001")
	for i, c := range []struct {
		scenario.Scenario
		neighbours, samples int
	}{
		{scenario.Positive, 1, samples}, {scenario.Positive, 1, samples / 2}, {scenario.Positive, 1, 2 * samples},
		{scenario.Positive, 2, samples}, {skewed, 1, samples}, {scenario.Middle, 1, samples},
		{scenario.Corner, 2, 2 * samples}, {scenario.Union, 2, 2 * samples},
	} {
		o, err := s.cliques(ctx, c.Scenario, c.samples, c.neighbours, plainBIC)
		if err != nil {
			return err
		}
		ab := o.pValues(isAB)
		share := func(limit float64) float64 { return ab.upTo(limit) / float64(len(o.models)) }
		s.row(c.Name, strconv.Itoa(c.neighbours), strconv.Itoa(c.samples), decimals(3, share(1)), decimals(3, share(level)), decimals(3, share(0.001)))
		s.expect(i > 0 || share(level) >= leastPower, "power")
	}
	return nil
}

// graphs prints the null's tail where the search also chooses the graph, and so each edge's neighbours.
func (s *study) graphs(ctx context.Context) error {
	s.header("Data", "Eligible edges", "Has a stratum", "p ≤ 0.05", "p ≤ 0.01", "p ≤ 0.001", "p ≤ 0.0001")
	for _, sc := range []scenario.Scenario{scenario.Gaussian, scenario.HeavyTails, scenario.LogNormal, scenario.LogDropouts, scenario.LowCounts} {
		o, err := s.analyse(ctx, s.repeats(60), defaultPenalty, func(i int) sggm.Data {
			return sc.Factors(20, 4, samples, s.stream("graphs", sc.Name, i))
		})
		if err != nil {
			return err
		}
		all := o.pValues(anyEdge)
		cells := []string{strconv.Itoa(len(all))}
		for _, limit := range []float64{1, level, 0.01, 0.001, 0.0001} {
			cells = append(cells, decimals(4, all.share(limit)))
		}
		s.row(sc.Name, cells...)
		s.expect(len(all) > 0 && all.share(level) <= mostFalse, "false strata in graphs on %s", sc.Name)
	}
	return nil
}
