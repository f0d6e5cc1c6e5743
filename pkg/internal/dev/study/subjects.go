package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// This file measures the tests on studies in which each subject gives several samples.

var repeatedDesigns = []scenario.Repeated{
	{Subjects: 200, Each: 3, Between: 0.7},
	{Subjects: 100, Each: 2, Between: 0.5},
	{Subjects: 40, Each: 3, Between: 0.98},
	{Subjects: 30, Each: 6, Between: 0.7},
	{Subjects: 30, Each: 6, Between: 0.7, Measure: scenario.HeavyTails.Measure},
	{Subjects: 30, Each: 20, Between: 0.5, Uneven: true},
	{Subjects: 24, Each: 20, Between: 0.2, Scatter: 0.3},
	{Subjects: 12, Each: 20, Between: 0.7},
	{Subjects: 12, Each: 20, Between: 0.2, Scatter: 0.3},
}

// drawRepeated returns a clique in which no link varies, with the columns of its sheet.
func drawRepeated(design scenario.Repeated, neighbours int, rng *rand.Rand) (data statistic.Data, subjectNames []string) {
	subjectOf := design.Layout(rng)
	subjectNames, data.Contexts = design.Sheet(subjectOf, rng)
	data.Genes, data.Subjects = design.Draw("", subjectOf, neighbours, nil, rng), subjects.New(subjectNames)
	return data, subjectNames
}

// pValuesBy returns those of the context genes, and then those of each column.
func pValuesBy(all []*findings.Screening) []pValues {
	by := make([]pValues, 1+len(all[0].Columns))
	p := func(t findings.Test) float64 { return t.P }
	for _, s := range all {
		by[0] = append(by[0], lists.Map(s.Genes, p)...)
		for i, column := range s.Columns {
			by[1+i] = append(by[1+i], lists.Map(column.Tests, p)...)
		}
	}
	return by
}

// subjectNulls prints how often a constant link gets a p-value up to 0.05, and up to 0.001, among those that could be tested.
func (s *study) subjectNulls(ctx context.Context) error {
	s.header("Subjects x samples of each", "By a gene, without the flag", "By a gene", "By group", "By visit", "By age", "Strata", "Intervals that cover")
	for _, design := range repeatedDesigns {
		draws := s.repeats(2000)
		var by [2][]pValues
		for i := range by {
			all, err := screenAll(ctx, draws, completeGraph, false, func(draw int) statistic.Data {
				data, _ := drawRepeated(design, 1+draw%2, s.stream("subjects", design, draw))
				if i == 0 {
					data.Subjects, data.Contexts = nil, nil
				}
				return data
			})
			if err != nil {
				return err
			}
			by[i] = pValuesBy(all)
		}
		ofStrata, err := s.repeatedStrata(ctx, design)
		if err != nil {
			return err
		}
		cells := []string{decimals(2, by[0][0].share(level))}
		for _, p := range append(by[1], ofStrata) {
			if len(p) == 0 {
				cells = append(cells, "too few")
				continue
			}
			cells = append(cells, decimals(3, p.share(level))+", "+decimals(4, p.share(0.001)))
			s.expect(p.share(level) <= mostFalse, "false findings with %s", design)
		}
		s.row(design.String(), append(cells, s.repeatedCoverage(design))...)
	}
	return nil
}

// repeatedStrata returns the p-value of each edge that could carry a stratum. A stratum with too few subjects counts as none.
func (s *study) repeatedStrata(ctx context.Context, design scenario.Repeated) (pValues, error) {
	o := outcomes{make([]*sggm.Model, s.repeats(400)), make([]*evidence.Assessment, s.repeats(400))}
	err := parallel.For(ctx, len(o.models), 0, func(_, i int) error {
		data, names := drawRepeated(design, 1, s.stream("subjects' strata", design, i))
		options := search.Options{Penalty: plainBIC, Seed: s.seed + uint64(i), Threads: 1}
		found, err := search.Run(ctx, data.Genes, options)
		if err != nil {
			return err
		}
		o.models[i] = found.Model
		o.assessments[i], err = evidence.Assess(ctx, data.Genes, found, evidence.Options{Permutations: evidence.DefaultPermutations, Search: options, Subjects: names})
		return err
	})
	if err != nil {
		return nil, err
	}
	return o.pValues(func(sggm.Edge, evidence.Edge) bool { return true }), nil
}

