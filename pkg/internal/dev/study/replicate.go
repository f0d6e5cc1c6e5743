package main

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/describe"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/links/selection"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/pipeline"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// This file measures the command replicate.

// replicateIn tests the findings of metabric_a in another file, and returns the table.
func (s *study) replicateIn(ctx context.Context, input, sheet string) ([]row, error) {
	results, err := s.runMetabric(ctx)
	if err != nil {
		return nil, err
	}
	return s.replicateFrom(ctx, results, input, sheet)
}

func (s *study) replicateFrom(ctx context.Context, results, input, sheet string) ([]row, error) {
	job := pipeline.NewReplicateJob(results, input, filepath.Join(s.scratch, "replication"))
	job.Contexts, job.Preprocess.Normalize, job.Overwrite = s.file(sheet), expression.MethodNone, true
	if _, err := new(pipeline.Runner).Replicate(ctx, job); err != nil {
		return nil, err
	}
	return readRows(filepath.Join(job.Output, "replication.tsv"), '\t')
}

func where(rows []row, column string, values ...string) []row {
	return slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return !slices.Contains(values, r[column]) })
}

func size(rows []row) string { return strconv.Itoa(len(rows)) }

// replicate prints how the findings of metabric_a fare in the other half, and in another study.
func (s *study) replicate(ctx context.Context) error {
	s.header("Second cohort", "Context", "Found", "Tested", "With a fallback", "`replicated`", "`same_sign`", "`opposite_sign`")
	for _, cohort := range [][3]string{{"`metabric_b`", metabricB, metabricSheet}, {"`tcga_breast`", tcgaBreast, tcgaSheet}} {
		rows, err := s.replicateIn(ctx, s.file(cohort[1]), cohort[2])
		if err != nil {
			return err
		}
		found := where(rows, "kind", "finding")
		for _, part := range []struct {
			name string
			rows []row
		}{{"genes", where(found, "context_kind", "gene")}, {"columns", where(found, "context_kind", "column")}, {"supported strata", where(rows, "kind", "stratum")}} {
			tested := where(part.rows, "reason", "")
			s.row(cohort[0], part.name, size(part.rows), size(tested), strconv.Itoa(len(tested)-len(where(tested, "fallback", ""))),
				size(where(tested, "status", "replicated")), size(where(tested, "status", "same_sign")), size(where(tested, "status", "opposite_sign")))
		}
		s.expect(cohort[1] != metabricB || len(found) > 0 && 2*len(where(found, "status", "replicated")) >= len(found), "half of the findings replicate")
	}
	return nil
}

// replicateShuffled prints how often anything replicates in metabric_b with each gene's samples shuffled apart.
// Every such result is false, so the share of runs with any is the false discovery rate.
func (s *study) replicateShuffled(ctx context.Context) error {
	m, err := s.load(ctx, metabricB)
	if err != nil {
		return err
	}
	runs, all, withAny := s.repeats(200), map[string]pValues{}, map[string]int{}
	for i := range runs {
		rng := s.stream("shuffle genes", i)
		for g := range m.Genes {
			values := m.Gene(g)
			rng.Shuffle(len(values), func(a, b int) { values[a], values[b] = values[b], values[a] })
		}
		input, err := s.store(m, "shuffled")
		if err != nil {
			return err
		}
		rows, err := s.replicateIn(ctx, input, metabricSheet)
		if err != nil {
			return err
		}
		for _, kind := range []string{"finding", "stratum"} {
			all[kind] = append(all[kind], lists.Map(where(rows, "kind", kind), func(r row) float64 { return number(r["p_value"]) })...)
			withAny[kind] += min(1, len(where(where(rows, "kind", kind), "status", "replicated")))
		}
	}
	s.header("Kind", "Shuffles", "With any `replicated`", "p ≤ 0.05", "p ≤ 0.001")
	for _, kind := range []string{"finding", "stratum"} {
		s.row(kind, strconv.Itoa(runs), strconv.Itoa(withAny[kind]), decimals(3, all[kind].share(level)), decimals(4, all[kind].share(0.001)))
		s.expect(float64(withAny[kind]) <= mostFalse*float64(runs), "false replications of a %s", kind)
	}
	return nil
}

