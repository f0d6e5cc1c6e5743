package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/screen"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

const leastFindingPower = 0.9

var sampleSizes = []int{128, 300, 1000, 3000}

// nullDraws keeps the standard error of a rate at 0.005 or below.
func nullDraws(samples int) int {
	if samples < 1000 {
		return 4000
	}
	return 2000
}

func sizeTitles() (titles []string) {
	for _, n := range sampleSizes {
		titles = append(titles, fmt.Sprint(n, " samples"))
	}
	return titles
}

// graphFunc gives the plain graph of a data set.
type graphFunc func(ctx context.Context, data sggm.Data) (*sggm.Model, error)

func completeGraph(_ context.Context, data sggm.Data) (*sggm.Model, error) {
	return scenario.Complete(data), nil
}

// searchedGraph spends little effort, as the tests must hold for any graph that fits the covariances well.
func searchedGraph(ctx context.Context, data sggm.Data) (*sggm.Model, error) {
	o := search.DefaultOptions()
	o.NoStrata, o.Threads, o.Effort = true, 1, 0.05
	found, err := search.Run(ctx, data, o)
	if err != nil {
		return nil, err
	}
	return found.Plain, nil
}

// screenAll tests the links of n data sets.
func screenAll(ctx context.Context, n int, graphOf graphFunc, allPairs bool, draw func(i int) statistic.Data) ([]*findings.Screening, error) {
	all := make([]*findings.Screening, n)
	return all, parallel.For(ctx, n, 0, func(_, i int) error {
		data := draw(i)
		graph, err := graphOf(ctx, data.Genes)
		if err == nil {
			all[i], err = screen.Screen(ctx, data, graph, screen.Options{AllPairs: allPairs, Threads: 1})
		}
		return err
	})
}

// testsOf returns the p-values of the tests of context genes, or else of the first column, apart for A-B and the other edges.
func testsOf(all []*findings.Screening, ofColumn bool) (ab, others pValues) {
	for _, s := range all {
		tests := s.Genes
		if ofColumn {
			tests = s.Columns[0].Tests
		}
		for _, t := range tests {
			if t.A == "A" && t.B == "B" {
				ab = append(ab, t.P)
			} else {
				others = append(others, t.P)
			}
		}
	}
	return ab, others
}

func (s *study) screenCliques(ctx context.Context, draws int, sc scenario.Scenario, n, neighbours int) (ab, others pValues, err error) {
	all, err := screenAll(ctx, s.repeats(draws), completeGraph, false, func(i int) statistic.Data {
		return statistic.Data{Genes: sc.Draw("", n, neighbours, s.stream(sc.Name, n, neighbours, i))}
	})
	if err != nil {
		return nil, nil, err
	}
	ab, others = testsOf(all, false)
	return ab, others, nil
}

// geneNulls prints how often a constant link gets a small p-value: the edge A-B, and then the clique's others.
func (s *study) geneNulls(ctx context.Context) error {
	s.header(append([]string{"Data", "Neighbours"}, sizeTitles()...)...)
	for _, sc := range scenario.Nulls {
		for neighbours := 1; neighbours <= 2; neighbours++ {
			cells := []string{strconv.Itoa(neighbours)}
			for _, n := range sampleSizes {
				ab, others, err := s.screenCliques(ctx, nullDraws(n), sc, n, neighbours)
				if err != nil {
					return err
				}
				worst, text := ab.share(level), decimals(3, ab.share(level))
				if sc.AllConstant() {
					worst, text = max(worst, others.share(level)), text+", "+decimals(3, others.share(level))
				}
				cells = append(cells, text)
				s.expect(len(ab) > 0 && worst <= mostFalse, "false findings on %s with %d neighbours and %d samples", sc.Name, neighbours, n)
			}
			s.row(sc.Name, cells...)
		}
	}
	return nil
}

// graphNulls prints the same where the search chooses the graph, and so each edge's neighbours.
func (s *study) graphNulls(ctx context.Context) error {
	s.header(append([]string{"Data"}, sizeTitles()...)...)
	for _, sc := range slices.DeleteFunc(slices.Clone(scenario.Nulls), func(sc scenario.Scenario) bool { return !sc.AllConstant() }) {
		var cells []string
		for _, n := range sampleSizes {
			all, err := screenAll(ctx, s.repeats(60), searchedGraph, false, func(i int) statistic.Data {
				return statistic.Data{Genes: sc.Factors(20, 4, n, s.stream("graphs", sc.Name, n, i))}
			})
			if err != nil {
				return err
			}
			ab, others := testsOf(all, false)
			edges := append(ab, others...)
			cells = append(cells, decimals(3, edges.share(level))+", "+decimals(4, edges.share(0.001)))
			s.expect(edges.share(level) <= mostFalse, "false findings in graphs on %s with %d samples", sc.Name, n)
		}
		s.row(sc.Name, cells...)
	}
	return nil
}

// columnNulls prints how often a link that is the same in all groups gets a small
// p-value: in a triangle, and then for two genes given nothing.
func (s *study) columnNulls(ctx context.Context) error {
	s.header(append([]string{"Column"}, sizeTitles()...)...)
	for _, sc := range scenario.GroupNulls {
		var cells []string
		for _, n := range sampleSizes {
			var shares []float64
			for _, genes := range []int{3, 2} {
				all, err := screenAll(ctx, s.repeats(nullDraws(n)), completeGraph, false, func(i int) statistic.Data {
					data, column := sc.Draw(n, 1, s.stream(sc.Name, n, i))
					return statistic.Data{Genes: sggm.Data{Names: data.Names[:genes], Columns: data.Columns[:genes]}, Contexts: []expression.Covariate{column}}
				})
				if err != nil {
					return err
				}
				ab, others := testsOf(all, true)
				shares = append(shares, append(ab, others...).share(level))
			}
			cells = append(cells, decimals(3, shares[0])+", "+decimals(3, shares[1]))
			s.expect(slices.Max(shares) <= mostFalse, "false findings by %s with %d samples", sc.Name, n)
		}
		s.row(sc.Name, cells...)
	}
	return nil
}

// findingPower prints how often a link that truly varies gets a small p-value.
func (s *study) findingPower(ctx context.Context) error {
	measured := func(by scenario.Scenario) scenario.Scenario {
		sc := scenario.Positive
		sc.Name, sc.Measure = sc.Name+", "+by.Name, by.Measure
		return sc
	}
	s.header("A and B are", "Neighbours", "Samples", "p ≤ 0.05", "p ≤ 0.001")
	for i, c := range []struct {
		scenario.Scenario
		neighbours, samples int
	}{
		{scenario.Positive, 1, samples}, {measured(scenario.LogNormal), 1, samples}, {scenario.Positive, 1, samples / 2},
		{scenario.Positive, 1, 2 * samples}, {scenario.Positive, 2, samples},
		{measured(scenario.LogDropouts), 1, samples}, {measured(scenario.LogDropouts), 1, 1000}, {measured(scenario.LowCounts), 1, 1000},
		{scenario.Middle, 1, samples}, {scenario.Corner, 2, 2 * samples}, {scenario.Union, 2, 2 * samples},
	} {
		ab, _, err := s.screenCliques(ctx, 2000, c.Scenario, c.samples, c.neighbours)
		if err != nil {
			return err
		}
		s.row(c.Name, strconv.Itoa(c.neighbours), strconv.Itoa(c.samples), decimals(3, ab.share(level)), decimals(3, ab.share(0.001)))
		s.expect(i > 1 || ab.share(level) >= leastFindingPower, "power where A and B are %s", c.Name)
	}
	return nil
}
