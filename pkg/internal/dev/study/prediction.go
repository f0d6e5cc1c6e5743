package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/paper"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/pipeline"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

const (
	mostLoss        = 0.005 // of validated.json to plain.json, in log-likelihood per new sample
	leastKeptOfGain = 0.75
)

// gains holds, for each subset, by how much two models predict a new sample better than the plain one.
type gains struct{ best, validated []float64 }

func newGains(subsets int) gains { return gains{make([]float64, subsets), make([]float64, subsets)} }

func (g gains) set(ctx context.Context, subset int, test sggm.Data, plain, best, validated *sggm.Model) error {
	test, err := test.Select(plain.Names())
	if err != nil {
		return err
	}
	test, _ = gaps.CompleteSamples(test)
	var means []float64
	for _, model := range []*sggm.Model{plain, best, validated} {
		densities, err := model.LogDensities(ctx, test)
		if err != nil {
			return err
		}
		means = append(means, stat.Mean(densities, nil))
	}
	g.best[subset], g.validated[subset] = means[1]-means[0], means[2]-means[0]
	return nil
}

func (s *study) gainHeader() {
	s.header("Data", "Samples", "Subsets", "Gain of `model.json`", "Subsets where it loses", "Gain of `validated.json`", "Subsets where it loses")
}

func (s *study) gainRow(name string, samples int, g gains) {
	cells := []string{strconv.Itoa(samples), strconv.Itoa(len(g.best))}
	for _, all := range [][]float64{g.best, g.validated} {
		losses := 0.0
		for _, gain := range all {
			losses += oneIf(gain < -1e-6)
		}
		cells = append(cells, decimals(4, stat.Mean(all, nil)), decimals(0, losses))
	}
	s.row(name, cells...)
}

// appendixPrediction prints the gains on the paper's simulation, whose strata are real. Each draw counts as a subset.
func (s *study) appendixPrediction(ctx context.Context) error {
	s.gainHeader()
	for _, n := range []int{1000, samples} {
		g := newGains(s.repeats(20))
		err := parallel.For(ctx, len(g.best), 0, func(_, i int) error {
			rng, o := s.stream("appendix", n, i), search.DefaultOptions()
			train, test := paper.AppendixC(rng.Uint64(), n), paper.AppendixC(rng.Uint64(), 10000)
			o.Threads = 1
			found, err := search.Run(ctx, train, o)
			if err != nil {
				return err
			}
			validated, err := evidence.Validate(ctx, train, found, o)
			if err != nil {
				return err
			}
			return g.set(ctx, i, test, found.Plain, found.Model, validated)
		})
		if err != nil {
			return err
		}
		s.gainRow("Appendix C", n, g)
		// The paper draws 1,000 samples.
		s.expect(n < 1000 || stat.Mean(g.validated, nil) >= leastKeptOfGain*stat.Mean(g.best, nil), "the gain kept on Appendix C")
	}
	return nil
}

// cohortPrediction prints the gains of the stored models on other patients.
func (s *study) cohortPrediction(ctx context.Context) error {
	s.gainHeader()
	output, err := s.runMetabric(ctx)
	if err != nil {
		return err
	}
	other, err := s.load(ctx, metabricB)
	if err != nil {
		return err
	}
	if err := s.storedGains(ctx, "metabric_a", output, other); err != nil {
		return err
	}
	for _, name := range []string{metabricA, tcgaBreast} {
		whole, err := s.load(ctx, name)
		if err != nil {
			return err
		}
		input, rest, err := s.split(whole, 250, name)
		if err != nil {
			return err
		}
		job := s.job(input, "part of "+name)
		if _, err := new(pipeline.Runner).Run(ctx, job); err != nil {
			return err
		}
		if err := s.storedGains(ctx, "part of "+strings.TrimSuffix(name, ".csv.gz"), job.Output, rest); err != nil {
			return err
		}
	}
	return nil
}

func (s *study) storedGains(ctx context.Context, name, output string, test *expression.Matrix) error {
	scores, err := readRows(filepath.Join(output, "scores.tsv"), '\t')
	if err != nil {
		return err
	}
	g, samples := newGains(len(scores)), 0
	for i, subset := range scores {
		var models []*sggm.Model
		for _, column := range []string{"plain_model", "best_scoring_model", "predict_with"} {
			text, err := os.ReadFile(filepath.Join(output, subset[column]))
			if err != nil {
				return err
			}
			model, err := sggm.ReadModel(bytes.NewReader(text))
			if err != nil {
				return fmt.Errorf("%s: %w", subset[column], err)
			}
			models, samples = append(models, model), max(samples, model.Score.Samples)
		}
		if err := g.set(ctx, i, sggm.DataOf(test), models[0], models[1], models[2]); err != nil {
			return err
		}
	}
	s.gainRow(name, samples, g)
	s.expect(stat.Mean(g.validated, nil) >= -mostLoss, "prediction from %s", name)
	return nil
}