// plantedHypothesis returns what is found of A and B in many samples.
func plantedHypothesis(ctx context.Context, data statistic.Data) (retest.Hypothesis, error) {
	all, err := screenAll(ctx, 1, completeGraph, false, func(int) statistic.Data { return data })
	if err != nil {
		return retest.Hypothesis{}, err
	}
	found := selection.Select(all).Findings
	i := slices.IndexFunc(found, func(f findings.Finding) bool { return f.A == "A" && f.B == "B" })
	if i < 0 {
		return retest.Hypothesis{}, fmt.Errorf("the planted link is not among %d findings", len(found))
	}
	err = describe.Describe(ctx, data, []*findings.Finding{&found[i]}, describe.Options{Threads: 1})
	return retest.HypothesisOf(found[i]), err
}

// nullHypotheses returns one of each shape, each in both directions.
func (s *study) nullHypotheses(ctx context.Context) (shapes [4][]retest.Hypothesis, err error) {
	const many = 3000
	for i, sign := range []float64{1, -1} {
		weakWhere := func(isWeak func(c float64) float64) statistic.Data {
			sc := scenario.Scenario{Stratum: func(x []float64) bool { return sign*isWeak(x[0]) > 0 }}
			return statistic.Data{Genes: sc.Draw("", many, 1, s.stream("planted", i))}
		}
		genes, column := scenario.Grouped{Shares: []float64{0.5, 0.5}, Links: []float64{0.3 + 0.3*sign, 0.3 - 0.3*sign}}.Draw(many, 1, s.stream("planted groups", i))
		for shape, data := range []statistic.Data{
			weakWhere(func(c float64) float64 { return c }), weakWhere(func(c float64) float64 { return math.Abs(c) - 0.6745 }),
			{Genes: genes, Contexts: []expression.Covariate{column}},
		} {
			h, err := plantedHypothesis(ctx, data)
			if err != nil {
				return shapes, err
			}
			shapes[shape] = append(shapes[shape], h)
		}
		// A stratum of the highest or the lowest fifth.
		side := sggm.Interval{Low: min(0.84*sign, math.Inf(1)*sign), High: max(0.84*sign, math.Inf(1)*sign)}
		edge := sggm.Edge{A: "A", B: "B", Stratum: []sggm.Box{{"C": side}}}
		shapes[3] = append(shapes[3], retest.StratumHypothesis(edge, []string{"C"}, weakWhere(func(c float64) float64 { return c })))
	}
	return shapes, nil
}

// replicateNulls prints how often a link that is constant in the second cohort gets a small
// p-value there, at 128 and at 1,000 samples. Each figure is that of the worse direction.
func (s *study) replicateNulls(ctx context.Context) error {
	shapes, err := s.nullHypotheses(ctx)
	if err != nil {
		return err
	}
	s.header("Second cohort", "Trend", "Middle", "Two levels", "Stratum")
	for _, sc := range scenario.Nulls {
		var cells []string
		for _, directions := range shapes {
			var worst []float64
			for _, n := range []int{128, 1000} {
				p := [2]pValues{make(pValues, s.repeats(nullDraws(n))), make(pValues, s.repeats(nullDraws(n)))}
				err := parallel.For(ctx, len(p[0]), 0, func(_, i int) error {
					genes, column := scenario.Grouped{Base: sc, Shares: []float64{0.5, 0.5}}.Draw(n, 1, s.stream("replicate", sc.Name, n, i))
					for d, h := range directions {
						p[d][i] = h.Test(statistic.Data{Genes: genes, Contexts: []expression.Covariate{column}}, false).P()
					}
					return nil
				})
				if err != nil {
					return err
				}
				worst = append(worst, max(p[0].share(level), p[1].share(level)))
			}
			cells = append(cells, decimals(3, worst[0])+", "+decimals(3, worst[1]))
			// Growing noise bends the link between the ends of C, which only these shapes compare.
			varies := sc.Name == scenario.GrowingNoise.Name && (directions[0].Shape == findings.Trend || directions[0].Shape == findings.Boxes)
			s.expect(slices.Max(worst) <= mostSmall(varies), "false replications of the shape %s on %s", directions[0].Shape, sc.Name)
		}
		s.row(sc.Name, cells...)
	}
	return nil
}
