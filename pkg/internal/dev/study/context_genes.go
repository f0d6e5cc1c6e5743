package main

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

// This file measures --context-genes.

// findWith returns the folder and the findings of a cohort's Hallmark sets, with some context genes.
func (s *study) findWith(ctx context.Context, input, contextGenes string) (string, []row, error) {
	job := s.job(input, "context-genes")
	job.Options.Findings.ContextGenes, job.Options.Search.NoStrata, job.Overwrite = contextGenes, true, true
	if _, err := new(pipeline.Runner).Run(ctx, job); err != nil {
		return "", nil, err
	}
	found, err := readRows(filepath.Join(job.Output, "findings.tsv"), '\t')
	return job.Output, found, err
}

// contextGenes prints how many findings of metabric_a hold in metabric_b, with each choice of context genes.
func (s *study) contextGenes(ctx context.Context) error {
	other, err := s.load(ctx, metabricB)
	if err != nil {
		return err
	}
	c := newCohort(other, nil)
	s.header("`--context-genes`", "Findings", "Same sign", "Replicate", "`replicated` by the command")
	for _, choice := range []string{"neighbours", "subset", "all"} {
		output, found, err := s.findWith(ctx, s.file(metabricA), choice)
		if err != nil {
			return err
		}
		retested, err := s.replicateFrom(ctx, output, s.file(metabricB), metabricSheet)
		if err != nil {
			return err
		}
		var sameSign, replicated float64
		for _, f := range found {
			difference, p := c.contrast(f)
			sameSign, replicated = sameSign+oneIf(difference > 0), replicated+oneIf(p < level)
		}
		s.row("`"+choice+"`", size(found), decimals(0, sameSign), decimals(0, replicated), size(where(retested, "status", "replicated")))
		s.expect(choice != "all" || replicated >= 150, "replication with all context genes")
	}
	return nil
}

// contextGeneNulls prints the findings in draws that have the correlations of metabric_a, and no link that varies.
func (s *study) contextGeneNulls(ctx context.Context) error {
	m, err := s.load(ctx, metabricA)
	if err != nil {
		return err
	}
	genes := gauss.NewTable(lists.Map(lists.Sequence(len(m.Genes)), m.Gene)).Std
	s.header("Data", "Runs", "With any finding", "Findings in all")
	runs, withAny := s.repeats(10), 0
	nulls := []scenario.Scenario{scenario.Gaussian, scenario.HeavyTails, scenario.LogNormal, scenario.Dropouts, scenario.LogDropouts, scenario.LowCounts}
	for _, sc := range nulls {
		counts := make([]int, runs)
		for i := range counts {
			input, err := s.store(s.drawLike(m, genes, sc, i), fmt.Sprint("null", i))
			if err != nil {
				return err
			}
			_, found, err := s.findWith(ctx, input, "all")
			if err != nil {
				return err
			}
			counts[i] = len(found)
		}
		some, all := 0, 0
		for _, count := range counts {
			some, all = some+min(1, count), all+count
		}
		withAny += some
		s.row(sc.Name, strconv.Itoa(runs), strconv.Itoa(some), strconv.Itoa(all))
	}
	s.expect(float64(withAny) <= mostFalse*float64(runs*len(nulls)), "false findings with all context genes")
	return nil
}

// drawLike draws as many Gaussian samples as m has, with the correlations of its standardised genes, and measures them as a scenario does.
func (s *study) drawLike(m *expression.Matrix, genes [][]float64, sc scenario.Scenario, run int) *expression.Matrix {
	rng, n := s.stream("like", sc.Name, run), len(m.Samples)
	draw, mix := &expression.Matrix{Genes: m.Genes, Samples: m.Samples, Values: make([]float64, len(m.Values))}, make([]float64, n)
	for sample := range n {
		for i := range mix {
			mix[i] = rng.NormFloat64() / math.Sqrt(float64(n))
		}
		x := lists.Map(genes, func(gene []float64) float64 { return floats.Dot(gene, mix) })
		if sc.Measure != nil {
			sc.Measure(x, rng)
		}
		for g, value := range x {
			draw.Gene(g)[sample] = value
		}
	}
	return draw
}