// repeatedCoverage returns how often the usual interval of a visit's correlation holds the mean of all draws.
func (s *study) repeatedCoverage(design scenario.Repeated) string {
	var groups []findings.Group
	for draw := range s.repeats(1000) {
		data, _ := drawRepeated(design, 1, s.stream("subjects' intervals", design, draw))
		h := retest.Hypothesis{A: "A", B: "B", Given: []string{"C"}, Context: "visit", Kind: findings.Column, Shape: findings.Levels, WeakLevel: "before", StrongLevel: "after"}
		if o := h.Test(data, false); o.Untestable == "" {
			groups = append(groups, o.Weak)
		}
	}
	truth := math.Tanh(stat.Mean(lists.Map(groups, func(g findings.Group) float64 { return math.Atanh(g.R) }), nil))
	covered := stat.Mean(lists.Map(groups, func(g findings.Group) float64 { return oneIf(g.Low <= truth && truth <= g.High) }), nil)
	s.expect(covered >= 1-mostFalse, "intervals with %s", design)
	return decimals(3, covered)
}

// repeatedRun draws a run whose first modules have a link that vanishes in one context: a gene, or the column "group" or "visit".
func repeatedRun(design scenario.Repeated, context string, planted int, rng *rand.Rand) *simulatedRun {
	r, subjectOf := newSimulatedRun(), design.Layout(rng)
	names, columns := design.Sheet(subjectOf, rng)
	r.subjects, r.columns = subjects.New(names), slices.DeleteFunc(columns, func(c expression.Covariate) bool { return c.Name != context })
	isLinked := func(sample int, _ float64) bool { return r.columns[0].Labels[sample] == r.columns[0].Labels[0] }
	if len(r.columns) == 0 {
		r.columns, isLinked = nil, func(_ int, c float64) bool { return c < 0 }
	}
	for m := range findingModules / 2 {
		if m == planted {
			isLinked = nil
		}
		r.add(design.Draw(fmt.Sprint("M", m), subjectOf, 1, isLinked, rng), m < planted, m >= planted)
	}
	return r
}

// subjectRuns prints the false discovery rate over whole runs, without and with 10 true links, and how many of those are found.
func (s *study) subjectRuns(ctx context.Context) error {
	contexts := []string{"gene", "group", "visit"}
	s.header("Subjects x samples of each", "By a gene", "By group", "By visit")
	for _, design := range repeatedDesigns {
		var cells []string
		for _, context := range contexts {
			var shares [2][]float64
			var rights []float64
			for run := range 2 * s.repeats(30) {
				rng := s.stream("subjects' runs", design, context, run)
				right, share, err := repeatedRun(design, context, run%2*10, rng).discoveries(ctx, rng)
				if err != nil {
					return err
				}
				shares[run%2], rights = append(shares[run%2], share), append(rights, 2*right)
			}
			cells = append(cells, fmt.Sprintf("%.3f, %.3f (%.1f)", stat.Mean(shares[0], nil), stat.Mean(shares[1], nil), stat.Mean(rights, nil)))
			rate, deviation := stat.MeanStdDev(slices.Concat(shares[:]...), nil)
			s.expect(rate <= findings.Threshold+2*stat.StdErr(deviation, float64(len(rights))), "false discovery rate by %s with %s", context, design)
			s.expect(design.Subjects < 200 || stat.Mean(rights, nil) >= 10*leastFindingPower, "power by %s with %s", context, design)
		}
		s.row(design.String(), cells...)
	}
	return nil
}
